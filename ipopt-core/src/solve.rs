//! From a problem and its settings to a solution.

use std::borrow::Cow;
use std::time::Instant;

use ipopt_interval::program::Tape;

use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::method::{Device, LocalSearch};
use crate::presolve::{self, Complete};
use crate::run::{self, Host};
use crate::search::Outcome;
use crate::settings::Question;
use crate::{Error, Problem, Settings, Solution, Status, asymptotic, float_mode};

/// The devices that reason from a tape's nodes, and so cannot see into its streams. Shaving would gain nothing.
const READ_THE_NODES: [Device; 7] = [
    Device::Structure,
    Device::Relaxation,
    Device::Shaving,
    Device::Affine,
    Device::LeadingTerms,
    Device::TaylorSeries,
    Device::Symmetry,
];
/// Loops over data are not laid out if they have this many nodes: memory against the tighter bounds that a
/// flat tape allows.
const STREAMED: usize = 100_000;
/// The boxes for a closer look at an objective of tiny range.
const CLOSER_BOXES: u64 = 2000;

impl Problem {
    /// Searches for the global optimum.
    ///
    /// # Errors
    ///
    /// If the bounds, the data, the starting point or a setting is invalid, if the checkpoint to
    /// resume is unusable, or if the file for checkpoints cannot be made or is in use. Also if
    /// foreign code has turned on flush-to-zero or changed the rounding mode, and if a call of the
    /// compiled function shows that the macro [misread](Error::Misread) it.
    pub fn solve(&self, settings: &Settings) -> Result<Solution, Error> {
        self.solve_on(settings, Host::default())
    }

    pub(crate) fn solve_on(&self, settings: &Settings, host: Host) -> Result<Solution, Error> {
        let started = Instant::now();
        self.answer(&*self.prepare(settings, &host)?, host, started)
    }

    /// Makes every check that comes before a search, and gives the settings for it.
    pub(crate) fn prepare<'s>(
        &self,
        settings: &'s Settings,
        host: &Host,
    ) -> Result<Cow<'s, Settings>, Error> {
        run::agree_on_mode(float_mode::check(), host.link)?;
        self.check()?;
        settings.check()?;
        self.compare_before_search(settings.time_limit)?;
        Ok(settings.for_one_solve())
    }

    /// One search, for the question of `settings`.
    pub(crate) fn answer(
        &self,
        settings: &Settings,
        host: Host,
        started: Instant,
    ) -> Result<Solution, Error> {
        let (template, settings) = settings.for_model(&self.model, &self.data);
        let mut settings = settings;
        let may_stream = settings.question == Question::Optimum && !settings.methods.keeps_notes();
        let streamed = may_stream
            .then(|| Tape::streamed(template, &self.data, settings.threshold(STREAMED)))
            .flatten();
        if streamed.is_some() {
            READ_THE_NODES
                .into_iter()
                .for_each(|device| settings.to_mut().methods.switch(device, false));
        }
        let mut tape = streamed
            .unwrap_or_else(|| Tape::bind(template, &self.data))
            .loosened(settings.ineq_tol);
        if !settings.tells_bounds {
            tape = tape.without_objective();
        } else if settings.is_opposite {
            tape = tape.negated();
        }
        let instance = Instance::new(tape, &self.variables, &settings, started);
        // Other ranks and the report need the boxes of the problem as it was given.
        let is_plain = host.link.is_none() && host.observer.is_none();
        let reduced = (is_plain && presolve::is_allowed(&instance)).then(|| {
            presolve::reduce(&instance, |it, complete| self.run_reduced(&instance, it, complete))
        });
        let mut outcome = reduced.flatten().unwrap_or_else(|| run::run(self, &instance, host))?;
        let spread = instance.evidence().spread;
        if let Some(spread) = spread.filter(|_| outcome.status == Status::Optimal) {
            self.look_closer(&instance, spread, &mut outcome)?;
        }
        if matches!(outcome.status, Status::Unbounded | Status::PrecisionLimit)
            && settings.claim().is_none()
        {
            let point = outcome.point.as_deref().filter(|_| outcome.lower <= f64::MIN);
            let is_proved = point.is_some_and(|point| asymptotic::is_unbounded(&instance, point));
            outcome.status = if is_proved { Status::Unbounded } else { Status::PrecisionLimit };
        }
        self.compare_answer(outcome.point.as_deref())?;
        let solution = Solution::new(self, &instance, outcome);
        settings.check_float_mode().map(|()| solution)
    }

    /// Searches a reduced problem. The whole one gets the boxes that are left if that search is stuck, or if
    /// rounding spoils its point.
    #[cold]
    fn run_reduced(
        &self,
        whole: &Instance,
        reduced: &Instance,
        complete: Complete,
    ) -> Result<Outcome, Error> {
        let proved = |found: &Incumbent| found.value.is_finite().then(|| found.point.clone());
        let restore = |point: &[f64]| proved(&complete(point));
        let mut first =
            run::run(self, reduced, Host { restore: Some(&restore), ..Host::default() })?;
        let found = first.point.as_deref().map(complete).unwrap_or_default();
        (first.upper, first.point) = (found.value, proved(&found));
        let given = whole.settings;
        match first.status {
            Status::Optimal if !given.closes(first.lower, first.upper) => {}
            Status::PrecisionLimit | Status::Unbounded => {}
            _ => return Ok(first),
        }
        let box_limit = given.box_limit.map(|limit| limit.saturating_sub(first.boxes));
        let settings = Settings { box_limit, ..given.clone() };
        let again = Instance::new(whole.tape.clone(), &self.variables, &settings, whole.started);
        let is_usable = !found.point.is_empty() && found.point.iter().all(|x| x.is_finite());
        let known = is_usable.then_some((first.lower, &found.point[..]));
        let mut outcome = run::run(self, &again, Host { known, ..Host::default() })?;
        *whole.evidence() = std::mem::take(&mut again.evidence());
        outcome.absorb(first);
        Ok(outcome)
    }

    /// Where the objective's whole range is within the tolerance, any point is optimal. A short search with
    /// that tolerance as a share of the range finds the point that was meant.
    #[cold]
    fn look_closer(
        &self,
        instance: &Instance,
        spread: f64,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let given = instance.settings;
        if given.all_minimizers
            || given.methods.local_search != LocalSearch::Auto
            || given.abs_tol >= 1.0
        {
            return Ok(());
        }
        let box_limit = Some(
            CLOSER_BOXES.min(given.box_limit.unwrap_or(u64::MAX).saturating_sub(outcome.boxes)),
        );
        let settings = Settings {
            abs_tol: given.abs_tol * spread,
            box_limit,
            threads: 1,
            watch: None,
            ..given.serving(Question::Optimum)
        };
        let closer =
            Instance::new(instance.tape.clone(), &self.variables, &settings, instance.started);
        outcome.absorb(run::run(self, &closer, Host::default())?);
        Ok(())
    }
}
