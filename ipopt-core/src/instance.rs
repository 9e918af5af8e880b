//! A problem as the search sees it: one tape to minimize, with its domain and settings.

use std::time::{Duration, Instant};

use ipopt_interval::Interval;
use ipopt_interval::lanes::Evaluator;
use ipopt_interval::program::{Relation, Tape, Variable};

use crate::Settings;

/// The values that a variable may take.
///
/// An exact bound such as 0.1 need not be a double. Boxes reach out to `outer`, so that they lose
/// no feasible point. Incumbents stay within `inner`, so that they are feasible.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    pub outer: Interval,
    /// The least and the greatest double proved to be within the bounds. They are reversed where
    /// there is none, as in [0.1, 0.1].
    pub inner: [f64; 2],
    pub integer: bool,
}

/// Bounds wider than this many times a variable's magnitude say nothing about its scale.
const WIDEST_SCALE: f64 = 1e3;

impl Domain {
    pub fn new(variable: &Variable) -> Self {
        let (lower, upper) = match variable.integer {
            true => (variable.lower.map(f64::ceil), variable.upper.map(f64::floor)),
            false => (variable.lower, variable.upper),
        };
        Self {
            outer: Interval::new(lower[0], upper[1]),
            inner: [lower[1], upper[0]],
            integer: variable.integer,
        }
    }

    /// Rounds a side inward for an integer, and widens it just enough to reach `inner`.
    #[inline(always)]
    pub fn fit(&self, lo: f64, hi: f64) -> (f64, f64) {
        let [least, most] = self.inner;
        let (lo, hi) = if self.integer { (lo.ceil(), hi.floor()) } else { (lo, hi) };
        (if lo < most { lo } else { most }, if hi > least { hi } else { least })
    }

    /// The allowed double nearest to `x`, which is finite.
    #[inline(always)]
    pub fn nearest(&self, x: f64) -> f64 {
        let x = if self.integer { x.round_ties_even() } else { x };
        let [least, most] = self.inner;
        let x = if x > least { x } else { least };
        if x < most { x } else { most }
    }

    /// The width of `x` on a scale that compares between variables: at most 1, and never 0.
    pub fn relative_width(&self, x: Interval) -> f64 {
        let scale = self.outer.width().min(WIDEST_SCALE * x.mig().max(1.0));
        (x.width() / scale).min(1.0).max(f64::MIN_POSITIVE.sqrt())
    }

    /// An interval that holds a value within the exact bounds, given a result of `nearest`.
    pub fn witness(&self, x: f64) -> Interval {
        if self.inner[0] <= self.inner[1] { Interval::point(x) } else { self.outer }
    }

    /// The part of `old` within `new`, fitted.
    pub fn narrowed(&self, old: Interval, new: Interval) -> Interval {
        let common = old.intersect(new);
        let (lo, hi) = self.fit(common.lo(), common.hi());
        if common.is_empty() { common } else { Interval::new(lo, hi) }
    }
}

/// A constraint: the value of a node must lie in `allowed`.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub slot: usize,
    pub allowed: Interval,
}

impl Row {
    /// Whether it holds wherever its node lies in `range`.
    pub fn holds_on(&self, range: Interval) -> bool {
        range.lo() >= self.allowed.lo() && range.hi() <= self.allowed.hi()
    }

    /// By how much it may be violated where its node lies in `range`; 0 if it holds there.
    pub fn violation(&self, range: Interval) -> f64 {
        let beyond = |limit: f64, end: f64| if end > limit { end } else { 0.0 };
        beyond(self.allowed.hi(), range.hi()) + beyond(-self.allowed.lo(), -range.lo())
    }

    /// The multiplier, or 0 if it is not finite or points at a side that the row does not have.
    pub fn usable(&self, multiplier: f64) -> f64 {
        let side = if multiplier > 0.0 { self.allowed.hi() } else { self.allowed.lo() };
        if side.is_finite() && multiplier.is_finite() { multiplier } else { 0.0 }
    }

    pub fn is_equality(&self) -> bool {
        self.allowed.lo().is_finite() && self.allowed.hi().is_finite()
    }
}

/// What stays fixed during a search. Threads share it.
#[derive(Debug)]
pub struct Instance<'s> {
    pub tape: Tape,
    pub domains: Vec<Domain>,
    pub rows: Vec<Row>,
    pub settings: &'s Settings,
    pub started: Instant,
}

impl<'s> Instance<'s> {
    pub fn new(
        tape: Tape,
        variables: &[Variable],
        settings: &'s Settings,
        started: Instant,
    ) -> Self {
        let rows = tape.constraints().iter().map(|constraint| Row {
            slot: constraint.slot as usize,
            allowed: match constraint.relation {
                Relation::AtMost => Interval::new(f64::NEG_INFINITY, 0.0),
                Relation::AtLeast => Interval::new(0.0, f64::INFINITY),
                Relation::Equal => Interval::new(-settings.eq_tol, settings.eq_tol),
            },
        });
        Self {
            rows: rows.collect(),
            domains: variables.iter().map(Domain::new).collect(),
            tape,
            settings,
            started,
        }
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.domains.len()
    }

    /// Whether anything reads each variable.
    pub fn used_variables(&self) -> Vec<bool> {
        let mut used = vec![false; self.dimension()];
        let operands =
            self.tape.nodes().iter().flat_map(|node| node.operands()).map(|&slot| slot as usize);
        for slot in
            operands.chain(self.rows.iter().map(|row| row.slot)).chain([self.tape.objective()])
        {
            if let Some(used) = used.get_mut(slot) {
                *used = true;
            }
        }
        used
    }

    /// Whether the solve must stop: its time is up, a signal came, or the progress callback said
    /// so. Whatever may take more than a few milliseconds polls this.
    pub fn out_of_time(&self) -> bool {
        let timed = self.settings.time_limit.is_some() || self.settings.watch.is_some();
        self.settings.stop(if timed { self.started.elapsed() } else { Duration::ZERO }).is_some()
    }

    /// A new workspace for sweeps over the tape.
    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.tape, self.settings.form)
    }
}
