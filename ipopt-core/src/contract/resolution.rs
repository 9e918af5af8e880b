//! Finds the boxes that splitting cannot help.
//!
//! Rounding and uncertain data leave the objective's enclosure at a single point some width, its
//! noise. No box around that point gets a higher bound than the point has. So where the noise
//! exceeds the tolerance, a box whose bound is nearly that of its centre is resolved.

use crate::batch::{Batch, mask};
use crate::step::{Step, Workspace};

/// A bound is resolved within this share of the noise: a narrower result against more boxes.
const NOISE_SHARE: f64 = 1.0 / 256.0;

/// Relative differences below this are rounding errors.
pub const ROUNDING: f64 = 4.0 * f64::EPSILON;

pub struct Resolution;

impl Step for Resolution {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let settings = work.instance.settings;
        let (_, lagrangian, centres) = work.centres(batch);
        let value = &centres.objective;
        let resolved = mask(|lane| {
            let (noise, rounding) =
                (value.hi[lane] - value.lo[lane], ROUNDING * value.lo[lane].abs());
            let near = value.lo[lane] - batch.value.lo[lane] <= (NOISE_SHARE * noise).max(rounding);
            near && noise.max(rounding) > settings.tolerance(value.lo[lane]) && noise.is_finite()
        });
        batch.resolved = resolved & centres.defined & lagrangian.feasible;
    }
}
