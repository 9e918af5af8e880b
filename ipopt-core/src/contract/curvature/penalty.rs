//! Squared constraints, added to the quadratic so that it is convex across the active ones.

use ipopt_interval::lanes::{Arithmetic, Evaluator, LANES, Lanes, Mask, Pack};

use super::quadratic::{at, centred};
use super::taylor::Taylor;
use crate::instance::{Instance, Row};

/// A constraint's penalty outweighs the Hessian by this times the ratio of its gradient to that
/// gradient's spread: more convexity across the constraint against less along it.
const STIFFNESS: f64 = 0.5;

/// The most by which a constraint's penalty outweighs the Hessian.
const STIFFEST: f64 = 1e4;

/// Just under the half that [`Taylor::add_penalty`] may use, which leaves room for rounding.
const UNDER_HALF: f64 = 0.49;

impl Taylor {
    /// Makes the quadratic steep across the active constraints, where the Lagrangian need not be
    /// convex. The evaluator has swept the hulls.
    #[inline(always)]
    pub(super) fn add_penalties<A: Arithmetic>(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        multipliers: &[f64],
        near: u8,
        count: usize,
    ) {
        let (n, mut size) = (self.hulls.len(), [0.0; LANES]);
        for first in (0..count).step_by(A::WIDTH) {
            let scale = |i: usize| A::Pack::load(&self.quadratic.scale[i], first);
            let mut largest = A::Pack::splat(0.0);
            for i in 0..n {
                for j in 0..=i {
                    largest = largest.max(
                        A::load(&self.quadratic.matrix[at(i, j)], first).mag()
                            * scale(i)
                            * scale(j),
                    );
                }
            }
            Pack::select(Mask::from_bits(near >> first), largest, Pack::splat(0.0))
                .store(&mut size, first);
        }
        for (k, row) in instance.rows.iter().enumerate() {
            let multiplier = multipliers.get(k).map_or(0.0, |&multiplier| row.usable(multiplier));
            if (row.is_equality() || multiplier != 0.0) && !instance.out_of_time() {
                evaluator.gradient(&[(row.slot as u32, Lanes::ONE)]);
                for first in (0..count).step_by(A::WIDTH) {
                    self.add_penalty::<A>(
                        evaluator,
                        (k, row),
                        multiplier,
                        Pack::load(&size, first),
                        first,
                    );
                }
            }
        }
    }

    /// With the row's gradient `J ± r` on the hull, `(J·d)² <= 4g² + 4g(c)² + 2(Σ r·s)(Σ r·d²/s)`
    /// for any sizes `s`. This adds `ρ/2` times the left side less the right. For an equality `g²` is
    /// tiny. For an inequality the objective exceeds the Lagrangian by `|λ·g|`, which pays for
    /// `2ρ·g²` if `ρ <= |λ| / (2·sup|g|)`.
    #[inline(always)]
    fn add_penalty<A: Arithmetic>(
        &mut self,
        evaluator: &Evaluator,
        (k, row): (usize, &Row),
        multiplier: f64,
        size: A::Pack,
        first: usize,
    ) {
        let (quadratic, zero) = (&mut self.quadratic, A::Pack::splat(0.0));
        let gradient = &evaluator.adjoints()[..self.hulls.len()];
        let (mut length, mut spread) = (zero, zero);
        for (slope, scale) in gradient.iter().zip(&quadratic.scale) {
            let ((middle, radius), scale) =
                (centred(A::load(slope, first)), A::Pack::load(scale, first));
            length = (middle * scale).mul_add(middle * scale, length);
            spread = spread.add_up(radius.mul_up(scale));
        }
        let stiffness =
            (length.sqrt() / spread * Pack::splat(STIFFNESS)).min(Pack::splat(STIFFEST));
        let mut weight = stiffness * size / length;
        let mut offset = A::load(&self.at_centre[k], first).sqr();
        if row.is_equality() {
            offset = offset + A::splat(row.allowed).sqr();
        } else {
            let slack = A::load(&evaluator.values()[row.slot], first)
                .intersect(A::splat(row.allowed))
                .mag();
            weight =
                weight.min(A::Pack::splat(UNDER_HALF * multiplier.abs()).div_down(slack.abs()));
        }
        let usable = weight.gt(zero) & (weight + length + spread).lt(Pack::splat(f64::MAX));
        let weight = A::point(Pack::select(usable, weight, zero));
        (A::load(&quadratic.value, first) - A::number(2.0) * weight * offset)
            .store(&mut quadratic.value, first);
        for (i, slope) in
            gradient.iter().enumerate().filter(|(_, slope)| !A::load(slope, first).is_zero().all())
        {
            let (middle, radius) =
                centred(A::select(usable, A::load(slope, first), A::number(0.0)));
            let factor = weight * A::point(middle);
            for (entry, slope) in quadratic.matrix[at(i, 0)..=at(i, i)].iter_mut().zip(gradient) {
                let other = centred(A::select(usable, A::load(slope, first), A::number(0.0))).0;
                (A::load(entry, first) + factor * A::point(other)).store(entry, first);
            }
            let excess = Pack::select(
                usable,
                spread.mul_up(radius).div_up(Pack::load(&quadratic.scale[i], first)),
                zero,
            );
            let entry = &mut quadratic.matrix[at(i, i)];
            (A::load(entry, first) - A::number(2.0) * weight * A::new(zero, excess))
                .store(entry, first);
        }
    }
}
