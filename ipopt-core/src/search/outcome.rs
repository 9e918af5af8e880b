//! What a search leaves behind.

use ipopt_interval::Interval;

use crate::method::Counts;
use crate::{Error, Status};

/// A box that is not split further, though it may hold a minimizer.
#[derive(Clone, Debug)]
pub struct Finished {
    pub lower: f64,
    pub bounds: Vec<Interval>,
}

/// The result of minimizing.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    pub lower: f64,
    pub upper: f64,
    pub point: Option<Vec<f64>>,
    pub boxes: u64,
    pub counts: Counts,
    /// With all minimizers asked for: boxes that together hold every one.
    pub candidates: Vec<Finished>,
    /// Why the last checkpoint was not written.
    pub checkpoint_error: Option<Box<Error>>,
}

impl Outcome {
    /// Takes the better bounds and the boxes of another search of the same problem.
    pub fn absorb(&mut self, other: Self) {
        (self.lower, self.boxes) = (self.lower.max(other.lower), self.boxes + other.boxes);
        if other.upper < self.upper {
            (self.upper, self.point) = (other.upper, other.point);
        }
    }
}
