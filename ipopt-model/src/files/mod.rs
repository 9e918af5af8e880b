//! The readers of model files.
//!
//! `load` finds and decodes a file, and hands it to the reader of its format, `minibex` or
//! `nl`. A reader knows nothing of paths: it gives a `Model` or a `Fault` at an offset.

mod encoding;
mod fault;
mod limits;
mod load;
mod minibex;
mod nl;
#[cfg(test)]
mod tests;

pub use limits::Purpose;
pub use load::{Loaded, load, load_from};
pub use nl::NlFacts;
