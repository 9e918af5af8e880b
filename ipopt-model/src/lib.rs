//! Optimization models as expression graphs. Depend on `ipopt-core`: all here may change in any
//! release.
//!
//! A front end, such as `load` for a file or `trace` for generic code, builds a [`Model`] around one [`Graph`]. `Lowered`
//! turns that into the tables which `ipopt-interval` sweeps.

#![cfg_attr(not(feature = "nalgebra"), forbid(unsafe_code))]
#![cfg_attr(not(feature = "files"), allow(dead_code, reason = "only some readers need it"))]

// A module imports only from the groups above its own.
mod graph;

mod model;

#[cfg(feature = "lower")]
mod analysis;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "lower")]
mod layout;
#[cfg(feature = "lower")]
mod rewrite;
#[cfg(feature = "trace")]
mod trace;

#[cfg(feature = "lower")]
mod lower;

#[cfg(feature = "files")]
pub use files::{Loaded, NlFacts, Purpose, load, load_from};
pub use graph::{Entry, Fraction, Graph, Id, LoopId, Number, Rows};
pub use model::{Model, Variable, constraint_name};
#[cfg(feature = "trace")]
pub use trace::{Comparison, Expr, OnFault, Traced, trace};
#[cfg(feature = "lower")]
pub use {
    analysis::{Ranges, ambiguities},
    layout::Layout,
    lower::Lowered,
    rewrite::tune,
};
