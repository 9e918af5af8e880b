//! What a search proved.

mod text;

use std::fmt;
use std::sync::{Arc, OnceLock};

use ipopt_interval::Interval;
use ipopt_interval::program::{Model, Shared, Variable};

use crate::constraint::{self, Constraint};
use crate::instance::{Domain, Instance, Row};
use crate::minimizers::{self, Minimizer};
use crate::notes::{Case, Note};
use crate::problem::as_asked;
use crate::search::Outcome;
use crate::settings::Question;
use crate::solution_set::{Enclosure, SolutionSet};
use crate::{Error, Problem, Status};

/// What a solution has to say beyond its bounds and its point.
#[derive(Clone, Debug)]
pub enum Answer {
    Optimum,
    Claim { limit: String, is_undefined: bool },
    Solutions(Arc<SolutionSet>),
    Conflict(Vec<String>),
}

/// Proved bounds on the optimum, and the best point found. It prints as a short report.
///
/// [`lower`](Self::lower) ≤ optimum ≤ [`upper`](Self::upper) holds whatever the
/// [`status`](Self::status). The optimum is that of the problem on real numbers, where `0.1` is the
/// exact decimal and constraints hold to within [`eq_tol`](Self::eq_tol) and
/// [`ineq_tol`](Self::ineq_tol).
#[derive(Clone)]
pub struct Solution {
    pub(crate) model: Shared<Model>,
    pub(crate) maximize: bool,
    /// In terms of the minimized objective.
    pub(crate) outcome: Outcome,
    pub(crate) answer: Answer,
    minimizers: Vec<Minimizer>,
    /// The constraints and the notes are worked out from this only when they are asked for.
    case: Box<Case>,
    notes: OnceLock<Vec<Note>>,
    eq_tol: Option<f64>,
    ineq_tol: Option<f64>,
    pub(crate) seconds: f64,
}

impl Solution {
    pub(crate) fn new(problem: &Problem, instance: &Instance, mut outcome: Outcome) -> Self {
        let (settings, rows) = (instance.settings, &instance.rows);
        let candidates = std::mem::take(&mut outcome.candidates);
        let (answer, minimizers) = match settings.question {
            Question::Solutions => {
                (Answer::Solutions(Arc::new(SolutionSet::new(instance, candidates))), Vec::new())
            }
            _ => (Answer::Optimum, minimizers::find(instance, &candidates, outcome.upper)),
        };
        if !settings.tells_bounds {
            (outcome.lower, outcome.upper) = (f64::NEG_INFINITY, f64::INFINITY);
        }
        Self {
            model: problem.model.clone(),
            maximize: settings.maximizes(&problem.model),
            outcome,
            answer,
            minimizers,
            case: Box::new(Case {
                problem: problem.without_function(),
                evidence: std::mem::take(&mut instance.evidence()),
                abs_tol: settings.abs_tol,
                eq_tol: settings.eq_tol,
                ineq_tol: settings.ineq_tol,
                seconds: instance.started.elapsed().as_secs_f64(),
                maximize: settings.maximizes(&problem.model),
                seeks_optimum: settings.tells_bounds && settings.question == Question::Optimum,
            }),
            notes: OnceLock::new(),
            eq_tol: rows.iter().any(Row::is_equality).then_some(settings.eq_tol),
            ineq_tol: (!rows.iter().all(Row::is_equality)).then_some(settings.ineq_tol),
            seconds: instance.started.elapsed().as_secs_f64(),
        }
    }

    /// Why the search stopped.
    #[must_use]
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// A number proved to be at most the optimum. The minimum of an infeasible problem is +∞, and
    /// its maximum −∞.
    #[must_use]
    pub fn lower(&self) -> f64 {
        as_asked(self.maximize, [self.outcome.lower, self.outcome.upper])[0]
    }

    /// A number proved to be at least the optimum.
    #[must_use]
    pub fn upper(&self) -> f64 {
        as_asked(self.maximize, [self.outcome.lower, self.outcome.upper])[1]
    }

    /// The best point proved feasible, if one was found, in the order of
    /// [`Problem::variables`](crate::Problem::variables). Its value is at most
    /// [`upper`](Self::upper), or at least [`lower`](Self::lower) when maximizing.
    #[must_use]
    pub fn point(&self) -> Option<&[f64]> {
        self.outcome.point.as_deref()
    }

    /// With [`all_minimizers`](crate::Settings::all_minimizers): boxes that together hold every
    /// global minimizer (or maximizer), whatever the status. Otherwise there are none.
    ///
    /// Each is one cluster. A point that is optimal only to within the tolerance may have one too,
    /// and minimizers with no higher ground between them share one.
    #[must_use]
    pub fn minimizers(&self) -> &[Minimizer] {
        &self.minimizers
    }

    /// Each constraint at the [`point`](Self::point), if there is one. They are evaluated on each call.
    #[must_use]
    pub fn constraints(&self) -> Vec<Constraint> {
        let sense = if self.maximize == self.model.maximize { 1.0 } else { -1.0 };
        let sense = matches!(self.answer, Answer::Optimum).then_some(sense);
        let point = self.point().filter(|_| !self.model.written.constraints.is_empty());
        point.map_or_else(Vec::new, |point| constraint::at(&self.case.problem, point, sense))
    }

    /// What may be misunderstood about this result: why its gap is open, that part of the box was left out,
    /// or that a tolerance decided it. They are worked out at the first call.
    #[must_use]
    pub fn notes(&self) -> &[Note] {
        self.notes.get_or_init(|| self.case.notes(&self.outcome))
    }

    /// From [`Problem::solutions`]: boxes that together hold every solution, whatever the status.
    #[must_use]
    pub fn solutions(&self) -> &[Enclosure] {
        self.set().map_or(&[], |set| &set.enclosures)
    }

    /// From [`Problem::solutions`], unless the system is square: boxes that hold only solutions.
    #[must_use]
    pub fn inner(&self) -> &[Vec<Interval>] {
        self.set().map_or(&[], |set| &set.inner)
    }

    /// The boxes that hold every solution outside the [`inner`](Self::inner) ones.
    #[must_use]
    pub fn boundary(&self) -> &[Vec<Interval>] {
        self.set().map_or(&[], |set| &set.boundary)
    }

    /// From [`Problem::conflict`]: the names of constraints and bounds that no point meets together.
    #[must_use]
    pub fn conflict(&self) -> &[String] {
        if let Answer::Conflict(names) = &self.answer { names } else { &[] }
    }

    fn set(&self) -> Option<&SolutionSet> {
        if let Answer::Solutions(set) = &self.answer { Some(set) } else { None }
    }

    /// The volumes of the inner boxes and of the boundary. A side of an integer counts its values,
    /// and one of a fixed variable counts as 1.
    pub(crate) fn volumes(&self) -> [f64; 2] {
        let variables = &self.case.problem.variables;
        let length = |(x, variable): (&Interval, &Variable)| match Domain::new(variable) {
            domain if domain.integer => x.width() + 1.0,
            domain => {
                if domain.is_unknown() {
                    x.width()
                } else {
                    1.0
                }
            }
        };
        let volume = |sides: &Vec<Interval>| {
            sides.iter().zip(variables).map(length).product::<f64>().max(0.0)
        };
        [self.inner(), self.boundary()].map(|boxes| boxes.iter().map(volume).sum::<f64>() + 0.0)
    }

    /// The tolerance to which equalities hold, if the problem has any.
    #[must_use]
    pub fn eq_tol(&self) -> Option<f64> {
        self.eq_tol
    }

    /// The tolerance to which inequalities hold, if the problem has any.
    #[must_use]
    pub fn ineq_tol(&self) -> Option<f64> {
        self.ineq_tol
    }

    /// Why the last checkpoint was not written, as on a full disk. An earlier one is then kept.
    #[must_use]
    pub fn checkpoint_error(&self) -> Option<&Error> {
        self.outcome.checkpoint_error.as_deref()
    }

    /// How many boxes were bounded, those before a resumed checkpoint included.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.outcome.boxes
    }

    /// The work, in the units by which the literature compares methods.
    #[must_use]
    pub fn counts(&self) -> crate::method::Counts {
        self.outcome.counts
    }

    /// The time that the whole solve took, set-up included.
    #[must_use]
    pub fn seconds(&self) -> f64 {
        self.seconds
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("status", &self.status())
            .field("lower", &self.lower())
            .field("upper", &self.upper())
            .field("point", &self.point())
            .field("minimizers", &self.minimizers)
            .field("boxes", &self.boxes())
            .field("seconds", &self.seconds)
            .finish_non_exhaustive()
    }
}
