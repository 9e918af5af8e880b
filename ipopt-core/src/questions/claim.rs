//! Proves or refutes a bound on the objective.

use std::time::Instant;

use super::definedness;
use crate::printable::as_written;
use crate::run::Host;
use crate::settings::{Claim, Question};
use crate::solution::Answer;
use crate::{Error, Problem, Settings, Solution, Status};

/// A claimed bound, as two doubles around it.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    AtLeast([f64; 2]),
    AtMost([f64; 2]),
}

impl Problem {
    /// Decides whether the objective is defined and at least `limit` at every feasible point, and
    /// stops as soon as that is known. It does not matter whether the problem minimizes or maximizes.
    ///
    /// The status is [`Proved`](Status::Proved), [`Refuted`](Status::Refuted) with the counterexample as
    /// the [`point`](Solution::point), or a limit. The bounds are on the minimum, and may be far apart.
    ///
    /// A claim that is tight at a point is proved there by convexity, if the point has round
    /// coordinates such as 0 or 1.5. Otherwise it ends as [`PrecisionLimit`](Status::PrecisionLimit).
    ///
    /// ```
    /// use ipopt_core::{Settings, Status, objective};
    ///
    /// #[objective(x = -2.0..=2.0)]
    /// fn excess(x: f64) -> f64 {
    ///     x.exp() - 1.0 - x
    /// }
    ///
    /// let (problem, settings) = (excess::problem(), Settings::default());
    /// assert_eq!(problem.prove_at_least(0.0, &settings)?.status(), Status::Proved);
    /// assert_eq!(problem.prove_at_most(4.0, &settings)?.status(), Status::Refuted);
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), and if `limit` is not finite.
    pub fn prove_at_least(&self, limit: f64, settings: &Settings) -> Result<Solution, Error> {
        self.prove_on(Limit::AtLeast([limit; 2]), settings, Host::default())
    }

    /// As [`prove_at_least`](Self::prove_at_least), for the claim that it is at most `limit`. The
    /// bounds are on the maximum.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), and if `limit` is not finite.
    pub fn prove_at_most(&self, limit: f64, settings: &Settings) -> Result<Solution, Error> {
        self.prove_on(Limit::AtMost([limit; 2]), settings, Host::default())
    }

    pub(crate) fn prove_on(
        &self,
        limit: Limit,
        settings: &Settings,
        host: Host,
    ) -> Result<Solution, Error> {
        let (started, link) = (Instant::now(), host.link);
        let (maximize, name, ends, [refuted_below, proved_at]) = match limit {
            Limit::AtLeast(ends) => (false, "at_least", ends, ends),
            Limit::AtMost(ends @ [below, above]) => (true, "at_most", ends, [-above, -below]),
        };
        if let Some(end) = ends.iter().find(|end| !end.is_finite()) {
            return Err(Error::Setting { name, value: end.to_string(), expected: "finite" });
        }
        let question = Question::Claim(Claim { proved_at, refuted_below });
        let mut settings = self.prepare(settings, &host)?.asking(question);
        settings.is_opposite = maximize != self.model.maximize;
        let mut solution = self.answer(&settings, host, started)?;
        let mut is_undefined = false;
        if solution.status() == Status::Proved {
            let verdict = definedness::prove(self, &settings, link, started)?;
            let outcome = &mut solution.outcome;
            (outcome.status, outcome.boxes) = (verdict.status, outcome.boxes + verdict.boxes);
            is_undefined = verdict.point.is_some();
            outcome.point = verdict.point.or(outcome.point.take());
            solution.seconds = started.elapsed().as_secs_f64();
        }
        solution.answer = Answer::Claim { limit: as_written(ends), is_undefined };
        Ok(solution)
    }
}
