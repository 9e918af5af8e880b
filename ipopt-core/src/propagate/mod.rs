//! Constraint propagation by forward and backward sweeps (HC4; Benhamou, Goualard, Granvilliers and
//! Puget 1999). The objective takes part through the cut `f <= cutoff`.

mod agenda;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES, Lanes, Pack};

use crate::batch::{Batch, mask};
use crate::dispatch::in_form;
use crate::instance::Instance;
pub use agenda::Agenda;

/// A box has shrunk enough for another round if some side keeps less than this share of its width:
/// tighter boxes against more sweeps.
const SHRUNK: f64 = 0.85;

/// Rounds between looks at the clock.
const ROUNDS_PER_POLL: usize = 4;

/// Cuts the range of one node to the values that are `allowed`.
#[inline(always)]
fn restrict(
    instance: &Instance,
    values: &mut [Lanes],
    batch: &mut Batch,
    slot: usize,
    allowed: Interval,
) {
    let old = values[slot];
    let new = Lanes {
        lo: old.lo.map(|lo| Pack::max(lo, allowed.lo())),
        hi: old.hi.map(|hi| Pack::min(hi, allowed.hi())),
    };
    batch.alive &= !mask(|lane| new.lo[lane] > new.hi[lane]);
    if instance.tape.nodes()[slot].varies() {
        values[slot] = new;
    }
}

/// Narrows the objective and the constraints to the values that matter, and the boxes to match.
/// It follows a forward sweep, and returns the lanes that shrank much.
#[inline(always)]
fn backward(instance: &Instance, evaluator: &mut Evaluator, batch: &mut Batch, cutoff: f64) -> u8 {
    let values = evaluator.values_mut();
    let objective = (instance.tape.objective(), Interval::new(f64::NEG_INFINITY, cutoff));
    for (slot, allowed) in
        instance.rows.iter().map(|row| (row.slot, row.allowed)).chain([objective])
    {
        restrict(instance, values, batch, slot, allowed);
    }
    if batch.alive == 0 {
        return 0;
    }
    batch.alive &= !evaluator.backward();
    let mut shrunk = 0;
    for (i, new) in evaluator.values()[..instance.dimension()].iter().enumerate() {
        shrunk |= narrow(instance, batch, i, new);
    }
    shrunk & batch.alive
}

/// Follows a forward sweep with up to `rounds` of both sweeps, while the boxes shrink. The evaluator
/// then encloses every node on the points that matter. Returns whether any box shrank much.
pub fn repeat(
    instance: &Instance,
    evaluator: &mut Evaluator,
    batch: &mut Batch,
    cutoff: f64,
    rounds: usize,
) -> bool {
    in_form!(instance.settings.form, |instance: &Instance<'_>,
                                      evaluator: &mut Evaluator<'_>,
                                      batch: &mut Batch,
                                      cutoff: f64,
                                      rounds: usize|
     -> bool {
        for round in 1..=rounds {
            if batch.alive == 0 || backward(instance, evaluator, batch, cutoff) == 0 {
                return round > 1;
            } else if round % ROUNDS_PER_POLL == 0 && instance.out_of_time() {
                break;
            } else if round < rounds {
                batch.enclose(evaluator, cutoff);
            }
        }
        true
    })
}

/// A forward sweep, and then [`repeat`].
pub fn settle(
    instance: &Instance,
    evaluator: &mut Evaluator,
    batch: &mut Batch,
    cutoff: f64,
    rounds: usize,
) -> bool {
    batch.enclose(evaluator, cutoff);
    repeat(instance, evaluator, batch, cutoff, rounds)
}

/// Intersects variable `i` with `new`, whose NaN bounds are ignored. Returns the lanes in which it
/// shrank much.
#[inline(always)]
pub fn narrow(instance: &Instance, batch: &mut Batch, i: usize, new: &Lanes) -> u8 {
    let (domain, old) = (&instance.domains[i], batch.bounds[i]);
    let mut x = old;
    for lane in 0..LANES {
        (x.lo[lane], x.hi[lane]) =
            (Pack::max(new.lo[lane], old.lo[lane]), Pack::min(new.hi[lane], old.hi[lane]));
    }
    let mut empty = mask(|lane| x.lo[lane] > x.hi[lane]);
    for lane in 0..LANES {
        (x.lo[lane], x.hi[lane]) = domain.fit(x.lo[lane], x.hi[lane]);
    }
    empty |= mask(|lane| {
        (x.lo[lane] > x.hi[lane])
            | (x.lo[lane] == f64::INFINITY)
            | (x.hi[lane] == f64::NEG_INFINITY)
    });
    batch.alive &= !empty;
    // Dead lanes keep a valid box, so that later sweeps meet no slow case there.
    for lane in 0..LANES {
        if batch.alive >> lane & 1 == 0 {
            (x.lo[lane], x.hi[lane]) = (old.lo[lane], old.hi[lane]);
        }
    }
    batch.bounds[i] = x;
    let shrunk = mask(|lane| x.hi[lane] - x.lo[lane] < SHRUNK * (old.hi[lane] - old.lo[lane]));
    let gained_an_end = |lane: usize| {
        (old.lo[lane] == f64::NEG_INFINITY)
            & (old.hi[lane] == f64::INFINITY)
            & (x.lo[lane].is_finite() | x.hi[lane].is_finite())
    };
    let shrunk = shrunk | if domain.outer.is_bounded() { 0 } else { mask(gained_an_end) };
    batch.shrunk |= shrunk;
    shrunk
}
