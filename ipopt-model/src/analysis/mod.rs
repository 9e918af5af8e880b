//! What the declared box tells about a graph at build time.

mod ambiguity;
mod ranges;

pub use ambiguity::ambiguities;
pub use ranges::Ranges;
