//! The compiled function that a problem was read from.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use ipopt_interval::program::Rounding;

use super::call::{Built, Cursor};

/// What the macro tells of a function besides its model.
#[derive(Debug)]
pub struct Reading {
    /// How its value in `f64` may differ from its model's.
    pub rounding: Rounding,
    /// The length of each list of variables whose type does not give it, outermost first.
    pub lengths: &'static [usize],
}

/// Calls the user's function.
pub type Call<'a> = dyn Fn(&mut Cursor<'_>) -> Built<f64> + 'a;
type KeptCall = dyn Fn(&mut Cursor<'_>) -> Built<f64> + Send + Sync;

/// The function that a problem was read from.
#[derive(Clone, Default)]
pub struct Native {
    pub reading: Option<&'static Reading>,
    /// It owns its data and changes nothing, so a panic cannot leave it broken.
    pub call: Option<Arc<AssertUnwindSafe<Box<KeptCall>>>>,
}
