//! What to prove, how long to try, and by which methods.

mod goal;
mod limits;
mod methods;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::time::Duration;

use ipopt_interval::lanes::Form;

use crate::Error;
use crate::method::Methods;
use crate::progress::Watch;
pub use goal::{Claim, Question};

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
    pub(crate) question: Question,
    /// Whether to maximize a problem that is written to minimize, or the reverse.
    pub(crate) is_opposite: bool,
    /// Whether the bounds of the search are on the user's objective.
    pub(crate) tells_bounds: bool,
    pub(crate) abs_tol: f64,
    pub(crate) rel_tol: f64,
    pub(crate) eq_tol: f64,
    pub(crate) ineq_tol: f64,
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
    /// Whether the methods for long searches and large problems apply at once.
    pub(crate) is_eager: bool,
    pub(crate) methods: Methods,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            question: Question::Optimum,
            is_opposite: false,
            tells_bounds: true,
            abs_tol: 1e-6,
            rel_tol: 1e-6,
            eq_tol: 1e-8,
            ineq_tol: 0.0,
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
            is_eager: false,
            methods: Methods::DEFAULT,
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), Error> {
        for (name, value) in [
            ("abs_tol", self.abs_tol),
            ("rel_tol", self.rel_tol),
            ("eq_tol", self.eq_tol),
            ("ineq_tol", self.ineq_tol),
        ] {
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
}
