//! The elementary functions of a ball. Each falls back on its enclosure in doubles where that is narrower.

use std::sync::LazyLock;

use ipopt_interval::Interval;
use ipopt_interval::program::Unary;

use super::ball::Ball;

/// An argument is halved until it is at most `REDUCED`. The series then has `TERMS` terms, and the rest of
/// it is below twice the next power over its factorial.
const REDUCED: f64 = 1.0 / 16.0;
const TERMS: usize = 18;
/// Larger arguments would lose too much in the doublings, or overflow.
const LARGEST: f64 = 700.0;

/// `1/k` for the order of any term.
pub fn over(k: usize) -> Ball {
    static TABLE: LazyLock<[Ball; 2 * TERMS]> =
        LazyLock::new(|| std::array::from_fn(|k| Ball::exact(k as f64).recip()));
    TABLE[k]
}

/// The sums of `yᵏ/k!` over each remainder of `k` by 4, for `y = x/2ⁿ`, and that `n`. Each sum is widened
/// by a bound on all the terms that are left out.
fn reduced_sums(x: Ball) -> ([Ball; 4], u32) {
    let halvings = (x.range().mag() / REDUCED).max(1.0).log2().ceil() as u32;
    let y = x * Ball::exact(f64::from(1 << halvings).recip());
    let (mut sums, mut term) = ([Ball::ZERO; 4], Ball::ONE);
    for k in 0..TERMS {
        sums[k % 4] = sums[k % 4] + term;
        term = term * y * over(k + 1);
    }
    let rest = Ball::from(term.range() * Interval::new(-2.0, 2.0));
    (sums.map(|sum| sum + rest), halvings)
}

impl Ball {
    /// `precise` is given the double nearest to the result.
    fn refined(self, op: Unary, precise: impl FnOnce(Self) -> Option<Self>) -> Self {
        let plain = Self::from(op.range(self.range()));
        let is_worth = !self.is_wide() && plain.range().is_bounded() && !plain.range().is_point();
        let found = is_worth.then(|| precise(Self::exact(plain.rounded()))).flatten();
        found.map_or(plain, |found| found.or_narrower(plain))
    }

    pub fn exp(self) -> Self {
        self.refined(Unary::Exp, |_| {
            let ([a, b, c, d], doublings) =
                (self.range().mag() <= LARGEST).then(|| reduced_sums(self))?;
            Some((0..doublings).fold(a + b + c + d, |y, _| y * y))
        })
    }

    pub fn sin_cos(self) -> [Self; 2] {
        let plain = [Unary::Sin, Unary::Cos].map(|op| Self::from(op.range(self.range())));
        if self.is_wide() || self.range().mag() > LARGEST {
            return plain;
        }
        let ([a, b, c, d], doublings) = reduced_sums(self);
        let doubled = |[sin, cos]: [Self; 2], _| [(sin + sin) * cos, Self::ONE - (sin + sin) * sin];
        let [sin, cos] = (0..doublings).fold([b - d, a - c], doubled);
        [sin.or_narrower(plain[0]), cos.or_narrower(plain[1])]
    }

    /// `√x = s + (x − s²)/(√x + s)` for any `s > 0`.
    pub fn sqrt(self) -> Self {
        self.refined(Unary::Sqrt, |guess| {
            Some(guess + (self - guess * guess) / (guess + self.range().sqrt().into()))
        })
    }

    /// `ln x = y + ln(1 + t)` with `t = x·exp(−y) − 1`, and `ln(1 + t)` is within `t²` below a small `t`.
    pub fn ln(self) -> Self {
        self.refined(Unary::Ln, |guess| {
            let t = self * (-guess).exp() - Self::ONE;
            let rest = t.range().sqr() * Interval::new(-1.0, 0.0);
            (t.range().mag() < REDUCED).then(|| guess + t + rest.into())
        })
    }

    /// `atan x = y + atan t` with `t = tan(atan x − y)`, and `atan t` is within `|t|³` of `t`.
    pub fn atan(self) -> Self {
        self.refined(Unary::Atan, |guess| {
            let [sin, cos] = guess.sin_cos();
            let t = (self * cos - sin) / (cos + self * sin);
            Some(guess + t + (t.range().powi(3) * Interval::new(-1.0, 1.0)).into())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_tiny(ball: Ball) {
        assert!(ball.range().contains(0.0) && ball.range().mag() < 1e-24, "{ball:?}");
    }

    #[test]
    fn identities_hold_to_twice_the_digits() {
        for x in [0.01, 0.3, 1.0, 2.5, 11.0].map(|x| Ball::exact(x) / Ball::exact(3.0)) {
            let [sin, cos] = x.sin_cos();
            assert_tiny(x.exp().ln() - x);
            assert_tiny(x.sqrt() * x.sqrt() - x);
            assert_tiny(sin * sin + cos * cos - Ball::ONE);
            let [sin, cos] = x.atan().sin_cos();
            assert_tiny(sin / cos - x);
        }
    }

    #[test]
    fn constants_have_their_published_second_doubles() {
        use std::f64::consts::{E, FRAC_PI_4, LN_2};
        let second = |ball: Ball, first: f64| (ball - Ball::exact(first)).range().mid();
        assert!((second(Ball::ONE.exp(), E) - 1.445_646_891_729_250_2e-16).abs() < 1e-28);
        assert!((second(Ball::exact(2.0).ln(), LN_2) - 2.319_046_813_846_299_6e-17).abs() < 1e-28);
        assert!((second(Ball::ONE.atan(), FRAC_PI_4) - 3.061_616_997_868_383e-17).abs() < 1e-28);
    }
}
