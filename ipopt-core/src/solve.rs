//! From a problem and its settings to a solution.

use std::time::Instant;

use ipopt_interval::program::Tape;

use crate::instance::Instance;
use crate::run::{self, Host};
use crate::{Error, Problem, Settings, Solution};

impl Problem {
    /// Searches for the global optimum.
    ///
    /// # Errors
    ///
    /// If the bounds, the data, the starting point or a setting is invalid, if the checkpoint to
    /// resume is unusable, or if the file for checkpoints cannot be made.
    pub fn solve(&self, settings: &Settings) -> Result<Solution, Error> {
        self.solve_on(settings, Host::default())
    }

    pub(crate) fn solve_on(&self, settings: &Settings, host: Host) -> Result<Solution, Error> {
        let started = Instant::now();
        self.check()?;
        settings.check()?;
        let settings = settings.for_one_solve();
        let (template, settings) = settings.for_model(self.model, &self.data);
        let instance =
            Instance::new(Tape::bind(template, &self.data), &self.variables, &settings, started);
        let outcome = run::run(self, &instance, host)?;
        Ok(Solution::new(self.model, &instance, outcome))
    }
}
