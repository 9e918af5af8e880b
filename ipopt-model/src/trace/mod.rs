//! The front end that runs generic code, and records what it computes.
//!
//! An `Expr` is a `value`: a plain double, or a node in the graph of the thread's `recorder`. Its
//! methods are in `expr` and `operators`, and the traits of other crates in `float` and `real_field`. A comparison
//! takes one side, unless the `facts` of the path decide it. `paths` runs the function until each
//! side was taken, and joins the results. `demand` copies what the result needs into the model.

// A module imports only from the groups above its own.
mod demand;
mod facts;
mod value;

mod recorder;

mod expr;

mod float;
mod operators;
mod paths;
#[cfg(feature = "nalgebra")]
mod real_field;

pub use expr::Expr;
pub use facts::Comparison;
pub use paths::{Traced, trace};
pub use recorder::OnFault;
