//! Real numbers as narrow enclosures in MPFR. Nothing here uses the library under test.

use std::cmp::Ordering;

use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound, PowAssignRound};

const BITS: u32 = 192;

/// Numbers with a larger binary exponent are given up: reducing them for `sin` takes too long.
const MOST_EXPONENT: i32 = 5000;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// It is proved that there is none.
    Undefined,
    /// This precision cannot tell.
    Unknown,
}

pub type Outcome<T> = Result<T, Gap>;

/// One of MPFR's functions, in place.
pub type Function = fn(&mut Float, Round) -> Ordering;

#[derive(Clone, Debug)]
pub struct Real {
    lo: Float,
    hi: Float,
}

impl From<f64> for Real {
    fn from(x: f64) -> Self {
        Self::around(Float::with_val(BITS, x), Ordering::Equal)
    }
}

impl Real {
    /// From a rounded result, and how that compares with the exact one.
    fn around(value: Float, error: Ordering) -> Self {
        let (mut lo, mut hi) = (value.clone(), value);
        match error {
            Ordering::Less => hi.next_up(),
            Ordering::Greater => lo.next_down(),
            Ordering::Equal => {}
        }
        Self { lo, hi }
    }

    pub fn decimal(text: &str) -> Self {
        let parsed = Float::parse(text).expect("the generator writes decimals");
        let (value, error) = Float::with_val_round(BITS, parsed, Round::Nearest);
        Self::around(value, error)
    }

    pub fn pi() -> Self {
        let (value, error) = Float::with_val_round(BITS, Constant::Pi, Round::Nearest);
        Self::around(value, error)
    }

    /// The greatest doubles that are at most its two ends.
    pub fn down(&self) -> [f64; 2] {
        [&self.lo, &self.hi].map(|end| end.to_f64_round(Round::Down))
    }

    /// The least doubles that are at least its two ends.
    pub fn up(&self) -> [f64; 2] {
        [&self.lo, &self.hi].map(|end| end.to_f64_round(Round::Up))
    }

    pub fn is_exact(&self) -> bool {
        self.lo == self.hi
    }

    pub fn compare(&self, other: &Self) -> Outcome<Ordering> {
        if self.hi < other.lo {
            Ok(Ordering::Less)
        } else if self.lo > other.hi {
            Ok(Ordering::Greater)
        } else if self.is_exact() && other.is_exact() {
            Ok(Ordering::Equal)
        } else {
            Err(Gap::Unknown)
        }
    }

    pub fn sign(&self) -> Outcome<Ordering> {
        self.compare(&0.0.into())
    }

    /// Itself, if its order against `edge` is allowed.
    pub fn require(&self, allowed: fn(Ordering) -> bool, edge: f64) -> Outcome<&Self> {
        if allowed(self.compare(&edge.into())?) { Ok(self) } else { Err(Gap::Undefined) }
    }

    /// A little wider on both sides.
    pub fn widened(&self) -> Self {
        let margin = Float::with_val(BITS, &self.hi).abs().max(&Float::with_val(BITS, 1)) >> 150u32;
        Self { lo: self.lo.clone() - &margin, hi: self.hi.clone() + &margin }
    }

    fn checked(self) -> Outcome<Self> {
        let usable =
            |x: &Float| x.is_zero() || x.get_exp().is_some_and(|e| e.abs() <= MOST_EXPONENT);
        if usable(&self.lo) && usable(&self.hi) { Ok(self) } else { Err(Gap::Unknown) }
    }

    /// The values of a function that is monotone on this enclosure.
    pub fn monotone(&self, f: impl Fn(&mut Float, Round) -> Ordering) -> Outcome<Self> {
        let at = |end: &Float| {
            let mut value = end.clone();
            let error = f(&mut value, Round::Nearest);
            Self::around(value, error).checked()
        };
        if self.is_exact() { at(&self.lo) } else { Ok(at(&self.lo)?.hull(at(&self.hi)?)) }
    }

    /// The values of a function that is monotone in each operand.
    fn corners(&self, b: &Self, f: fn(&mut Float, &Float, Round) -> Ordering) -> Outcome<Self> {
        let along = |end: &Float| self.monotone(|a, round| f(a, end, round));
        if b.is_exact() { along(&b.lo) } else { Ok(along(&b.lo)?.hull(along(&b.hi)?)) }
    }

    /// The values of a function whose slope is at most 1.
    pub fn gentle(&self, f: Function) -> Outcome<Self> {
        let ends = self.monotone(f)?;
        if self.is_exact() { Ok(ends) } else { ends.add(&self.sub(self)?) }
    }

    fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(&other.lo), hi: self.hi.max(&other.hi) }
    }

    pub fn neg(&self) -> Self {
        Self { lo: -self.hi.clone(), hi: -self.lo.clone() }
    }

    pub fn abs(&self) -> Self {
        self.max(&self.neg()).max(&0.0.into())
    }

    pub fn max(&self, other: &Self) -> Self {
        Self { lo: self.lo.clone().max(&other.lo), hi: self.hi.clone().max(&other.hi) }
    }

    pub fn add(&self, other: &Self) -> Outcome<Self> {
        let mut sum = self.clone();
        sum.lo.add_assign_round(&other.lo, Round::Down);
        sum.hi.add_assign_round(&other.hi, Round::Up);
        sum.checked()
    }

    pub fn sub(&self, other: &Self) -> Outcome<Self> {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Self) -> Outcome<Self> {
        self.corners(other, |a, b, round| a.mul_assign_round(b, round))
    }

    pub fn div(&self, other: &Self) -> Outcome<Self> {
        self.corners(other.require(Ordering::is_ne, 0.0)?, |a, b, round| {
            a.div_assign_round(b, round)
        })
    }

    pub fn powi(&self, n: i32) -> Outcome<Self> {
        let base = if n < 0 { self.require(Ordering::is_ne, 0.0)? } else { self };
        let base = if n % 2 == 0 { &base.abs() } else { base };
        base.monotone(|x, round| x.pow_assign_round(n, round))
    }

    pub fn pow(&self, exponent: &Self) -> Outcome<Self> {
        match self.sign()? {
            Ordering::Equal => drop(exponent.require(Ordering::is_ge, 0.0)?),
            Ordering::Less if exponent.lo.clone().ceil() > exponent.hi => {
                return Err(Gap::Undefined);
            }
            Ordering::Less if !exponent.is_exact() => return Err(Gap::Unknown),
            _ => {}
        }
        self.corners(exponent, |a, b, round| a.pow_assign_round(b, round))
    }

    /// Itself, if it holds no pole of the gamma function.
    fn off_poles(&self) -> Outcome<&Self> {
        match self.lo <= 0 && self.lo.clone().ceil() <= self.hi {
            true => Err(if self.is_exact() { Gap::Undefined } else { Gap::Unknown }),
            false => Ok(self),
        }
    }

    /// Itself, if the gamma function is monotone on it.
    pub fn on_slope_of_gamma(&self) -> Outcome<&Self> {
        if self.is_exact() { self.off_poles() } else { self.digamma()?.sign().map(|_| self) }
    }

    /// The derivative of ln|Γ|, which rises between poles.
    pub fn digamma(&self) -> Outcome<Self> {
        self.off_poles()?.monotone(Float::digamma_round)
    }

    /// The second derivative of ln|Γ|, which MPFR lacks. It is the slope of a chord of the first.
    ///
    /// It is Σ 1/(x + k)², and each term changes by a factor within 1 ± 2⁻⁶⁸ over a step of 2⁻⁷⁰
    /// times the distance to the nearest pole.
    pub fn trigamma(&self) -> Outcome<Self> {
        let pole = self.lo.clone().round().min(&Float::new(BITS));
        let step = Self::around((self.lo.clone() - pole).abs() >> 70u32, Ordering::Equal);
        if self.sub(self)?.hi > step.lo.clone() >> 8u32 {
            return Err(Gap::Unknown);
        }
        let chord = self.add(&step)?.digamma()?.sub(&self.digamma()?)?.div(&step)?;
        let error = Float::with_val(BITS, 1) >> 68u32;
        chord.mul(&Self { lo: 1 - error.clone(), hi: 1 + error })
    }

    /// In (−π, π], whatever the sign of a zero.
    pub fn atan2(&self, abscissa: &Self) -> Outcome<Self> {
        match (self.sign()?, abscissa.sign()?) {
            (Ordering::Equal, Ordering::Equal) => Err(Gap::Undefined),
            (Ordering::Equal, Ordering::Less) => Ok(Self::pi()),
            _ => self.corners(abscissa, Float::atan2_round),
        }
    }
}
