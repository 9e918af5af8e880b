//! Leading terms `tᵖ·(ln t)^q·factor`, where the factor may depend on `t` within its interval.

use std::ops::{Add, Mul};

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Unary};

/// The least `t`. It is above e, so that `ln t > 1`.
pub const FIRST: f64 = 3.0;

/// Powers of the logarithm are multiples of the first and at most the second, so that their sums are exact.
const FINEST: f64 = 1.0 / 1024.0;
const LARGEST: f64 = 4096.0;

/// `p`, which may depend on `t` within its interval, and `q`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Order(pub Interval, pub f64);

impl Order {
    pub const CONSTANT: Self = Self(Interval::ZERO, 0.0);

    fn over(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }

    /// Whether its term is proved to tend to infinity.
    pub fn grows(self) -> bool {
        self.0.lo() > 0.0 || self.0.lo() == 0.0 && self.1 > 0.0
    }

    pub fn vanishes(self) -> bool {
        Self::CONSTANT.over(self).grows()
    }

    /// Whether its term seems to outgrow the other's.
    pub fn exceeds(self, other: Self) -> bool {
        (self.0.mid(), self.1) > (other.0.mid(), other.1)
    }

    /// The values of `tᵖ·(ln t)^q`.
    fn span(self) -> Interval {
        if self == Self::CONSTANT {
            return Interval::ONE;
        } else if self.grows() {
            return Interval::ONE / Self::CONSTANT.over(self).span();
        } else if !self.vanishes() {
            return Interval::new(0.0, f64::INFINITY);
        }
        // It rises until `ln t = q / −p`, and falls to 0 from there.
        let (p, q) = (Interval::point(self.0.hi()), Interval::point(self.1));
        let first = Unary::Ln.range(FIRST.into());
        let peak = if self.1 > 0.0 { Binary::Max.range(first, q / -p) } else { first };
        Interval::new(0.0, Unary::Exp.range(p * peak + q * Unary::Ln.range(peak)).hi())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Growth {
    pub order: Order,
    pub factor: Interval,
}

impl Growth {
    pub const ZERO: Self = Self::constant(Interval::ZERO);

    pub const fn constant(factor: Interval) -> Self {
        Self { order: Order::CONSTANT, factor }
    }

    pub fn range(self) -> Interval {
        self.order.span() * self.factor
    }

    pub fn is_zero(self) -> bool {
        self.factor == Interval::ZERO
    }

    pub fn scaled(self, by: Interval) -> Self {
        Self { factor: self.factor * by, ..self }
    }

    /// Its factor in terms of another order.
    pub fn factor_in(self, order: Order) -> Interval {
        self.order.over(order).span() * self.factor
    }

    /// The factors of both, in terms of the greater order.
    pub fn aligned(self, other: Self) -> (Order, [Interval; 2]) {
        match other.is_zero() || !self.is_zero() && self.order.exceeds(other.order) {
            true => (self.order, [self.factor, other.factor_in(self.order)]),
            false => (other.order, [self.factor_in(other.order), other.factor]),
        }
    }

    /// Its power with a constant exponent, given that of its factor, if the new `q` is exact.
    pub fn raised(self, exponent: Interval, factor: Interval) -> Option<Self> {
        let (p, q) = (self.order.0 * exponent, Interval::point(self.order.1) * exponent);
        let is_exact = q.is_point() && q.lo() % FINEST == 0.0 && q.mag() <= LARGEST;
        (is_exact && p.is_bounded()).then_some(Self { order: Order(p, q.lo() + 0.0), factor })
    }
}

impl Add for Growth {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (order, [a, b]) = self.aligned(other);
        Self { order, factor: a + b }
    }
}

impl Mul for Growth {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let order = Order(self.order.0 + other.order.0, self.order.1 + other.order.1);
        match order.0.is_bounded() && order.1.abs() <= LARGEST {
            true => Self { order, factor: self.factor * other.factor },
            false => Self::constant(self.range() * other.range()),
        }
    }
}
