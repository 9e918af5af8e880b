//! Traces a Python function, checks the trace against it, and solves the problem.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use ipopt_core::__private::call::record;
use ipopt_core::{Error, Problem, Settings};
use ipopt_model::{Expr, OnFault};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::node::{Node, TraceError};
use crate::outcome::Outcome;

/// How often a solve looks for Ctrl-C: the delay that a user feels, against taking the GIL.
const PATIENCE: Duration = Duration::from_millis(25);

/// The stack of the thread that searches, which is that of a usual main thread.
const STACK_BYTES: usize = 8 << 20;

/// The settings by their Python names. `None` keeps a default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    time_limit: Option<f64>,
    box_limit: Option<u64>,
    threads: Option<usize>,
    abs_tol: f64,
    rel_tol: f64,
    eq_tol: f64,
    ineq_tol: f64,
    box_width: Option<f64>,
    checkpoint: Option<PathBuf>,
    resume: Option<PathBuf>,
}

#[pyclass(frozen, module = "ipsolve._native")]
pub struct Traced(Problem);

#[pymethods]
impl Traced {
    #[new]
    fn new(bounds: Vec<(f64, f64)>, function: &Bound<'_, PyAny>) -> PyResult<Self> {
        let raised = RefCell::new(None);
        let traced = |x: &[Expr]| {
            let result = function.call1((x.iter().copied().map(Node).collect::<Vec<_>>(),));
            result.and_then(|it| Ok(it.cast::<Node>()?.get().0)).unwrap_or_else(|error| {
                raised.replace(Some(error));
                Expr::fail("it raises an exception");
                f64::NAN.into()
            })
        };
        let bounds = bounds.into_iter().map(|(low, high)| low..=high).collect();
        let problem = Problem::traced(bounds, false, OnFault::Return, &traced);
        raised.take().map_or(Ok(Self(problem)), Err)
    }

    #[pyo3(signature = (function, point))]
    fn compare(&self, function: &Bound<'_, PyAny>, point: Option<Vec<f64>>) -> PyResult<()> {
        let raised = RefCell::new(None);
        let on_doubles = |x: &[f64]| {
            raised.borrow().is_none().then_some(())?;
            let result =
                function.call1((x,)).and_then(|it| it.extract::<Option<(f64, Vec<f64>)>>());
            let (value, excesses) = result.map_err(|error| raised.replace(Some(error))).ok()??;
            excesses.into_iter().for_each(|excess| record([excess, 0.0], 0.0));
            Some(value)
        };
        let verdict = self.0.compare_with_trace(&on_doubles, point.as_deref());
        raised.take().map_or_else(|| verdict.map_err(exception), Err)
    }

    /// One outcome, or two for a range. `limit` is that of a claim.
    #[pyo3(signature = (question, limit, options, start))]
    fn ask(
        &self,
        py: Python<'_>,
        question: &str,
        limit: f64,
        options: Options,
        start: Option<Vec<f64>>,
    ) -> PyResult<Vec<Outcome>> {
        let problem = start.into_iter().fold(self.0.clone(), Problem::with_start);
        let solutions = until_interrupted(py, options.settings()?, |settings| {
            let solution = match question {
                "range" => return problem.range(settings).map(Vec::from),
                "solutions" => problem.solutions(settings),
                "at_least" => problem.prove_at_least(limit, settings),
                "at_most" => problem.prove_at_most(limit, settings),
                "conflict" => problem.conflict(settings),
                _ => problem.solve(settings),
            };
            solution.map(|solution| vec![solution])
        })?;
        Ok(solutions.iter().map(Outcome::of).collect())
    }
}

impl Options {
    fn settings(self) -> PyResult<Settings> {
        let mut settings = Settings::default().abs_tol(self.abs_tol).rel_tol(self.rel_tol);
        settings = settings.eq_tol(self.eq_tol).ineq_tol(self.ineq_tol);
        if let Some(seconds) = self.time_limit {
            if seconds.is_nan() || seconds < 0.0 {
                return Err(PyValueError::new_err(format!(
                    "time_limit is {seconds}; it must be 0 or more"
                )));
            }
            settings = Duration::try_from_secs_f64(seconds)
                .into_iter()
                .fold(settings, Settings::time_limit);
        }
        settings = self.box_limit.into_iter().fold(settings, Settings::box_limit);
        settings = self.box_width.into_iter().fold(settings, Settings::box_width);
        settings = self.checkpoint.into_iter().fold(settings, Settings::checkpoint);
        settings = self.resume.into_iter().fold(settings, Settings::resume);
        Ok(self.threads.into_iter().fold(settings, Settings::threads))
    }
}

/// Python runs signal handlers on its main thread only, so that one waits while another searches.
fn until_interrupted<T: Send>(
    py: Python<'_>,
    settings: Settings,
    search: impl FnOnce(&Settings) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let stop = Arc::new(AtomicBool::new(false));
    let is_stopped = Arc::clone(&stop);
    let settings = settings.progress(PATIENCE, move |_| match is_stopped.load(Ordering::Relaxed) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    });
    py.detach(|| {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            let searcher = thread::Builder::new().stack_size(STACK_BYTES);
            searcher.spawn_scoped(scope, move || drop(sender.send(search(&settings))))?;
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Ok(result) => return result.map_err(exception),
                    Err(mpsc::RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the search has failed"));
                    }
                    Err(mpsc::RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| stop.store(true, Ordering::Relaxed))?,
                }
            }
        })
    })
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::Trace { .. } => TraceError::new_err(error.to_string()),
        Error::Misread { point, value, read, .. } => {
            let found = match read {
                Some(read) => format!("the function returns {value:?}, but its trace gives {read}"),
                None => {
                    format!("a constraint is {value:?} from its limit, but none in the trace is")
                }
            };
            TraceError::new_err(format!(
                "at x = {point:?} {found}; it must treat a traced number as it does a float, \
                 so keep random numbers, other state, tests of types and `try` out of it"
            ))
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}
