//! Constants: exact fractions where possible, enclosures otherwise.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Regularity, Unary};

use super::digest::Digest;
use super::fraction::Fraction;

/// Fractions longer than this many bits become enclosures: exactness against compile time.
const EXACT_BITS: u64 = 2400;

/// What each word of a fraction costs, beside the square of their number: reducing one is slow.
const COST_PER_WORD: usize = 8;

/// A real number known at build time.
#[derive(Clone, Debug)]
pub struct Number {
    exact: Option<Fraction>,
    range: Interval,
    /// Which number it is, if that is known and `exact` does not say.
    origin: Option<Digest>,
}

impl Number {
    /// A whole number.
    pub fn whole(value: i64) -> Self {
        Self::fraction(Fraction::whole(value))
    }

    /// One half.
    pub fn half() -> Self {
        Self::within(Interval::point(0.5))
    }

    /// Some number in `range`; undefined if that is empty.
    pub fn within(range: Interval) -> Self {
        let exact = if range.lo() == range.hi() { Fraction::double(range.lo()) } else { None };
        Self { exact, range, origin: None }
    }

    /// A fraction.
    pub fn fraction(value: Fraction) -> Self {
        let range = value.enclosure();
        let short = value.bits() <= EXACT_BITS;
        let origin = (!short).then(|| Digest::of_fraction(&value));
        Self { exact: short.then_some(value), range, origin }
    }

    /// The exact value of a decimal such as `-12.5e-3`, `.5` or `1.E8`.
    pub fn decimal(text: &str) -> Option<Self> {
        let mark = text.bytes().position(|byte| matches!(byte, b'e' | b'E'));
        let (mantissa, exponent) = mark.map_or((text, "0"), |at| (&text[..at], &text[at + 1..]));
        let (negative, mantissa) = split_sign(mantissa);
        let (whole, fractional) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fractional].concat();
        let written_exponent = exponent;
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
                .known_as(Digest::of_decimal(digits, written_exponent, fractional.len()))
        } else {
            Self::fraction(Fraction::decimal(digits, scale as i32)?)
        };
        Some(if negative { size.negated() } else { size })
    }

    /// A hash that differs between numbers, also where their ranges are the same.
    pub(crate) fn digest(&self) -> Digest {
        let known = self.exact().map(Digest::of_fraction).or(self.origin);
        known.unwrap_or_else(|| Digest::of_unknown(self.range))
    }

    /// Whether nothing but its range says which number it is.
    pub(super) fn is_anonymous(&self) -> bool {
        self.exact.is_none() && self.origin.is_none()
    }

    pub(super) fn known_as(self, origin: Digest) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// Two doubles around it.
    pub fn range(&self) -> Interval {
        self.range
    }

    /// The double nearest to it, or one within its range if only that is known.
    pub(crate) fn nearest(&self) -> f64 {
        let [lo, hi] = self.ends();
        match self.exact() {
            _ if lo == hi => lo,
            Some(exact) => exact.nearest(),
            None => lo.midpoint(hi),
        }
    }

    /// The double nearest to its distance from the lower end of its range; NaN if that is not known.
    pub(crate) fn tail(&self) -> f64 {
        let ends = self.exact().zip(Fraction::double(self.range.lo()));
        ends.map_or(
            f64::NAN,
            |(exact, lo)| if self.range.is_point() { 0.0 } else { (exact - &lo).nearest() },
        )
    }

    /// The ends of its range.
    pub fn ends(&self) -> [f64; 2] {
        [self.range.lo(), self.range.hi()]
    }

    /// How many plain operations take as long as exact arithmetic on it.
    pub(crate) fn cost(&self) -> usize {
        let words = (self.exact().map_or(0, Fraction::bits) / u64::from(u64::BITS)) as usize;
        words * (words + COST_PER_WORD)
    }

    /// Its value, if that is known exactly.
    pub fn exact(&self) -> Option<&Fraction> {
        self.exact.as_ref()
    }

    /// Its value, if that is known to be a whole number that fits.
    pub fn as_whole(&self) -> Option<i64> {
        self.exact()?.as_whole()
    }

    /// Whether it is known to be `value`.
    pub fn is(&self, value: f64) -> bool {
        self.range == Interval::point(value)
    }

    /// `-self`.
    pub fn negated(&self) -> Self {
        let origin =
            self.origin.map(|it| Digest::of_result(Op::Unary(Unary::Neg), [it].into_iter()));
        Self { exact: self.exact().map(|value| -value), range: -self.range, origin }
    }

    /// The result of `op`, or `None` if intervals cannot tell whether it is defined.
    pub fn fold(op: Op, operands: &[&Self]) -> Option<Self> {
        let exact = match operands {
            [a] => a.exact().and_then(|a| fold_exactly(op, &[a])),
            [a, b] => a.exact().zip(b.exact()).and_then(|(a, b)| fold_exactly(op, &[a, b])),
            _ => None,
        };
        if let Some(value) = exact {
            return Some(Self::fraction(value));
        }
        let ranges = std::array::from_fn(|k| {
            operands.get(k).map_or(Interval::ZERO, |operand| operand.range)
        });
        let range = op.range(ranges);
        let origin = || Digest::of_result(op, operands.iter().map(|operand| operand.digest()));
        (range.is_empty() || op.regularity(ranges) >= Regularity::Defined)
            .then(|| Self::within(range).known_as(origin()))
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn fold_exactly(op: Op, operands: &[&Fraction]) -> Option<Fraction> {
    let truth = |holds: bool| Fraction::whole(holds);
    Some(match (op, operands) {
        (Op::Unary(Unary::Neg), &[a]) => -a,
        (Op::Unary(Unary::Abs), &[a]) => a.abs(),
        (Op::Unary(Unary::Sqr), &[a]) => a * a,
        (Op::Unary(Unary::Floor), &[a]) => a.floor(),
        (Op::Unary(Unary::Ceil), &[a]) => -&(-a).floor(),
        (Op::Unary(Unary::IsNegative), &[a]) => truth(a.is_negative()),
        (Op::Unary(Unary::IsNonPositive), &[a]) => truth(!a.is_positive()),
        (Op::Unary(Unary::Powi(n)), &[a]) => {
            let bits = a.bits() * u64::from(n.unsigned_abs());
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
    fn numbers_with_one_range_have_different_digests() {
        let decimal = |text: &str| Number::decimal(text).unwrap();
        let root = |text| Number::fold(Op::Unary(Unary::Sqrt), &[&decimal(text)]).unwrap();
        let power = |text| Number::fold(Op::Unary(Unary::Powi(25)), &[&decimal(text)]).unwrap();
        let long = |last: char| decimal(&format!("-0.1{}{last}", "0".repeat(3000)));
        let [a, b] = ["0.30000000000000000001", "0.30000000000000000002"];
        for [one, other] in [
            [a, b].map(decimal),
            [a, b].map(root),
            [a, b].map(power),
            ['1', '2'].map(long),
            ["1e-99999999999998", "1e-99999999999999"].map(decimal),
        ] {
            assert_eq!(one.range(), other.range());
            assert_ne!(one.digest(), other.digest());
        }
        assert_eq!(decimal("0.30").digest(), decimal("3e-1").digest());
    }

    #[test]
    fn unknown_numbers_in_one_range_are_told_apart() {
        let mut graph = crate::graph::Graph::default();
        let [a, b, c] = [(); 3].map(|()| graph.number(Number::within(Interval::PI)));
        let digests = [a, b, c, graph.pi()].map(|id| graph.value(id).unwrap().digest());
        assert_eq!(std::collections::HashSet::from(digests).len(), 4);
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
