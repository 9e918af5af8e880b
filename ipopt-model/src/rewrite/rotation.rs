//! Turns pairs of products of sines and cosines into functions of a sum and a difference.
//!
//! - `A·sin u·cos v + B·cos u·sin v = (A + B)/2·sin(u + v) + (A − B)/2·sin(u − v)`
//! - `A·cos u·cos v + B·sin u·sin v = (A + B)/2·cos(u − v) + (A − B)/2·cos(u + v)`
//!
//! Where the angles are wide, the left sides are bounded by `|A| + |B|`, and the right sides by the
//! larger of the two, which is exact.

use hashbrown::HashMap;
use ipopt_interval::program::{Binary, Op, Unary};

use super::Rewriter;
use super::sum::{Monomial, Sum};
use crate::graph::{Id, Number};

/// The angles of a product in ascending order, each with whether its sine is taken.
type Angles = [(Id, bool); 2];

impl Rewriter<'_> {
    /// The same sum, with each pair of terms that fits an identity replaced.
    pub(super) fn rotate(&mut self, sum: Sum) -> Sum {
        let (mut terms, mut waiting) = (Vec::new(), HashMap::<Angles, (usize, Sum)>::new());
        for (monomial, coefficient) in sum.0 {
            if let Some((angles, rest)) = self.angles(&monomial) {
                let factor = Sum::term(rest, coefficient.clone());
                if let Some((place, other)) = waiting.remove(&angles.map(|(x, sine)| (x, !sine))) {
                    let [(u, sine_u), (v, sine_v)] = angles;
                    let (a, b) = if sine_v { (other, factor) } else { (factor, other) };
                    terms[place] = self.rotation(a, b, u, v, sine_u != sine_v);
                    continue;
                }
                waiting.insert(angles, (terms.len(), factor));
            }
            terms.push(Sum::term(monomial, coefficient));
        }
        Sum(terms.into_iter().flat_map(|sum| sum.0).collect())
    }

    /// The angles and the other factors, if just two factors are a varying sine or cosine.
    fn angles(&self, monomial: &Monomial) -> Option<(Angles, Monomial)> {
        let (mut angles, mut rest) = (Vec::new(), Vec::new());
        for (atom, exponent) in &monomial.0 {
            let entry = self.graph.entry(*atom);
            match entry.op {
                Op::Unary(op @ (Unary::Sin | Unary::Cos))
                    if exponent.is_one() && self.graph.varies(*atom) =>
                {
                    angles.push((entry.operands()[0], op == Unary::Sin));
                }
                _ => rest.push((*atom, exponent.clone())),
            }
        }
        angles.sort_unstable();
        let angles = Angles::try_from(angles).ok().filter(|[u, v]| u.0 != v.0)?;
        Some((angles, Monomial(rest)))
    }

    /// The right side of the first identity if `mixed`, and otherwise of the second.
    fn rotation(&mut self, a: Sum, b: Sum, u: Id, v: Id, mixed: bool) -> Sum {
        let (op, joins) = match mixed {
            true => (Unary::Sin, [Binary::Add, Binary::Sub]),
            false => (Unary::Cos, [Binary::Sub, Binary::Add]),
        };
        let factors = [a.clone().plus(b.clone()), a.plus(b.scaled(&Number::whole(-1)))];
        let mut total = Sum::default();
        for (factor, join) in factors.into_iter().zip(joins) {
            let angle = self.graph.apply(Op::Binary(join), &[u, v]);
            let wave = Monomial::of(self.graph.unary(op, angle));
            let (factor, coefficient) = self.single_term(factor);
            total = total.plus(Sum::term(factor.times(&wave), coefficient));
        }
        total.scaled(&Number::half()).collected()
    }
}
