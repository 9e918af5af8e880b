//! The operations of a tape, and all that is known about each.
//!
//! `unary` is the table of the functions of one number, which `table` turns into an enum and its
//! methods. `binary` and `branch` have the other operations. A `Node` applies one to its operands.

mod binary;
pub mod branch;
mod meaning;
mod node;
mod properties;
mod table;
mod unary;

pub use binary::Binary;
pub use branch::GuardRegion;
pub use meaning::Regularity;
pub use node::{Node, Op};
pub use properties::{Bend, Breaks, DefinedOn, InNl, InRust, Shape};
pub use unary::Unary;
