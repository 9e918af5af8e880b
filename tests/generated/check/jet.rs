//! Values with their derivatives along two variables, by the rules of calculus.

use std::cmp::Ordering;

use rug::Float;

use crate::real::{Function, Gap, Outcome, Real};

#[derive(Clone)]
pub enum Slopes {
    /// The value reads neither variable.
    Zero,
    /// Along the first, along the second, and along both.
    Known([Real; 3]),
    /// The point is, or may be, at a kink, a jump or the edge of a domain.
    Unknown,
}

#[derive(Clone)]
pub struct Jet {
    pub value: Real,
    pub slopes: Slopes,
}

impl From<Real> for Jet {
    fn from(value: Real) -> Self {
        Self { value, slopes: Slopes::Zero }
    }
}

impl Jet {
    fn new(value: Real, slopes: Outcome<[Real; 3]>) -> Self {
        Self { value, slopes: slopes.map_or(Slopes::Unknown, Slopes::Known) }
    }

    pub fn derivatives(&self) -> Outcome<[Real; 3]> {
        match &self.slopes {
            Slopes::Zero => Ok([0.0; 3].map(Real::from)),
            Slopes::Known(slopes) => Ok(slopes.clone()),
            Slopes::Unknown => Err(Gap::Unknown),
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.slopes, Slopes::Zero)
    }

    /// `value`, which is `f(self)`. `rule` gives `f′` and `f″`.
    fn chain(&self, value: Real, rule: impl FnOnce(&Real) -> Outcome<[Real; 2]>) -> Self {
        if self.is_constant() {
            return value.into();
        }
        let slopes = self.derivatives().and_then(|[u, v, uv]| {
            let [first, second] = rule(&value)?;
            let mixed = first.mul(&uv)?.add(&second.mul(&u)?.mul(&v)?)?;
            Ok([first.mul(&u)?, first.mul(&v)?, mixed])
        });
        Self::new(value, slopes)
    }

    /// `value`, with the derivatives of a formula that equals it nearby, up to a constant.
    fn like(&self, other: &Self, value: Real, formula: impl FnOnce() -> Outcome<Self>) -> Self {
        if self.is_constant() && other.is_constant() {
            return value.into();
        }
        Self::new(value, formula().and_then(|jet| jet.derivatives()))
    }

    pub fn unary(&self, name: &str) -> Outcome<Self> {
        let (x, number) = (&self.value, Real::from);
        let ln = |base: f64| number(base).monotone(Float::ln_round);
        let inside = |allowed| x.abs().require(allowed, 1.0).map(|_| x);
        let above = |edge| x.require(Ordering::is_gt, edge);
        let value = match name {
            "-" => x.neg(),
            "abs" => x.abs(),
            "recip" => return self.powi(-1),
            "sqrt" => x.require(Ordering::is_ge, 0.0)?.monotone(Float::sqrt_round)?,
            "cbrt" => x.monotone(Float::cbrt_round)?,
            "exp" => x.monotone(Float::exp_round)?,
            "exp2" => x.monotone(Float::exp2_round)?,
            "exp_m1" => x.monotone(Float::exp_m1_round)?,
            "ln" => above(0.0)?.monotone(Float::ln_round)?,
            "log2" => above(0.0)?.monotone(Float::log2_round)?,
            "log10" => above(0.0)?.monotone(Float::log10_round)?,
            "ln_1p" => above(-1.0)?.monotone(Float::ln_1p_round)?,
            "sin" => x.gentle(Float::sin_round)?,
            "cos" => x.gentle(Float::cos_round)?,
            "tan" => x.gentle(Float::sin_round)?.div(&x.gentle(Float::cos_round)?)?,
            "asin" => inside(Ordering::is_le)?.monotone(Float::asin_round)?,
            "acos" => inside(Ordering::is_le)?.monotone(Float::acos_round)?,
            "atan" => x.monotone(Float::atan_round)?,
            "sinh" => x.monotone(Float::sinh_round)?,
            "cosh" => x.abs().monotone(Float::cosh_round)?,
            "tanh" => x.monotone(Float::tanh_round)?,
            "asinh" => x.monotone(Float::asinh_round)?,
            "acosh" => x.require(Ordering::is_ge, 1.0)?.monotone(Float::acosh_round)?,
            "atanh" => inside(Ordering::is_lt)?.monotone(Float::atanh_round)?,
            "erf" => x.monotone(Float::erf_round)?,
            "erfc" => x.monotone(Float::erfc_round)?,
            "gamma" => x.on_slope_of_gamma()?.monotone(Float::gamma_round)?,
            "ln_gamma" => {
                x.on_slope_of_gamma()?.monotone(|x, round| x.ln_abs_gamma_round(round).1)?
            }
            "fract" => return self.binary("-", &self.unary("trunc")?),
            _ => return self.step(name),
        };
        let square = || x.powi(2);
        let one = || number(1.0);
        // The derivative is `scale·u^p`, where `u′` is `rate`.
        let power = |scale: Real, u: Real, p: f64, rate: Real| {
            let first = scale.mul(&u.pow(&number(p))?)?;
            Ok([first.clone(), first.mul(&number(p))?.mul(&rate)?.div(&u)?])
        };
        Ok(self.chain(value, |y| match name {
            "-" => Ok([number(-1.0), number(0.0)]),
            "abs" => {
                Ok([number(f64::from(x.require(Ordering::is_ne, 0.0)?.sign()? as i8)), number(0.0)])
            }
            "sqrt" => power(number(0.5), x.clone(), -0.5, one()),
            "cbrt" => {
                power(one().div(&number(3.0))?, y.clone(), -2.0, y.powi(-2)?.div(&number(3.0))?)
            }
            "exp" => Ok([y.clone(), y.clone()]),
            "exp2" => Ok([y.mul(&ln(2.0)?)?, y.mul(&ln(2.0)?.powi(2)?)?]),
            "exp_m1" => Ok([y.add(&one())?, y.add(&one())?]),
            "ln" => power(one(), x.clone(), -1.0, one()),
            "log2" => power(ln(2.0)?.powi(-1)?, x.clone(), -1.0, one()),
            "log10" => power(ln(10.0)?.powi(-1)?, x.clone(), -1.0, one()),
            "ln_1p" => power(one(), x.add(&one())?, -1.0, one()),
            "sin" => Ok([x.gentle(Float::cos_round)?, y.neg()]),
            "cos" => Ok([x.gentle(Float::sin_round)?.neg(), y.neg()]),
            "tan" => {
                power(one(), x.gentle(Float::cos_round)?, -2.0, x.gentle(Float::sin_round)?.neg())
            }
            "asin" => power(one(), one().sub(&square()?)?, -0.5, x.add(x)?.neg()),
            "acos" => power(number(-1.0), one().sub(&square()?)?, -0.5, x.add(x)?.neg()),
            "atan" => power(one(), one().add(&square()?)?, -1.0, x.add(x)?),
            "sinh" => Ok([x.abs().monotone(Float::cosh_round)?, y.clone()]),
            "cosh" => Ok([x.monotone(Float::sinh_round)?, y.clone()]),
            "tanh" => power(
                one(),
                x.abs().monotone(Float::cosh_round)?,
                -2.0,
                x.monotone(Float::sinh_round)?,
            ),
            "asinh" => power(one(), one().add(&square()?)?, -0.5, x.add(x)?),
            "acosh" => power(one(), square()?.sub(&one())?, -0.5, x.add(x)?),
            "atanh" => power(one(), one().sub(&square()?)?, -1.0, x.add(x)?.neg()),
            "erf" | "erfc" => {
                let peak = number(if name == "erf" { 2.0 } else { -2.0 })
                    .div(&Real::pi().monotone(Float::sqrt_round)?)?;
                let first = peak.mul(&square()?.neg().monotone(Float::exp_round)?)?;
                Ok([first.clone(), first.mul(&x.add(x)?.neg())?])
            }
            "ln_gamma" => Ok([x.digamma()?, x.trigamma()?]),
            "gamma" => {
                let rate = x.digamma()?;
                Ok([y.mul(&rate)?, y.mul(&rate.powi(2)?.add(&x.trigamma()?)?)?])
            }
            _ => unreachable!("no derivative of {name}"),
        }))
    }

    /// A function that rises in steps.
    fn step(&self, name: &str) -> Outcome<Self> {
        let f: Function = match name {
            "floor" => |x, _| exactly(x, Float::floor_mut),
            "ceil" => |x, _| exactly(x, Float::ceil_mut),
            "trunc" => |x, _| exactly(x, Float::trunc_mut),
            "round" => |x, _| exactly(x, Float::round_mut),
            "signum" => {
                |x, _| exactly(x, |x| *x = Float::with_val(x.prec(), if *x < 0 { -1 } else { 1 }))
            }
            _ => unreachable!("no function {name}"),
        };
        let level = |x: &Real| Some(x.monotone(f)?).filter(Real::is_exact).ok_or(Gap::Unknown);
        let flat = |_: &Real| level(&self.value.widened()).map(|_| [0.0; 2].map(Real::from));
        Ok(self.chain(level(&self.value)?, flat))
    }

    pub fn powi(&self, n: i32) -> Outcome<Self> {
        let term = |factor: i32, n: i32| match factor {
            0 => Ok(0.0.into()),
            _ => self.value.powi(n)?.mul(&f64::from(factor).into()),
        };
        Ok(self.chain(self.value.powi(n)?, |_| Ok([term(n, n - 1)?, term(n * (n - 1), n - 2)?])))
    }

    pub fn binary(&self, name: &str, b: &Self) -> Outcome<Self> {
        let (x, y) = (&self.value, &b.value);
        let constant = self.is_constant() && b.is_constant();
        let both = || Ok((self.derivatives()?, b.derivatives()?));
        Ok(match name {
            "+" if constant => x.add(y)?.into(),
            "*" if constant => x.mul(y)?.into(),
            "+" => Self::new(
                x.add(y)?,
                both()
                    .and_then(|(u, v)| Ok([u[0].add(&v[0])?, u[1].add(&v[1])?, u[2].add(&v[2])?])),
            ),
            "*" => Self::new(
                x.mul(y)?,
                both().and_then(|(u, v)| {
                    let leibniz = |k: usize| u[k].mul(y)?.add(&x.mul(&v[k])?);
                    let cross = u[0].mul(&v[1])?.add(&u[1].mul(&v[0])?)?;
                    Ok([leibniz(0)?, leibniz(1)?, leibniz(2)?.add(&cross)?])
                }),
            ),
            "-" => self.binary("+", &b.unary("-")?)?,
            "/" => self.like(b, x.div(y)?, || self.binary("*", &b.powi(-1)?)),
            "powf" => self.like(b, x.pow(y)?, || self.unary("ln")?.binary("*", b)?.unary("exp")),
            "max" => self.like(b, x.max(y), || match x.compare(y)? {
                Ordering::Equal => Err(Gap::Unknown),
                order => Ok(if order.is_gt() { self } else { b }.clone()),
            }),
            "min" => self.unary("-")?.binary("max", &b.unary("-")?)?.unary("-")?,
            "atan2" => self.like(b, x.atan2(y)?, || match y.sign()? {
                Ordering::Greater => self.binary("/", b)?.unary("atan"),
                _ => b.binary("/", self)?.unary("atan")?.unary("-"),
            }),
            "hypot" => self.powi(2)?.binary("+", &b.powi(2)?)?.unary("sqrt")?,
            "log" => self.unary("ln")?.binary("/", &b.unary("ln")?)?,
            "copysign" => self.unary("abs")?.binary("*", &b.unary("signum")?)?,
            "%" => self.remainder(b, "trunc")?,
            "rem_euclid" => self.remainder(&b.unary("abs")?, "floor")?,
            _ => unreachable!("no function {name}"),
        })
    }

    fn remainder(&self, divisor: &Self, rounding: &str) -> Outcome<Self> {
        self.binary("-", &self.binary("/", divisor)?.unary(rounding)?.binary("*", divisor)?)
    }
}

fn exactly(x: &mut Float, change: fn(&mut Float)) -> Ordering {
    change(x);
    Ordering::Equal
}
