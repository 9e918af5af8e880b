//! A compiled function without a problem around it.

use std::fmt;

use ipopt_interval::lanes::{Evaluator, Form, Lanes, Side, Sir};
use ipopt_interval::program::{Data, Model, Tape};

use crate::{Error, Interval};

/// A function that [`interval_fn!`](crate::interval_fn) has compiled.
///
/// Each method takes a box: one interval for each variable, with arrays flattened.
///
/// ```
/// use ipopt_core::{Interval, interval_fn};
///
/// let f = interval_fn!(|x, y| x * y + x);
/// let region = [Interval::new(1.0, 2.0), Interval::new(3.0, 4.0)];
/// assert_eq!(f.range(&region)?, Interval::new(4.0, 10.0));
/// assert_eq!(f.gradient(&region)?, [Interval::new(4.0, 5.0), Interval::new(1.0, 2.0)]);
/// # Ok::<(), ipopt_core::Error>(())
/// ```
#[derive(Clone)]
pub struct IntervalFn {
    model: &'static Model,
    /// The function as written, or what is wrong with its data.
    tape: Result<Tape, Error>,
    form: Form,
}

impl IntervalFn {
    #[doc(hidden)]
    #[must_use]
    pub fn compiled(model: &'static Model, data: Result<Data, Error>) -> Self {
        Self { model, tape: data.map(|data| Tape::bind(&model.written, &data)), form: Form::best() }
    }

    /// The same function, evaluated in `inari`, the IEEE 1788 reference. Its intervals convert to
    /// and from ours with `into`.
    ///
    /// ```
    /// use ipopt_core::{Interval, interval_fn};
    ///
    /// let f = interval_fn!(|x| 4.0 * x.atan()).in_inari();
    /// assert_eq!(f.range(&[Interval::ONE])?, Interval::PI);
    /// # Ok::<(), ipopt_core::Error>(())
    /// ```
    #[cfg(feature = "inari")]
    #[must_use]
    pub fn in_inari(self) -> Self {
        Self { form: Form::Inari, ..self }
    }

    /// The names of the variables, in the order of a box's intervals.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &'static str> + use<> {
        self.model.variables.iter().map(|variable| variable.name)
    }

    /// An interval that holds the function's value at every point of the box where it is defined.
    /// It is empty if the function is proved to be defined nowhere there.
    ///
    /// # Errors
    ///
    /// If the box has the wrong dimension, captured data is invalid, or foreign code has changed
    /// the rounding mode.
    pub fn range(&self, region: &[Interval]) -> Result<Interval, Error> {
        let swept = self.sweep(region)?;
        Ok(swept.map_or(Interval::EMPTY, |(it, _)| it.values()[it.tape().objective()].get(0)))
    }

    /// For each variable, an interval that holds the partial derivative all over the box. At a kink
    /// it holds the slopes on both sides. Where the function may jump or be undefined in the box,
    /// no slope bounds it, and every interval is [`Interval::ENTIRE`].
    ///
    /// # Errors
    ///
    /// As for [`range`](Self::range).
    pub fn gradient(&self, region: &[Interval]) -> Result<Vec<Interval>, Error> {
        Ok(match self.sweep(region)? {
            None => vec![Interval::EMPTY; region.len()],
            Some((_, false)) => vec![Interval::ENTIRE; region.len()],
            Some((mut evaluator, true)) => {
                evaluator.gradient(&[(evaluator.tape().objective() as u32, Lanes::ONE)]);
                evaluator.adjoints()[..region.len()].iter().map(|slope| slope.get(0)).collect()
            }
        })
    }

    /// The positions of the first two variables that SIR holds responsible for one bound of the
    /// range (Pedamallu, Özdamar and Csendes 2007). A variable of zero width is never chosen.
    ///
    /// # Errors
    ///
    /// As for [`range`](Self::range).
    pub fn sources(&self, region: &[Interval], rule: Sir, side: Side) -> Result<Vec<usize>, Error> {
        let Some((mut evaluator, _)) = self.sweep(region)? else { return Ok(Vec::new()) };
        let open: Vec<_> = region.iter().map(|it| u8::from(it.lo() < it.hi())).collect();
        let mut found = Vec::new();
        evaluator.sources(rule, &[(evaluator.tape().objective() as u32, side)], &open, &mut found);
        Ok(found[0][0].into_iter().flatten().map(|variable| variable as usize).collect())
    }

    /// The values on a box that has a defined point, and whether the function is continuous there.
    fn sweep(&self, region: &[Interval]) -> Result<Option<(Evaluator<'_>, bool)>, Error> {
        crate::float_mode::check()?;
        let tape = self.tape.as_ref().map_err(Error::clone)?;
        if region.len() != tape.variables() {
            let (expected, found) = (tape.variables(), region.len());
            return Err(Error::Dimension { what: "intervals", expected, found });
        }
        if region.iter().any(|interval| interval.is_empty()) {
            return Ok(None);
        }
        let mut evaluator = Evaluator::new(tape, self.form);
        evaluator.set_count(1);
        for (slot, &interval) in evaluator.values_mut().iter_mut().zip(region) {
            *slot = Lanes::splat(interval);
        }
        let status = evaluator.forward();
        Ok((status.empty & 1 == 0).then_some((evaluator, status.continuous & 1 == 1)))
    }
}

impl fmt::Debug for IntervalFn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables: Vec<_> = self.variables().collect();
        f.debug_struct("IntervalFn").field("variables", &variables).finish_non_exhaustive()
    }
}
