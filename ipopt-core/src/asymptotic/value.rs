//! A constant plus a leading term, and what each operation makes of those.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Regularity, Unary};

use super::growth::{FIRST, Growth, Order};

/// The exponential outgrows every power. It is compared with one up to this: a bound that stays tight
/// at the first `t`, against factors that overflow.
const STEEPEST: f64 = 24.0;

/// It lies in `base + rest`.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    base: Interval,
    rest: Growth,
}

impl From<Growth> for Value {
    fn from(rest: Growth) -> Self {
        Self::new(Interval::ZERO, rest)
    }
}

impl Value {
    pub fn constant(base: Interval) -> Self {
        Self { base, rest: Growth::ZERO }
    }

    /// `base + tᵖ·factor`.
    pub fn along(base: Interval, power: f64, factor: Interval) -> Self {
        Self::new(base, Growth { order: Order(power.into(), 0.0), factor })
    }

    /// The numbers from `end` away from 0, as a multiple of `ln t`. Their exponentials are powers of `t`.
    pub fn beyond(end: f64) -> Self {
        let factor = Interval::point(end) / Interval::point(FIRST).ln();
        Growth { order: Order(Interval::ZERO, 1.0), factor }.into()
    }

    /// The numbers between 0 and `end`, as a multiple of `1/t`.
    pub fn up_to(end: f64) -> Self {
        Self::along(Interval::ZERO, -1.0, Interval::point(end) * FIRST.into())
    }

    pub fn base(self) -> Interval {
        self.base
    }

    fn new(base: Interval, rest: Growth) -> Self {
        let is_constant = rest.order == Order::CONSTANT || rest.is_zero();
        if is_constant { Self::constant(base + rest.factor) } else { Self { base, rest } }
    }

    pub fn is_constant(self) -> bool {
        self.rest.is_zero()
    }

    pub fn range(self) -> Interval {
        if self.is_constant() { self.base } else { self.base + self.rest.range() }
    }

    /// Whether it tends to −∞ as `t` grows.
    pub fn falls_forever(self) -> bool {
        self.rest.order.grows() && self.rest.factor.hi() < 0.0 && self.base.hi().is_finite()
    }

    /// Whether it is never 0, though its range may reach that as a limit.
    pub fn is_never_zero(self) -> bool {
        !self.leading().factor.contains(0.0)
    }

    pub fn leading(self) -> Growth {
        Growth::constant(self.base) + self.rest
    }

    /// The result of an operation, unless intervals do as well. `ranges` hold the operands.
    pub fn of(op: Op, [a, b]: [Self; 2], ranges: [Interval; 2]) -> Option<Self> {
        match op {
            Op::Binary(Binary::Add) => Some(a.plus(b)),
            Op::Binary(Binary::Sub) => Some(a.plus(b.times(Self::constant(-Interval::ONE)))),
            Op::Binary(Binary::Mul) => Some(a.times(b)),
            Op::Binary(Binary::Div) => Some(a.times(b.under(Unary::Powi(-1), ranges[1]))),
            Op::Binary(op @ (Binary::Min | Binary::Max)) => {
                let (order, [a, b]) = a.leading().aligned(b.leading());
                Some(Growth { order, factor: op.range(a, b) }.into())
            }
            Op::Binary(Binary::Pow) if b.is_constant() && ranges[0].lo() >= 0.0 => {
                let a = a.leading();
                let size = a.factor.intersect(Interval::new(0.0, f64::INFINITY));
                a.raised(b.base, Binary::Pow.range(size, b.base)).map(Self::from)
            }
            Op::Binary(Binary::Pow) if a.is_constant() && ranges[0].lo() > 0.0 => {
                let rate = ranges[0].ln();
                Some(b.times(Self::constant(rate)).under(Unary::Exp, ranges[1] * rate))
            }
            Op::Unary(op) => Some(a.under(op, ranges[0])),
            _ => None,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self::new(self.base + other.base, self.rest + other.rest)
    }

    pub fn times(self, other: Self) -> Self {
        let mixed = self.rest.scaled(other.base) + other.rest.scaled(self.base);
        Self::new(self.base * other.base, mixed + self.rest * other.rest)
    }

    /// `op(self)`, where `range` holds `self`.
    fn under(self, op: Unary, range: Interval) -> Self {
        let leading = self.leading();
        let power =
            |exponent: Interval| leading.raised(exponent, op.range(leading.factor)).map(Self::from);
        let special = match op {
            _ if self.is_constant() => None,
            Unary::Neg => Some(self.times(Self::constant(-Interval::ONE))),
            _ if leading.order == Order::CONSTANT => self.expanded(op, range),
            Unary::Abs => power(Interval::ONE),
            Unary::Sqr => power(2.0.into()),
            Unary::Powi(n) => power(f64::from(n).into()),
            Unary::Sqrt => power(0.5.into()),
            Unary::Cbrt => power(Interval::ONE / 3.0.into()),
            Unary::Ln | Unary::Log2 | Unary::Log10 => Some(logarithm(op, leading)),
            Unary::XLnX => Some(self.times(logarithm(Unary::Ln, leading))),
            _ if leading.order.vanishes() => self.expanded(op, range),
            Unary::Ln1p => Some(logarithm(Unary::Ln, leading + Growth::constant(Interval::ONE))),
            Unary::Exp if leading.order == Order(Interval::ZERO, 1.0) => {
                let power = Growth { order: Order(self.rest.factor, 0.0), factor: self.base.exp() };
                self.rest.factor.is_bounded().then(|| power.into())
            }
            Unary::Exp => exponential(leading).map(Self::from),
            Unary::ExpM1 => {
                Some(self.under(Unary::Exp, range).plus(Self::constant(-Interval::ONE)))
            }
            _ => None,
        };
        special.unwrap_or_else(|| Self::constant(op.range(range)))
    }

    /// Taylor's theorem around the base, for a rest that vanishes.
    fn expanded(self, op: Unary, range: Interval) -> Option<Self> {
        let between = range.hull(self.base);
        (op.regularity(between) == Regularity::Smooth).then(|| {
            let square = Growth { factor: self.rest.factor.sqr(), ..self.rest * self.rest };
            let square =
                if square.order == Order::CONSTANT { self.rest * self.rest } else { square };
            let rest = self.rest.scaled(op.slope(self.base))
                + square.scaled(op.curvature(between) * 0.5.into());
            Self::new(op.range(self.base), rest)
        })
    }
}

/// `ln(tᵖ·(ln t)^q·c) = (p + q·(ln ln t)/(ln t))·ln t + ln c`, where that quotient is in [0, 1/e].
fn logarithm(op: Unary, Growth { order: Order(p, q), factor }: Growth) -> Value {
    let unit = match op {
        Unary::Ln => Interval::ONE,
        _ => op.slope(Interval::ONE),
    };
    let slope = p + Interval::point(q) * Interval::new(0.0, 0.37);
    Value::new(op.range(factor), Growth { order: Order(Interval::ZERO, 1.0), factor: slope * unit })
}

/// For any `k > 0` and `z > 0`, `exp(z) ≥ (e·z/k)ᵏ`, with equality at `z = k`.
fn exponential(Growth { order, factor }: Growth) -> Option<Growth> {
    if order.0.lo() <= 0.0 || order.1 != 0.0 || factor.contains(0.0) {
        return None;
    }
    let least = Interval::point(factor.mig());
    let k = (least.lo() * FIRST.powf(order.0.lo())).round().clamp(1.0, STEEPEST);
    let size = (Unary::Exp.range(Interval::ONE) * least / k.into()).powi(k as i32);
    let at_least = Interval::new(size.lo(), f64::INFINITY);
    match factor.lo() > 0.0 {
        true => Growth { order, factor }.raised(k.into(), at_least),
        false => Growth { order, factor }.raised((-k).into(), Interval::ONE / at_least),
    }
}
