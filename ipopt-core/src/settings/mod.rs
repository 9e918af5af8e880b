//! What to prove, and how long to try.

mod methods;
mod presets;

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ipopt_interval::lanes::Form;

use crate::method::Methods;
use crate::progress::Watch;
use crate::{Error, Progress, Status};

/// How to solve a problem. Start from the defaults and change what you need.
///
/// ```
/// use std::time::Duration;
///
/// let settings = ipopt_core::Settings::default().abs_tol(1e-9).time_limit(Duration::from_secs(10));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Settings {
    pub(crate) abs_tol: f64,
    pub(crate) rel_tol: f64,
    pub(crate) eq_tol: f64,
    pub(crate) all_minimizers: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) box_limit: Option<u64>,
    pub(crate) threads: usize,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(crate) checkpoint_interval: Duration,
    pub(crate) resume: Option<PathBuf>,
    pub(crate) watch: Option<Arc<Watch>>,
    /// The number of a signal that the command line has caught, or 0.
    pub(crate) signal: Option<Arc<AtomicUsize>>,
    pub(crate) form: Form,
    pub(crate) methods: Methods,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            abs_tol: 1e-6,
            rel_tol: 1e-6,
            eq_tol: 1e-8,
            all_minimizers: false,
            time_limit: None,
            box_limit: None,
            threads: 0,
            memory_limit: None,
            checkpoint: None,
            checkpoint_interval: Duration::from_secs(60),
            resume: None,
            watch: None,
            signal: None,
            form: Form::best(),
            methods: Methods::DEFAULT,
        }
    }
}

impl Settings {
    /// A gap of at most this is optimal. The default is 1e-6.
    pub fn abs_tol(self, abs_tol: f64) -> Self {
        Self { abs_tol, ..self }
    }

    /// A gap of at most this times the larger bound's magnitude is optimal too. The default is 1e-6.
    pub fn rel_tol(self, rel_tol: f64) -> Self {
        Self { rel_tol, ..self }
    }

    /// An equality holds where its sides differ by at most this. The default is 1e-8. With 0, the
    /// upper bound comes from a proof that an exact solution lies near the point.
    pub fn eq_tol(self, eq_tol: f64) -> Self {
        Self { eq_tol, ..self }
    }

    /// Whether to enclose every global minimizer. By default the search proves the optimal value
    /// and gives one point, which is faster.
    pub fn all_minimizers(self, all_minimizers: bool) -> Self {
        Self { all_minimizers, ..self }
    }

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
    /// [`eq_tol`](Self::eq_tol) and [`all_minimizers`](Self::all_minimizers) must be as they were.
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

    /// Evaluates the problem in inari, as a slow cross-check of the default arithmetic.
    #[cfg(feature = "inari")]
    pub fn in_inari(self) -> Self {
        self.form(Form::Inari)
    }

    /// Runs on one form of the arithmetic, for tests and benchmarks.
    #[doc(hidden)]
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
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

    pub(crate) fn check(&self) -> Result<(), Error> {
        for (name, value) in
            [("abs_tol", self.abs_tol), ("rel_tol", self.rel_tol), ("eq_tol", self.eq_tol)]
        {
            if !(value >= 0.0 && value.is_finite()) {
                return Err(Error::Setting {
                    name,
                    value: value.to_string(),
                    expected: "finite and not negative",
                });
            }
        }
        self.methods.check()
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

    /// The gap that counts as closed between bounds of this magnitude.
    pub(crate) fn tolerance(&self, magnitude: f64) -> f64 {
        self.abs_tol.max(self.rel_tol * magnitude.abs())
    }

    /// Whether bounds this close prove optimality.
    pub(crate) fn closes(&self, lower: f64, upper: f64) -> bool {
        lower.is_finite()
            && upper.is_finite()
            && upper - lower <= self.tolerance(lower.abs().max(upper.abs()))
    }
}
