//! The mean-value form of the Lagrangian `L`, as a bound and as a contractor.
//!
//! Where `L` is continuous on a box `X` and `G` encloses its gradient, `L(x) ∈ L(c) + G·(x − c)` for
//! any centre `c` in `X`. Solving `L(x) <= cutoff` for one variable at a time narrows the box.

use ipopt_interval::lanes::{Arithmetic, Lanes, Mask, Pack};

use crate::batch::Batch;
use crate::dispatch::in_form;
use crate::instance::Instance;
use crate::propagate::narrow;
use crate::step::{Centres, Step, Workspace};

pub struct MeanValue;

impl Step for MeanValue {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        // Trying the centres may lower the cutoff.
        work.centres(batch);
        let (instance, cutoff) = (work.instance, work.cutoff());
        let (status, lagrangian, centres) = work.centres(batch);
        let (gradient, valid) =
            (&lagrangian.gradient[..], batch.alive & status.continuous & !centres.empty);
        in_form!(instance.settings.form, |instance: &Instance<'_>,
                                          gradient: &[Lanes],
                                          centres: &Centres,
                                          valid: u8,
                                          batch: &mut Batch,
                                          cutoff: f64| {
            contract::<A>(instance, gradient, centres, valid, batch, cutoff)
        });
    }
}

/// Bounds and narrows the boxes in `valid`.
#[inline(always)]
fn contract<A: Arithmetic>(
    instance: &Instance,
    gradient: &[Lanes],
    centres: &Centres,
    valid: u8,
    batch: &mut Batch,
    cutoff: f64,
) {
    let mut form = Lanes::ZERO;
    for first in (0..batch.count).step_by(A::WIDTH) {
        let mut total = A::load(&centres.lagrangian, first);
        for ((x, centre), slope) in batch.bounds.iter().zip(&centres.points).zip(gradient) {
            total = total + A::load(slope, first) * (A::load(x, first) - A::load(centre, first));
        }
        total.store(&mut form, first);
    }
    batch.raise(valid, &form.lo, cutoff);
    batch.cap(valid, &form.hi);
    let valid = valid & batch.alive;
    if valid == 0 || cutoff == f64::INFINITY {
        return;
    }
    for (i, (centre, slope)) in centres.points.iter().zip(gradient).enumerate() {
        let mut new = batch.bounds[i];
        for first in (0..batch.count).step_by(A::WIDTH) {
            let (x, centre, slope) =
                (A::load(&new, first), A::load(centre, first), A::load(slope, first));
            let slack = A::Pack::splat(cutoff).sub_up(Pack::load(&form.lo, first));
            let step = x - centre;
            let room = slack.add_up((slope * step).lo());
            let kept = A::new(-farthest(-step, -slope, room), farthest(step, slope, room)) + centre;
            let usable = <A::Pack as Pack>::Mask::from_bits(valid >> first)
                & slack.lt(Pack::splat(f64::INFINITY));
            A::select(usable, kept, x).store(&mut new, first);
        }
        narrow(instance, batch, i, &new);
    }
}

/// An upper bound on the steps `d` for which some slope `g` has `g·d <= room`; NaN if none is found.
///
/// | Case | Bound |
/// |---|---|
/// | `room >= 0`, `g > 0` | `room / inf g` |
/// | `room < 0`, and no positive step is low enough | `room / sup g` |
#[inline(always)]
fn farthest<A: Arithmetic>(step: A, slope: A, room: A::Pack) -> A::Pack {
    let zero = A::Pack::splat(0.0);
    let rising = room.ge(zero) & slope.lo().gt(zero);
    let behind =
        room.lt(zero) & slope.hi().gt(zero) & slope.lo().mul_down(step.hi().max(zero)).gt(room);
    let divisor = Pack::select(rising, slope.lo(), slope.hi().abs());
    Pack::select(rising | behind, room.div_up(divisor), step.hi())
}
