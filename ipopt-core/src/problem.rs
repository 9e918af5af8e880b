//! A compiled function with its bounds and data.

use std::borrow::Borrow;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use ipopt_interval::Interval;
use ipopt_interval::program::{Data, Model, Shared, Variable};

use crate::Error;
use crate::guard::Native;

/// An optimization problem, ready to solve. [`#[objective]`](macro@crate::objective) and
/// [`include_model!`](crate::include_model) make one at build time, and `read` and `trace` at run time.
///
/// Its methods chain. A mistake in any of them is reported by [`solve`](Self::solve).
///
/// ```
/// use ipopt_core::{Settings, objective};
///
/// #[objective(x = -10.0..=10.0)]
/// fn wave(x: f64) -> f64 {
///     x * x.sin()
/// }
///
/// let problem = wave::problem().with_bound("x", 0.0..=6.0).with_start([5.0]);
/// let solution = problem.solve(&Settings::default())?;
/// assert!(-4.815 < solution.lower() && solution.upper() < -4.814);
/// # Ok::<(), ipopt_core::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Problem {
    pub(crate) model: Shared<Model>,
    pub(crate) variables: Vec<Variable>,
    /// Solutions share it.
    pub(crate) data: Arc<Data>,
    pub(crate) start: Option<Vec<f64>>,
    pub(crate) native: Native,
    /// Whether the model is wrong outside its declared bounds, as a traced one may be.
    pub(crate) holds_within_bounds_only: bool,
    /// The first mistake made in building it.
    pub(crate) mistake: Option<Error>,
}

impl Problem {
    #[doc(hidden)]
    pub fn compiled(model: &'static Model, data: Result<Data, Error>) -> Self {
        let (data, mistake) =
            data.map_or_else(|error| (Data::default(), Some(error)), |data| (data, None));
        Self { data: Arc::new(data), mistake, ..Self::new(Shared::Static(model)) }
    }

    pub(crate) fn new(model: Shared<Model>) -> Self {
        Self {
            variables: model.variables.to_vec(),
            model,
            data: Arc::default(),
            start: None,
            native: Native::default(),
            holds_within_bounds_only: false,
            mistake: None,
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn compiled_parts(&self) -> (&Model, &Data) {
        (&self.model, &self.data)
    }

    /// The name of the function or model.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.model.name
    }

    /// The names of the variables, in the order of a point's coordinates. An array gives one name
    /// for each element.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &'static str> + use<> {
        let model = self.model.clone();
        (0..model.variables.len()).map(move |k| model.variables[k].name)
    }

    /// Replaces the bounds of all variables, in the order of [`variables`](Self::variables). A bound
    /// may be infinite. An integer stays within the range of its type.
    pub fn with_bounds(mut self, bounds: impl IntoIterator<Item = RangeInclusive<f64>>) -> Self {
        let bounds: Vec<_> = bounds.into_iter().collect();
        self.expect_length("bounds", bounds.len());
        self.variables
            .iter_mut()
            .zip(&bounds)
            .for_each(|(variable, bounds)| set_bounds(variable, bounds));
        self.within_types()
    }

    /// Replaces the bounds of one variable, or of every element of an array. An integer stays
    /// within the range of its type.
    pub fn with_bound(self, name: &str, bounds: RangeInclusive<f64>) -> Self {
        self.with_enclosed_bound(name, [*bounds.start(); 2], [*bounds.end(); 2])
    }

    /// Each bound is two doubles around the exact one.
    pub(crate) fn with_enclosed_bound(
        mut self,
        name: &str,
        lower: [f64; 2],
        upper: [f64; 2],
    ) -> Self {
        let named = |variable: &Variable| variable.name == name || stem(variable.name) == name;
        if !self.variables.iter().any(named) {
            let mut known: Vec<_> = self.variables().map(|name| stem(name).to_owned()).collect();
            known.dedup();
            self.mistake.get_or_insert(Error::UnknownVariable { name: name.to_owned(), known });
        }
        self.variables
            .iter_mut()
            .filter(|variable| named(variable))
            .for_each(|variable| (variable.lower, variable.upper) = (lower, upper));
        self.within_types()
    }

    /// Cuts the bounds to the range of each variable's type. Those that miss it or hold a NaN stay
    /// as they were given, for `check` to report.
    fn within_types(mut self) -> Self {
        for &(index, [least, most]) in &*self.model.type_ranges {
            let Variable { lower, upper, .. } = &mut self.variables[index];
            if lower[0] <= upper[1] && lower[0] <= most && least <= upper[1] {
                *lower = lower.map(|end| end.max(least));
                *upper = upper.map(|end| end.min(most));
            }
        }
        self
    }

    /// Offers a good point that you already have. If it is proved feasible it is the first
    /// incumbent. Either way a local search starts from it.
    pub fn with_start(mut self, point: impl IntoIterator<Item: Borrow<f64>>) -> Self {
        let point: Vec<_> = point.into_iter().map(|x| *x.borrow()).collect();
        self.expect_length("starting values", point.len());
        if let Some((name, &value)) =
            self.variables().zip(&point).find(|(_, value)| !value.is_finite())
        {
            self.mistake.get_or_insert(Error::Start { variable: name.to_owned(), value });
        }
        Self { start: Some(point), ..self }
    }

    /// The same problem, which does not keep the user's function and its copy of the data alive.
    pub(crate) fn without_function(&self) -> Self {
        Self { native: Native::default(), ..self.clone() }
    }

    /// About how many operations the function has as it was written, over all rows.
    pub(crate) fn size(&self) -> usize {
        let repeated = self.model.written.loops.iter().map(|repeat| {
            let rows = self.data.tables.get(repeat.table as usize).map_or(0, |table| table.rows);
            rows * (repeat.end - repeat.start) as usize
        });
        self.model.written.nodes.len() + repeated.sum::<usize>()
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if let Some(mistake) = &self.mistake {
            return Err(mistake.clone());
        }
        for (variable, declared) in self.variables.iter().zip(&*self.model.variables) {
            let (lower, upper) = (variable.lower[0], variable.upper[1]);
            let (least, most) = (declared.lower[0], declared.upper[1]);
            if self.holds_within_bounds_only && (lower < least || upper > most) {
                let cause = format!(
                    "it branches, and was followed only for `{}` in {least}..={most}; \
                     trace it again with the wider bounds",
                    variable.name
                );
                return Err(Error::Trace { cause });
            }
            // A model file may state that it is infeasible in this way.
            if lower > upper && [variable.lower, variable.upper] == [declared.lower, declared.upper]
            {
                continue;
            }
            // An integer whose only candidate lies within rounding of a bound has no proved value.
            let has_whole =
                |end: usize| variable.lower[end].ceil() <= variable.upper[1 - end].floor();
            let is_doubtful = variable.integer && has_whole(0) && !has_whole(1);
            if Interval::new(lower, upper).is_empty() || is_doubtful {
                return Err(Error::Bounds { variable: variable.name.to_owned(), lower, upper });
            }
        }
        for &(index, [least, most]) in &*self.model.type_ranges {
            let Variable { name, lower: [lower, _], upper: [_, upper], .. } = self.variables[index];
            if lower > most || upper < least {
                return Err(Error::Setting {
                    name: "bound",
                    value: format!(
                        "{lower}..={upper} for `{name}`, whose type holds {least}..={most}"
                    ),
                    expected: "a range with a value of that type",
                });
            }
        }
        Ok(())
    }

    fn expect_length(&mut self, what: &'static str, found: usize) {
        let expected = self.variables.len();
        if found != expected {
            self.mistake.get_or_insert(Error::Dimension { what, expected, found });
        }
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = self.variables.iter().map(|it| (it.name, it.lower[0]..=it.upper[1]));
        f.debug_struct("Problem")
            .field("name", &self.name())
            .field("maximize", &self.model.maximize)
            .field("bounds", &bounds.collect::<Vec<_>>())
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}

/// Bounds on the minimum that the search sees, as bounds on the optimum that the user asked for.
pub fn as_asked(maximize: bool, [lower, upper]: [f64; 2]) -> [f64; 2] {
    // Adding zero turns −0 into 0.
    if maximize { [-upper, -lower] } else { [lower, upper] }.map(|bound| bound + 0.0)
}

fn set_bounds(variable: &mut Variable, bounds: &RangeInclusive<f64>) {
    (variable.lower, variable.upper) = ([*bounds.start(); 2], [*bounds.end(); 2]);
}

/// The name of the array that an element belongs to.
fn stem(name: &str) -> &str {
    name.split(['[', '(']).next().unwrap_or(name)
}
