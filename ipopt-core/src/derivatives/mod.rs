//! Enclosures of derivatives: of the Lagrangian on a batch, and of the objective on one box.

mod jacobian;
mod lagrangian;
mod reduced;

pub use jacobian::Jacobian;
pub use lagrangian::Lagrangian;
pub use reduced::{Derivatives, MOST_UNKNOWNS, inverse_midpoint};
