//! Where SIR's labels say little.

use std::fmt;

use super::AmbiguityKind;

/// An operation on which SIR's label may be ambiguous, so that a fixed rule picks it. This affects
/// which variable is split, never a bound. [`Problem::ambiguities`](crate::Problem::ambiguities)
/// lists them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The sub-expression, abbreviated if it is long. Run-time numbers appear as `data`.
    pub expression: String,
    /// Why it may be ambiguous.
    pub kind: AmbiguityKind,
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.expression, self.kind)
    }
}
