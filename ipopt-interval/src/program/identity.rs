//! The names under which operations and relations are hashed into a checkpoint.
//!
//! Stored checkpoints depend on every string here, and on each operation's `stored_name`.
//! A variant that is renamed keeps its string, and a new one takes a string that was never used.

use super::{Binary, Op, Relation};

impl Op {
    /// Its name in a fingerprint. That of a constant leaves out its place in the table.
    pub fn stored_name(self) -> String {
        match self {
            Self::Variable => "Variable".into(),
            Self::Constant(_) => "Constant".into(),
            Self::Parameter(k) => format!("Parameter({k})"),
            Self::Column(k) => format!("Column({k})"),
            Self::Fold(op) => format!("Fold({})", op.stored_name()),
            Self::Unary(op) => format!("Unary({})", op.stored_name()),
            Self::Binary(op) => format!("Binary({})", op.stored_name()),
            Self::Carried(k) => format!("Carried({k})"),
            Self::Carry => "Carry".into(),
            Self::Select => "Select".into(),
            Self::Guard(region) => format!("Guard({})", region.stored_name()),
        }
    }

    /// Whether a fingerprint ignores the order of its operands.
    pub fn is_stored_unordered(self) -> bool {
        matches!(self, Self::Binary(Binary::Add | Binary::Mul | Binary::Min | Binary::Max))
    }
}

impl Relation {
    /// Its name in a fingerprint.
    pub fn stored_name(self) -> &'static str {
        match self {
            Self::AtMost => "AtMost",
            Self::AtLeast => "AtLeast",
            Self::Equal => "Equal",
        }
    }
}
