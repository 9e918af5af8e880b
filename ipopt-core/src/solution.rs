//! What a search proved.

use std::fmt;

use ipopt_interval::decimal;
use ipopt_interval::program::Model;

use crate::instance::{Instance, Row};
use crate::minimizers::{self, Minimizer};
use crate::problem::as_asked;
use crate::search::Outcome;
use crate::{Error, Status};

/// Proved bounds on the optimum, and the best point found. It prints as a short report.
///
/// [`lower`](Self::lower) ≤ optimum ≤ [`upper`](Self::upper) holds whatever the
/// [`status`](Self::status). The optimum is that of the problem on real numbers, where `0.1` is the
/// exact decimal and an equality holds to within [`eq_tol`](Self::eq_tol).
#[derive(Clone)]
pub struct Solution {
    pub(crate) model: &'static Model,
    /// In terms of the minimized objective.
    outcome: Outcome,
    minimizers: Vec<Minimizer>,
    eq_tol: Option<f64>,
    seconds: f64,
}

impl Solution {
    pub(crate) fn new(model: &'static Model, instance: &Instance, mut outcome: Outcome) -> Self {
        let eq_tol = instance.rows.iter().any(Row::is_equality).then_some(instance.settings.eq_tol);
        let candidates = std::mem::take(&mut outcome.candidates);
        let minimizers = minimizers::find(instance, &candidates, outcome.upper);
        Self {
            model,
            outcome,
            minimizers,
            eq_tol,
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
        as_asked(self.model, [self.outcome.lower, self.outcome.upper])[0]
    }

    /// A number proved to be at least the optimum.
    #[must_use]
    pub fn upper(&self) -> f64 {
        as_asked(self.model, [self.outcome.lower, self.outcome.upper])[1]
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

    /// The tolerance to which equalities hold, if the problem has any.
    #[must_use]
    pub fn eq_tol(&self) -> Option<f64> {
        self.eq_tol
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

/// Significant digits beyond those that the two bounds share.
const SPARE_DIGITS: f64 = 4.0;

/// A report that names the variables. The bounds are rounded outward.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "status   {}", self.status())?;
        if self.status() != Status::Infeasible {
            let (lower, upper) = (self.lower(), self.upper());
            let shared = (lower.abs().max(upper.abs()) / (upper - lower)).log10();
            let digits = ((shared + SPARE_DIGITS) as usize).clamp(6, 17);
            let goal = if self.model.maximize { "maximum" } else { "minimum" };
            writeln!(
                f,
                "{goal}  in [{}, {}]",
                decimal::down(lower, digits),
                decimal::up(upper, digits)
            )?;
        }
        for (k, (variable, x)) in
            self.model.variables.iter().zip(self.point().unwrap_or_default()).enumerate()
        {
            let label = if k == 0 { "point" } else { "" };
            match variable.integer {
                true => writeln!(f, "{label:9}{} = {}", variable.name, x + 0.0)?,
                false => writeln!(f, "{label:9}{} = {:?}", variable.name, x + 0.0)?,
            }
        }
        minimizers::report(f, self.model.variables, &self.minimizers, self.model.maximize)?;
        match self.eq_tol {
            Some(0.0) => writeln!(
                f,
                "equalities are exact; a point stands for a solution proved to lie next to it"
            )?,
            Some(tolerance) => writeln!(f, "equalities hold to within {tolerance:e}")?,
            None => {}
        }
        let time = std::time::Duration::from_secs_f64(self.seconds);
        write!(
            f,
            "work     {} {} in {time:.1?}",
            self.boxes(),
            if self.boxes() == 1 { "box" } else { "boxes" }
        )
    }
}
