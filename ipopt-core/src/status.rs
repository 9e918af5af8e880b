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
    /// It is proved that no finite bound on the optimum exists.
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
    /// The claim of [`prove_at_least`](crate::Problem::prove_at_least) or
    /// [`prove_at_most`](crate::Problem::prove_at_most) is proved.
    Proved,
    /// That claim is proved false at the solution's point.
    Refuted,
    /// [`solutions`](crate::Problem::solutions) has searched the whole domain.
    Complete,
    /// [`conflict`](crate::Problem::conflict) has found a feasible point instead.
    Feasible,
}

/// The word that JSON output uses, such as `time_limit`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Complete => "complete",
            Self::Feasible => "feasible",
            Self::PrecisionLimit => "precision_limit",
            Self::TimeLimit => "time_limit",
            Self::BoxLimit => "box_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupted => "interrupted",
        })
    }
}
