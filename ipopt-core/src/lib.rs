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
//! | State one at run time | `Problem::read` for a file, `Problem::trace` for generic code |
//! | Use `erf` or `gamma` in it | [`special`] |
//! | Solve it | [`Problem`], [`Settings`], [`Solution`] |
//! | Ask something else of it | [`Problem::solutions`], [`Problem::prove_at_least`], [`Problem::range`], [`Problem::conflict`] |
//! | Enclose a function's range or gradient | [`interval_fn!`], [`Interval`] |
//! | Make a program of it, with flags and JSON | `cli::run` |
//! | Choose the methods, or run a published algorithm | [`method`] |
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `cli` | on | `cli::run`, which makes a program of a problem |
//! | `files` | off | `Problem::read` |
//! | `trace` | off | `Problem::trace` and `Expr` |
//! | `nalgebra`, `ndarray` | off | Their vectors in an objective. `nalgebra` also makes `Expr` a `RealField` |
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
mod output_file;
mod presolve;
mod printable;

mod disjoint;
mod dispatch;
mod error;
mod formula;
mod linalg;
mod macros;
mod pace;
mod precise;
mod sample;
pub mod special;
mod status;

mod data;
mod float_mode;
pub mod method;

mod guard;

mod problem;
mod progress;
mod verify;

mod batch;
mod function;
mod settings;

mod instance;
mod papers;

mod derivatives;
mod point;
mod propagate;
mod taylor;
mod terms;

mod affine;
mod asymptotic;
mod convex;
mod improve;
mod symmetry;

mod fit;
mod relax;
mod step;

mod split;

mod contract;
mod select;

mod search;

mod minimizers;
mod structure;

mod constraint;
mod run;
mod solution_set;

mod notes;

mod solution;

mod compare;

mod solve;

mod explain;
mod questions;
#[cfg(feature = "files")]
mod read;
#[cfg(feature = "trace")]
mod trace;

#[cfg(feature = "cli")]
pub mod cli;

pub use constraint::Constraint;
pub use data::Parameter;
pub use error::{CheckpointFault, Error};
pub use function::IntervalFn;
pub use ipopt_interval::Interval;
#[cfg(feature = "trace")]
#[doc(inline)]
pub use ipopt_model::Expr;
pub use macros::{helper, include_model, interval_fn, objective};
pub use minimizers::Minimizer;
pub use notes::Note;
pub use problem::Problem;
pub use progress::Progress;
pub use settings::Settings;
pub use solution::Solution;
pub use solution_set::Enclosure;
pub use status::Status;

/// What generated code needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use ipopt_interval as interval;
    pub use ipopt_macros::{__resume as resume, __sides as sides};

    pub use crate::__unless_quiet as unless_quiet;
    pub use crate::guard::{Reading, call, twin};
    #[cfg(feature = "files")]
    pub use crate::read::ModelFile;

    /// Reads run-time data.
    pub mod data {
        pub use crate::data::*;
    }
}
