//! A problem as the search sees it: one tape to minimize, with its domain and settings.

mod domain;

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use ipopt_interval::Interval;
use ipopt_interval::lanes::Evaluator;
use ipopt_interval::program::{Relation, Tape, Variable};

use crate::Settings;
pub use domain::Domain;

/// The most variables for which a local search rounds the integers of a constrained problem by itself.
const MOST_FOR_LOCAL_DIVES: usize = 100;
/// From so many integer variables, without and with constraints, a relaxation drops far more boxes than
/// intervals do.
const MANY_INTEGERS: [usize; 2] = [30, 10];
/// A function is long if it has so many nodes, and so many for each variable and constraint.
const LONG: usize = 1000;
const NODES_PER_PART: usize = 100;
/// With so many nodes a sweep takes a millisecond.
const SLOW: usize = 100_000;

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

/// What a search has seen that may explain its result.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// The lowest box that was given up, with its bound.
    pub stuck: Option<(f64, Vec<Interval>)>,
    /// The width of the objective's range on the whole domain, if that is within the absolute tolerance.
    pub spread: Option<f64>,
}

/// What stays fixed during a search. Threads share it.
#[derive(Debug)]
pub struct Instance<'s> {
    pub tape: Tape,
    pub domains: Vec<Domain>,
    pub rows: Vec<Row>,
    pub settings: &'s Settings,
    pub started: Instant,
    /// Pairs of interchangeable variables that the search keeps in order, once it has begun anew to do so.
    pub orders: OnceLock<Vec<(usize, usize)>>,
    evidence: Mutex<Evidence>,
    /// Whether anything reads each variable.
    used: OnceLock<Vec<bool>>,
}

impl<'s> Instance<'s> {
    pub fn new(
        tape: Tape,
        variables: &[Variable],
        settings: &'s Settings,
        started: Instant,
    ) -> Self {
        Self::on(tape, variables.iter().map(Domain::new).collect(), settings, started)
    }

    pub fn on(tape: Tape, domains: Vec<Domain>, settings: &'s Settings, started: Instant) -> Self {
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
            domains,
            tape,
            settings,
            started,
            orders: OnceLock::new(),
            evidence: Mutex::default(),
            used: OnceLock::new(),
        }
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.domains.len()
    }

    /// Whether there are as many equalities as real variables that are not fixed.
    pub fn is_square(&self) -> bool {
        let unknowns = self.domains.iter().filter(|domain| domain.is_unknown()).count();
        unknowns == self.rows.iter().filter(|row| row.is_equality()).count()
    }

    /// Whether its constraints make a box worth much work. They do not if they are a small part of a long
    /// function of few variables, as in a fit.
    pub fn is_led_by_constraints(&self) -> bool {
        let nodes = self.tape.size();
        !self.rows.is_empty()
            && nodes <= LONG.max(NODES_PER_PART * (self.dimension() + self.rows.len()))
    }

    /// Whether it has so many integers that every box is worth a relaxation, even without constraints.
    pub fn is_combinatorial(&self) -> bool {
        self.domains.iter().filter(|domain| domain.integer).count()
            >= MANY_INTEGERS[usize::from(!self.rows.is_empty())]
    }

    /// Whether it has constraints, integers and so many variables that the linear relaxation finds good points
    /// sooner than a local search over the whole domain does.
    pub fn is_large_and_discrete(&self) -> bool {
        let is_relaxed =
            self.settings.methods.has(crate::method::Device::Relaxation) && !self.rows.is_empty();
        is_relaxed
            && self.dimension() > MOST_FOR_LOCAL_DIVES
            && self.domains.iter().any(|domain| domain.integer)
    }

    /// Whether anything reads variable `i`.
    pub fn is_used(&self, i: usize) -> bool {
        self.used.get_or_init(|| self.used_variables())[i]
    }

    fn used_variables(&self) -> Vec<bool> {
        let mut used = vec![!self.tape.streams().is_empty(); self.dimension()];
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

    /// The same, for between two sweeps. It reads the clock only where a sweep takes a millisecond.
    pub fn is_late(&self) -> bool {
        self.tape.size() > SLOW && self.out_of_time()
    }

    pub fn evidence(&self) -> std::sync::MutexGuard<'_, Evidence> {
        self.evidence.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A new workspace for sweeps over the tape.
    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.tape, self.settings.form)
    }
}
