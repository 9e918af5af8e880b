//! Taylor models (Makino and Berz 2003) on eight boxes, for functions of a few variables.
//!
//! With each variable written as its midpoint plus its radius times some `εᵢ` in [−1, 1], every node gets a
//! polynomial in the `ε` and an error, which hold its value wherever the problem is defined. Large terms that
//! cancel, as in a sum of kernels, then cancel up to the polynomial's order, and not only in their slopes.
//!
//! `monomials` numbers the terms, `model` has the arithmetic, `coefficients` the series of a function of one
//! number, and [`Models`] runs the instructions that [affine forms](crate::affine) use.

mod coefficients;
mod model;
mod monomials;

use std::array::from_fn;

use ipopt_interval::lanes::{Arithmetic, Form, Lanes};
use ipopt_interval::program::Tape;

use crate::affine::{Action, Function, Instruction, Numbers, Plan};
use crate::dispatch::in_form;
use model::Model;
use monomials::Monomials;
pub use monomials::order_for;

pub struct Models {
    instructions: Vec<Instruction>,
    objective: usize,
    machine: Machine,
}

struct Machine {
    monomials: Monomials,
    registers: Vec<Model>,
    /// The result of an instruction, and what it needs on the way.
    result: Model,
    spare: [Model; 2],
}

impl Models {
    /// For the objective of a tape.
    pub fn new(tape: &Tape, order: usize) -> Self {
        let (plan, outputs) = Plan::new(tape, &[tape.objective()]);
        let machine = Machine {
            monomials: Monomials::new(tape.variables(), order),
            registers: vec![Model::default(); plan.registers],
            result: Model::default(),
            spare: Default::default(),
        };
        Self { instructions: plan.instructions, objective: outputs[0].place, machine }
    }

    /// A lower bound on the objective on each box, where it is defined.
    pub fn lower(&mut self, form: Form, boxes: &[Lanes]) -> Numbers {
        let (machine, instructions) = (&mut self.machine, &self.instructions[..]);
        for (i, side) in boxes.iter().enumerate() {
            machine.registers[i].set_variable(&machine.monomials, i, side);
        }
        in_form!(form, |machine: &mut Machine, instructions: &[Instruction]| {
            for instruction in instructions {
                machine.run::<A>(instruction);
            }
        });
        self.machine.registers[self.objective].lower(&self.machine.monomials)
    }
}

impl Machine {
    #[inline(always)]
    fn run<A: Arithmetic>(&mut self, instruction: &Instruction) {
        let Self { monomials, registers, result, spare } = self;
        let [a, b, c] = instruction.operands.map(|it| &registers[it.place]);
        match instruction.action {
            Action::Constant(value) => result.set_constant(&Lanes::splat(value)),
            Action::Line { factor, offset } => {
                result.set_multiple(a, &Lanes::splat(factor));
                result.add_constant(&Lanes::splat(offset));
            }
            Action::Sum(sign) => result.set_sum(monomials, a, sign, b),
            Action::Product => result.set_product(monomials, a, b, monomials.order),
            Action::Square => result.set_product(monomials, a, a, monomials.order),
            Action::Apply(function) => compose::<A>(monomials, function, a, result, spare),
            Action::LogSum => {
                compose::<A>(monomials, Function::Softplus, c, result, spare);
                spare[0].set_sum(monomials, a, 1.0, result);
                std::mem::swap(result, &mut spare[0]);
            }
            Action::Power => {
                let base = a.range();
                result.set_multiple(c, &Lanes::ONE);
                result.error =
                    from_fn(|k| if base.lo[k] > 0.0 { result.error[k] } else { f64::NAN });
            }
            Action::Condense => result.set_multiple(a, &Lanes::ONE),
            Action::Other(op) => {
                let (operands, mut range) = ([a, b, c].map(Model::range), Lanes::ZERO);
                for lane in 0..range.lo.len() {
                    range.set(lane, op.range(operands.each_ref().map(|it| it.get(lane))));
                }
                result.set_constant(&range);
            }
        }
        std::mem::swap(result, &mut registers[instruction.result.place]);
    }
}

/// Horner's scheme for the function's series in `δ = a − a₀`. A partial sum that `δ` multiplies `k` more times
/// needs `k` orders less.
#[inline(always)]
fn compose<A: Arithmetic>(
    monomials: &Monomials,
    function: Function,
    a: &Model,
    result: &mut Model,
    [step, product]: &mut [Model; 2],
) {
    let order = monomials.order;
    let series = coefficients::around::<A>(function, a.centre(), &a.range(), order);
    step.set_deviation(a);
    result.set_constant(&series[order + 1]);
    for k in (0..=order).rev() {
        product.set_product(monomials, result, step, order - k);
        product.add_constant(&series[k]);
        std::mem::swap(result, product);
    }
}

#[cfg(test)]
mod tests {
    use ipopt_interval::Interval;
    use ipopt_interval::program::Data;

    use super::*;
    use crate::objective;
    use crate::terms::ranges;

    #[objective(bare, x = 0.1..=9.0)]
    fn mixed(x: [f64; 3]) -> f64 {
        let (u, v) = (x[0] * x[1] - x[2], x[0] + 0.3 * x[2]);
        let smooth = u.exp() + u.sin() * v.cos() + u.sinh() - v.cosh() + u.exp_m1() + u.powi(5);
        smooth + v.ln() - v.ln_1p() / v.sqrt() + v.powf(-1.7) + v.powf(x[1]) + 0.1 * u.atan().abs()
    }

    /// How far the lower bound on a box is below a grid of values, after checking both bounds against those.
    fn shortfall(tape: &Tape, order: usize, sides: [Interval; 3]) -> f64 {
        let bounds = [tape.clone(), tape.clone().negated()]
            .map(|it| Models::new(&it, order).lower(Form::best(), &sides.map(Lanes::splat))[0]);
        let at = |k: usize, i: usize| {
            sides[i].lo() + sides[i].width() * (k / 5usize.pow(i as u32) % 5) as f64 / 4.0
        };
        let value = |k| ranges(tape, (0..3).map(|i| at(k, i).into()))[tape.objective()];
        let hull = (0..125).map(value).fold(Interval::EMPTY, Interval::hull);
        assert!(bounds[0] <= hull.lo() && hull.hi() <= -bounds[1], "{hull:?} {bounds:?}");
        hull.lo() - bounds[0]
    }

    #[test]
    fn every_series_holds_its_function() {
        let tape = Tape::bind(&mixed::MODEL.written, &Data::default());
        for (order, width) in (3..=6).flat_map(|it| [1.0, 0.25, 1e-3].map(|width| (it, width))) {
            let sides = [0.5, 1.25, 0.25].map(|lo| Interval::new(lo, lo + width));
            let shortfall = shortfall(&tape, order, sides);
            assert!(width > 0.1 || shortfall < 1e-4, "{order} {width} {shortfall}");
        }
    }

    #[objective(bare, x = 0.1..=9.0)]
    fn identities(x: [f64; 3]) -> f64 {
        let v = x[0] + x[1] * x[2];
        let waves = v.sin().powi(2) + v.cos().powi(2) + v.cosh() - v.sinh() - (-v).exp();
        waves + v.ln().exp() - v.sqrt().powi(3) / v.powf(0.5)
    }

    #[test]
    fn terms_cancel_up_to_the_order() {
        let tape = Tape::bind(&identities::MODEL.written, &Data::default());
        let sides = [1.0, 0.5, 2.0].map(|lo| Interval::new(lo, lo + 1.0 / 64.0));
        let losses = [3, 4, 5, 6].map(|order| shortfall(&tape, order, sides));
        assert!(losses.windows(2).all(|it| it[1] < 0.1 * it[0]) && losses[3] < 1e-9, "{losses:?}");
    }
}
