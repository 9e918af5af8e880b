//! Functions of several nodes that are convex or concave as a whole, though their parts are not.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Tape, Unary};

use super::quadratic::Quadratic;
use crate::terms::{Product, Sum};

/// The most nodes of one product of powers.
const MOST_FACTORS: usize = 64;

/// Each node's value at the point, and its range on the box.
pub struct Nodes<'a> {
    pub tape: &'a Tape,
    pub at: Vec<Interval>,
    pub ranges: Vec<Interval>,
}

/// The inputs of a block, each with the block's derivative by it.
type Slopes = Vec<(usize, Interval)>;

impl Nodes<'_> {
    /// The slopes of a node, if `weight` times that node is a convex function of those inputs.
    pub fn block(&self, slot: usize, weight: Interval) -> Option<Slopes> {
        let node = self.tape.nodes()[slot];
        let inner = node.args[0] as usize;
        let found = match node.op {
            Op::Unary(Unary::Ln | Unary::Log2 | Unary::Log10) if weight.lo() >= 0.0 => {
                self.exponentials(inner, 0.0)
            }
            Op::Unary(Unary::Ln1p) if weight.lo() >= 0.0 => self.exponentials(inner, -1.0),
            Op::Unary(Unary::Sqrt) if weight.lo() >= 0.0 => self.squares(inner),
            _ => None,
        };
        match (found, node.op) {
            (Some(slopes), Op::Unary(op)) => {
                let outer = op.slope(self.at[inner]);
                outer.is_bounded().then(|| {
                    slopes.into_iter().map(|(input, slope)| (input, outer * slope)).collect()
                })
            }
            _ => self.powers(slot, weight),
        }
    }

    /// The slopes of a positive combination of exponentials, plus a constant of at least `least`.
    fn exponentials(&self, slot: usize, least: f64) -> Option<Slopes> {
        let sum = Sum::under(self.tape, slot);
        let slope = |(slot, weight): (usize, Interval)| {
            let node = self.tape.nodes()[slot];
            (node.op == Op::Unary(Unary::Exp) && weight.lo() >= 0.0)
                .then(|| (node.args[0] as usize, weight * self.at[slot]))
        };
        (sum.constant.lo() >= least).then(|| sum.summands().map(slope).collect())?
    }

    /// The slopes of a quadratic that is a sum of squares of affine functions. Its root is then a norm.
    fn squares(&self, slot: usize) -> Option<Slopes> {
        let (sum, mut slopes) = (Sum::under(self.tape, slot), Slopes::new());
        let mut form = Quadratic(Vec::from_iter((sum.constant != Interval::ZERO).then_some((
            u32::MAX,
            u32::MAX,
            sum.constant,
        ))));
        for (slot, weight) in sum.summands() {
            let [a, b] = match (self.tape.nodes()[slot].op, self.tape.nodes()[slot].args) {
                (Op::Unary(Unary::Sqr), [a, ..]) => [a, a],
                (Op::Binary(Binary::Mul), [a, b, _]) => [a, b],
                _ => [slot as u32, u32::MAX],
            };
            form.0.push((a, b, weight));
            let at = |slot: u32| self.at.get(slot as usize).map_or(Interval::ONE, |&it| it);
            slopes.extend(
                [(a, b), (b, a)]
                    .into_iter()
                    .filter(|it| it.0 != u32::MAX)
                    .map(|(a, b)| (a as usize, weight * at(b))),
            );
        }
        form.diagonal(self.tape, true)?.iter().all(|it| it.1 >= 0.0).then_some(slopes)
    }

    /// `Π uᵃ` is concave if no exponent is negative and they add up to at most 1. It is convex if none is
    /// positive, or if just one is and they add up to at least 1 (Maranas and Floudas 1995).
    fn powers(&self, slot: usize, weight: Interval) -> Option<Slopes> {
        let node = &self.tape.nodes()[slot];
        let is_bilinear = node.op == Op::Binary(Binary::Mul)
            && node.operands().iter().all(|&it| (it as usize) < self.tape.variables());
        let factors =
            (!is_bilinear).then(|| Product::of(self.tape, slot as u32, MOST_FACTORS))??.factors;
        let total: Interval = factors.iter().map(|it| it.1).sum();
        let rising = factors.iter().filter(|it| it.1.hi() > 0.0).count();
        let is_convex = weight.lo() >= 0.0 && (rising == 0 || rising == 1 && total.lo() >= 1.0);
        let is_concave =
            weight.hi() <= 0.0 && total.hi() <= 1.0 && factors.iter().all(|it| it.1.lo() >= 0.0);
        let slope = |&(base, exponent): &(u32, Interval)| {
            // The square of a base is that of its magnitude, with which a convex product rises.
            let has_sign =
                self.ranges[base as usize].lo() >= 0.0 || is_convex && exponent == 2.0.into();
            let slope = exponent * self.at[slot] / self.at[base as usize];
            (has_sign && !self.at[base as usize].contains(0.0)).then_some((base as usize, slope))
        };
        (factors.len() > 1 && (is_convex || is_concave))
            .then(|| factors.iter().map(slope).collect())?
    }
}
