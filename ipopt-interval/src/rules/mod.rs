//! The formulas from which the operations are built, in any
//! [`Arithmetic`](crate::arithmetic::Arithmetic).

pub mod derivative;
pub mod inverse;
pub mod label;
pub mod range;
pub mod regularity;
