//! Searches that follow the problem's structure.
//!
//! The tape is read as a [`Sum`] of terms. If they fall into independent components, each is
//! searched alone ([`separable`]). If they form a narrow tree, a dynamic program bounds them all at
//! once ([`tree`]), in turns with the plain search. If only a function of one sum or product ties
//! them together, cuts bound it ([`aggregate`]). All report to the [`Search`] through its incumbent
//! and its proved bound, and leave its boxes alone.

mod aggregate;
mod distribute;
mod parts;
mod scope;
mod separable;
mod tree;

use ipopt_interval::Interval;

use crate::method::Device;
use crate::search::Search;
use crate::terms::Sum;
use aggregate::Aggregate;
use scope::Scope;
use tree::DynamicProgram;

/// The first turn comes once the number of boxes times the number of nodes reaches this. Easy
/// problems end before then, and pay nothing for the analysis.
const HEAD_START: u64 = 4096;

/// How many nodes the dynamic program may sweep for each that the plain search does. It is *leading*
/// while its bound is the better one and rising, *idle* while that is better and not rising, and else
/// *trailing*. The plain search spends several times as long on a node.
const LEADING: f64 = 256.0;
const IDLE: f64 = 32.0;
const TRAILING: f64 = 1.0;

/// The same for the first turn, without and with constraints. Under constraints it wins less often,
/// so it must first show a better bound.
const FIRST: [f64; 2] = [64.0, 1.0];

/// A gap has shrunk if less than this share of it is left.
const PROGRESS: f64 = 0.98;

/// The state of the structured search between its turns.
pub struct Structure {
    /// The search's count of boxes at which the next turn is due.
    due: u64,
    /// How many of that count are tuples.
    tuples: u64,
    program: Option<DynamicProgram>,
    /// Whether the program's last turn shrank its gap, or had no incumbent to tell by.
    shrank: bool,
}

impl Structure {
    pub fn new(search: &Search) -> Self {
        let instance = search.instance;
        let applies = instance.dimension() > 1
            && instance.settings.methods.has(Device::Structure)
            && instance.tape.defined()
            && !instance.settings.all_minimizers;
        let due = if applies { HEAD_START / instance.tape.nodes().len() as u64 } else { u64::MAX };
        Self { due, tuples: 0, program: None, shrank: false }
    }

    #[inline]
    pub fn is_due(&self, search: &Search) -> bool {
        search.boxes >= self.due
    }

    /// Whether its first turn is still to come.
    pub fn is_waiting(&self) -> bool {
        self.due < u64::MAX && self.program.is_none()
    }

    pub fn has_program(&self) -> bool {
        self.program.is_some()
    }

    /// The search must hold all open boxes.
    #[inline(never)]
    pub fn take_turn(&mut self, search: &mut Search) {
        self.due = u64::MAX;
        let instance = search.instance;
        let (mut program, share) = match self.program.take() {
            // A bound of −∞ counts as trailing. At a pole it never becomes finite.
            Some(program) if program.lower < search.open.lower().max(f64::MIN) => {
                (program, TRAILING)
            }
            Some(program) => (program, if self.shrank { LEADING } else { IDLE }),
            None => match begin(search) {
                Some(program) => (program, FIRST[usize::from(!instance.rows.is_empty())]),
                None => return,
            },
        };
        let (before, plain) = (search.boxes, search.boxes - self.tuples);
        let work = plain.saturating_mul(instance.tape.nodes().len() as u64).max(HEAD_START);
        let (gap, worked) = (search.incumbent.value - program.lower, program.work);
        if program.advance(search, (share * work as f64) as u64) {
            if program.work > worked {
                self.shrank = search.incumbent.value - program.lower <= PROGRESS * gap;
            }
            self.tuples += search.boxes - before;
            self.due = search.boxes + plain;
            self.program = Some(program);
        }
    }
}

/// Solves a separable problem or one with an aggregate, or plans the dynamic program.
fn begin(search: &mut Search) -> Option<DynamicProgram> {
    let instance = search.instance;
    let sum = Sum::of(instance)?;
    let components = sum.components(&instance.tape);
    if components.len() > 1 {
        separable::solve(search, components, sum.constant);
        return None;
    }
    let (variables, scopes) = (components.first()?.variables.len(), Scope::all(&instance.tape));
    let program = match distribute::narrower(&instance.tape, &sum, &scopes) {
        Some((tape, sum)) => {
            DynamicProgram::new(search, &tape, &sum, &Scope::all(&tape), variables)
        }
        None => DynamicProgram::new(search, &instance.tape, &sum, &scopes, variables),
    };
    if program.is_none()
        && let Some(aggregate) = Aggregate::find(instance, &sum, &scopes)
    {
        aggregate.solve(search);
    }
    program
}

/// The smallest box around the open ones. What lies outside is bounded by the search's floor.
fn open_hull(search: &Search) -> Vec<Interval> {
    let mut hull = vec![Interval::EMPTY; search.instance.dimension()];
    for (_, bounds) in search.open.iter() {
        hull.iter_mut().zip(bounds).for_each(|(hull, &x)| *hull = hull.hull(x));
    }
    hull
}

/// Whether the gap is closed, nothing is feasible, or a claim is decided.
fn is_over(search: &Search) -> bool {
    let lower = search.lower();
    let is_decided = search.instance.settings.claim().is_some() && search.is_done();
    is_decided
        || lower == f64::INFINITY
        || search.instance.settings.closes(lower, search.incumbent.value)
}

/// The gap that will count as closed, wherever between the present bounds the optimum lies.
fn least_tolerance(search: &Search) -> f64 {
    let known = Interval::new(search.lower(), search.incumbent.value);
    search.instance.settings.tolerance(if known.is_empty() { 0.0 } else { known.mig() })
}

/// Ends a search whose gap is kept open by rounding or an infinite bound. The plain search would
/// find that out far later. Without an incumbent it may go on for a while to look for one.
/// `falls` tells whether the values were seen to fall without bound.
fn give_up(search: &mut Search, falls: bool) {
    let lower = search.lower();
    search.note_stuck(lower, falls);
    if search.incumbent.value.is_finite() {
        search.floor = search.floor.min(lower);
        search.open.clear();
    }
}

/// Whether a limit has been reached.
fn is_stopped(search: &Search) -> bool {
    let instance = search.instance;
    instance.settings.box_limit.is_some_and(|limit| search.boxes >= limit) || instance.out_of_time()
}
