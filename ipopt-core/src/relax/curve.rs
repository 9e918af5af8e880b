//! Functions of one line, and how they bend.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Regularity, Unary};
use ipopt_lp::Cut;

#[derive(Clone, Copy, Debug)]
pub enum Curve {
    Unary(Unary),
    /// `y^c`.
    Power(Interval),
    /// `c^y`, for a positive `c`.
    Exponential(Interval),
    /// `c / y`.
    Reciprocal(Interval),
}

/// How a curve bends on the part of an interval where it is defined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bend {
    /// The curve times this sign is convex, and that part is connected.
    Convex(f64),
    /// It is smooth on the whole interval, with the second derivative in this range.
    Mixed(Interval),
    Unknown,
}

impl Curve {
    #[inline]
    pub fn range(self, y: Interval) -> Interval {
        match self {
            Self::Unary(op) => op.range(y),
            Self::Power(exponent) => Binary::Pow.range(y, exponent),
            Self::Exponential(base) => Binary::Pow.range(base, y),
            Self::Reciprocal(above) => above / y,
        }
    }

    /// The derivative at the point `y`, where the curve's value is `value`.
    #[inline]
    pub fn slope(self, y: Interval, value: Interval) -> Interval {
        match self {
            Self::Unary(Unary::Exp) => value,
            Self::Unary(op) => op.slope(y),
            Self::Power(_) if y.lo() <= 0.0 => Interval::ENTIRE,
            Self::Power(exponent) => exponent * value / y,
            Self::Exponential(base) => base.ln() * value,
            Self::Reciprocal(_) => -value / y,
        }
    }

    pub fn bend(self, y: Interval) -> Bend {
        use Unary::Powi;
        if let Self::Unary(op) = self
            && let Some(sign) = op.bend().sign_on(y)
        {
            return Bend::Convex(sign);
        }
        let sign = |x: Interval| {
            if x.lo() >= 0.0 {
                1.0
            } else if x.hi() <= 0.0 {
                -1.0
            } else {
                0.0
            }
        };
        let convex = |sign: f64| if sign == 0.0 { Bend::Unknown } else { Bend::Convex(sign) };
        match self {
            Self::Exponential(_) => Bend::Convex(1.0),
            Self::Unary(Powi(n)) if n % 2 == 0 && (n > 0 || sign(y) != 0.0) => Bend::Convex(1.0),
            Self::Unary(Powi(n)) if n < 0 || sign(y) != 0.0 => convex(sign(y)),
            Self::Reciprocal(above) => convex(sign(above) * sign(y)),
            Self::Power(c) if y.lo() > 0.0 || y.lo() == 0.0 && !c.contains(0.0) => {
                convex(sign(c * (c - Interval::ONE)))
            }
            Self::Unary(op) if op.regularity(y) == Regularity::Smooth => {
                let curvature = op.curvature(y);
                if sign(curvature) == 0.0 {
                    Bend::Mixed(curvature)
                } else {
                    Bend::Convex(sign(curvature))
                }
            }
            _ => Bend::Unknown,
        }
    }
}

/// Where the `binary` has this `value`, the operand of a term lies in `operand`.
#[derive(Clone, Copy, Debug)]
pub struct Switch {
    pub binary: u32,
    pub value: f64,
    pub operand: Interval,
}

impl Switch {
    /// Reads a fractional point as a mix of off and on. Returns the operand when on, and the share of that.
    pub fn when_on(self, operand: f64, values: &[f64]) -> (f64, f64) {
        let (share, off) = ((values[self.binary as usize] - self.value).abs(), self.operand.mid());
        if share > 1e-6 { (off + (operand - off) / share, share) } else { (operand, 1.0) }
    }

    /// Strengthens a cut on the lines `[z, y]`, where `z` is `curve` of `y`.
    pub fn lift(self, curve: Curve, cut: Cut) -> Cut {
        let [of_z, of_y, _] = cut.weights.map(Interval::point);
        let off = (of_z * curve.range(self.operand) + of_y * self.operand).lo();
        let gain = (off - cut.least).next_down();
        if !(gain > 0.0 && gain.is_finite()) {
            return cut;
        }
        // With `b` on, the constant is as before.
        let (weight, least) = if self.value == 0.0 {
            (gain, (cut.least + gain).next_down())
        } else {
            (-gain, cut.least)
        };
        Cut {
            lines: [cut.lines[0], cut.lines[1], self.binary],
            weights: [cut.weights[0], cut.weights[1], weight],
            least,
            ..cut
        }
    }
}
