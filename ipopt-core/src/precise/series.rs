//! Truncated Taylor series, by the recurrences of Moore (1966). If the coefficients of the operands hold
//! theirs at every point of a set, so do those of the result.

use std::f64::consts::FRAC_2_SQRT_PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

use ipopt_interval::Interval;
use ipopt_interval::program::Unary;

use super::ball::Ball;
use super::functions::over;

/// The most coefficients: wider boxes against the cost of one, which grows with the square of this.
pub const LONGEST: usize = 14;

#[derive(Clone, Copy, Debug)]
pub struct Series {
    /// The `k`th derivative over `k!`, for `k < len`.
    pub terms: [Ball; LONGEST],
    pub len: usize,
}

fn total(terms: impl Iterator<Item = Ball>) -> Ball {
    terms.fold(Ball::ZERO, Ball::add)
}

impl Series {
    pub fn constant(value: Ball, len: usize) -> Self {
        let mut terms = [Ball::ZERO; LONGEST];
        terms[0] = value;
        Self { terms, len }
    }

    /// Each coefficient from those before it.
    fn built(len: usize, next: impl Fn(usize, &[Ball]) -> Ball) -> Self {
        let mut series = Self::constant(Ball::ZERO, len);
        (0..len).for_each(|k| series.terms[k] = next(k, &series.terms));
        series
    }

    /// The series over the distance from a point where it is 0. Its `k`th coefficient anywhere is a mean of
    /// the next one of `self` between there and that point.
    pub fn shifted(self) -> Self {
        Self::built(self.len - 1, |k, _| self.terms[k + 1])
    }

    /// Coefficient `k > 0` of a function whose derivative is `slope` times that of `self`.
    fn chained(&self, k: usize, slope: &[Ball]) -> Ball {
        total((1..=k).map(|j| self.terms[j] * Ball::exact(j as f64) * slope[k - j])) * over(k)
    }

    fn integral(self, value: Ball, slope: Self) -> Self {
        Self::built(self.len, |k, _| if k == 0 { value } else { self.chained(k, &slope.terms) })
    }

    fn number(self, value: impl Into<Ball>) -> Self {
        Self::constant(value.into(), self.len)
    }

    pub fn exp(self) -> Self {
        Self::built(
            self.len,
            |k, own| if k == 0 { self.terms[0].exp() } else { self.chained(k, own) },
        )
    }

    pub fn ln(self) -> Self {
        self.integral(self.terms[0].ln(), self.number(Ball::ONE) / self)
    }

    fn sqrt(self) -> Self {
        let root = self.terms[0].sqrt();
        let factor = (root + root).recip();
        Self::built(self.len, |k, own| match k {
            0 => root,
            _ => (self.terms[k] - total((1..k).map(|j| own[j] * own[k - j]))) * factor,
        })
    }

    fn sin_cos(self) -> [Self; 2] {
        let [mut sin, mut cos] = self.terms[0].sin_cos().map(|value| self.number(value));
        for k in 1..self.len {
            (sin.terms[k], cos.terms[k]) =
                (self.chained(k, &cos.terms), -self.chained(k, &sin.terms));
        }
        [sin, cos]
    }

    fn atan(self) -> Self {
        let one = self.number(Ball::ONE);
        self.integral(self.terms[0].atan(), one / (one + self * self))
    }

    fn power(self, n: u32) -> Self {
        match n {
            0 => self.number(Ball::ONE),
            1 => self,
            _ if n % 2 == 1 => self * self.power(n - 1),
            _ => (self * self).power(n / 2),
        }
    }

    /// An operation that is smooth on the operand. There is no series for a few rare ones.
    pub fn under(self, op: Unary) -> Option<Self> {
        let (x, one, half) = (self, self.number(Ball::ONE), self.number(Ball::exact(0.5)));
        let in_base = |base: f64| x.ln() * x.number(Ball::exact(base).ln().recip());
        let asin = || (x / (one - x * x).sqrt()).atan();
        let bell = || {
            let factor = Interval::new(FRAC_2_SQRT_PI.next_down(), FRAC_2_SQRT_PI.next_up());
            (-(x * x)).exp() * x.number(factor)
        };
        Some(match op {
            Unary::Neg => -x,
            Unary::Sqr => x * x,
            Unary::Powi(n @ 0..) => x.power(n.unsigned_abs()),
            Unary::Powi(n) => (one / x).power(n.unsigned_abs()),
            Unary::Sqrt => x.sqrt(),
            Unary::Cbrt => x / ((x * x).ln() * x.number(over(3))).exp(),
            Unary::Exp => x.exp(),
            Unary::ExpM1 => x.exp() - one,
            Unary::Ln => x.ln(),
            Unary::Ln1p => (one + x).ln(),
            Unary::Log2 => in_base(2.0),
            Unary::Log10 => in_base(10.0),
            Unary::XLnX => x * x.ln(),
            Unary::Sin => x.sin_cos()[0],
            Unary::Cos => x.sin_cos()[1],
            Unary::Tan => x.sin_cos().into_iter().reduce(Self::div)?,
            Unary::Asin => asin(),
            Unary::Acos => x.number(Ball::ONE.atan() * Ball::exact(2.0)) - asin(),
            Unary::Atan => x.atan(),
            Unary::Sinh => (x.exp() - (-x).exp()) * half,
            Unary::Cosh => (x.exp() + (-x).exp()) * half,
            Unary::Tanh => one - (one + one) / ((x + x).exp() + one),
            Unary::Asinh => (x + (x * x + one).sqrt()).ln(),
            Unary::Acosh => (x + (x * x - one).sqrt()).ln(),
            Unary::Atanh => ((one + x) / (one - x)).ln() * half,
            Unary::Erf => x.integral(op.range(x.terms[0].range()).into(), bell()),
            Unary::Erfc => x.integral(op.range(x.terms[0].range()).into(), -bell()),
            Unary::Abs | Unary::Floor | Unary::Ceil | Unary::IsNegative | Unary::IsNonPositive => {
                return None;
            }
            Unary::LnGamma | Unary::Gamma => return None,
        })
    }
}

impl Neg for Series {
    type Output = Self;

    fn neg(self) -> Self {
        Self::built(self.len, |k, _| -self.terms[k])
    }
}

impl Add for Series {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::built(self.len.min(other.len), |k, _| self.terms[k] + other.terms[k])
    }
}

impl Sub for Series {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Series {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::built(self.len.min(other.len), |k, _| {
            total((0..=k).map(|j| self.terms[j] * other.terms[k - j]))
        })
    }
}

impl Div for Series {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let factor = other.terms[0].recip();
        Self::built(self.len.min(other.len), |k, own| {
            (self.terms[k] - total((0..k).map(|j| own[j] * other.terms[k - j]))) * factor
        })
    }
}
