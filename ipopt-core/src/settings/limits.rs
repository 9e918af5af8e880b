//! How long to try, with what, and who watches.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::Settings;
use crate::progress::Watch;
use crate::{Error, Progress, Status};

/// Limits, threads, checkpoints and progress.
impl Settings {
    /// Stops after this long, set-up included. By default there is no limit.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops once this solve has bounded this many boxes. By default there is no limit.
    pub fn box_limit(self, limit: u64) -> Self {
        Self { box_limit: Some(limit), ..self }
    }

    /// How many threads may search. The default, 0, means one for each core. They start only
    /// once a search has run for a few milliseconds. With 1, every run takes the same steps.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The memory for boxes, in bytes. The default is 144 MiB. Near the limit the search goes
    /// depth-first, and it stops only if even that does not fit.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Saves the search to a file, at intervals and when it stops. The file is replaced atomically.
    ///
    /// An unfinished proof that this solve does not resume, or any other file in that place, is kept
    /// as `FILE.old`. Only one solve at a time can save to a file.
    ///
    /// A write that fails does not stop the search: see [`Progress::checkpoint_error`] and
    /// [`Solution::checkpoint_error`](crate::Solution::checkpoint_error).
    pub fn checkpoint(self, file: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(file.into()), ..self }
    }

    /// The time between checkpoints. The default is a minute.
    pub fn checkpoint_interval(self, checkpoint_interval: Duration) -> Self {
        Self { checkpoint_interval, ..self }
    }

    /// Goes on from a checkpoint of the same problem, bounds and data.
    ///
    /// [`eq_tol`](Self::eq_tol), [`ineq_tol`](Self::ineq_tol) and
    /// [`all_minimizers`](Self::all_minimizers) must be as they were.
    /// With a tighter [`abs_tol`](Self::abs_tol) or [`rel_tol`](Self::rel_tol), only the bounds and
    /// the point carry over.
    pub fn resume(self, file: impl Into<PathBuf>) -> Self {
        Self { resume: Some(file.into()), ..self }
    }

    /// Calls `callback` about once in each `interval` while the search runs, from any of its
    /// threads. If it breaks, the search stops as [`Interrupted`](Status::Interrupted).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use std::time::Duration;
    ///
    /// let settings = ipopt_core::Settings::default().progress(Duration::from_secs(1), |now| {
    ///     println!("in [{}, {}] after {} boxes", now.lower(), now.upper(), now.boxes());
    ///     if now.lower() > 0.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    /// });
    /// ```
    pub fn progress(
        self,
        interval: Duration,
        callback: impl FnMut(&Progress) -> ControlFlow<()> + Send + 'static,
    ) -> Self {
        Self { watch: Some(Arc::new(Watch::new(interval, Arc::new(Mutex::new(callback))))), ..self }
    }

    /// Settings whose callback has no state from any other solve.
    pub(crate) fn for_one_solve(&self) -> Cow<'_, Self> {
        match &self.watch {
            Some(watch) => {
                Cow::Owned(Self { watch: Some(Arc::new(watch.renewed())), ..self.clone() })
            }
            None => Cow::Borrowed(self),
        }
    }

    /// Fails if the callback has left any thread in a wrong floating-point mode.
    pub(crate) fn check_float_mode(&self) -> Result<(), Error> {
        self.watch.as_ref().map_or(Ok(()), |watch| watch.modes.verdict())
    }

    /// The reason from outside the search to stop a solve of this age, if there is one.
    pub(crate) fn stop(&self, elapsed: Duration) -> Option<Status> {
        let signalled =
            self.signal.as_ref().is_some_and(|signal| signal.load(Ordering::Relaxed) != 0);
        if signalled || self.watch.as_ref().is_some_and(|watch| watch.poll(elapsed)) {
            return Some(Status::Interrupted);
        }
        self.time_limit.is_some_and(|limit| elapsed >= limit).then_some(Status::TimeLimit)
    }
}
