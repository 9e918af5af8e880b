//! Problems from generic code, traced at run time.

use std::ops::RangeInclusive;

use ipopt_interval::Interval;
use ipopt_interval::program::{Rounding, Shared};
use ipopt_model::{Expr, Graph, Lowered, Model, OnFault, Traced, Variable, trace};

use crate::guard::Reading;
use crate::guard::call::{Cursor, Uncalled};
use crate::{Error, Problem, float_mode};

/// A trace takes its constants from `f64`, so they do not drift.
static READING: Reading =
    Reading { rounding: Rounding { drift: [0.0; 2], integers: &[] }, lengths: &[] };

impl Problem {
    /// The problem of minimizing `function`, which is run on [`Expr`]s to see what it computes. It
    /// needs the feature `trace`. The variables are `x[0]`, `x[1]` and so on, one for each range.
    ///
    /// Any code that is generic over `num_traits::Float` will do, from any crate. A comparison of a
    /// variable is followed both ways, so the function runs once for each path, up to 4,096. A path
    /// that panics, or returns NaN or +∞, does not count. If the function cannot be traced,
    /// [`solve`](Self::solve) gives [`Error::Trace`].
    ///
    /// ```
    /// use ipopt_core::{Expr, Problem, Settings};
    ///
    /// let problem = Problem::trace([-3.0..=3.0, 0.0..=9.0], |x: &[Expr]| {
    ///     x[1].require_integer();
    ///     (x[0] + x[1]).require_at_least(2.5);
    ///     if x[0] < 0.0 { x[1] - x[0] } else { x[1] + x[0].powi(2) }
    /// });
    /// let solution = problem.solve(&Settings::default())?;
    /// assert!(solution.lower() <= 2.25 && 2.25 <= solution.upper());
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    pub fn trace(
        bounds: impl IntoIterator<Item = RangeInclusive<f64>>,
        function: impl Fn(&[Expr]) -> Expr,
    ) -> Self {
        Self::traced(bounds.into_iter().collect(), false, OnFault::Unwind, &function)
    }

    /// As [`trace`](Self::trace), for the problem of maximizing `function`.
    pub fn trace_maximum(
        bounds: impl IntoIterator<Item = RangeInclusive<f64>>,
        function: impl Fn(&[Expr]) -> Expr,
    ) -> Self {
        Self::traced(bounds.into_iter().collect(), true, OnFault::Unwind, &function)
    }

    #[doc(hidden)]
    pub fn traced(
        bounds: Vec<RangeInclusive<f64>>,
        maximize: bool,
        on_fault: OnFault,
        function: &dyn Fn(&[Expr]) -> Expr,
    ) -> Self {
        let variable = |(k, range): (usize, RangeInclusive<f64>)| Variable {
            lower: [*range.start(); 2],
            upper: [*range.end(); 2],
            ..Variable::free(format!("x[{k}]"))
        };
        let variables: Vec<_> = bounds.into_iter().enumerate().map(variable).collect();
        let traced = float_mode::check().and_then(|()| check(&variables)).and_then(|()| {
            trace(variables.clone(), maximize, on_fault, function)
                .map_err(|cause| Error::Trace { cause })
        });
        let (Traced { model, used_bounds }, mistake) = match traced {
            Ok(traced) => (traced, None),
            Err(error) => (constant(variables, maximize), Some(error)),
        };
        let model = Lowered::new(Model { name: "traced".to_owned(), ..model }).into_program();
        Self { mistake, holds_within_bounds_only: used_bounds, ..Self::new(Shared::new(model)) }
            .read_as(&READING, false)
    }

    /// Holds the same function on doubles against its trace: at `point`, or else at a few points
    /// within the bounds.
    #[doc(hidden)]
    pub fn compare_with_trace(
        &self,
        function: &dyn Fn(&[f64]) -> Option<f64>,
        point: Option<&[f64]>,
    ) -> Result<(), Error> {
        self.check()?;
        let call = |cursor: &mut Cursor<'_>| function(cursor.point).ok_or(Uncalled::Impossible);
        point.map_or_else(|| self.compare_samples(&call), |it| self.compare(&call, it).map(drop))
    }
}

fn check(variables: &[Variable]) -> Result<(), Error> {
    if variables.is_empty() {
        return Err(Error::Trace { cause: "it has no variables; give a range for each".into() });
    }
    for Variable { name, lower: [lower, _], upper: [upper, _], .. } in variables {
        if Interval::new(*lower, *upper).is_empty() {
            return Err(Error::Bounds { variable: name.clone(), lower: *lower, upper: *upper });
        }
    }
    Ok(())
}

/// What stands for a function that could not be traced.
fn constant(variables: Vec<Variable>, maximize: bool) -> Traced {
    let mut graph = Graph::default();
    let (objective, (constraints, constraint_names)) = (graph.whole(0), Default::default());
    let model = Model {
        name: String::new(),
        graph,
        variables,
        objective,
        maximize,
        constraints,
        constraint_names,
    };
    Traced { model, used_bounds: false }
}
