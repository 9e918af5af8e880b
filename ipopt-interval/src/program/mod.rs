//! A compiled function as static data.
//!
//! The macros emit a [`Model`]: its [`Variable`]s and two [`Template`]s, one shaped as the user
//! wrote it and one rewritten for tighter bounds. Binding a template to run-time [`Data`] gives a
//! [`Tape`], the flat list of [`Node`]s that an evaluator sweeps.

mod ambiguity;
mod bind;
mod identity;
mod model;
mod rounded;
mod shared;
mod stream;
mod survey;
mod tape;
mod unroll;

#[doc(no_inline)]
pub use std::borrow::Cow;

pub use ambiguity::AmbiguityKind;
pub use model::{Constraint, Data, Loop, Model, Relation, Table, Template, Variable};
pub use rounded::Rounding;
pub use shared::Shared;
pub use stream::TILE_NODES;
pub use survey::Sighting;
pub use tape::{Run, Stream, Tape, Tiling};

pub use crate::operation::{
    Bend, Binary, Breaks, DefinedOn, GuardRegion, InNl, InRust, Node, Op, Regularity, Shape, Unary,
};
