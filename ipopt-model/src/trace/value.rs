//! What a traced number is.

use crate::graph::Id;

#[derive(Clone, Copy, Debug)]
pub enum Value {
    /// It depends on no variable. It may be infinite or NaN.
    Plain(f64),
    /// A node in the graph of the trace with this serial number.
    Node { id: Id, trace: u64 },
}

impl Value {
    pub fn plain(self) -> Option<f64> {
        match self {
            Self::Plain(value) => Some(value),
            Self::Node { .. } => None,
        }
    }
}
