//! Hashes that tell constants apart where their enclosures do not.
//!
//! They go into the fingerprint of a checkpoint, so the encoding must never change. A fraction is
//! hashed by its value, and any other number by how it was made.

use std::hash::Hasher;

use ipopt_interval::Interval;
use ipopt_interval::program::Op;

use super::fraction::Fraction;

/// Stands for one real number, or for one unknown number in an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest(pub u64);

impl Digest {
    pub fn of_fraction(value: &Fraction) -> Self {
        value.with_bytes(|terms| Self::of("fraction", terms))
    }

    /// For `digits` times ten to the power `exponent - places`, where that is too long to work out.
    pub fn of_decimal(digits: &str, exponent: &str, places: usize) -> Self {
        Self::of("decimal", [digits, exponent, &places.to_string()])
    }

    pub fn of_pi() -> Self {
        Self::of("named", ["pi"])
    }

    /// For some number in `range`.
    pub fn of_unknown(range: Interval) -> Self {
        Self::of("unknown", [range.lo(), range.hi()].map(|end| (end + 0.0).to_le_bytes()))
    }

    /// For another unknown number in the same range, which may have another value.
    pub fn next(self) -> Self {
        Self::of("next", [self.0.to_le_bytes()])
    }

    pub fn of_result(op: Op, operands: impl Iterator<Item = Self>) -> Self {
        let mut operands: Vec<_> = operands.map(|operand| operand.0.to_le_bytes()).collect();
        if op.is_stored_unordered() {
            operands.sort_unstable();
        }
        Self::of(&op.stored_name(), operands)
    }

    /// Each part follows its length, so no two lists of parts give the same bytes.
    fn of(kind: &str, parts: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        #[allow(deprecated, reason = "it is SipHash-2-4 for good, and its successor may change")]
        let mut hasher = std::hash::SipHasher::new();
        let mut write = |part: &[u8]| {
            hasher.write(&(part.len() as u64).to_le_bytes());
            hasher.write(part);
        };
        write(kind.as_bytes());
        parts.into_iter().for_each(|part| write(part.as_ref()));
        Self(hasher.finish())
    }
}
