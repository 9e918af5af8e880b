//! Interval arithmetic on several boxes at once.
//!
//! An [`Evaluator`] sweeps a tape over [`Lanes`]. Other work on lanes is a [`Kernel`], which is
//! generic over the [`Arithmetic`] and runs in the [`Form`] that the processor has.

pub use crate::arithmetic::{Arithmetic, Lanes, MaskOf};
pub use crate::evaluator::{Cone, Evaluator, Memory, TiledSum};
pub use crate::form::{Form, Kernel};
pub use crate::simd::{LANES, Mask, Pack};
pub use crate::sweep::{Code, Findings, Generated, Side, Sir, Site, Visitor, visit};
