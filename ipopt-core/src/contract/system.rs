//! The step for finding every solution. It narrows the boxes of a square system by interval Newton,
//! marks those that need no more work, and rates the variables of the others for splitting.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::batch::{Batch, lanes};
use crate::derivatives::Jacobian;
use crate::dispatch::in_form;
use crate::instance::Instance;
use crate::pace::shrinkage;
use crate::point::is_vast;
use crate::step::{Step, Workspace};
use crate::verify::{HansenSengupta, Roots};

/// Newton's step is repeated up to so often, while the sides lose this share on average.
const ROUNDS: usize = 12;
const WORTH_A_ROUND: f64 = 0.3;

/// A side is not cut below this share of its variable's scale: close solutions told apart, against
/// the boxes around a singular one.
const FINEST: f64 = 1e-11;

/// Rounding limits a box whose width is less than this many times what rounding alone causes.
const NOISY: f64 = 4.0;

/// Where a side is cut. Solutions often lie at its middle, and would then be in both parts.
const CUT_AT: f64 = 0.4813;

/// What a variable's relative width adds to its merit, so that each gets its turn.
const WIDTH_MERIT: f64 = 0.01;

pub struct System<'i> {
    instance: &'i Instance<'i>,
    is_square: bool,
    jacobian: Jacobian<'i>,
    newton: HansenSengupta,
}

impl Step for System<'_> {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let mut wanted = batch.alive & !batch.resolved;
        for _ in 0..ROUNDS {
            if wanted == 0 {
                break;
            }
            self.jacobian.enclose(work.scratch().0, &batch.bounds, batch.count);
            batch.alive &= !self.jacobian.findings.empty;
            let mut again = 0;
            for lane in lanes(wanted & batch.alive) {
                let gain =
                    if self.is_square { self.narrow(batch, lane) } else { self.pave(batch, lane) };
                again |= u8::from(gain > WORTH_A_ROUND) << lane;
                if batch.alive >> lane & 1 == 1 {
                    self.rate(batch, lane);
                }
            }
            wanted = if self.instance.out_of_time() { 0 } else { again & batch.alive };
        }
    }
}

impl<'i> System<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let (jacobian, newton) = (Jacobian::new(instance), HansenSengupta::default());
        Self { instance, is_square: instance.is_square(), jacobian, newton }
    }

    /// Takes one Newton step, and returns the share that the sides lost on average.
    fn narrow(&mut self, batch: &mut Batch, lane: usize) -> f64 {
        let (jacobian, newton) = (&self.jacobian, &mut self.newton);
        let roots = {
            let newton = &mut *newton;
            in_form!(self.instance.settings.form, |jacobian: &Jacobian<'_>,
                                                   newton: &mut HansenSengupta,
                                                   lane: usize|
             -> Option<Roots> {
                if jacobian.pose(lane, newton) { Some(newton.step()) } else { None }
            })
        };
        let has_others = roots.is_none() || jacobian.unknowns.len() < self.instance.rows.len();
        if roots == Some(Roots::None) || has_others && jacobian.excludes(lane) {
            batch.discard(lane);
        }
        if roots.is_none() || batch.alive >> lane & 1 == 0 {
            return 0.0;
        }
        let (mut gain, mut is_noise) = (0.0, true);
        for (k, (&i, &new)) in jacobian.unknowns.iter().zip(&newton.bounds).enumerate() {
            let old = batch.bounds[i].get(lane);
            let new = self.instance.domains[i].narrowed(old, new);
            gain += shrinkage(old, new) / jacobian.unknowns.len() as f64;
            is_noise &= newton.noise(k).is_some_and(|noise| new.width() <= NOISY * noise);
            batch.bounds[i].set(lane, new);
        }
        if is_noise && self.are_integers_fixed(batch, lane) {
            batch.resolved |= 1 << lane;
            return 0.0;
        }
        gain
    }

    /// Drops a box without solutions, and finishes one that has only solutions.
    fn pave(&self, batch: &mut Batch, lane: usize) -> f64 {
        if self.jacobian.excludes(lane) {
            batch.discard(lane);
        } else if self.jacobian.admits(lane, true) {
            batch.resolved |= 1 << lane;
        }
        // The objective is a constant, so the bound is free to order the boxes: breadth first.
        batch.value.lo[lane] = batch.value.lo[lane].max(batch.depth[lane].into());
        0.0
    }

    fn are_integers_fixed(&self, batch: &Batch, lane: usize) -> bool {
        self.instance
            .domains
            .iter()
            .zip(batch.lane(lane))
            .all(|(it, x)| !it.integer || x.is_point())
    }

    /// Each undecided row votes for its variables, by their shares of its smear (Trombettoni, Araya,
    /// Neveu and Chabert 2011). A box in which no cut could show anything is finished.
    fn rate(&self, batch: &mut Batch, lane: usize) {
        let (instance, jacobian) = (self.instance, &self.jacobian);
        let Batch { bounds, merit, cut_at, .. } = batch;
        let width = |i: usize| bounds[i].hi[lane] - bounds[i].lo[lane];
        merit.iter_mut().for_each(|merit: &mut [f64; LANES]| merit[lane] = 0.0);
        let is_continuous = jacobian.findings.continuous >> lane & 1 == 1;
        let mut is_noise = is_continuous;
        for (k, row) in instance.rows.iter().enumerate() {
            if !row.is_equality() && row.holds_on(jacobian.range(k, lane)) {
                continue;
            }
            let smear =
                |i: usize, slope: Interval| (slope.mag() * width(i)).max(0.0).min(f64::MAX.sqrt());
            let total: f64 = jacobian.row(k, lane).map(|(i, slope)| smear(i, slope)).sum();
            is_noise &= total <= NOISY * jacobian.at_centre[k].get(lane).width();
            for (i, slope) in jacobian.row(k, lane).filter(|_| total > 0.0 && is_continuous) {
                merit[i][lane] += smear(i, slope) / total;
            }
        }
        let mut is_finest = true;
        for (i, domain) in instance.domains.iter().enumerate() {
            let x = bounds[i].get(lane);
            let is_open =
                instance.is_used(i) && (domain.integer || width(i) > FINEST * domain.scale(x));
            let own =
                WIDTH_MERIT * if is_vast(x.lo(), x.hi()) { 1.0 } else { domain.relative_width(x) };
            merit[i][lane] = if is_open { merit[i][lane] + own } else { 0.0 };
            cut_at[i][lane] = x.lo() + CUT_AT * width(i);
            is_finest &= !is_open || x.is_point();
        }
        if is_finest || is_noise && self.are_integers_fixed(batch, lane) {
            batch.resolved |= 1 << lane;
        }
    }
}
