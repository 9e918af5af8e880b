//! Independent components, each searched alone with a share of the tolerance.

use ipopt_interval::Interval;

use super::parts::{self, Part};
use crate::Status;
use crate::search::Search;
use crate::terms::Component;

/// The boxes that each part gets in the first pass, which gives every part bounds before a hard
/// one can use up the time. A part that needs more starts again.
const FIRST_BOXES: u64 = 1 << 14;

/// The share of the tolerance that the parts divide. The rest absorbs rounding.
const SHARED: f64 = 0.98;

/// Passes after the first: one for the parts that it cut short, and more while cancellation
/// between the parts' values hides the size of the relative tolerance.
const LATER_PASSES: i32 = 4;

/// Each of those tightens a relative tolerance by at least this factor.
const LOOSEST: f64 = 0.1;

/// Solves the components, and reports the sum of their bounds to `search`.
pub fn solve(search: &mut Search, components: Vec<Component>, constant: Interval) {
    let (instance, settings) = (search.instance, search.instance.settings);
    let mut parts = Part::all(instance, &instance.tape, components);
    let share = SHARED / parts.len() as f64;
    for pass in 0..=LATER_PASSES {
        let tolerance = super::least_tolerance(search);
        // If the parts' values have one sign, relative gaps add up to a relative gap.
        let (tolerances, boxes) = match pass {
            0 => ([0.5 * share * tolerance, 0.5 * SHARED * settings.rel_tol], FIRST_BOXES),
            _ if tolerance == 0.0 => {
                ([0.0, settings.rel_tol.min(LOOSEST).powi(pass + 1)], u64::MAX)
            }
            _ => ([share * tolerance, 0.0], u64::MAX),
        };
        for part in &mut parts {
            part.solve(search, tolerances, boxes);
            if part.lower == f64::INFINITY {
                search.proved = f64::INFINITY;
                return;
            } else if super::is_stopped(search) {
                break;
            }
        }
        let total = constant + parts::total(&parts);
        search.proved = search.proved.max(total.lo());
        search.incumbent.offer(total.hi(), parts::joined(instance, &parts));
        if super::is_over(search) || super::is_stopped(search) {
            return;
        }
    }
    // What the parts could not close, the search of their product cannot close either.
    if parts.iter().all(|part| part.status != Status::MemoryLimit) {
        super::give_up(search, parts.iter().any(|part| part.status == Status::Unbounded));
    }
}
