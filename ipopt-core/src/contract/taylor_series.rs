//! Bounds a function of one variable by its Taylor series, to high order and in extended precision.
//!
//! The error of an approximation is a difference of terms that agree in ten to twenty digits. Forms of
//! first or second order need millions of boxes for that, and doubles cannot tell its value at all.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use super::resolution::ROUNDING;
use crate::batch::{Batch, lanes, mask};
use crate::instance::Instance;
use crate::pace::Pace;
use crate::precise::Expansion;
use crate::step::{Step, Workspace};

/// Longer tapes go without: each node takes most of a kilobyte, and microseconds.
const MOST_NODES: usize = 5_000;
/// A try costs as much as hundreds of batches. So it waits this many, and pauses for up to so many.
const FIRST_WAIT: f32 = 300.0;
const LONGEST_PAUSE: f32 = 20_000.0;
/// A box this deep that may be undefined is tried at once, since it would soon be given up.
const DEEP: u32 = 60;
/// It pays if it leaves a box at most this share of its gap.
const PAYING: f64 = 0.5;

pub struct TaylorSeries {
    pace: Pace,
    expansion: Expansion,
}

impl TaylorSeries {
    pub fn new(instance: &Instance) -> Option<Self> {
        let applies = matches!(&instance.domains[..], [domain] if domain.is_unknown());
        let step = || Self {
            pace: Pace::after(instance.settings.threshold(FIRST_WAIT)),
            expansion: Expansion::default(),
        };
        (applies && instance.tape.nodes().len() <= MOST_NODES).then(step)
    }

    /// A lower bound on the feasible points of `side`, and the width of the value at `centre`.
    fn bound(&mut self, side: Interval, centre: f64, work: &mut Workspace) -> (f64, f64) {
        let (instance, series) = (work.instance, &mut self.expansion);
        series.around(&instance.tape, side, centre);
        let mut rows = instance.rows.iter();
        if series.is_empty
            || rows.clone().any(|row| series.range(row.slot).intersect(row.allowed).is_empty())
        {
            return (f64::INFINITY, 0.0);
        }
        let value = series.at_centre(instance.tape.objective()).range();
        let is_allowed = series.is_defined && instance.domains[0].nearest(centre) == centre;
        if is_allowed && rows.all(|row| row.holds_on(series.at_centre(row.slot).range())) {
            work.incumbent.offer(value.hi(), [centre]);
        }
        (series.range(instance.tape.objective()).lo(), value.width().max(ROUNDING * value.mig()))
    }
}

impl Step for TaylorSeries {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let alive = batch.cut_off(work.cutoff());
        let is_urgent = alive
            & (batch.resolved | work.maybe_undefined() & mask(|lane| batch.depth[lane] > DEEP))
            != 0;
        if alive == 0 || !(self.pace.is_due() || is_urgent) {
            return;
        }
        let mut paid = false;
        for lane in lanes(alive) {
            let (side, before) = (batch.bounds[0].get(lane), batch.value.lo[lane]);
            if !side.is_bounded() || work.instance.out_of_time() {
                continue;
            }
            let (mut lower, noise) = self.bound(side, side.mid(), work);
            // A quotient of zeros is removable only in a series around that very point.
            if work.maybe_undefined() >> lane & 1 == 1 {
                let ends = [side.lo(), side.hi()].into_iter().filter(|&end| end != 0.0);
                for centre in ends.chain(side.contains(0.0).then_some(0.0)) {
                    lower = lower.max(self.bound(side, centre, work).0);
                }
            }
            let cutoff = work.cutoff();
            paid |= lower > cutoff || cutoff - lower < PAYING * (cutoff - before);
            batch.raise(1 << lane, &[lower; LANES], cutoff);
            if lower == f64::INFINITY {
                batch.discard(lane);
            } else if noise < PAYING * work.instance.settings.tolerance(lower) {
                batch.resolved &= !(1 << lane);
            }
        }
        self.pace.note(paid, LONGEST_PAUSE);
    }
}
