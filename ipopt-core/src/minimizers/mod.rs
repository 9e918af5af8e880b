//! From the boxes that may hold a global minimizer to one box for each cluster of them.
//!
//! Boxes that touch form a [`group`]. Contraction leaves gaps between the boxes around a single
//! minimizer, so neighbouring groups are then joined unless a [`barrier`] parts them. Both steps
//! only decide how boxes are reported. Last, interval Newton tries to [`isolate`] one stationary
//! point in each cluster.

mod barrier;
mod group;
mod isolate;
mod report;

use ipopt_interval::Interval;

use crate::contract::newton::Newton;
use crate::instance::Instance;
use crate::search::Finished;
pub use group::{separate, widen};
pub use report::{list, report};

/// A box around one cluster of candidates for a global minimizer.
#[derive(Clone, Debug, PartialEq)]
pub struct Minimizer {
    bounds: Vec<Interval>,
    isolated: bool,
}

impl Minimizer {
    /// The box, in the order of a point's coordinates.
    #[must_use]
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// Whether interval Newton proved that the box holds exactly one stationary point, and so at
    /// most one minimizer. Integer variables and those fixed at a bound count as constants.
    #[must_use]
    pub fn has_one_stationary_point(&self) -> bool {
        self.isolated
    }
}

/// The clusters in lexicographic order. `upper` is the incumbent's value.
pub fn find(instance: &Instance, candidates: &[Finished], upper: f64) -> Vec<Minimizer> {
    if candidates.is_empty() { Vec::new() } else { cluster(instance, candidates, upper) }
}

#[cold]
#[inline(never)]
fn cluster(instance: &Instance, candidates: &[Finished], upper: f64) -> Vec<Minimizer> {
    let groups = group::separate(instance, candidates);
    let mut newton = Newton::new(instance);
    let clusters = barrier::join(instance, &groups, upper).into_iter();
    let mut found: Vec<_> =
        clusters.filter_map(|hull| isolate::isolate(instance, &mut newton, hull)).collect();
    found.sort_by(|a, b| {
        let orders = a.bounds.iter().zip(&b.bounds).map(|(a, b)| a.lo().total_cmp(&b.lo()));
        orders.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
    });
    found
}
