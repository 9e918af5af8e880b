//! The gamma function, the logarithm of its magnitude, and the two derivatives of that logarithm.
//!
//! Γ has a pole at each whole number from 0 down. Between two poles, and to the right of 0, it keeps
//! its sign. There ln|Γ| is convex, because its second derivative is ψ′(x) = Σ 1/(x + k)², summed
//! over k ≥ 0. So ψ rises on each such *branch*, and |Γ| is greatest at an end of an interval.

use std::f64::consts::PI;

use pxfm::{f_atan2, f_digamma};

use crate::Interval;
use crate::simd::Pack;

const INF: f64 = f64::INFINITY;
const ONE: Interval = Interval::ONE;
/// The magnitudes beyond every double, which stand for the limit at a pole or at infinity.
const BEYOND: Interval = Interval::new(f64::MAX, INF);

/// The double nearest to the positive zero of ψ, where Γ is least.
pub const LEAST_AT: f64 = 1.461_632_144_968_362_2;
/// How far ln Γ falls below its value there. The distance is under 3e-16, and ψ′ is under 1.
const LEAST_DROP: Interval = Interval::new(-1e-31, 0.0);
/// Rounds toward a zero of ψ. Each gains a digit, and the bound on the least value is off by the square of what is left.
const ROUNDS: usize = 10;

/// Enclosures at one finite number that is no pole.
pub struct Values {
    pub gamma: fn(f64) -> Interval,
    pub ln_gamma: fn(f64) -> Interval,
    pub digamma: fn(f64) -> Interval,
}

fn is_pole(x: f64) -> bool {
    x <= 0.0 && x == x.floor()
}

/// Whether a pole lies strictly between the ends.
fn spans_pole(x: Interval) -> bool {
    x.lo() < 0.0 && x.lo().floor().add_down(1.0) < x.hi()
}

/// The part of `x` up to `end`.
fn up_to(x: Interval, end: f64) -> Interval {
    x.intersect(Interval::new(-INF, end))
}

impl Values {
    /// The range of Γ.
    pub fn gamma(&self, x: Interval) -> Interval {
        if spans_pole(x) {
            return Interval::ENTIRE;
        }
        let size = self.on_branch(x, &|x| (self.gamma)(x).abs(), |size, drop| size * drop.exp());
        let size = size.intersect(Interval::new(0.0, INF));
        if x.lo() < 0.0 && x.lo().floor() % 2.0 != 0.0 { -size } else { size }
    }

    /// The range of ln|Γ|.
    pub fn ln_gamma(&self, x: Interval) -> Interval {
        let on_branch = |x| self.on_branch(x, &self.ln_gamma, |value, drop| value + drop);
        if !spans_pole(x) {
            return on_branch(x);
        }
        // |Γ(u − 1)| = |Γ(u)| / |u − 1| is less than |Γ(u)| for u < 0. So the least value at a
        // negative number is within 1 of the lower end, on one of the first two branches.
        let pole = x.lo().floor().add_down(1.0);
        if pole <= x.lo() || pole.add_down(1.0) == pole {
            return Interval::ENTIRE;
        }
        let pieces = [up_to(x, pole), Interval::new(pole, pole + 1.0), Interval::new(0.0, INF)];
        let pieces = pieces.map(|piece| piece.intersect(x));
        pieces.into_iter().filter(|it| !it.is_empty()).map(on_branch).fold(BEYOND, Interval::hull)
    }

    /// The range of ψ.
    pub fn digamma(&self, x: Interval) -> Interval {
        if spans_pole(x) {
            return Interval::ENTIRE;
        }
        let end = |x: f64, limit| if is_pole(x) || x == INF { limit } else { (self.digamma)(x) };
        let start = end(x.lo(), -BEYOND);
        if x.is_point() { start } else { Interval::new(start.lo(), end(x.hi(), BEYOND).hi()) }
    }

    /// The range of |Γ| or of ln|Γ|, which `at` encloses, on a part of one branch and its poles.
    /// `lowered` gives the value whose ln|Γ| differs by the second argument.
    fn on_branch(
        &self,
        x: Interval,
        at: &dyn Fn(f64) -> Interval,
        lowered: fn(Interval, Interval) -> Interval,
    ) -> Interval {
        if x.is_point() {
            return if is_pole(x.lo()) { Interval::EMPTY } else { at(x.lo()) };
        }
        let end = |x: f64| if is_pole(x) || x == INF { BEYOND } else { at(x) };
        let ends = end(x.lo()).hull(end(x.hi()));
        match self.valley(x) {
            None => ends,
            Some((bottom, _)) if is_pole(bottom) => Interval::ENTIRE,
            Some((bottom, drop)) => ends.hull(lowered(at(bottom), drop)),
        }
    }

    /// Unless |Γ| is monotone on `x`, a point `t` and an interval that holds the least value of
    /// ln|Γ| − ln|Γ(t)|. The point is a pole if the branch holds no other double.
    fn valley(&self, x: Interval) -> Option<(f64, Interval)> {
        if x.lo() >= 0.0 {
            return x.contains(LEAST_AT).then_some((LEAST_AT, LEAST_DROP));
        }
        if !self.digamma(x).contains(0.0) {
            return None;
        }
        // By the reflection formula, π cot(πt) = ψ(1 − t) at a zero of ψ.
        let improved = |t: f64| x.lo().floor() + f_atan2(PI, f_digamma(1.0 - t)) / PI;
        let guess = (0..ROUNDS).fold(x.mid(), |t, _| improved(t)).max(x.lo()).min(x.hi());
        let inner = [guess, x.mid(), x.lo(), x.hi()].into_iter().find(|&t| !is_pole(t));
        let t = Interval::point(inner.unwrap_or(x.lo()));
        // The two poles alone make ψ′ at least 8. So ln|Γ| lies above its tangent by 4(u − t)² or more.
        let slope = self.digamma(t);
        let above_parabola = Interval::new((-slope.sqr() / 16.0.into()).lo(), 0.0);
        Some((t.lo(), (slope * (x - t)).intersect(above_parabola)))
    }
}

/// The range of ψ′.
pub fn trigamma(x: Interval) -> Interval {
    let positive = Interval::new(0.0, INF);
    if x.lo() >= 0.0 {
        // Every term of the sum falls.
        let least = if x.hi() == INF || x.hi() == 0.0 { 0.0 } else { trigamma_at(x.hi()).lo() };
        return Interval::new(least, if x.lo() == 0.0 { INF } else { trigamma_at(x.lo()).hi() });
    }
    // The reflection formula is ψ′(x) = π² / sin²(πx) − ψ′(1 − x).
    let sine = (Interval::PI * (x - x.mid().round().into())).sin();
    if spans_pole(x) || sine == Interval::ZERO {
        return positive;
    }
    ((Interval::PI / sine).sqr() - trigamma(ONE - x)).intersect(positive)
}

/// From here on, the series below is accurate to 1e-15.
const SERIES_FROM: f64 = 10.0;
/// The Bernoulli numbers B₂ to B₁₄, as fractions.
const BERNOULLI: [[f64; 2]; 7] =
    [[1., 6.], [-1., 30.], [1., 42.], [-1., 30.], [5., 66.], [-691., 2730.], [7., 6.]];
/// The numbers from B₁₆ = −3617/510 to 0.
const REMAINDER: Interval = Interval::new(-7.1, 0.0);

/// ψ′ at a positive number, by ψ′(x) = 1/x² + ψ′(x + 1) and the asymptotic series
/// ψ′(y) = 1/y + 1/(2y²) + Σ B₂ₖ / y²ᵏ⁺¹. For y > 0 the remainder lies between 0 and the first term
/// that is left out, as it does in the series of 1/(eᵗ − 1), of which this is a Laplace transform.
fn trigamma_at(x: f64) -> Interval {
    let (mut y, mut sum) = (Interval::point(x), Interval::ZERO);
    while y.lo() < SERIES_FROM {
        (y, sum) = (y + ONE, sum + (ONE / y).sqr());
    }
    let inverse = ONE / y;
    let series = BERNOULLI.iter().rev().fold(REMAINDER, |rest, &[above, below]| {
        Interval::point(above) / below.into() + rest * inverse.sqr()
    });
    sum + inverse * (ONE + inverse * (Interval::point(0.5) + inverse * series))
}
