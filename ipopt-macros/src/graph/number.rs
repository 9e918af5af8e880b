//! Constants: exact fractions where possible, enclosures otherwise.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Regularity, Unary};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// Fractions longer than this many bits become enclosures: exactness against compile time.
const EXACT_BITS: u64 = 2400;

/// What each word of a fraction costs, beside the square of their number: reducing one is slow.
const COST_PER_WORD: usize = 8;

/// A real number known at build time.
#[derive(Clone, Debug)]
pub struct Number {
    exact: Option<BigRational>,
    range: Interval,
}

impl Number {
    /// A whole number.
    pub fn whole(value: i64) -> Self {
        Self::fraction(BigRational::from_integer(value.into()))
    }

    /// Some number in `range`; undefined if that is empty.
    pub fn within(range: Interval) -> Self {
        let exact =
            if range.lo() == range.hi() { BigRational::from_float(range.lo()) } else { None };
        Self { exact, range }
    }

    /// A fraction.
    pub fn fraction(value: BigRational) -> Self {
        let range = enclose(&value);
        let short = bits(&value) <= EXACT_BITS;
        Self { exact: short.then_some(value), range }
    }

    /// The exact value of a decimal such as `-12.5e-3`, `.5` or `1.E8`.
    pub fn decimal(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (negative, mantissa) = split_sign(mantissa);
        let (whole, fractional) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fractional}");
        let (shrinks, exponent) = split_sign(exponent);
        if [&digits, exponent]
            .iter()
            .any(|part| part.is_empty() || !part.bytes().all(|b| b.is_ascii_digit()))
        {
            return None;
        }
        let digits = digits.trim_start_matches('0');
        if digits.is_empty() {
            return Some(Self::whole(0));
        }
        let exponent = exponent.parse::<u32>().map_or(1 << 32, i64::from);
        let scale = if shrinks { -exponent } else { exponent } - fractional.len() as i64;
        let size = if digits.len() as u64 + scale.unsigned_abs() > EXACT_BITS {
            // The standard parser rounds correctly, at any length.
            let nearest: f64 = format!("{digits}e{scale}").parse().ok()?;
            Self::within(Interval::new(nearest.next_down().max(0.0), nearest.next_up()))
        } else {
            let ten = BigRational::from_integer(10.into());
            Self::fraction(BigRational::from_integer(digits.parse().ok()?) * ten.pow(scale as i32))
        };
        Some(if negative { size.negated() } else { size })
    }

    /// Two doubles around it.
    pub fn range(&self) -> Interval {
        self.range
    }

    /// The ends of its range.
    pub fn ends(&self) -> [f64; 2] {
        [self.range.lo(), self.range.hi()]
    }

    /// How many plain operations take as long as exact arithmetic on it.
    pub fn cost(&self) -> usize {
        let words = (self.exact().map_or(0, bits) / u64::from(u64::BITS)) as usize;
        words * (words + COST_PER_WORD)
    }

    /// Its value, if that is known exactly.
    pub fn exact(&self) -> Option<&BigRational> {
        self.exact.as_ref()
    }

    /// Its value, if that is known to be a whole number that fits.
    pub fn as_whole(&self) -> Option<i64> {
        self.exact().filter(|value| value.is_integer())?.to_integer().to_i64()
    }

    /// Whether it is known to be `value`.
    pub fn is(&self, value: f64) -> bool {
        self.range == Interval::point(value)
    }

    /// `-self`.
    pub fn negated(&self) -> Self {
        Self { exact: self.exact().map(|value| -value), range: -self.range }
    }

    /// The result of `op`, or `None` if intervals cannot tell whether it is defined.
    pub fn fold(op: Op, operands: &[&Self]) -> Option<Self> {
        let exact: Option<Vec<_>> = operands.iter().map(|operand| operand.exact()).collect();
        if let Some(value) = exact.and_then(|exact| fold_exactly(op, &exact)) {
            return Some(Self::fraction(value));
        }
        let ranges = std::array::from_fn(|k| {
            operands.get(k).map_or(Interval::ZERO, |operand| operand.range)
        });
        let range = op.range(ranges);
        (range.is_empty() || op.regularity(ranges) >= Regularity::Defined)
            .then(|| Self::within(range))
    }
}

fn bits(value: &BigRational) -> u64 {
    value.numer().bits() + value.denom().bits()
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// The tightest interval around `value`, found by exact comparisons.
fn enclose(value: &BigRational) -> Interval {
    let nearest = value.to_f64().unwrap_or(0.0).clamp(f64::MIN, f64::MAX);
    let (mut lo, mut hi) = (nearest, nearest);
    if value.is_integer() && value.numer().bits() <= f64::MANTISSA_DIGITS.into() {
        return Interval::point(nearest);
    }
    while BigRational::from_float(lo).is_some_and(|lo| lo > *value) {
        lo = lo.next_down();
    }
    while BigRational::from_float(hi).is_some_and(|hi| hi < *value) {
        hi = hi.next_up();
    }
    Interval::new(lo, hi)
}

fn fold_exactly(op: Op, operands: &[&BigRational]) -> Option<BigRational> {
    let truth = |holds: bool| BigRational::from_integer(BigInt::from(u8::from(holds)));
    Some(match (op, operands) {
        (Op::Unary(Unary::Neg), &[a]) => -a,
        (Op::Unary(Unary::Abs), &[a]) => a.abs(),
        (Op::Unary(Unary::Sqr), &[a]) => a * a,
        (Op::Unary(Unary::Floor), &[a]) => a.floor(),
        (Op::Unary(Unary::Ceil), &[a]) => a.ceil(),
        (Op::Unary(Unary::IsNegative), &[a]) => truth(a.is_negative()),
        (Op::Unary(Unary::IsNonPositive), &[a]) => truth(!a.is_positive()),
        (Op::Unary(Unary::Powi(n)), &[a]) => {
            let bits = bits(a) * u64::from(n.unsigned_abs());
            (bits <= 2 * EXACT_BITS && (n >= 0 || !a.is_zero())).then(|| a.pow(n))?
        }
        (Op::Binary(Binary::Add), &[a, b]) => a + b,
        (Op::Binary(Binary::Sub), &[a, b]) => a - b,
        (Op::Binary(Binary::Mul), &[a, b]) => a * b,
        (Op::Binary(Binary::Div), &[a, b]) if !b.is_zero() => a / b,
        (Op::Binary(Binary::Min), &[a, b]) => a.min(b).clone(),
        (Op::Binary(Binary::Max), &[a, b]) => a.max(b).clone(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(text: &str) -> Interval {
        Number::decimal(text).unwrap().range()
    }

    #[test]
    fn a_decimal_lies_between_neighbouring_doubles() {
        assert_eq!(range("0.1"), Interval::new(0.1f64.next_down(), 0.1));
        assert_eq!(range("-.5"), Interval::point(-0.5));
        assert_eq!(range("1.E8"), Interval::point(1e8));
        assert_eq!(range("1e400"), Interval::new(f64::MAX, f64::INFINITY));
        assert_eq!(range("1e-99999999999999"), Interval::new(0.0, 5e-324));
        assert!(
            ["", ".", "1e", "1,5", "--1", "inf"].iter().all(|text| Number::decimal(text).is_none())
        );
    }

    #[test]
    fn fractions_fold_exactly() {
        let (tenth, ten) = (Number::decimal("0.1").unwrap(), Number::whole(10));
        assert_eq!(
            Number::fold(Op::Binary(Binary::Mul), &[&tenth, &ten]).unwrap().as_whole(),
            Some(1)
        );
        assert!(
            Number::fold(Op::Binary(Binary::Div), &[&ten, &Number::whole(0)])
                .unwrap()
                .range()
                .is_empty()
        );
    }
}
