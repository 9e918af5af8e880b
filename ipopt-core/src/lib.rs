//! Rigorous global optimization: annotate a function, and get bounds proved to hold its optimum.
//!
//! ```
//! use ipopt_core::{Settings, Status, objective};
//!
//! #[objective(x = -2.0..=2.0, y = -2.0..=2.0)]
//! fn tilt(x: f64, y: f64) -> f64 {
//!     subject_to!(x * x + y * y <= 2.0);
//!     x + y
//! }
//!
//! let solution = tilt::problem().solve(&Settings::default())?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert!(solution.lower() <= -2.0 && -2.0 <= solution.upper());
//! # Ok::<(), ipopt_core::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | State a problem | [`macro@objective`] for a function, [`include_model!`] for a file |
//! | Solve it | [`Problem`], [`Settings`], [`Solution`] |
//! | Enclose a function's range or gradient | [`interval_fn!`], [`Interval`] |
//! | Make a program of it, with flags and JSON | `cli::run` |
//! | Choose the methods, or run a published algorithm | [`method`] |
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `cli` | on | `cli::run`, which makes a program of a problem |
//! | `mpi` | off | Running that program under `mpirun` |
//! | `inari` | off | The reference arithmetic, as a cross-check: `Settings::in_inari` |
//!
//! The manual is the folder `docs` of the repository.
//!
//! # Stability
//!
//! Later releases keep every item shown here, the macros' syntax, the flags and the JSON fields,
//! and they open this release's checkpoints. They may change the wording of messages and reports,
//! the work that a search does, and which proved bounds and point it ends with.

#![forbid(unsafe_code)]

// Generated code names this crate, in its own tests too.
#[cfg(test)]
extern crate self as ipopt_core;

// A module imports only from the groups above its own.
mod disjoint;
mod error;
mod formula;
mod macros;
mod status;

mod data;
pub mod method;
mod problem;
mod progress;

mod batch;
mod function;
mod settings;

mod instance;

mod improve;
mod split;
mod terms;

mod select;

mod contract;

mod search;

mod minimizers;
mod structure;

mod run;
mod solution;

mod solve;

mod explain;

#[cfg(feature = "cli")]
pub mod cli;

pub use data::Parameter;
pub use error::{CheckpointFault, Error};
pub use function::IntervalFn;
pub use ipopt_interval::Interval;
pub use macros::{helper, include_model, interval_fn, objective};
pub use minimizers::Minimizer;
pub use problem::Problem;
pub use progress::Progress;
pub use settings::Settings;
pub use solution::Solution;
pub use status::Status;

/// What generated code needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use ipopt_interval as interval;
    pub use ipopt_macros::__resume as resume;

    /// Reads run-time data.
    pub mod data {
        pub use crate::data::*;
    }
}
