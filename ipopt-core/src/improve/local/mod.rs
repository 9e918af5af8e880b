//! Local search: from a starting point to a good point that is proved feasible.
//!
//! An [`Oracle`] gives values and derivatives within the limits of one search. [`continuous`] picks
//! a method for the free variables: `descent` without constraints, `sqp` with them, `augmented` when
//! they are too many. [`Integers`] decides which values of the integer variables it is run for.
//!
//! All of that only proposes. A point reaches the incumbent through [`probe`](super::probe()), or
//! through the existence proof in `sqp::exact`.

mod augmented;
mod continuous;
mod descent;
mod integer;
mod lanes;
mod oracle;
mod penalty;
mod scatter;
mod sqp;
mod target;

use ipopt_interval::Interval;

use super::Incumbent;
use crate::instance::Instance;
use crate::linalg::refill;
use integer::Integers;
use oracle::Oracle;

/// A workspace for local searches. Its buffers grow at first use, and are kept.
pub struct Local<'i> {
    oracle: Oracle<'i>,
    integers: Integers,
    point: Vec<f64>,
}

impl<'i> Local<'i> {
    pub fn boxed(instance: &'i Instance<'i>) -> Box<Self> {
        Box::new(Self {
            oracle: Oracle::new(instance),
            integers: Integers::default(),
            point: Vec::new(),
        })
    }

    /// Descends from `start` within `bounds`, and offers what it proves feasible to the incumbent.
    /// Returns the work done, in sweeps over the tape.
    pub fn search(&mut self, start: &[f64], bounds: &[Interval], incumbent: &mut Incumbent) -> u64 {
        let Self { oracle, integers, point } = self;
        oracle.begin(bounds);
        refill(point, start.iter().enumerate().map(|(i, &x)| oracle.clamp(i, x)));
        // Slacks can hardly move, and make each step dearer, so they wait for a better point.
        let is_slack = |&i: &usize| oracle.is_free(i) && oracle.instance.domains[i].is_slack;
        let slacks = Vec::from_iter((0..point.len()).filter(is_slack));
        let before = incumbent.value;
        slacks.iter().for_each(|&i| oracle.limits[i] = [point[i]; 2]);
        let is_polish = *point == incumbent.point;
        integers.search(oracle, point, incumbent);
        if !slacks.is_empty() && (incumbent.value < before || is_polish) {
            oracle.widen(bounds);
            refill(point, incumbent.point.iter().enumerate().map(|(i, &x)| oracle.clamp(i, x)));
            integers.search(oracle, point, incumbent);
        }
        oracle.sweeps()
    }
}
