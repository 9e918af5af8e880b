//! Bounds a sum of squares by its [residual vector](crate::fit), and splits only the variables that enter
//! it nonlinearly.

use ipopt_interval::lanes::{LANES, Lanes};

use crate::batch::{Batch, lanes, mask};
use crate::fit::{Bounder, Separable, Streams, Verdict, starts};
use crate::improve::probe;
use crate::instance::Instance;
use crate::pace::Pace;
use crate::point::middle;
use crate::precise::Expansion;
use crate::propagate::narrow;
use crate::step::{Step, Workspace};

/// It starts once the batches times the tape's nodes reach this. Easy problems end before then.
const HEAD_START: usize = 10_000;
/// A variable gets its turn once it is this many times wider than the one that is most to blame: certain
/// convergence against cuts that gain nothing.
const STARVED: f64 = 1e4;

/// One batch in so many is also fitted at sample points: good starts against their cost.
const BATCHES_PER_SAMPLE: usize = 16;
/// The most batches for which the numerators are passed over while they drop no box.
const LONGEST_PAUSE: f32 = 8.0;

#[derive(Default)]
pub struct LeastSquares {
    swept: usize,
    /// Made at first use, if the objective is such a sum.
    bounder: Option<Option<Box<Bounder>>>,
    /// For the residuals' numerators.
    cleared: Option<Box<Bounder>>,
    cleared_pace: Pace,
    batches: usize,
    /// The best of the samples since the last local search, with its value.
    start: Option<(f64, Vec<f64>)>,
}

impl Step for LeastSquares {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let instance = work.instance;
        self.swept = self.swept.saturating_add(instance.tape.size());
        if matches!(self.bounder, Some(None)) || work.is_root || batch.cut_off(work.cutoff()) == 0 {
            return;
        }
        // A box that is finished, or that runs off to infinity, gets no second chance.
        let is_urgent =
            || batch.resolved != 0 || instance.domains.iter().any(|it| !it.outer.is_bounded());
        if self.bounder.is_none()
            && self.swept < instance.settings.threshold(HEAD_START)
            && !is_urgent()
        {
            return;
        }
        let made = self.bounder.get_or_insert_with(|| {
            let bounder =
                |fit, streams| Box::new(Bounder::new(fit, streams, instance.settings.form));
            if let Some((fit, streams)) = Streams::of(instance) {
                return Some(bounder(fit, Some(streams)));
            }
            let fit = Separable::of(instance)?;
            self.cleared = fit.cleared(instance).map(|fit| bounder(fit, None));
            Some(bounder(fit, None))
        });
        let Some(bounder) = made else { return };
        let is_linear =
            bounder.fit.nonlinear.is_empty() && instance.rows.is_empty() && bounder.is_laid_out();
        if is_linear
            && bounder.anchor.as_ref().is_none_or(|anchor| anchor.0 != work.incumbent.point)
        {
            let point = work.incumbent.point.clone();
            bounder.anchor = anchor(&bounder.fit, point, work);
        }
        if let Some(cleared) = &mut self.cleared
            && self.cleared_pace.is_due()
        {
            let before = batch.alive;
            contract(cleared, batch, work);
            self.cleared_pace.note(batch.alive != before, LONGEST_PAUSE);
            if batch.alive == 0 {
                return;
            }
        }
        bounder.expect(&work.incumbent.point);
        let verdict = contract(bounder, batch, work);
        let Some(best) =
            lanes(batch.alive).min_by(|&a, &b| verdict.lower[a].total_cmp(&verdict.lower[b]))
        else {
            return;
        };
        let point = verdict.point.iter().map(|x| x[best]);
        if is_linear {
            anchor(&bounder.fit, point.collect(), work);
        } else {
            try_points(&verdict, batch, work);
            self.batches += 1;
            if self.batches % BATCHES_PER_SAMPLE == 1 {
                let turn = self.batches / BATCHES_PER_SAMPLE;
                sample(bounder, batch, work, turn, &mut self.start);
            }
            if work.improver.is_due() {
                let start = self.start.take().map_or_else(|| point.collect(), |it| it.1);
                work.improver.descend(start, work.incumbent);
            }
        }
        if instance.rows.is_empty() && !is_linear {
            rate(instance, &bounder.fit, &verdict, batch);
            // Condensed rows have no second-order bound of their own.
            if bounder.is_laid_out() {
                work.pass_over_whole_sweeps();
            }
        }
    }
}

fn contract(bounder: &mut Bounder, batch: &mut Batch, work: &Workspace) -> Verdict {
    let (instance, wanted, cutoff) = (work.instance, batch.alive, work.cutoff());
    let verdict = bounder.bound(&batch.bounds, wanted, cutoff);
    batch.raise(wanted, &verdict.lower, cutoff);
    batch.alive &= !mask(|lane| verdict.lower[lane] == f64::INFINITY);
    for (i, bounds) in verdict.bounds.iter().enumerate() {
        narrow(instance, batch, i, bounds);
    }
    verdict
}

/// A linear fit may be so ill-conditioned that doubles lose the tolerance in the residuals themselves. This
/// evaluates them in extended precision, and offers the point.
fn anchor(
    fit: &Separable,
    mut point: Vec<f64>,
    work: &mut Workspace,
) -> Option<(Vec<f64>, Vec<crate::Interval>)> {
    let (instance, mut values) = (work.instance, Expansion::default());
    point.iter_mut().zip(&instance.domains).for_each(|(x, domain)| *x = domain.nearest(*x));
    (!point.is_empty() && point.iter().all(|x| x.is_finite())).then_some(())?;
    values.at_point(&instance.tape, &point);
    values.is_defined.then_some(())?;
    work.incumbent.offer(values.range(instance.tape.objective()).hi(), point.iter().copied());
    Some((point, fit.residuals.iter().map(|&slot| values.range(slot)).collect()))
}

/// On a wide box the linearized fit is far off. With the nonlinear variables fixed, it is exact.
fn sample(
    bounder: &mut Bounder,
    batch: &Batch,
    work: &mut Workspace,
    turn: usize,
    start: &mut Option<(f64, Vec<f64>)>,
) {
    let (instance, mut centres) = (work.instance, batch.bounds.clone());
    for &i in &bounder.fit.linear {
        centres[i] = Lanes::splat(instance.domains[i].outer);
    }
    for lane in 0..LANES {
        let (nonlinear, best) = (&bounder.fit.nonlinear, &work.incumbent.point);
        let centre = |i: usize| middle(&instance.domains[i], batch.bounds[i].get(lane));
        for (&i, x) in
            nonlinear.iter().zip(starts::nth(turn * LANES + lane, nonlinear, centre, best))
        {
            let x = if instance.domains[i].outer.contains(x) { x } else { centre(i) };
            centres[i].set(lane, x.into());
        }
    }
    let verdict = bounder.bound(&centres, batch.alive, f64::INFINITY);
    for lane in lanes(batch.alive) {
        let value = verdict.lower[lane];
        if value > bounder.fit.least.hi() && start.as_ref().is_none_or(|it| value < it.0) {
            *start = Some((value, verdict.point.iter().map(|x| x[lane]).collect()));
        }
    }
    try_points(&verdict, batch, work);
}

/// The linearized fits are better points than the boxes' centres.
fn try_points(verdict: &Verdict, batch: &Batch, work: &mut Workspace) {
    let (instance, before) = (work.instance, work.cutoff());
    let (evaluator, incumbent, improver) = work.scratch();
    evaluator.set_count(batch.count);
    probe(instance, evaluator, batch.alive, |i| verdict.point[i], incumbent);
    if incumbent.value < before {
        improver.polish(incumbent);
    }
}

fn rate(instance: &Instance, fit: &Separable, verdict: &Verdict, batch: &mut Batch) {
    for lane in lanes(batch.alive) {
        let width = |i: usize| instance.domains[i].relative_width(batch.bounds[i].get(lane));
        let merit = |i: usize| verdict.merit[i][lane];
        let top = fit.nonlinear.iter().copied().max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
        let Some(top) = top.filter(|&top| merit(top).is_normal()) else { continue };
        for &i in &fit.linear {
            batch.merit[i][lane] = batch.merit[i][lane].min(f64::MIN_POSITIVE);
        }
        for &i in fit.nonlinear.iter().filter(|&&i| instance.is_used(i)) {
            batch.merit[i][lane] = (merit(i) / merit(top)).max(width(i) / (STARVED * width(top)));
        }
    }
    batch.cut_at.fill([f64::NAN; LANES]);
}
