//! The default merits: the gradient's smear where it is finite, and SIR elsewhere.

use ipopt_interval::lanes::{Evaluator, LANES, Lanes, Pack, Side, Sir};

use super::point::can_cut;
use crate::batch::{Batch, lanes, mask};
use crate::instance::Instance;
use crate::step::{Step, Workspace};

/// What SIR's second source counts for, beside the first. It is enough to be cut with it.
const SECOND_SOURCE: f64 = 0.7;

/// A variable that SIR passes over gets its turn once it is this many times wider than SIR's
/// choice: certain convergence against cuts that gain nothing.
const STARVED: f64 = 64.0;

/// A smear this many times the objective's whole range comes from overestimation, as in the logarithm of a
/// sum of exponentials. It would pick one variable for ever, so the widths decide among such smears.
const OVERESTIMATED: f64 = 30.0;

/// Rule C of Csendes and Ratz (1997), for the boxes that have no merits yet: a variable's merit is
/// its width times the magnitude of its derivative.
pub struct SmearMerits;

impl Step for SmearMerits {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (_, lagrangian) = work.slopes(batch);
        for ((merit, x), slope) in
            batch.merit.iter_mut().zip(&batch.bounds).zip(&lagrangian.gradient)
        {
            for (lane, merit) in merit.iter_mut().enumerate() {
                *merit = if batch.rated >> lane & 1 == 0 { smear(x, slope, lane) } else { *merit };
            }
        }
        let mut most = [0f64; LANES];
        batch
            .merit
            .iter()
            .for_each(|merit| most = std::array::from_fn(|k| Pack::max(merit[k], most[k])));
        let spread = |lane: usize| batch.value.hi[lane] - batch.value.lo[lane];
        let useless =
            mask(|lane| most[lane] > OVERESTIMATED * spread(lane)) & batch.alive & !batch.rated;
        for lane in lanes(useless) {
            let limit = (batch.value.hi[lane] - batch.value.lo[lane]).max(f64::MIN_POSITIVE.sqrt());
            for ((merit, x), domain) in
                batch.merit.iter_mut().zip(&batch.bounds).zip(&work.instance.domains)
            {
                merit[lane] = merit[lane].min(limit) * domain.relative_width(x.get(lane));
            }
        }
    }
}

/// The lanes in which the smear is finite.
#[inline]
pub fn finite_smear(gradient: &[Lanes], batch: &Batch) -> u8 {
    let mut total = [0.0; LANES];
    for (x, slope) in batch.bounds.iter().zip(gradient) {
        for (lane, total) in total.iter_mut().enumerate() {
            *total += smear(x, slope, lane);
        }
    }
    mask(|lane| total[lane].is_finite())
}

/// SIR-widths on the objective and on each undecided constraint, for the boxes on which the
/// gradient says too little: it is infinite, or the box has a jump or an undecided constraint.
#[derive(Debug, Default)]
pub struct SourceMerits {
    roots: Vec<(u32, Side)>,
    open: Vec<u8>,
    sources: Vec<[[Option<u32>; 2]; LANES]>,
}

impl Step for SourceMerits {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let instance = work.instance;
        let (status, lagrangian) = work.slopes(batch);
        let feasible = if instance.is_led_by_constraints() { lagrangian.feasible } else { u8::MAX };
        let by_slope = status.continuous & feasible & finite_smear(&lagrangian.gradient, batch);
        batch.cut_at.fill([f64::NAN; LANES]);
        batch.rated = batch.alive & !by_slope;
        if batch.rated != 0 {
            self.rate(work.instance, work.borrow_ranges(batch), batch);
        }
    }
}

impl SourceMerits {
    fn rate(&mut self, instance: &Instance, evaluator: &mut Evaluator, batch: &mut Batch) {
        let wanted = batch.rated;
        self.roots.clear();
        self.roots.push((instance.tape.objective() as u32, Side::Lower));
        self.roots.extend(instance.rows.iter().map(|row| {
            (row.slot as u32, if row.allowed.hi().is_finite() { Side::Upper } else { Side::Lower })
        }));
        self.open.clear();
        for (domain, x) in instance.domains.iter().zip(&batch.bounds) {
            self.open.push(
                lanes(wanted)
                    .fold(0, |open, lane| open | u8::from(can_cut(domain, x.get(lane))) << lane),
            );
        }
        evaluator.sources(Sir::Widths, &self.roots, &self.open, &mut self.sources);
        for lane in lanes(wanted) {
            let width = |i: usize| instance.domains[i].relative_width(batch.bounds[i].get(lane));
            batch.merit.iter_mut().for_each(|merit| merit[lane] = 0.0);
            let undecided = instance
                .rows
                .iter()
                .map(|row| !row.holds_on(evaluator.values()[row.slot].get(lane)));
            let (mut votes, mut chosen) = (0.0f64, 0.0f64);
            for (sources, _) in
                self.sources.iter().zip([true].into_iter().chain(undecided)).filter(|pair| pair.1)
            {
                for (source, weight) in sources[lane].into_iter().zip([1.0, SECOND_SOURCE]) {
                    let Some(i) = source.map(|i| i as usize) else { continue };
                    batch.merit[i][lane] += weight;
                    if batch.merit[i][lane] > votes {
                        (votes, chosen) = (batch.merit[i][lane], width(i));
                    }
                }
            }
            let scale = if votes > 0.0 { votes / (STARVED * chosen) } else { 1.0 };
            for (i, merit) in
                batch.merit.iter_mut().enumerate().filter(|(i, _)| instance.is_used(*i))
            {
                merit[lane] = merit[lane].max(scale * width(i)).clamp(f64::MIN_POSITIVE, f64::MAX);
            }
        }
    }
}

#[inline]
fn smear(x: &Lanes, slope: &Lanes, lane: usize) -> f64 {
    let (width, size) = (x.hi[lane] - x.lo[lane], slope.hi[lane].max(-slope.lo[lane]));
    if (width > 0.0) & (size > 0.0) { (width * size).max(f64::MIN_POSITIVE) } else { 0.0 }
}
