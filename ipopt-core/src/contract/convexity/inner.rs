//! The objective as functions of one operand, applied to an inner node that is convex or a quotient.
//!
//! With `D > 0`, a quotient `N/D` exceeds its value `c` at the incumbent by `(N − c·D)/D`, and that
//! difference may be convex (Dinkelbach 1967).

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Tape, Unary};

use super::lagrangian;
use crate::step::Workspace;
use crate::terms::{Draft, constant, ranges, varying_operands};

/// The step of the difference quotient by which the outer functions' slope is guessed.
const NUDGE: f64 = 1e-7;

pub struct Inner {
    /// The problem's tape, with nodes for a quotient's difference.
    tape: Tape,
    /// From the objective down to the inner node.
    chain: Vec<usize>,
    /// The node of `D`, and `c`.
    divisor: Option<(usize, f64)>,
    /// The values of the inner node, or of the difference, on the points that matter.
    values: Interval,
    pub is_tight_quotient: bool,
}

impl Inner {
    pub fn of(bounds: &[Interval], work: &mut Workspace) -> Option<Self> {
        let (source, mut chain) = (&work.instance.tape, vec![work.instance.tape.objective()]);
        while let [operand] = Vec::from_iter(varying_operands(&source.nodes()[*chain.last()?]))[..]
        {
            chain.push(operand);
        }
        let (mut slot, mut draft) = (*chain.last()?, Draft::of(source));
        let point = Vec::from_iter(work.incumbent.point.iter().map(|&x| Interval::point(x)));
        let value =
            Some(ranges(source, point.clone())[slot].mid()).filter(|value| value.is_finite())?;
        let parts = quotient(source, slot, &mut draft);
        (parts.is_some() || chain.len() > 1).then_some(())?;
        slot = parts
            .map_or(slot, |[above, below]| draft.add(Some(above), (-value).into(), below) as usize);
        let tape = draft.finish(slot as u32, source.constraints().to_vec());
        let divisor = parts.map(|[_, below]| (below as usize, value));
        let mut inner =
            Self { tape, chain, divisor, values: Interval::ENTIRE, is_tight_quotient: false };

        let (nudge, outer) =
            (NUDGE * value.abs().max(1e-100), |x: f64| inner.outward(x.into()).mid());
        let rate = (outer(value + nudge) - outer(value - nudge)) / (2.0 * nudge);
        let scale =
            divisor.map_or(1.0, |(below, _)| ranges(&inner.tape, point)[below].mid()) / rate.abs();
        (scale > 0.0 && scale.is_finite()).then_some(())?;
        let sign = Interval::point(rate.signum());
        let lower = lagrangian::lower(Some(&inner.tape), (slot, sign), scale, bounds, work);
        inner.values = sign * Interval::new(lower, f64::INFINITY);
        inner.is_tight_quotient = divisor.is_some()
            && -lower <= scale * work.instance.settings.tolerance(work.incumbent.value);
        Some(inner)
    }

    fn outward(&self, inner: Interval) -> Interval {
        self.chain.iter().rev().skip(1).fold(inner, |x, &slot| {
            let node = &self.tape.nodes()[slot];
            node.op.range(std::array::from_fn(|k| {
                if node.operand_varies(k) {
                    x
                } else {
                    constant(&self.tape, node.args[k] as usize).unwrap_or(x)
                }
            }))
        })
    }

    /// A lower bound on the objective over the points of a box that matter.
    pub fn lower(&self, bounds: impl Iterator<Item = Interval>) -> f64 {
        let ranges = ranges(&self.tape, bounds);
        let inner = self
            .divisor
            .map_or(self.values, |(below, value)| self.values / ranges[below] + value.into());
        let found = self.outward(inner.intersect(ranges[self.chain[self.chain.len() - 1]]));
        if found.is_empty() { f64::NEG_INFINITY } else { found.lo() }
    }
}

/// The nodes of `N` and `D`, if a node is a quotient or a product with a negative power.
fn quotient(tape: &Tape, slot: usize, draft: &mut Draft) -> Option<[u32; 2]> {
    let node = tape.nodes()[slot];
    let [a, b, _] = node.args;
    let negative_power = |above: u32, other: u32| {
        let node = tape.nodes()[other as usize];
        let exponent =
            constant(tape, node.args[1] as usize).filter(|p| p.is_point() && p.hi() < 0.0)?;
        (node.op == Op::Binary(Binary::Pow)).then_some((above, node.args[0], -exponent))
    };
    match node.op {
        Op::Binary(Binary::Div) => Some([a, b]),
        Op::Binary(Binary::Mul) => {
            let (above, base, exponent) = negative_power(a, b).or(negative_power(b, a))?;
            let op = if exponent == 0.5.into() {
                Op::Unary(Unary::Sqrt)
            } else {
                Op::Binary(Binary::Pow)
            };
            let exponent = draft.constant(exponent);
            Some([above, draft.push(op, [base, exponent].into_iter().take(op.arity()))])
        }
        _ => None,
    }
}
