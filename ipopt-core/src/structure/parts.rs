//! A component as a problem of its own.

use ipopt_interval::Interval;
use ipopt_interval::program::{Tape, Variable};

use crate::instance::Instance;
use crate::search::Search;
use crate::settings::Question;
use crate::terms::{Component, Excerpts};
use crate::{Settings, Status};

pub struct Part {
    tape: Tape,
    variables: Vec<Variable>,
    /// Which of the whole problem's variables they are.
    places: Vec<usize>,
    pub lower: f64,
    pub upper: f64,
    /// Proved feasible if `upper` is finite.
    pub point: Option<Vec<f64>>,
    /// How its last search ended.
    pub status: Status,
}

impl Part {
    pub fn new(tape: Tape, variables: Vec<Variable>, places: Vec<usize>) -> Self {
        let (lower, upper) = (f64::NEG_INFINITY, f64::INFINITY);
        Self { tape, variables, places, lower, upper, point: None, status: Status::BoxLimit }
    }

    /// One part for each component of a tape that has the variables of `instance`.
    pub fn all(instance: &Instance, tape: &Tape, components: Vec<Component>) -> Vec<Self> {
        let mut excerpts = Excerpts::new(tape);
        let variable = |&place: &usize| {
            let domain = &instance.domains[place];
            let lower = [domain.outer.lo(), domain.inner[0]];
            let upper = [domain.inner[1], domain.outer.hi()];
            Variable { name: "", lower, upper, integer: domain.integer }
        };
        let part = |Component { variables, terms }| {
            let tape = excerpts.tape(&variables, &terms, Interval::ZERO);
            Self::new(tape, variables.iter().map(variable).collect(), variables)
        };
        components.into_iter().map(part).collect()
    }

    /// Searches it with these tolerances and at most so many boxes, unless that cannot help. The
    /// boxes count for `whole`.
    pub fn solve(&mut self, whole: &mut Search, [abs_tol, rel_tol]: [f64; 2], boxes: u64) {
        let given = whole.instance.settings;
        let left = given.box_limit.map_or(u64::MAX, |limit| limit.saturating_sub(whole.boxes));
        let box_limit = Some(boxes.min(left)).filter(|&limit| limit < u64::MAX);
        let question = Question::Optimum;
        let settings = Settings { question, abs_tol, rel_tol, box_limit, ..given.clone() };
        let open = matches!(self.status, Status::Optimal | Status::BoxLimit);
        if !open || settings.closes(self.lower, self.upper) {
            return;
        }
        let instance =
            Instance::new(self.tape.clone(), &self.variables, &settings, whole.instance.started);
        let outcome = (whole.nested)(&instance, self.point.as_deref());
        whole.boxes += outcome.boxes;
        whole.count(outcome.counts);
        self.lower = self.lower.max(outcome.lower);
        if outcome.upper < self.upper {
            (self.upper, self.point) = (outcome.upper, outcome.point);
        }
        self.status = outcome.status;
    }
}

/// Bounds on the sum of the parts' minima. It is empty if one is infeasible.
pub fn total(parts: &[Part]) -> Interval {
    parts.iter().map(|part| Interval::new(part.lower.min(part.upper), part.upper)).sum()
}

/// The parts' points together. Other variables get an allowed value.
pub fn joined(instance: &Instance, parts: &[Part]) -> Vec<f64> {
    let mut point: Vec<_> = instance.domains.iter().map(|domain| domain.nearest(0.0)).collect();
    for part in parts {
        part.places.iter().zip(part.point.iter().flatten()).for_each(|(&i, &x)| point[i] = x);
    }
    point
}
