//! The state of the trace that is running on this thread.

use std::cell::RefCell;
use std::panic::Location;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;
use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Regularity, Relation, Unary};

use super::demand::{MOST_NODES, too_large};
use super::facts::{Comparison, Facts};
use super::value::Value;
use crate::graph::{Graph, Id, Number};

/// The most open comparisons on one path: long tables against the time to refuse an endless loop.
const MOST_FORKS: usize = 1_000;

pub const UNREPEATABLE: &str = "the function did something else when it was run again; \
     keep random numbers, counters and other state out of it";

const STRAY: &str = "a variable was used on another thread, or in another trace than its own; \
     compute the function on one thread, from its arguments alone";

/// What an operation does once it has recorded a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnFault {
    /// It leaves the traced function, as a silent panic.
    Unwind,
    /// It returns any value. The caller must ask for the fault, and leave the function.
    Return,
}

pub const RELATIONS: [Relation; 3] = [Relation::AtMost, Relation::AtLeast, Relation::Equal];

/// The constraints that one path states. Each node is compared with zero.
#[derive(Default)]
pub struct Stated {
    /// With their names, in a list for each of [`RELATIONS`].
    pub constraints: [Vec<(Id, String)>; 3],
    pub integers: Vec<usize>,
}

pub struct Recorder {
    pub serial: u64,
    /// It has no guards: `demand` adds them.
    pub graph: Graph,
    /// Whether each node is computed with a partial operation.
    pub partial: Vec<bool>,
    /// The range of each node within the bounds, if it is proved to be defined there.
    ranges: Vec<Option<Interval>>,
    bounds: Vec<Interval>,
    /// Whether anything was decided by `ranges`.
    pub used_bounds: bool,
    /// The truth values on which the path forks, each with the side that it takes.
    pub forks: Vec<(Id, bool)>,
    /// How many of those this run has passed.
    pub passed: usize,
    pub facts: HashMap<Id, Facts>,
    pub stated: Stated,
    pub fault: Option<String>,
    on_fault: OnFault,
}

thread_local! {
    static CURRENT: RefCell<Option<Recorder>> = const { RefCell::new(None) };
}

/// The traces that are running, and whether another thread has used a variable of each.
fn running() -> MutexGuard<'static, Vec<(u64, bool)>> {
    static RUNNING: Mutex<Vec<(u64, bool)>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The result of `work` on the thread's recorder, or `otherwise` if that fails or there is none.
#[track_caller]
pub fn record<T>(
    operands: &[Value],
    otherwise: T,
    work: impl FnOnce(&mut Recorder) -> Result<T, String>,
) -> T {
    let place = Location::caller();
    let outcome = CURRENT.with_borrow_mut(|current| {
        let serial = current.as_ref().map(|recorder| recorder.serial);
        let stray = operands.iter().find_map(|operand| match *operand {
            Value::Node { trace, .. } if Some(trace) != serial => Some(trace),
            _ => None,
        });
        if let Some(stray) = stray {
            running().iter_mut().filter(|it| it.0 == stray).for_each(|it| it.1 = true);
        }
        let recorder = current.as_mut().ok_or(OnFault::Return)?;
        let outcome = match (&recorder.fault, stray) {
            (Some(_), _) => return Err(recorder.on_fault),
            (_, Some(_)) => Err(STRAY.to_owned()),
            _ => work(recorder).and_then(|result| recorder.analyse().map(|()| result)),
        };
        outcome.map_err(|cause| {
            let is_placed = recorder.on_fault == OnFault::Unwind;
            recorder.fault = Some(if is_placed { format!("{place}: {cause}") } else { cause });
            recorder.on_fault
        })
    });
    outcome.unwrap_or_else(|on_fault| {
        if on_fault == OnFault::Unwind && cfg!(panic = "unwind") && !std::thread::panicking() {
            std::panic::resume_unwind(Box::new(()));
        }
        otherwise
    })
}

/// The fault of the thread's trace, if it has one.
pub fn fault() -> Option<String> {
    CURRENT.with_borrow(|current| current.as_ref()?.fault.clone())
}

impl Recorder {
    pub fn new(bounds: Vec<Interval>, on_fault: OnFault) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        Self {
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            graph: Graph::default(),
            partial: Vec::new(),
            ranges: Vec::new(),
            bounds,
            used_bounds: false,
            forks: Vec::new(),
            passed: 0,
            facts: HashMap::new(),
            stated: Stated::default(),
            fault: None,
            on_fault,
        }
    }

    /// Records one run of `work`, which must not unwind.
    pub fn run<T>(self, work: impl FnOnce() -> T) -> (Self, T) {
        let serial = self.serial;
        running().push((serial, false));
        let outer = CURRENT.replace(Some(self));
        let result = work();
        let mut this = CURRENT.replace(outer).expect("an inner trace puts the recorder back");
        if running().extract_if(.., |it| it.0 == serial).any(|it| it.1) {
            this.fault = Some(STRAY.to_owned());
        }
        (this, result)
    }

    /// Brings `partial` and `ranges` up to date.
    pub fn analyse(&mut self) -> Result<(), String> {
        for id in self.graph.ids_since(self.ranges.len()) {
            let entry = self.graph.entry(id);
            let mut operands = Some([Interval::ZERO; 3]);
            for (k, operand) in entry.operands().iter().enumerate() {
                operands = operands.zip(self.ranges[operand.index()]).map(|(mut all, range)| {
                    all[k] = range;
                    all
                });
            }
            let constant = self.graph.value(id).map(Number::range);
            if constant.is_some_and(Interval::is_empty) {
                return Err("an operation is undefined whatever the variables are".to_owned());
            }
            let operands = operands.filter(|&it| entry.op.regularity(it) >= Regularity::Defined);
            let leaf = constant.or(entry.variable().map(|k| self.bounds[k]));
            self.ranges.push(leaf.or_else(|| Some(entry.op.range(operands?))));
            let inherits = entry.operands().iter().any(|operand| self.partial[operand.index()]);
            self.partial.push(inherits || self.graph.is_partial(id));
        }
        if self.graph.len() > MOST_NODES { Err(too_large()) } else { Ok(()) }
    }

    /// The node of a value that belongs to this trace.
    pub fn node(&mut self, value: Value) -> Result<Id, String> {
        match value {
            Value::Node { id, .. } => Ok(id),
            Value::Plain(number) if number.is_finite() => {
                Ok(self.graph.number(Number::within(Interval::point(number + 0.0))))
            }
            Value::Plain(number) => {
                Err(format!("a variable meets the number {number}; check the function's data"))
            }
        }
    }

    pub fn value(&self, id: Id) -> Value {
        Value::Node { id, trace: self.serial }
    }

    /// Fails unless `id` is a number everywhere within the bounds.
    pub fn check_defined(&mut self, id: Id) -> Result<(), String> {
        self.used_bounds |= self.partial[id.index()];
        self.ranges[id.index()].map(drop).ok_or_else(|| {
            "the function asks whether a value is NaN or finite, where it may be undefined; \
             test the operand instead, or drop the test, as such a point does not count"
                .to_owned()
        })
    }

    /// The side of `test(subject, limit)` that this path takes.
    pub fn decide(&mut self, test: Comparison, subject: Id, limit: f64) -> Result<bool, String> {
        self.analyse()?;
        let facts = self.facts.entry(subject).or_default();
        if let Some(outcome) = facts.decide(test, limit, Interval::ENTIRE) {
            return Ok(outcome);
        }
        let range = self.ranges[subject.index()];
        if let Some(outcome) = range.and_then(|range| facts.decide(test, limit, range)) {
            self.used_bounds = true;
            return Ok(outcome);
        }
        let (truth, is_opposite) = self.truth(test, subject, limit)?;
        if self.passed == self.forks.len() {
            self.forks.push((truth, true));
        }
        let (asked, side) = self.forks[self.passed];
        self.passed += 1;
        if asked != truth {
            return Err(UNREPEATABLE.to_owned());
        }
        if self.passed > MOST_FORKS {
            return Err(format!(
                "one path has more than {MOST_FORKS} comparisons of variables; \
                 give a loop a fixed number of rounds"
            ));
        }
        self.facts.entry(subject).or_default().learn(test, limit, side != is_opposite);
        Ok(side != is_opposite)
    }

    /// A truth value, and whether `test(subject, limit)` is its opposite.
    pub fn truth(
        &mut self,
        test: Comparison,
        subject: Id,
        limit: f64,
    ) -> Result<(Id, bool), String> {
        let bound = self.node(Value::Plain(limit))?;
        let graph = &mut self.graph;
        let excess = if limit == 0.0 { subject } else { graph.binary(Binary::Sub, subject, bound) };
        let (op, operand) = match test {
            Comparison::Less | Comparison::AtLeast => (Unary::IsNegative, excess),
            Comparison::AtMost | Comparison::Greater => (Unary::IsNonPositive, excess),
            Comparison::Equal => (Unary::IsNonPositive, graph.unary(Unary::Abs, excess)),
        };
        Ok((graph.unary(op, operand), matches!(test, Comparison::AtLeast | Comparison::Greater)))
    }
}
