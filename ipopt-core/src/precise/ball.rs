//! A double-double number (Dekker 1971) with a bound on its distance from the real one.
//!
//! The leading parts are added and multiplied without error. Every other rounding is at most half of
//! `EPSILON` times its result, and the radius takes twice that. Exact results keep the radius 0.

use std::ops::{Add, Div, Mul, Neg, Sub};

use ipopt_interval::Interval;

/// Products below `SMALL` may lose digits to underflow, and `TINY` covers all that they can lose.
const SMALL: f64 = 1e-200;
const TINY: f64 = 1e-300;
/// Above this share of the value, a radius leaves nothing for a second double to gain.
const WIDE: f64 = 1e-13;

/// A ball whose parts are not all finite holds every number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball {
    high: f64,
    low: f64,
    radius: f64,
}

/// The rounded sum, and its exact error (Knuth).
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

impl Ball {
    pub const ZERO: Self = Self::exact(0.0);
    pub const ONE: Self = Self::exact(1.0);

    pub const fn exact(high: f64) -> Self {
        Self { high, low: 0.0, radius: 0.0 }
    }

    /// The factor covers the roundings of the few terms that make up a radius.
    fn new(high: f64, low: f64, radius: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, radius: radius * (1.0 + 16.0 * f64::EPSILON) }
    }

    pub fn range(self) -> Interval {
        let rest = Interval::point(self.low) + Interval::new(-self.radius, self.radius);
        Some(Interval::point(self.high) + rest)
            .filter(|it| !it.is_empty())
            .unwrap_or(Interval::ENTIRE)
    }

    /// A double near it.
    pub fn rounded(self) -> f64 {
        self.high
    }

    pub fn is_wide(self) -> bool {
        !(0.0..=WIDE * self.high.abs().max(SMALL)).contains(&self.radius) || !self.high.is_finite()
    }

    /// The narrower of two balls around one number.
    pub fn or_narrower(self, other: Self) -> Self {
        if other.radius < self.radius || !self.range().is_bounded() { other } else { self }
    }

    /// With `q` near `1/x` and `d = 1 − q·x`, it is `q·(1 + d + d²/(1 − d))`.
    pub fn recip(self) -> Self {
        let plain = Self::from(self.range().recip());
        if self.is_wide() {
            return plain;
        }
        let guess = Self::exact(self.high.recip());
        let defect = Self::ONE - guess * self;
        let rest = defect.range().sqr() / (Interval::ONE - defect.range());
        (guess + guess * (defect + rest.into())).or_narrower(plain)
    }
}

impl From<Interval> for Ball {
    fn from(x: Interval) -> Self {
        match x.is_bounded() {
            true => Self { high: x.mid(), low: 0.0, radius: (x - x.mid().into()).mag() },
            false => Self { radius: f64::INFINITY, ..Self::ZERO },
        }
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let ((high, error), lows) = (two_sum(self.high, other.high), self.low + other.low);
        let low = error + lows;
        Self::new(high, low, self.radius + other.radius + f64::EPSILON * (lows.abs() + low.abs()))
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self == Self::ZERO || other == Self::ZERO {
            return Self::ZERO;
        }
        let high = self.high * other.high;
        let parts =
            [self.high.mul_add(other.high, -high), self.high * other.low, self.low * other.high];
        let rounding = 2.0 * f64::EPSILON * (parts[0].abs() + parts[1].abs() + parts[2].abs());
        let size = |it: Self| it.high.abs() + it.low.abs();
        let carried = self.radius * (size(other) + other.radius) + other.radius * size(self);
        let is_plain =
            [self.low, self.radius, other.low, other.radius] == [0.0; 4] && high.abs() > SMALL;
        let dropped = (self.low * other.low).abs() + if is_plain { 0.0 } else { TINY };
        Self::new(high, parts[0] + (parts[1] + parts[2]), carried + rounding + dropped)
    }
}

impl Div for Ball {
    type Output = Self;

    #[expect(
        clippy::suspicious_arithmetic_impl,
        reason = "a quotient is a product with the reciprocal"
    )]
    fn div(self, other: Self) -> Self {
        self * other.recip()
    }
}
