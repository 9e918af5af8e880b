//! The best point proved feasible.

use crate::Settings;
use crate::method::Device;

/// The share of the tolerance that the cutoff uses. The rest absorbs rounding.
const TOLERANCE_USED: f64 = 0.999;

/// The cutoff uses no larger relative tolerance, so that it falls as the value does.
const LOOSEST: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct Incumbent {
    /// A proved upper bound on the objective at `point`; +∞ while there is none.
    pub value: f64,
    pub point: Vec<f64>,
    /// A guess at the Lagrange multipliers at the best local minimizer, one for each row, or empty.
    /// The Lagrangian is the objective plus each multiplier times its row's node.
    pub multipliers: Vec<f64>,
    /// The least value at a point that is feasible up to rounding but could not be proved so.
    pub unproved: f64,
}

impl Default for Incumbent {
    fn default() -> Self {
        Self {
            value: f64::INFINITY,
            point: Vec::new(),
            multipliers: Vec::new(),
            unproved: f64::INFINITY,
        }
    }
}

impl Incumbent {
    /// Takes a point proved feasible, with a proved bound on its value, if it is better.
    pub fn offer(&mut self, value: f64, point: impl IntoIterator<Item = f64>) {
        if value < self.value {
            self.value = value;
            self.point.clear();
            self.point.extend(point);
        }
    }

    /// Points whose value is above this do not matter. It never rises.
    pub fn cutoff(&self, settings: &Settings) -> f64 {
        if let Some(claim) = settings.claim() {
            return self.value.min(claim.proved_at);
        }
        let exact = settings.all_minimizers || !settings.methods.has(Device::ToleranceCutoff);
        if exact || !self.value.is_finite() {
            return self.value;
        }
        let gap =
            TOLERANCE_USED * settings.abs_tol.max(settings.rel_tol.min(LOOSEST) * self.value.abs());
        (self.value - gap).next_up().min(self.value)
    }
}
