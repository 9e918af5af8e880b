//! Runs a plan on eight boxes.
//!
//! The coefficients are computed in plain floating point. Each of them has at most `n + 8` roundings, so
//! adding [`rounding`] times the magnitudes of the terms to the error covers them all. A form that
//! overflows has an error that is infinite or NaN, and is replaced by the node's range.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Form, LANES, Lanes, Pack};
use ipopt_interval::program::Tape;

use super::function::Function;
use super::plan::{Action, Instruction, Plan, Register};
use crate::dispatch::in_form;

pub type Numbers = [f64; LANES];

pub const ZERO: Numbers = [0.0; LANES];
/// Added to every error. It covers underflow, and its own products do not underflow.
const TINY: f64 = 1e-150;
/// An infinite uncertainty counts as this when it is shared among the variables.
const VAST: f64 = 1e30;

/// The part of a form beside its slopes.
#[derive(Clone, Copy, Default)]
pub struct Head {
    /// The node's values, by the form and by interval arithmetic together.
    pub range: Lanes,
    pub centre: Numbers,
    /// At least the sum of the slopes' magnitudes.
    pub reach: Numbers,
    /// It is infinite or NaN where nothing is known.
    pub error: Numbers,
}

pub struct Forms {
    instructions: Vec<Instruction>,
    data: Vec<(usize, usize)>,
    registers: Registers,
    pub outputs: Vec<Register>,
}

struct Registers {
    /// The variables, and those with the symbols.
    variables: usize,
    n: usize,
    heads: Vec<Head>,
    slopes: Vec<Numbers>,
    /// A guess at each variable's share of a form's uncertainty. It is empty unless it was asked for.
    shares: Vec<Numbers>,
}

/// `p·a + q·b + offset ± spread`.
struct Combination {
    weights: [Numbers; 2],
    offset: Numbers,
    spread: Numbers,
}

#[inline(always)]
fn rounding(n: usize) -> f64 {
    (n + 8) as f64 * f64::EPSILON
}

/// A midpoint, and a radius that reaches both ends. The radius is NaN or infinite unless `x` is bounded.
#[inline(always)]
pub fn centred(x: &Lanes) -> [Numbers; 2] {
    let middle: Numbers = from_fn(|k| 0.5 * x.lo[k] + 0.5 * x.hi[k]);
    let radius: Numbers =
        from_fn(|k| Pack::max(x.hi[k] - middle[k], middle[k] - x.lo[k]) * (1.0 + rounding(0)));
    [middle, from_fn(|k| if radius[k] >= 0.0 { radius[k] } else { f64::NAN })]
}

impl Forms {
    /// For the nodes `outputs` of a tape that has at most [`MOST_VARIABLES`](super::MOST_VARIABLES).
    pub fn new(tape: &Tape, outputs: &[usize], with_shares: bool) -> Self {
        let (Plan { instructions, registers: count, width: n, data, .. }, outputs) =
            Plan::new(tape, outputs);
        let shares = vec![[1.0; LANES]; if with_shares { count * n } else { 0 }];
        let registers = Registers {
            variables: tape.variables(),
            n,
            heads: vec![Head::default(); count],
            slopes: vec![ZERO; count * n],
            shares,
        };
        Self { instructions, data, registers, outputs }
    }

    /// Gives a value to each leaf of the tape that is no variable, by its number among those.
    pub fn fill(&mut self, value: impl Fn(usize) -> Interval) {
        for &(instruction, number) in &self.data {
            self.instructions[instruction].action = Action::Constant(value(number));
        }
    }

    /// Finds the forms on eight boxes. Where the problem is defined nowhere, they are garbage.
    pub fn sweep(&mut self, form: Form, boxes: &[Lanes]) {
        let (registers, instructions) = (&mut self.registers, &self.instructions[..]);
        for (i, side) in boxes.iter().enumerate() {
            let [centre, reach] = centred(side);
            registers.slopes[i * registers.n + i] = reach;
            registers.heads[i] =
                Head { range: *side, centre, reach, error: reach.map(|it| 0.0 * it) };
        }
        in_form!(form, |registers: &mut Registers, instructions: &[Instruction]| {
            for instruction in instructions {
                registers.run::<A>(instruction);
            }
        });
    }

    #[inline(always)]
    pub fn head(&self, register: Register) -> &Head {
        &self.registers.heads[register.place]
    }

    /// For a variable that the register has.
    #[inline(always)]
    pub fn slope(&self, register: Register, variable: usize) -> &Numbers {
        &self.registers.slopes[register.place * self.registers.n + variable]
    }

    #[inline(always)]
    pub fn share(&self, register: Register, variable: usize) -> &Numbers {
        &self.registers.shares[register.place * self.registers.n + variable]
    }

    /// The values of a variable whose `ε` lies in `unit`.
    pub fn side(&self, variable: usize, lane: usize, unit: Interval) -> Interval {
        let Head { centre, reach, .. } = &self.registers.heads[variable];
        let side = Interval::point(centre[lane]) + unit * reach[lane].into();
        if side.is_empty() { Interval::ENTIRE } else { side }
    }
}

impl Registers {
    #[inline(always)]
    fn run<A: Arithmetic>(&mut self, instruction: &Instruction) {
        let Instruction { action, result, operands: [a, b, c] } = *instruction;
        let (x, y) = (&self.heads[a.place], &self.heads[b.place]);
        let (mut range, mut rest, mut slope) = (Lanes::ZERO, Lanes::splat(Interval::ENTIRE), ZERO);
        for first in (0..LANES).step_by(A::WIDTH) {
            let (x, y) = (A::load(&x.range, first), A::load(&y.range, first));
            let found = match action {
                Action::Constant(value) => A::splat(value),
                Action::Line { factor, offset } => x * A::splat(factor) + A::splat(offset),
                Action::Sum(sign) => x + if sign > 0.0 { y } else { -y },
                Action::Product => x * y,
                Action::Square => x.sqr(),
                Action::Power => x.pow(y),
                Action::Apply(_) | Action::LogSum => {
                    let (function, operand) = match action {
                        Action::Apply(function) => (function, x),
                        _ => (Function::Softplus, A::load(&self.heads[c.place].range, first)),
                    };
                    let (mut range, chosen, remainder) = function.linearize(operand);
                    if matches!(action, Action::LogSum) {
                        let beyond = (A::number(1.0) + (-operand.abs()).exp()).ln();
                        range = x.max(y) + beyond;
                    }
                    chosen.store(&mut slope, first);
                    remainder.store(&mut rest, first);
                    range
                }
                Action::Other(_) => break,
                Action::Condense => return self.condense(result, a),
            };
            found.store(&mut range, first);
        }
        let line =
            |p, [offset, spread]: [Numbers; 2]| Combination { weights: [p, ZERO], offset, spread };
        let (combination, read) = match action {
            Action::Line { factor, offset } => {
                let ([p, doubt], [offset, spread]) =
                    (centred(&Lanes::splat(factor)), centred(&Lanes::splat(offset)));
                let spread = from_fn(|k| {
                    spread[k] + doubt[k] * (x.centre[k].abs() + x.reach[k] + x.error[k])
                });
                (line(p, [offset, spread]), [a, a])
            }
            Action::Sum(sign) => (
                Combination { weights: [[1.0; LANES], [sign; LANES]], offset: ZERO, spread: ZERO },
                [a, b],
            ),
            Action::Product | Action::Square => (self.product(a, b), [a, b]),
            Action::Apply(_) => (line(slope, centred(&rest)), [a, a]),
            // The last term covers the rounding of `1 − slope`.
            Action::LogSum => {
                let [offset, spread] = centred(&rest);
                let spread = from_fn(|k| {
                    spread[k]
                        + (1.0 - (1.0 - slope[k]) - slope[k]).abs()
                            * (x.centre[k].abs() + x.reach[k] + x.error[k])
                });
                (Combination { weights: [slope.map(|it| 1.0 - it), slope], offset, spread }, [a, b])
            }
            Action::Power => {
                let spread = from_fn(|k| if x.range.lo[k] > 0.0 { 0.0 } else { f64::NAN });
                (line([1.0; LANES], [ZERO, spread]), [c, c])
            }
            Action::Constant(_) | Action::Other(_) | Action::Condense => {
                if let Action::Other(op) = action {
                    let operands = |lane| [a, b, c].map(|it| self.heads[it.place].range.get(lane));
                    (0..LANES).for_each(|lane| range.set(lane, op.range(operands(lane))));
                }
                (line(ZERO, [ZERO, [f64::NAN; LANES]]), [a, b])
            }
        };
        if !self.shares.is_empty() {
            self.share_out(instruction, read);
        }
        self.combine(result, read, &combination, &range);
    }

    #[inline(always)]
    fn slope(&self, register: Register, i: usize) -> Numbers {
        if register.has(i) { self.slopes[register.place * self.n + i] } else { ZERO }
    }

    #[inline(always)]
    fn condense(&mut self, result: Register, a: Register) {
        let (n, mut head) = (self.n, self.heads[a.place]);
        head.reach = ZERO;
        for i in a.variables() {
            let (slope, total) = (
                self.slope(a, i),
                if i < self.variables { &mut head.reach } else { &mut head.error },
            );
            *total = from_fn(|k| total[k] + slope[k].abs());
            self.slopes[result.place * n + i] = slope;
            if !self.shares.is_empty() {
                self.shares[result.place * n + i] = self.shares[a.place * n + i];
            }
        }
        head.error = head.error.map(|it| it * (1.0 + rounding(n)));
        if let Some(symbol) = result.variables().find(|&i| i >= self.variables) {
            let slope = head.error.map(|it| if it < f64::MAX { it } else { 0.0 });
            (head.reach, head.error) =
                (from_fn(|k| head.reach[k] + slope[k]), from_fn(|k| head.error[k] - slope[k]));
            self.slopes[result.place * n + symbol] = slope;
        }
        head.reach = head.reach.map(|it| it * (1.0 + rounding(n)));
        self.heads[result.place] = head;
    }

    /// `a·b = b₀·a + a₀·b − a₀·b₀ + (a − a₀)(b − b₀)`. In the last product each `εᵢ²` is `½ ± ½`.
    #[inline(always)]
    fn product(&self, a: Register, b: Register) -> Combination {
        let (x, y) = (&self.heads[a.place], &self.heads[b.place]);
        let whole: Numbers = from_fn(|k| (x.reach[k] + x.error[k]) * (y.reach[k] + y.error[k]));
        // A square's last product is not negative.
        let (mut squares, mut sizes) =
            if a.place == b.place { (whole, whole) } else { (ZERO, ZERO) };
        for i in a.variables().filter(|&i| a.place != b.place && b.has(i)) {
            let (of_a, of_b) = (self.slope(a, i), self.slope(b, i));
            squares = from_fn(|k| squares[k] + of_a[k] * of_b[k]);
            sizes = from_fn(|k| sizes[k] + (of_a[k] * of_b[k]).abs());
        }
        Combination {
            weights: [y.centre, x.centre],
            offset: from_fn(|k| 0.5 * squares[k] - x.centre[k] * y.centre[k]),
            spread: from_fn(|k| whole[k] * (1.0 + 2.0 * rounding(self.n)) - 0.5 * sizes[k]),
        }
    }

    /// Stores the form, or the `range` where the form has overflowed or its error alone is wider.
    #[inline(always)]
    fn combine(
        &mut self,
        result: Register,
        [a, b]: [Register; 2],
        how: &Combination,
        range: &Lanes,
    ) {
        let (n, x, y) = (self.n, &self.heads[a.place], &self.heads[b.place]);
        let Combination { weights: [p, q], offset, spread } = how;
        let error: Numbers = from_fn(|k| {
            let (p, q) = (p[k].abs(), q[k].abs());
            let size = p * (x.centre[k].abs() + x.reach[k]) + q * (y.centre[k].abs() + y.reach[k]);
            let inherited = p * x.error[k] + q * y.error[k] + spread[k];
            inherited + rounding(n) * (size + offset[k].abs() + inherited) + TINY
        });
        let centre: Numbers = from_fn(|k| p[k] * x.centre[k] + q[k] * y.centre[k] + offset[k]);
        let room: Numbers = from_fn(|k| Pack::min(range.hi[k] - range.lo[k], f64::MAX));
        let mut reach = ZERO;
        for i in result.variables() {
            let (of_a, of_b) = (self.slope(a, i), self.slope(b, i));
            let slope: Numbers = from_fn(|k| p[k] * of_a[k] + q[k] * of_b[k]);
            let slope: Numbers = from_fn(|k| if error[k] <= room[k] { slope[k] } else { 0.0 });
            reach = from_fn(|k| reach[k] + slope[k].abs());
            self.slopes[result.place * n + i] = slope;
        }
        let [middle, radius] = centred(range);
        let reach = reach.map(|it| it * (1.0 + rounding(n)));
        let centre: Numbers = from_fn(|k| if error[k] <= room[k] { centre[k] } else { middle[k] });
        let error: Numbers = from_fn(|k| if error[k] <= room[k] { error[k] } else { radius[k] });
        let radius: Numbers = from_fn(|k| {
            reach[k] + error[k] + rounding(0) * (centre[k].abs() + reach[k] + error[k])
        });
        // A bound that is NaN fails its comparison.
        let lo = from_fn(|k| {
            if centre[k] - radius[k] > range.lo[k] { centre[k] - radius[k] } else { range.lo[k] }
        });
        let hi = from_fn(|k| {
            if centre[k] + radius[k] < range.hi[k] { centre[k] + radius[k] } else { range.hi[k] }
        });
        self.heads[result.place] = Head { range: Lanes { lo, hi }, centre, reach, error };
    }

    /// Mixes the operands' shares, by how much each widens the result.
    #[inline(always)]
    fn share_out(&mut self, instruction: &Instruction, [a, b]: [Register; 2]) {
        let (n, result) = (self.n, instruction.result);
        let (x, y) = (&self.heads[a.place].range, &self.heads[b.place].range);
        let is_product = matches!(instruction.action, Action::Product);
        let weight = |own: &Lanes, other: &Lanes| -> Numbers {
            let size = |k: usize| {
                if is_product {
                    Pack::min(other.hi[k].abs() + other.lo[k].abs(), VAST)
                } else {
                    1.0
                }
            };
            from_fn(|k| Pack::min(own.hi[k] - own.lo[k], VAST) * size(k) + TINY)
        };
        let (p, q) = (weight(x, y), weight(y, x));
        let part: Numbers = from_fn(|k| p[k] / (p[k] + q[k]));
        for i in result.variables() {
            let share = |it: Register| if it.has(i) { self.shares[it.place * n + i] } else { ZERO };
            let (of_a, of_b) = (share(a), share(b));
            self.shares[result.place * n + i] =
                from_fn(|k| part[k] * of_a[k] + (1.0 - part[k]) * of_b[k]);
        }
    }
}
