//! Bounds where intervals give ∞ − ∞ or 0/0: far out, at a pole, and at a removable point.
//!
//! One parameter `t ≥ 3` measures how far out a point is, or how near the pole. Every node is then
//! enclosed as a constant plus one leading term, `base + tᵖ·(ln t)^q·factor`, for all those `t` at once.
//! In a sum the dominant term decides, and in a quotient the powers cancel.
//!
//! `growth` is the arithmetic of leading terms, and `value` the rule for each operation. `sweep`
//! applies those to a tape. `unbounded` uses it to prove that a problem has no finite minimum.

mod elimination;
mod growth;
mod value;

mod sweep;

mod unbounded;

pub use growth::{FIRST, Growth};
pub use sweep::{Sweep, vanishing};
pub use unbounded::is_unbounded;
pub use value::Value;
