//! The ways in which a search ends.

use std::fmt;

/// Why the search stopped. The bounds hold whatever it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The gap is within the tolerance.
    Optimal,
    /// It is proved that no point is feasible.
    Infeasible,
    /// No finite bound on the optimum exists, or none can be proved, and the values at feasible
    /// points are seen to run away.
    Unbounded,
    /// Doubles, or the [`box_width`](crate::Settings::box_width), are too coarse to close the gap.
    /// A variable without bounds is a common cause.
    PrecisionLimit,
    /// The time limit was reached.
    TimeLimit,
    /// The box limit was reached.
    BoxLimit,
    /// The memory limit was reached.
    MemoryLimit,
    /// The caller stopped the search.
    Interrupted,
}

/// The word that JSON output uses, such as `time_limit`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::PrecisionLimit => "precision_limit",
            Self::TimeLimit => "time_limit",
            Self::BoxLimit => "box_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupted => "interrupted",
        })
    }
}
