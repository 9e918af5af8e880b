//! Walks over a tape that handle a batch of boxes at once.
//!
//! A route calls a [`Visitor`] for each operation, upward or downward. Each [`Sweep`] is a visitor,
//! in its own file. Cheap operations are inlined into the route. The others go through [`Calls`] to
//! functions that are compiled once, in this crate. The sweeps fill a [`Workspace`], which an
//! [`Evaluator`](crate::lanes::Evaluator) owns.

// A module imports only from those above it.
mod findings;
mod ranking;
mod route;

mod calls;

mod pass;

mod forward;

mod backward;
mod gradient;

mod hessian;
mod sources;

mod code;
mod handlers;

pub use backward::Backward;
pub use calls::Calls;
pub(crate) use code::Entry;
pub use code::{Code, Generated};
pub use findings::Findings;
pub use forward::Forward;
pub use gradient::Gradient;
pub use handlers::MakeHandlers;
pub use hessian::Hessian;
pub use pass::{Pass, Sweep, Workspace};
pub use ranking::{Leaves, Side, Sir, Sources};
pub use route::{Site, Step, Visitor, visit};
pub use sources::Labeling;
