//! Exact rational numbers.
//!
//! Nearly every number in a model is a short decimal or a double. Both have the form `n·2ᵃ·5ᵇ` with
//! `n` in one word, which needs no allocation and no greatest common divisor. `num-rational` does
//! the rest.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use ipopt_interval::Interval;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// A rational number. Each value has one representation, so equal ones hash alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Short(Short),
    /// A value that has no short form.
    Long(Long),
}

/// `digits · 2^twos · 5^fives`. Neither 2 nor 5 divides `digits`, unless all three are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Short {
    digits: i64,
    twos: i16,
    fives: i16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Long(Arc<BigRational>);

/// The hash of `BigRational` expands a continued fraction, which lowest terms make needless.
impl Hash for Long {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.numer(), self.0.denom()).hash(state);
    }
}

/// All that fit one word.
const POWERS_OF_FIVE: [u64; 28] = {
    let (mut powers, mut k) = ([1; 28], 1);
    while k < powers.len() {
        (powers[k], k) = (5 * powers[k - 1], k + 1);
    }
    powers
};

impl Short {
    const ZERO: Self = Self { digits: 0, twos: 0, fives: 0 };

    fn new(digits: i128, twos: i64, mut fives: i64) -> Option<Self> {
        if digits == 0 {
            return Some(Self::ZERO);
        }
        let twos = twos + i64::from(digits.trailing_zeros());
        let mut digits = digits >> digits.trailing_zeros();
        while digits % 5 == 0 {
            (digits, fives) = (digits / 5, fives + 1);
        }
        let (twos, fives) = (twos.try_into().ok()?, fives.try_into().ok()?);
        Some(Self { digits: digits.try_into().ok()?, twos, fives })
    }

    fn exponents(self) -> [i64; 2] {
        [self.twos.into(), self.fives.into()]
    }

    /// The number over `2^twos · 5^fives`, where those exponents are no greater than its own.
    fn in_units(self, [twos, fives]: [i64; 2]) -> Option<i128> {
        let [own_twos, own_fives] = self.exponents();
        let power = *POWERS_OF_FIVE.get(usize::try_from(own_fives - fives).ok()?)?;
        let (odd, shift) = (i128::from(self.digits) * i128::from(power), own_twos - twos);
        (0..odd.unsigned_abs().leading_zeros().into()).contains(&shift).then(|| odd << shift)
    }

    fn sum(self, other: Self) -> Option<Self> {
        let units = [self.twos.min(other.twos).into(), self.fives.min(other.fives).into()];
        Self::new(self.in_units(units)?.checked_add(other.in_units(units)?)?, units[0], units[1])
    }

    fn product(self, other: Self) -> Option<Self> {
        let ([a, b], [c, d]) = (self.exponents(), other.exponents());
        Self::new(i128::from(self.digits) * i128::from(other.digits), a + c, b + d)
    }

    fn quotient(self, other: Self) -> Option<Self> {
        let ([a, b], [c, d]) = (self.exponents(), other.exponents());
        let divides = self.digits.checked_rem(other.digits)? == 0;
        Self::new((self.digits / other.digits).into(), a - c, b - d).filter(|_| divides)
    }

    /// The doubles below it, nearest to it and above it, if they are normal and two words suffice.
    fn doubles(self) -> Option<[f64; 3]> {
        if self.digits == 0 {
            return Some([0.0; 3]);
        }
        let size = u128::from(self.digits.unsigned_abs());
        let power = u128::from(*POWERS_OF_FIVE.get(usize::from(self.fives.unsigned_abs()))?);
        // The size is `(whole + rest) · 2^exponent` with `0 ≤ rest < 1`. A rest is kept as a last
        // bit of 1: `whole` then has at least 64 bits, so that changes no rounding to 53.
        let (whole, exponent) = if self.fives >= 0 {
            (size * power, i32::from(self.twos))
        } else {
            let scaled = size << size.leading_zeros();
            let quotient = scaled / power;
            let whole = quotient | u128::from(quotient * power != scaled);
            (whole, i32::from(self.twos) - size.leading_zeros() as i32)
        };
        if !(-1022..=1023 - 129).contains(&exponent) {
            return None;
        }
        let spare = (whole.ilog2() + 1).saturating_sub(f64::MANTISSA_DIGITS);
        let cut = whole >> spare << spare;
        let scale = f64::from_bits(((exponent + 1023) as u64) << 52);
        let (below, nearest) = (cut as f64 * scale, whole as f64 * scale);
        let above = if cut == whole { below } else { below.next_up() };
        Some(if self.digits > 0 { [below, nearest, above] } else { [-above, -nearest, -below] })
    }
}

impl Fraction {
    /// A whole number.
    pub fn whole(value: impl Into<i128>) -> Self {
        let value = value.into();
        Self::short_or(Short::new(value, 0, 0), || BigRational::from_integer(value.into()))
    }

    /// `digits` times ten to the power `scale`.
    pub(super) fn decimal(digits: &str, scale: i32) -> Option<Self> {
        let short = digits.parse().ok().and_then(|it| Short::new(it, scale.into(), scale.into()));
        if let Some(short) = short {
            return Some(Self(Form::Short(short)));
        }
        let ten = BigRational::from_integer(10.into());
        Some(Self::of(BigRational::from_integer(digits.parse().ok()?) * ten.pow(scale)))
    }

    /// The value of a double, if it is finite.
    pub(super) fn double(value: f64) -> Option<Self> {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        let short = Short::new(i128::from(mantissa) * i128::from(sign), exponent.into(), 0);
        short.filter(|_| value.is_finite()).map(|short| Self(Form::Short(short)))
    }

    fn short_or(short: Option<Short>, long: impl FnOnce() -> BigRational) -> Self {
        short.map_or_else(|| Self::of(long()), |short| Self(Form::Short(short)))
    }

    fn of(value: BigRational) -> Self {
        /// The part that 2 and 5 do not divide, and how often each does.
        fn factors(whole: &BigInt) -> Option<(i64, i64, i64)> {
            let twos = whole.trailing_zeros().unwrap_or(0);
            let (mut rest, mut fives) = (whole >> twos, 0);
            while !rest.is_zero() && (&rest % 5_u32).is_zero() {
                (rest, fives) = (rest / 5_u32, fives + 1);
            }
            Some((rest.to_i64()?, twos.try_into().ok()?, fives))
        }
        let short = factors(value.denom()).filter(|below| below.0 == 1).and_then(|below| {
            let above = factors(value.numer())?;
            Short::new(above.0.into(), above.1 - below.1, above.2 - below.2)
        });
        Self(short.map_or_else(|| Form::Long(Long(Arc::new(value))), Form::Short))
    }

    fn short(&self) -> Option<Short> {
        match self.0 {
            Form::Short(short) => Some(short),
            Form::Long(_) => None,
        }
    }

    fn long(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Form::Long(long) => Cow::Borrowed(&long.0),
            &Form::Short(Short { digits, twos, fives }) => {
                let part = |sign: i32| {
                    let [twos, fives] = [twos, fives].map(|it| (sign * i32::from(it)).max(0));
                    BigInt::from(5).pow(fives as u32) << twos
                };
                Cow::Owned(BigRational::new_raw(part(1) * digits, part(-1)))
            }
        }
    }

    /// The numerator and the denominator, in lowest terms, if each fits two words.
    fn small_terms(&self) -> Option<[i128; 2]> {
        let short = self.short()?;
        let units = short.exponents().map(|exponent| exponent.min(0));
        Some([short.in_units(units)?, Short { digits: 1, ..Short::ZERO }.in_units(units)?])
    }

    /// Calls `read` with the shortest two's complement of the numerator and of the denominator, with
    /// the least significant byte first.
    pub(super) fn with_bytes<T>(&self, read: impl FnOnce([&[u8]; 2]) -> T) -> T {
        let Some(terms) = self.small_terms() else {
            let long = self.long();
            return read([&long.numer().to_signed_bytes_le(), &long.denom().to_signed_bytes_le()]);
        };
        let length = |term: i128| (128 - (term ^ term >> 127).leading_zeros()) as usize / 8 + 1;
        let bytes = terms.map(i128::to_le_bytes);
        read([0, 1].map(|k| &bytes[k][..length(terms[k])]))
    }

    /// The bits of the numerator and the denominator together.
    pub(super) fn bits(&self) -> u64 {
        if let Some(terms) = self.small_terms() {
            return terms.iter().map(|it| u64::from(128 - it.unsigned_abs().leading_zeros())).sum();
        }
        let long = self.long();
        long.numer().bits() + long.denom().bits()
    }

    /// The tightest interval around it.
    pub(super) fn enclosure(&self) -> Interval {
        if let Some([below, _, above]) = self.short().and_then(Short::doubles) {
            return Interval::new(below, above);
        }
        let long = self.long();
        let nearest = long.to_f64().unwrap_or(0.0).clamp(f64::MIN, f64::MAX);
        let exceeds = |double: f64, sign: Ordering| {
            Self::double(double).is_some_and(|double| compare(&double.long(), &long) == sign)
        };
        let (mut lo, mut hi) = (nearest, nearest);
        while exceeds(lo, Ordering::Greater) {
            lo = lo.next_down();
        }
        while exceeds(hi, Ordering::Less) {
            hi = hi.next_up();
        }
        Interval::new(lo, hi)
    }

    /// The double nearest to it.
    pub(super) fn nearest(&self) -> f64 {
        let short = self.short().and_then(Short::doubles);
        short.map_or_else(|| self.long().to_f64().unwrap_or(f64::NAN), |doubles| doubles[1])
    }

    /// Its value, if that is a whole number that fits.
    pub(crate) fn as_whole(&self) -> Option<i64> {
        self.short()?.in_units([0, 0])?.try_into().ok()
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.short().map_or_else(|| self.long().is_integer(), |it| it.twos >= 0 && it.fives >= 0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.short() == Some(Short::ZERO)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.short() == Some(Short { digits: 1, ..Short::ZERO })
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.short().map_or_else(|| self.long().is_negative(), |short| short.digits < 0)
    }

    pub(crate) fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Self {
        Self::of(self.long().floor())
    }

    /// It must not be 0 if `n` is negative.
    pub(crate) fn pow(&self, n: i32) -> Self {
        if n == 1 { self.clone() } else { Self::of(self.long().pow(n)) }
    }

    /// The denominator in lowest terms.
    pub(crate) fn denominator(&self) -> Self {
        let short = self.short().map(|it| it.exponents().map(|exponent| -exponent.min(0)));
        let short = short.and_then(|[twos, fives]| Short::new(1, twos, fives));
        Self::short_or(short, || BigRational::from_integer(self.long().denom().clone()))
    }

    /// Its reciprocal, if that is a short decimal or binary fraction, as every double is.
    pub(crate) fn short_reciprocal(&self) -> Option<Self> {
        match self.short() {
            Some(short) => Short::new(1, 0, 0)?.quotient(short).map(|it| Self(Form::Short(it))),
            None => Some(Self::of(self.long().recip())).filter(|it| it.short().is_some()),
        }
    }
}

/// The denominators are positive.
fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        let difference = self.short().zip((-other).short()).and_then(|(a, b)| a.sum(b));
        difference.map_or_else(|| compare(&self.long(), &other.long()), |it| it.digits.cmp(&0))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction(match &self.0 {
            &Form::Short(short) => Form::Short(Short { digits: -short.digits, ..short }),
            Form::Long(long) => Form::Long(Long(Arc::new(-&*long.0))),
        })
    }
}

macro_rules! operators {
    ($($name:ident $method:ident: $short:expr;)*) => {$(
        impl $name for &Fraction {
            type Output = Fraction;

            fn $method(self, other: Self) -> Fraction {
                let short = self.short().zip(other.short()).and_then(|(a, b)| $short(a, b));
                Fraction::short_or(short, || (&*self.long()).$method(&*other.long()))
            }
        }
    )*};
}

operators! {
    Add add: Short::sum;
    Sub sub: |a: Short, b: Short| a.sum(Short { digits: -b.digits, ..b });
    Mul mul: Short::product;
    Div div: Short::quotient;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Decimals, doubles and thirds, of every length and size.
    fn samples() -> Vec<Fraction> {
        let mut state = 1_u64;
        let mut next = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            state ^ state >> 29
        };
        let mut all = [0, 1, -1, -128, 128, i64::MIN, i64::MAX].map(Fraction::whole).to_vec();
        all.extend([5e-324, f64::MAX, f64::MIN_POSITIVE].into_iter().filter_map(Fraction::double));
        for k in 0..90 {
            let digits = (next() as i64 >> (k % 64)).to_string();
            let scale = if k % 9 == 0 { 700 } else { 60 };
            let decimal = Fraction::decimal(&digits, (next() % scale) as i32 - scale as i32 / 2);
            all.extend(decimal.iter().map(|it| it / &Fraction::whole(1 + k % 4 / 3 * 2)));
            all.extend(Fraction::double(f64::from_bits(next())).filter(|_| k % 5 == 0));
        }
        all
    }

    #[test]
    fn arithmetic_agrees_with_long_fractions() {
        for (a, b) in samples().iter().flat_map(|a| samples().into_iter().map(move |b| (a, b))) {
            let (x, y) = (a.long().into_owned(), b.long().into_owned());
            assert_eq!(a.cmp(&b), x.cmp(&y));
            let quotient = (!b.is_zero()).then(|| (a / &b, &x / &y));
            let rest = [(a + &b, &x + &y), (a - &b, &x - &y), (a * &b, &x * &y)];
            for (ours, theirs) in rest.into_iter().chain(quotient) {
                assert_eq!(ours.long().into_owned().into_raw(), theirs.clone().into_raw());
                assert_eq!(ours, Fraction::of(theirs));
            }
        }
    }

    #[test]
    fn doubles_and_bytes_agree_with_long_fractions() {
        for a in samples() {
            let (long, range) = (a.long().into_owned(), a.enclosure());
            let [lo, hi] = [range.lo(), range.hi()].map(BigRational::from_float);
            let is_exact = lo.as_ref() == Some(&long);
            assert!(lo.is_none_or(|lo| lo <= long) && hi.is_none_or(|hi| long <= hi), "{long}");
            assert_eq!(range.hi(), if is_exact { range.lo() } else { range.lo().next_up() });
            assert_eq!(Some(a.nearest()), long.to_f64());
            let terms = [long.numer(), long.denom()];
            assert_eq!(a.with_bytes(|it| it.map(Vec::from)), terms.map(BigInt::to_signed_bytes_le));
            assert_eq!(a.bits(), terms[0].bits() + terms[1].bits());
            assert_eq!(a.as_whole(), long.is_integer().then(|| terms[0].to_i64()).flatten());
            assert_eq!(a.denominator().long().numer(), terms[1]);
        }
    }
}
