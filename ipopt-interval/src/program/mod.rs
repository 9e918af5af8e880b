//! A compiled function as static data.
//!
//! The macros emit a [`Model`]: its [`Variable`]s and two [`Template`]s, one shaped as the user
//! wrote it and one rewritten for tighter bounds. Binding a template to run-time [`Data`] gives a
//! [`Tape`], the flat list of [`Node`]s that an evaluator sweeps.

mod ambiguity;
mod bind;
mod model;
mod tape;

pub use ambiguity::AmbiguityKind;
pub use model::{Constraint, Data, Loop, Model, Relation, Table, Template, Variable};
pub use tape::Tape;

pub use crate::node::{Binary, Domain, Node, Op, Unary};
pub use crate::scalar::Regularity;
