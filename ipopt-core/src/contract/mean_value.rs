//! The mean-value form `L(c) + G·(X − c)`, as a bound and as a contractor.

use ipopt_interval::lanes::{Arithmetic, LANES, Lanes, Mask, Pack};

use super::lagrangian::Lagrangian;
use super::propagation::narrow;
use crate::batch::Batch;
use crate::instance::Instance;
use crate::split::is_vast;

/// The centre that gives the greatest lower bound (Baumann 1988). Without a usable slope it is the
/// midpoint, and in a vast interval the point nearest to zero.
#[inline(always)]
pub fn centre(x: &Lanes, slope: &Lanes, valid: u8) -> [f64; LANES] {
    let mut centre = [0.0; LANES];
    for (lane, centre) in centre.iter_mut().enumerate() {
        let (lo, hi) = (x.lo[lane], x.hi[lane]);
        let share = slope.lo[lane] / (slope.lo[lane] - slope.hi[lane]);
        let share = if slope.lo[lane] > 0.0 {
            0.0
        } else if slope.hi[lane] < 0.0 {
            1.0
        } else {
            share
        };
        let share = if (valid >> lane & 1 == 1) & (share >= 0.0) { share } else { 0.5 };
        let point = if is_vast(lo, hi) { 0.0 } else { (1.0 - share) * lo + share * hi };
        let point = if point > lo { point } else { lo };
        *centre = if point < hi { point } else { hi };
    }
    centre
}

/// Bounds and narrows the boxes in `valid`. `values` holds a forward sweep at a centre inside each
/// box.
#[inline(always)]
pub fn contract<A: Arithmetic>(
    instance: &Instance,
    lagrangian: &Lagrangian,
    values: &[Lanes],
    valid: u8,
    batch: &mut Batch,
    cutoff: f64,
) {
    let mut form = Lanes::ZERO;
    for first in (0..batch.count).step_by(A::WIDTH) {
        let mut total: A = lagrangian.value(values, first);
        for ((x, centre), slope) in batch.bounds.iter().zip(values).zip(&lagrangian.gradient) {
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
    for (i, (centre, slope)) in values.iter().zip(&lagrangian.gradient).enumerate() {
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
