//! The front end for Rust syntax.
//!
//! `objective`, `closure` and `helper` write what each macro leaves in the user's crate. The first
//! two hand a `Request` to `compile`, which reads the `signature` and its `bounds`, runs the body
//! in `eval`, and emits the model and the `plan` that binds its data.

mod attribute;
mod bounds;
mod closure;
mod compile;
mod eval;
mod function;
mod helper;
mod objective;
mod plan;
mod report;
mod request;
mod screen;
mod signature;
mod syntax;

pub use closure::interval_fn;
pub use compile::resume;
pub use helper::helper;
pub use objective::objective;
