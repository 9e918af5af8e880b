//! The front end for Rust syntax.
//!
//! `objective`, `closure` and `helper` write what each macro leaves in the user's crate. The first
//! two hand a `Request` to `compile`, which reads the `signature` and its `bounds`, runs the body
//! in `eval`, and emits the model and the `plan` that binds its data.
//!
//! The interpreter only proposes a reading. rustc checks its assumptions in a `twin` of the
//! function, and `solve` compares it with a `native` call, during which the function is `quiet`
//! and tells the `sides` of its constraints.

mod attribute;
mod bounds;
mod carrier;
mod closure;
mod compile;
mod eval;
mod facts;
mod function;
mod helper;
mod native;
mod objective;
mod plan;
mod quiet;
mod report;
mod request;
mod screen;
mod sides;
mod signature;
mod special;
mod syntax;
mod twin;

pub use closure::interval_fn;
pub use compile::resume;
pub use helper::helper;
pub use objective::objective;
pub use sides::sides;
pub use special::special_functions;
