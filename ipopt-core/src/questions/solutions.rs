//! Every solution of the constraints.

use std::time::Instant;

use crate::method::{Device, LocalSearch, Methods};
use crate::run::Host;
use crate::settings::Question;
use crate::{Error, Problem, Settings, Solution};

impl Problem {
    /// Encloses every point that meets the constraints. The objective plays no part, but a point
    /// counts only where it is defined. Equalities are exact here, whatever `eq_tol` is.
    ///
    /// With as many equalities as real variables, [`Solution::solutions`] has a tight box for each
    /// solution, proved to hold exactly one. A singular solution, or one on the edge of the feasible
    /// set, may come as a cluster that is not proved.
    ///
    /// Otherwise the solutions form a region, which [`Solution::inner`] and [`Solution::boundary`] pave
    /// with about 20,000 boxes, or down to the [`box_width`](Settings::box_width).
    ///
    /// The status is [`Complete`](crate::Status::Complete), or the limit that was reached.
    ///
    /// ```
    /// use ipopt_core::{Settings, objective};
    ///
    /// #[objective(x = -9.0..=9.0, y = -9.0..=9.0)]
    /// fn crossings(x: f64, y: f64) {
    ///     subject_to!(x * x + y * y == 4.0, x * y == 1.0);
    /// }
    ///
    /// let answer = crossings::problem().solutions(&Settings::default())?;
    /// assert_eq!(answer.solutions().iter().filter(|it| it.is_unique()).count(), 4);
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn solutions(&self, settings: &Settings) -> Result<Solution, Error> {
        self.solutions_on(settings, Host::default())
    }

    pub(crate) fn solutions_on(&self, settings: &Settings, host: Host) -> Result<Solution, Error> {
        let started = Instant::now();
        let settings = self.prepare(settings, &host)?.asking(Question::Solutions);
        // The published ways to select and split boxes all read the objective.
        let mut methods = Methods { local_search: LocalSearch::Off, ..Methods::DEFAULT };
        for device in [
            Device::Rewriting,
            Device::Propagation,
            Device::Shaving,
            Device::Relaxation,
            Device::LeadingTerms,
        ] {
            methods.switch(device, settings.methods.has(device));
        }
        methods.box_width = settings.methods.box_width;
        // Every solution minimizes a constant, so the search keeps its boxes as it does minimizers.
        let settings = Settings {
            methods,
            eq_tol: 0.0,
            all_minimizers: true,
            tells_bounds: false,
            ..settings
        };
        self.answer(&settings, host, started)
    }
}
