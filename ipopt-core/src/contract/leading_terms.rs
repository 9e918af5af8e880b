//! Bounds a box that reaches to infinity, to a pole or to a removable point, by leading terms.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::asymptotic::{FIRST, Sweep, Value, vanishing};
use crate::batch::{Batch, lanes, mask};
use crate::instance::Instance;
use crate::pace::Pace;
use crate::step::{Step, Workspace};

/// The most nodes that are swept for one box, over all its cases: a bound that is found against the
/// cost of one that is not.
const MOST_WORK: usize = 8_000;

/// The narrowest range of directions that is bisected.
const FINEST: f64 = 1.0 / 32.0;

/// A side that reaches past the first is as good as unbounded, because its powers overflow. For the same
/// reason, a box beyond the second is also tried as a part of all that lies beyond that.
const HUGE: f64 = 1e100;
const LARGE: f64 = 1e20;

/// The batches before the first try. Most boxes without bounds get them from propagation before then.
const FIRST_WAIT: f32 = 2.0;

/// The longest pause after tries that raise no bound.
const LONGEST_PAUSE: f32 = 16.0;

pub struct LeadingTerms {
    pace: Pace,
    sweep: Sweep,
}

impl Step for LeadingTerms {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (instance, cutoff) = (work.instance, work.cutoff());
        if work.is_served() || 2 * instance.tape.nodes().len() > MOST_WORK {
            return;
        }
        let far = batch
            .bounds
            .iter()
            .fold(0, |far, x| far | mask(|lane| x.hi[lane].max(-x.lo[lane]) > HUGE));
        let wanted = batch.cut_off(cutoff) & (far | work.maybe_undefined());
        // A box that is finished gets no second chance.
        if wanted == 0 || !self.pace.is_due() && wanted & batch.resolved == 0 {
            return;
        }
        let evaluator = work.scratch().0;
        batch.enclose(evaluator, cutoff);
        let mut paid = false;
        for lane in lanes(wanted & batch.alive) {
            let mut ranges = Vec::from_iter(evaluator.values().iter().map(|range| range.get(lane)));
            let mut lower = self.near_poles(instance, &mut ranges);
            if far >> lane & 1 == 1 && lower <= cutoff && lower < f64::INFINITY {
                lower = lower.max(self.far_out(instance, &ranges, cutoff));
            }
            paid |= lower > cutoff || lower > f64::MIN && batch.value.lo[lane] <= f64::MIN;
            batch.raise(1 << lane, &[lower; LANES], cutoff);
            if lower == f64::INFINITY {
                batch.discard(lane);
            }
        }
        self.pace.note(paid, LONGEST_PAUSE);
    }
}

impl LeadingTerms {
    pub fn new() -> Self {
        Self { pace: Pace::after(FIRST_WAIT), sweep: Sweep::of_known_ranges() }
    }

    /// The objective's lower bound in the last sweep, or +∞ if no point of it is feasible.
    fn lower(&self, instance: &Instance) -> f64 {
        let ranges = &self.sweep.ranges;
        let misses =
            instance.rows.iter().any(|row| ranges[row.slot].intersect(row.allowed).is_empty());
        if self.sweep.is_empty() || misses {
            f64::INFINITY
        } else {
            ranges[instance.tape.objective()].lo()
        }
    }

    /// Narrows the ranges by writing each node that may vanish as `±size/t`, in turn.
    fn near_poles(&mut self, instance: &Instance, ranges: &mut [Interval]) -> f64 {
        let (tape, mut lower) = (&instance.tape, f64::NEG_INFINITY);
        for slot in vanishing(tape, ranges).into_iter().take(MOST_WORK / (2 * ranges.len())) {
            let (mut hulls, mut least) = (vec![Interval::EMPTY; ranges.len()], f64::INFINITY);
            for end in [ranges[slot].lo(), ranges[slot].hi()].into_iter().filter(|&end| end != 0.0)
            {
                self.sweep.run(tape, ranges, &[(slot, Value::up_to(end))]);
                least = least.min(self.lower(instance));
                if self.lower(instance) < f64::INFINITY {
                    hulls
                        .iter_mut()
                        .zip(&self.sweep.ranges)
                        .for_each(|(hull, &x)| *hull = hull.hull(x));
                }
            }
            lower = lower.max(least);
            if least == f64::INFINITY {
                break;
            }
            ranges.copy_from_slice(&hulls);
        }
        lower
    }

    fn far_out(&mut self, instance: &Instance, ranges: &[Interval], cutoff: f64) -> f64 {
        let far = Vec::from_iter((0..instance.dimension()).filter(|&i| ranges[i].mag() > HUGE));
        let size = far.iter().map(|&i| ranges[i].mig()).fold(0.0, f64::max);
        let lower = self.beyond(instance, ranges, &far, size, cutoff);
        if size <= LARGE || lower > cutoff || lower == f64::INFINITY {
            return lower;
        }
        lower.max(self.beyond(instance, ranges, &far, LARGE, cutoff))
    }

    /// Writes each `far` variable as `t·size·s/3`, where `s` is in [−1, 1], and is ±1 for the one that is
    /// farthest out. One of them must be at least `size` away from 0 throughout, so that `t ≥ 3`. The cube of
    /// those `s` is bisected until the bound passes the cutoff.
    fn beyond(
        &mut self,
        instance: &Instance,
        ranges: &[Interval],
        far: &[usize],
        size: f64,
        cutoff: f64,
    ) -> f64 {
        let mut sweeps = MOST_WORK / ranges.len();
        if size == 0.0 || 2 * far.len() > sweeps {
            return f64::NEG_INFINITY;
        }
        let unit = Interval::point(size) / FIRST.into();
        let signs = |&i: &usize| {
            Interval::new(-f64::from(ranges[i].lo() < 0.0), f64::from(ranges[i].hi() > 0.0))
        };
        let cube = Vec::from_iter(far.iter().map(signs));
        let mut open = Vec::new();
        for (k, side) in cube.iter().enumerate() {
            for end in [side.lo(), side.hi()].into_iter().filter(|&end| end != 0.0) {
                open.push([&cube[..k], &[end.into()], &cube[k + 1..]].concat());
            }
        }
        let mut lower = f64::INFINITY;
        while let Some(mut face) = open.pop() {
            let given = Vec::from_iter(
                far.iter()
                    .zip(&face)
                    .map(|(&i, &s)| (i, Value::along(Interval::ZERO, 1.0, unit * s))),
            );
            self.sweep.run(&instance.tape, ranges, &given);
            sweeps = sweeps.saturating_sub(1);
            let bound = self.lower(instance);
            let widest = (0..face.len())
                .max_by(|&a, &b| face[a].width().total_cmp(&face[b].width()))
                .unwrap_or(0);
            let s = face[widest];
            if bound > cutoff
                || bound == f64::INFINITY
                || s.width() < FINEST
                || sweeps <= open.len()
            {
                lower = lower.min(bound);
                if lower == f64::NEG_INFINITY {
                    break;
                }
                continue;
            }
            face[widest] = Interval::new(s.lo(), s.mid());
            open.push(face.clone());
            face[widest] = Interval::new(s.mid(), s.hi());
            open.push(face);
        }
        lower
    }
}
