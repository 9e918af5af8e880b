//! Bounds from a polyhedral outer approximation (Tawarmalani and Sahinidis 2005).
//!
//! [`Lifted`] gives each nonlinear node a column, [`cuts`] ties the columns together on one box,
//! [`Simplex`] solves the LP in floating point, and [`Certificate`] turns its multipliers into a
//! proved bound. The same LP then narrows the variables, and says which to split.

mod ancestry;
mod blame;
mod branching;
mod curve;
mod cuts;
mod lift;
mod logarithms;
mod planes;
mod probing;
mod proposals;
mod push;
mod quadratics;
mod switches;
mod tangents;

use ipopt_interval::Interval;
use ipopt_interval::lanes::Lanes;
use ipopt_lp::{Certificate, Side, Simplex};

use crate::dispatch::in_form;
use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::pace::Pace;
use crate::terms::has_guards;
use ancestry::{Ancestor, Ancestry, Key};
use branching::Gains;
use lift::{Lifted, Meaning, Term};
use planes::Planes;

/// The most columns for a dense inverse, without and with integers. It pivots faster than sparse factors do,
/// but starts anew on each box.
const MOST_DENSE: [usize; 2] = [100, 30];
/// A model with more columns gets no relaxation. Without constraints or integers to justify it, the boxes
/// that it saves are cheaper. With them, one solve would take minutes.
const MOST_COLUMNS: [usize; 2] = [500, 50_000];
/// The pivots of a sparse solve between looks at the clock, and the most such stretches.
const PIVOTS_PER_POLL: usize = 100;
const POLLS_PER_COLUMN: f64 = 0.1;

/// The LP stops `OVERSHOOT` tolerances past the cutoff, and its safe bound is refined if it is more
/// than `CERTIFICATE_LOSS` tolerances lower. Larger values save work, and fail to drop more boxes.
const OVERSHOOT: f64 = 0.1;
const CERTIFICATE_LOSS: f64 = 0.05;

/// The most boxes to skip after a failed attempt to bound the variables that have no bounds.
const LONGEST_FREE_PAUSE: f32 = 1000.0;

/// Rounding can leave the dual method with multipliers of the wrong sign, which every later box would inherit.
/// Primal pivots mend that, up to so often, if the safe bound is this share of the gap below the LP's value.
const MOST_MENDS: usize = 2;
const ASTRAY: f64 = 0.1;

/// Relative errors below this leave a local search little to repair.
const NEARLY: f64 = 1e-4;

pub struct Relaxation<'i> {
    instance: &'i Instance<'i>,
    lifted: Lifted,
    lp: Simplex,
    certificate: Certificate,
    /// The lines at the incumbent, and its value.
    hint: (Vec<f64>, f64),
    /// For each column at the LP's solution: its distance from its term's value, and the total
    /// multiplier of its rows, which is the rate at which that error lowers the bound.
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
    planes: Planes,
    /// What only a sparse LP uses: the integers, their gains, the bases of earlier boxes, the one of this
    /// box, and the count of dives.
    integers: Vec<usize>,
    gains: Gains,
    ancestry: Ancestry,
    /// Whether a cut still holds on the parts of the box that it was found for.
    cuts_last: bool,
    latest: Option<Ancestor>,
    dives: usize,
    /// The fractional integer to split, with its value, if a sparse LP has chosen one.
    pub branch: Option<(usize, f64)>,
    /// The box, as narrowed.
    pub bounds: Vec<Interval>,
    /// The variables at the LP's solution.
    pub solution: Vec<f64>,
    /// What splitting each variable promises.
    pub merit: Vec<f64>,
}

impl<'i> Relaxation<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Option<Self> {
        let is_needed =
            instance.is_led_by_constraints() || instance.domains.iter().any(|it| it.integer);
        let (mut lifted, lines) = Lifted::new(instance, MOST_COLUMNS[usize::from(is_needed)])?;
        let (dimension, columns) = (instance.dimension(), lines.columns);
        let mut branching: Vec<_> = instance.domains.iter().map(|domain| domain.integer).collect();
        for &line in lifted.terms.iter().flat_map(|term| term.lines()) {
            lines.for_each(line as usize, |column, _| {
                branching.get_mut(column).into_iter().for_each(|read| *read = true)
            });
        }
        let hint = (vec![f64::NAN; lines.len()], f64::INFINITY);
        let integers = Vec::from_iter((0..dimension).filter(|&i| instance.domains[i].integer));
        let lp = Simplex::new(
            lines,
            columns > instance.settings.threshold(MOST_DENSE[usize::from(!integers.is_empty())]),
        );
        let cuts_last = !has_guards(&instance.tape);
        if lp.is_sparse() && cuts_last {
            switches::find(instance, &mut lifted);
        }
        Some(Self {
            instance,
            lifted,
            certificate: Certificate::new(&lp.rows),
            planes: Planes::new(instance, lp.rows.lines.len(), cuts_last),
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
            integers,
            gains: Gains::new(dimension),
            ancestry: Ancestry::default(),
            cuts_last,
            latest: None,
            dives: 0,
            branch: None,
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
        let mut variables = self.instance.domains.iter().zip(&self.solution);
        let mut columns = self.errors.iter().zip(&self.lp.values);
        variables.all(|(domain, x)| (domain.nearest(*x) - x).abs() < NEARLY)
            && columns.all(|(error, value)| error.abs() <= NEARLY * (1.0 + value.abs()))
    }

    pub fn is_sparse(&self) -> bool {
        self.lp.is_sparse()
    }

    pub fn has_integers(&self) -> bool {
        !self.integers.is_empty()
    }

    /// Whether the last box's LP ended at a feasible vertex of a sparse program.
    pub fn can_dive(&self) -> bool {
        self.latest.is_some()
    }

    /// Keeps the last box's basis for its children, which will come with this key.
    pub fn bequeath(&mut self, key: Key) {
        if let Some(latest) = self.latest.take().filter(|_| self.cuts_last) {
            self.ancestry.keep(key, Ancestor { branch: self.branch, ..latest });
        }
    }

    /// The work done so far, in pivots.
    pub fn pivots(&self) -> u64 {
        self.lp.pivots
    }

    /// A lower bound on the objective over the points of one box that matter; +∞ if there are none.
    /// `ranges` encloses every node on those points. With `push`, each variable is also minimized
    /// and maximized. `key` is the bound and the depth with which the box was made.
    pub fn bound(
        &mut self,
        ranges: &[Lanes],
        lane: usize,
        key: Key,
        best: &Incumbent,
        push: bool,
    ) -> f64 {
        if best.value < self.hint.1 {
            self.hint.0[..best.point.len()].copy_from_slice(&best.point);
            self.lifted.evaluate(&self.lp.rows.lines, &mut self.hint.0);
            self.hint.1 = best.value;
        }
        let (node, cutoff) =
            (|slot: usize| ranges[slot].get(lane), best.cutoff(self.instance.settings));
        if key.1 == 0 {
            self.planes.root = Some((0..self.bounds.len()).map(node).collect());
        }
        self.provide_planes(node, cutoff);
        self.enclose(node, self.planes.hold_on(node));
        let is_unbounded = |k: usize| self.lp.rows.range(k as u32).mag().is_infinite();
        if (0..self.bounds.len()).any(is_unbounded) && self.free_pace.is_due() {
            let found = self.bound_free_columns();
            self.free_pace.note(found, LONGEST_FREE_PAUSE);
        }
        let (form, this) = (self.instance.settings.form, self);
        in_form!(form, |this: &mut Relaxation<'_>, key: Key, cutoff: f64, push: bool| -> f64 {
            this.solve(key, cutoff, push)
        })
    }

    /// Gives the LP the ranges of the nodes on a box, and the first cuts.
    fn enclose(&mut self, node: impl Fn(usize) -> Interval, has_planes: bool) {
        self.lp.rows.reset(|line| match self.lifted.meanings[line] {
            Meaning::Plane if !has_planes => Interval::ENTIRE,
            _ => self.lifted.range(line, &node),
        });
        for term in &self.lifted.terms {
            cuts::envelop(&mut self.lp.rows, term, self.hint.0[term.lines()[0] as usize]);
        }
    }

    /// The dual simplex method, with looks at the clock if the program is large.
    #[inline(always)]
    fn restore(&mut self, enough: f64) -> Result<(), Side> {
        let polls = if self.lp.is_sparse() {
            10 + (POLLS_PER_COLUMN * self.merit.len() as f64) as usize
        } else {
            1
        };
        self.lp.pivot_limit = if self.lp.is_sparse() { PIVOTS_PER_POLL } else { usize::MAX };
        let mut outcome = Ok(());
        for _ in 0..polls {
            let before = self.lp.pivots;
            outcome = self.lp.restore(self.lifted.objective, enough);
            if outcome.is_err()
                || self.lp.pivots - before < (PIVOTS_PER_POLL / 2) as u64
                || self.instance.out_of_time()
            {
                break;
            }
        }
        self.lp.pivot_limit = usize::MAX;
        outcome
    }

    fn read_solution(&mut self) {
        for (k, at) in self.solution.iter_mut().enumerate() {
            let (value, side) = (self.lp.values[k], self.lp.rows.range(k as u32));
            *at = if value.is_finite() { value.max(side.lo()).min(side.hi()) } else { side.mid() };
        }
    }

    /// Solves the LP, and finds the safe bound and what follows from it.
    #[inline(always)]
    fn solve(&mut self, key: Key, cutoff: f64, push: bool) -> f64 {
        let objective = self.lifted.objective;
        let tolerance =
            self.instance.settings.tolerance(cutoff.min(self.lp.rows.range(objective).mig()));
        for (k, x) in self.bounds.iter_mut().enumerate() {
            *x = self.lp.rows.range(k as u32);
        }
        (self.branch, self.latest) = (None, None);
        let parent = self.lp.is_sparse().then(|| self.ancestry.find(key, &self.bounds)).flatten();
        if !parent.as_ref().is_some_and(|parent| self.lp.resume(objective, &parent.basis)) {
            self.lp.start(objective);
        }
        let (enough, mut mends) = (cutoff + OVERSHOOT * tolerance, 0);
        let gap = |value: f64| (cutoff - value).min(1.0 + value.abs()).max(tolerance);
        let mut violated = self.add_tangents(enough, gap);
        let lower = loop {
            if self.lp.is_sparse() {
                self.learn(parent.as_deref().filter(|_| mends == 0), violated.is_none(), enough);
            }
            let reached = self.lp.value(objective).min(enough) - CERTIFICATE_LOSS * tolerance;
            let hoped = if violated.is_some() { f64::NEG_INFINITY } else { reached };
            let lower = self.certificate.bound(&mut self.lp, objective, 1.0, hoped);
            let is_astray =
                self.lp.is_sparse() && lower.is_finite() && hoped - lower > ASTRAY * gap(hoped);
            if !is_astray || mends == MOST_MENDS {
                break lower;
            }
            (self.latest, mends) = (None, mends + 1);
            violated = self.restore(f64::INFINITY).err();
            if violated.is_none() {
                self.lp.descend(objective);
                violated = self.add_tangents(enough, gap);
            }
        };
        let feasible = violated.is_none() && self.lp.value(objective) <= enough;
        if lower > cutoff {
            return lower;
        }
        let room = (cutoff - lower).next_up();
        self.read_solution();
        for (k, x) in self.bounds.iter_mut().enumerate().filter(|_| room.is_finite()) {
            *x = self.certificate.within(&self.lp.rows, k, room);
        }
        if violated.is_some_and(|violated| self.certificate.refutes(&mut self.lp, violated)) {
            return f64::INFINITY;
        }
        self.assign_blame();
        let is_empty = feasible
            && (self.lp.is_sparse() && !self.choose_integer(cutoff, enough)
                || push && self.branch.is_none() && !self.push_bounds());
        if is_empty { f64::INFINITY } else { lower }
    }

    /// Notes what the split of the parent has gained, and the basis for this box's children.
    fn learn(&mut self, parent: Option<&Ancestor>, is_feasible: bool, enough: f64) {
        let (objective, value) = (self.lifted.objective, self.lp.value(self.lifted.objective));
        if let Some((Some(at), before)) = parent.map(|it| (it.branch, it.value))
            && !self.bounds[at.0].contains(at.1)
        {
            self.gains.learn(at, self.bounds[at.0].lo() > at.1, value - before);
        }
        if is_feasible {
            self.lp.aim_at(objective, false);
        }
        if is_feasible && value <= enough {
            let sides = (0..)
                .zip(&self.bounds)
                .filter(|&(i, side)| *side != self.instance.domains[i as usize].outer);
            let sides = sides.map(|(i, &side)| (i, side)).collect();
            self.latest = Some(Ancestor { basis: self.lp.basis(), sides, value, branch: None });
        }
    }
}
