//! Both ends of the objective's range.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Instant;

use crate::run::Host;
use crate::settings::Question;
use crate::{Error, Problem, Settings, Solution};

impl Problem {
    /// The minimum and the maximum of the objective, each to the tolerance, whichever of the two the
    /// problem was written for.
    ///
    /// The minimum may take half of a time limit, and the maximum the rest. Each gets the whole box
    /// limit. The checkpoint of the maximum is the file's name with `.max` added.
    ///
    /// ```
    /// use ipopt_core::{Settings, objective};
    ///
    /// #[objective(x = 0.0..=3.0)]
    /// fn hump(x: f64) -> f64 {
    ///     x * (2.0 - x)
    /// }
    ///
    /// let [minimum, maximum] = hump::problem().range(&Settings::default())?;
    /// assert!(minimum.lower() <= -3.0 && 1.0 <= maximum.upper() && maximum.upper() < 1.00001);
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn range(&self, settings: &Settings) -> Result<[Solution; 2], Error> {
        self.range_on(settings, Host::default())
    }

    pub(crate) fn range_on(&self, settings: &Settings, host: Host) -> Result<[Solution; 2], Error> {
        let (started, link, tell) = (Instant::now(), host.link, host.tell);
        let given = self.prepare(settings, &host)?;
        let mut settings = given.asking(Question::Optimum).all_minimizers(given.all_minimizers);
        (settings.is_opposite, settings.time_limit) =
            (self.model.maximize, given.time_limit.map(|it| it / 2));
        let minimum = self.answer(&settings, host, started)?;

        let [checkpoint, resume] = [&given.checkpoint, &given.resume].map(|path| {
            path.as_ref()
                .map(|path| PathBuf::from(OsString::from_iter([path.as_os_str(), ".max".as_ref()])))
        });
        // A process that was killed during the first search has left no second file.
        let has_file = resume.as_ref().is_some_and(|path| path.exists());
        let has_file = link.map_or(has_file, |link| link.all_gather(&[has_file.into()])[0] == 1);
        let (resume, is_opposite) = (resume.filter(|_| has_file), !self.model.maximize);
        let settings =
            Settings { checkpoint, resume, is_opposite, time_limit: given.time_limit, ..settings };
        let mut maximum =
            self.answer(&settings, Host { link, tell, ..Host::default() }, started)?;
        maximum.seconds -= minimum.seconds;
        Ok([minimum, maximum])
    }
}
