//! The feasibility test of plain branch and bound, and the measures by which the papers rank boxes.
//!
//! A box is dropped if a constraint's range on it holds no allowed value. If every constraint holds
//! throughout, the objective's upper bound holds at any point, which gives an incumbent for free.

use ipopt_interval::Interval;

use crate::batch::{Batch, lanes};
use crate::point::middle;
use crate::step::{Step, Workspace};

/// Applies the test, and writes each survivor's notes.
pub struct Assessment;

impl Step for Assessment {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let instance = work.instance;
        work.ranges(batch);
        for lane in lanes(batch.alive) {
            let (status, values) = work.ranges(batch);
            let ranges = || instance.rows.iter().map(|row| (row, values[row.slot].get(lane)));
            if ranges().any(|(row, range)| range.intersect(row.allowed).is_empty()) {
                batch.discard(lane);
                continue;
            }
            let notes = &mut batch.notes[lane];
            notes.upper = batch.value.hi[lane];
            notes.feasibility =
                ranges().map(|(row, range)| feasibility(range, row.allowed)).product();
            notes.infeasibility =
                ranges().fold(0.0, |sum, (row, range)| sum + row.violation(range));
            if status.defined >> lane & 1 == 1 && ranges().all(|(row, range)| row.holds_on(range)) {
                let upper = values[instance.tape.objective()].hi[lane];
                let point =
                    instance.domains.iter().zip(batch.lane(lane)).map(|(d, x)| middle(d, x));
                work.incumbent.offer(upper, point);
            }
        }
        batch.shrunk = 0;
        batch.cut_off(work.cutoff());
    }
}

/// Bounds and assesses the boxes again if some have shrunk much since, as to a face.
pub struct Reassessment;

impl Step for Reassessment {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        if let shrunk @ 1.. = batch.shrunk & batch.alive {
            work.counts.functions += u64::from(shrunk.count_ones());
            work.forget();
            Assessment.apply(batch, work);
        }
    }
}

/// One constraint's factor of the feasibility index pu (Csendes): the share of its range that is
/// allowed. An equality counts as two inequalities.
fn feasibility(range: Interval, allowed: Interval) -> f64 {
    let share = |holds: bool, inside: f64| match inside / range.width() {
        _ if holds => 1.0,
        share if range.is_bounded() => share.max(0.0),
        _ => 0.5,
    };
    share(range.hi() <= allowed.hi(), allowed.hi() - range.lo())
        * share(range.lo() >= allowed.lo(), range.hi() - allowed.lo())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_feasibility_index_follows_its_formula() {
        let at_most = Interval::new(f64::NEG_INFINITY, 0.0);
        assert_eq!(feasibility(Interval::new(-1.0, 3.0), at_most), 0.25);
        assert_eq!(feasibility(Interval::new(-3.0, -1.0), at_most), 1.0);
        assert_eq!(feasibility(Interval::new(-1.0, 3.0), -at_most), 0.75);
        assert_eq!(feasibility(Interval::new(-1.0, 3.0), Interval::ZERO), 0.25 * 0.75);
    }
}
