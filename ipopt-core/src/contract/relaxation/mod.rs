//! Bounds from a linear relaxation.
//!
//! [`Lifted`] gives each nonlinear node a column, [`cuts`] ties the columns together on one box,
//! [`Simplex`] solves the LP in floating point, and [`Certificate`] turns its multipliers into a
//! proved bound. The same LP then narrows the variables, and says which to split.

mod blame;
mod certificate;
mod curve;
mod cuts;
mod lift;
mod lines;
mod logarithms;
mod push;
mod rows;
mod simplex;
#[cfg(test)]
mod tests;

use ipopt_interval::Interval;
use ipopt_interval::lanes::Lanes;

use super::dispatch::in_form;
use super::pace::Pace;
use crate::improve::Incumbent;
use crate::instance::Instance;
use certificate::Certificate;
use lift::{Lifted, Term};
use simplex::Simplex;

/// Larger models go without: a dense pivot costs the square of this.
const MOST_COLUMNS: usize = 500;

/// Rounds of tangents on one box, at most.
const MOST_ROUNDS: usize = 24;

/// Tangents are added while they could close at least this share of the box's gap.
const WORTH_A_ROUND: f64 = 0.1;

/// A term whose error is this share of its range gets a tangent even if the bound does not lean on it.
const LARGE_ERROR: f64 = 1e-3;

/// So does one that costs the bound this share of what a round must gain.
const COSTLY_ERROR: f64 = 0.01;

/// An error below this share of a term's range is rounding, and no tangent removes it.
const LEAST_ERROR: f64 = 1e-9;

/// The LP stops this share of the tolerance past the cutoff, and its certificate may lose the
/// second share before it is corrected: fewer pivots and corrections against boxes just missed.
const OVERSHOOT: f64 = 0.1;
const CERTIFICATE_LOSS: f64 = 0.05;

/// The most boxes to pass over after a vain attempt to bound free variables.
const LONGEST_FREE_PAUSE: f32 = 1000.0;

/// Relative errors below this leave a local search little to repair.
const NEARLY: f64 = 1e-4;

pub struct Relaxation<'i> {
    instance: &'i Instance<'i>,
    lifted: Lifted,
    lp: Simplex,
    certificate: Certificate,
    /// The lines at the incumbent, and its value.
    hint: (Vec<f64>, f64),
    /// How far each column is from its term's value at the LP's solution, and how much the bound
    /// depends on it.
    errors: Vec<f64>,
    pulls: Vec<f64>,
    /// The terms that get a tangent in this round.
    separable: Vec<Term>,
    /// Whether a nonlinear term reads each variable, or it is an integer.
    branching: Vec<bool>,
    /// The hull of the LP's vertices seen on this box.
    seen: Vec<[f64; 2]>,
    /// For pushing each variable, and the order in which that is done.
    paces: Vec<Pace>,
    order: Vec<usize>,
    free_pace: Pace,
    /// The box, as narrowed.
    pub bounds: Vec<Interval>,
    /// The variables at the LP's solution.
    pub solution: Vec<f64>,
    /// What splitting each variable promises.
    pub merit: Vec<f64>,
}

impl<'i> Relaxation<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Option<Self> {
        let (lifted, lines) = Lifted::new(instance, MOST_COLUMNS)?;
        let (dimension, columns) = (instance.dimension(), lines.columns);
        let mut branching: Vec<_> = instance.domains.iter().map(|domain| domain.integer).collect();
        for &line in lifted.terms.iter().flat_map(|term| term.lines()) {
            lines.for_each(line as usize, |column, _| {
                branching.get_mut(column).into_iter().for_each(|read| *read = true)
            });
        }
        let hint = (vec![f64::NAN; lines.len()], f64::INFINITY);
        let lp = Simplex::new(lines);
        Some(Self {
            instance,
            lifted,
            certificate: Certificate::new(&lp.rows),
            lp,
            hint,
            errors: vec![0.0; columns],
            pulls: vec![0.0; columns],
            separable: Vec::new(),
            branching,
            seen: vec![[0.0; 2]; dimension],
            paces: vec![Pace::default(); dimension],
            order: Vec::new(),
            free_pace: Pace::default(),
            bounds: vec![Interval::ENTIRE; dimension],
            solution: vec![0.0; dimension],
            merit: vec![0.0; columns],
        })
    }

    /// Whether narrowing a variable tightens the relaxation.
    pub fn branches_on(&self, variable: usize) -> bool {
        self.branching[variable]
    }

    /// Whether the last solution nearly meets every term, and so may be near a feasible point.
    pub fn is_exact(&self) -> bool {
        let whole = self
            .instance
            .domains
            .iter()
            .zip(&self.solution)
            .all(|(domain, x)| (domain.nearest(*x) - x).abs() < NEARLY);
        whole
            && self
                .errors
                .iter()
                .zip(&self.lp.values)
                .all(|(error, value)| error.abs() <= NEARLY * (1.0 + value.abs()))
    }

    /// The work done so far, in pivots.
    pub fn pivots(&self) -> u64 {
        self.lp.pivots
    }

    /// A lower bound on the objective over the points of one box that matter; +∞ if there are none.
    /// `ranges` encloses every node on those points. With `push`, each variable is also minimized
    /// and maximized.
    pub fn bound(
        &mut self,
        ranges: &[Lanes],
        lane: usize,
        incumbent: &Incumbent,
        push: bool,
    ) -> f64 {
        if incumbent.value < self.hint.1 {
            self.hint.0[..incumbent.point.len()].copy_from_slice(&incumbent.point);
            self.lifted.evaluate(&self.lp.rows.lines, &mut self.hint.0);
            self.hint.1 = incumbent.value;
        }
        self.lp.rows.reset(|line| self.lifted.meanings[line].range(|slot| ranges[slot].get(lane)));
        for term in &self.lifted.terms {
            cuts::envelop(&mut self.lp.rows, term, self.hint.0[term.lines()[0] as usize]);
        }
        let is_unbounded = |k: usize| self.lp.rows.range(k as u32).mag().is_infinite();
        if (0..self.bounds.len()).any(is_unbounded) && self.free_pace.is_due() {
            let found = self.bound_free_columns();
            self.free_pace.note(found, LONGEST_FREE_PAUSE);
        }
        let cutoff = incumbent.cutoff(self.instance.settings);
        let (form, this) = (self.instance.settings.form, self);
        in_form!(form, |this: &mut Relaxation<'_>, cutoff: f64, push: bool| -> f64 {
            this.solve(cutoff, push)
        })
    }

    #[inline(always)]
    fn solve(&mut self, cutoff: f64, push: bool) -> f64 {
        let objective = self.lifted.objective;
        let tolerance =
            self.instance.settings.tolerance(cutoff.min(self.lp.rows.range(objective).mig()));
        for (k, x) in self.bounds.iter_mut().enumerate() {
            *x = self.lp.rows.range(k as u32);
        }
        self.lp.start(objective);
        let (enough, mut violated) = (cutoff + OVERSHOOT * tolerance, None);
        for round in 1..=MOST_ROUNDS {
            violated = self.lp.restore(objective, enough).err();
            let value = self.lp.value(objective);
            if value > enough {
                break;
            }
            self.measure_errors();
            let gap = (cutoff - value).min(1.0 + value.abs()).max(tolerance);
            if violated.is_some()
                || round == MOST_ROUNDS
                || self.instance.out_of_time()
                || !self.separate(WORTH_A_ROUND * gap)
            {
                break;
            }
        }
        let hoped = if violated.is_some() {
            f64::NEG_INFINITY
        } else {
            self.lp.value(objective).min(enough) - CERTIFICATE_LOSS * tolerance
        };
        let lower = self.certificate.bound(&mut self.lp, objective, 1.0, hoped);
        let feasible = violated.is_none() && self.lp.value(objective) <= enough;
        if lower > cutoff {
            return lower;
        }
        let room = (cutoff - lower).next_up();
        for (k, (x, at)) in self.bounds.iter_mut().zip(&mut self.solution).enumerate() {
            *at = if self.lp.values[k].is_finite() {
                self.lp.values[k].max(x.lo()).min(x.hi())
            } else {
                x.mid()
            };
            if room.is_finite() {
                *x = self.certificate.within(&self.lp.rows, k, room);
            }
        }
        if violated.is_some_and(|violated| self.certificate.refutes(&mut self.lp, violated)) {
            return f64::INFINITY;
        }
        self.assign_blame();
        if push && feasible && !self.push_bounds() { f64::INFINITY } else { lower }
    }

    #[inline(always)]
    fn measure_errors(&mut self) {
        let lp = &self.lp;
        self.pulls.fill(0.0);
        for (side, multiplier) in lp.multipliers() {
            let pull = (multiplier * side.weight).abs();
            if let Some(cut) = lp.rows.cut(side.row) {
                self.pulls[cut.owner as usize] +=
                    pull * cut.weights[usize::from(cut.lines[0] != cut.owner)].abs();
            } else if let Some(total) = self.pulls.get_mut(side.row as usize) {
                *total += pull;
            }
        }
        for term in &self.lifted.terms {
            let error = lp.value(term.column) - term.value(&lp.values);
            self.errors[term.column as usize] =
                if error.is_finite() { error } else { lp.rows.scale[term.column as usize] };
        }
    }

    /// Adds tangents at the LP's solution, if they promise at least `gain` together.
    #[inline(always)]
    fn separate(&mut self, gain: f64) -> bool {
        let Self { lifted, lp, errors, pulls, separable, .. } = self;
        let cost = |term: &Term| errors[term.column as usize].abs() * pulls[term.column as usize];
        separable.clear();
        separable.extend(lifted.terms.iter().filter(|term| {
            let (error, scale) =
                (errors[term.column as usize], lp.rows.scale[term.column as usize]);
            let matters = cost(term) > COSTLY_ERROR * gain || error.abs() > LARGE_ERROR * scale;
            matters
                && error.abs() > LEAST_ERROR * scale
                && cuts::is_separable(&lp.rows, term, error)
        }));
        let worthwhile = separable.iter().map(cost).sum::<f64>() >= gain;
        if worthwhile {
            separable.iter().for_each(|term| {
                cuts::separate(&mut lp.rows, term, errors[term.column as usize], &lp.values)
            });
        }
        worthwhile
    }
}
