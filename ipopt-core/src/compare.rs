//! Holds the user's compiled function against the template that the macro read from it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use crate::guard::call::{Built, Cursor, Uncalled};
use crate::guard::{Call, Reading, listen};
use crate::sample::{fraction, sample};
use crate::{Error, Interval, Problem};

/// The most points that are compared before a search: what is caught against the time to start.
const MOST_POINTS: usize = 12;
/// How many operations those may take in all. A larger problem gets fewer points, down to two.
const OPERATIONS: usize = 20_000;
/// How many points are tried for each that is wanted, since the function may be undefined at some.
const TRIES_PER_POINT: usize = 3;
/// The most variables for which the function is called. Arrays of more may overflow the stack.
const MOST_VARIABLES: usize = 10_000;
impl Problem {
    /// If Rust's arithmetic on the data `underflows`, the function is never called.
    #[doc(hidden)]
    pub fn read_as(mut self, reading: &'static Reading, underflows: bool) -> Self {
        self.native.reading = (!underflows).then_some(reading);
        self
    }

    /// Keeps the function, for `solve` to call.
    #[doc(hidden)]
    pub fn keeping(
        mut self,
        call: impl Fn(&mut Cursor<'_>) -> Built<f64> + Send + Sync + 'static,
    ) -> Self {
        self.native.call = Some(Arc::new(AssertUnwindSafe(Box::new(call))));
        self
    }

    /// Compares the function now, because its data is only borrowed.
    #[doc(hidden)]
    pub fn compared_with(mut self, call: &Call<'_>) -> Self {
        if self.check().is_ok() {
            self.mistake = self.compare_samples(call).err();
        }
        self
    }

    /// Compares the kept function at a few points within the bounds.
    /// Where that would take much of the `time_limit`, only the answer is compared.
    pub(crate) fn compare_before_search(&self, time_limit: Option<Duration>) -> Result<(), Error> {
        let size = self.size();
        let has_time =
            size <= OPERATIONS || time_limit.is_none_or(|limit| limit.as_micros() > size as u128);
        self.native
            .call
            .as_ref()
            .filter(|_| has_time)
            .map_or(Ok(()), |call| self.compare_samples(&*call.0))
    }

    /// Compares the kept function at the point that a search found.
    pub(crate) fn compare_answer(&self, point: Option<&[f64]>) -> Result<(), Error> {
        let both = self.native.call.as_ref().zip(point);
        both.map_or(Ok(()), |(call, point)| self.compare(&*call.0, point).map(drop))
    }

    pub(crate) fn compare_samples(&self, call: &Call<'_>) -> Result<(), Error> {
        let mut wanted = (OPERATIONS / self.size()).clamp(2, MOST_POINTS);
        let (mut point, mut state) = (Vec::with_capacity(self.variables.len()), 0);
        for attempt in 0..wanted * TRIES_PER_POINT {
            point.clear();
            let coordinate = |variable| sample(variable, attempt % 2 == 0, fraction(&mut state));
            point.extend(self.variables.iter().map(coordinate));
            wanted -= usize::from(self.compare(call, &point)?);
            if wanted == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Whether `point` was of use. The function is called only where the template says that it
    /// cannot panic.
    pub(crate) fn compare(&self, call: &Call<'_>, point: &[f64]) -> Result<bool, Error> {
        let is_callable = point.len() <= MOST_VARIABLES && point.iter().all(|x| x.is_finite());
        let Some(reading) = self.native.reading.filter(|_| is_callable) else { return Ok(false) };
        let read = reading.rounding.enclose(&self.model.written, &self.data, point);
        let Some((objective, constraints)) = read else { return Ok(false) };
        let mut cursor = Cursor { point, lengths: reading.lengths };
        let (value, differences) = listen(|| catch_unwind(AssertUnwindSafe(|| call(&mut cursor))));
        let value = match value {
            Ok(Ok(value)) => value,
            Ok(Err(Uncalled::Length(expected, found))) => {
                return Err(Error::Dimension { what: "ranges for a vector", expected, found });
            }
            Ok(Err(Uncalled::Impossible)) | Err(_) => return Ok(true),
        };
        let misread = |value, read| {
            Err(Error::Misread { function: self.name(), point: point.to_vec(), value, read })
        };
        let objective = if self.model.maximize { -objective } else { objective };
        if !objective.contains(value) {
            return misread(value, Some(objective));
        }
        first_outside(differences, constraints).map_or(Ok(true), |value| misread(value, None))
    }
}

/// The least of `values` that lies in none of `ranges`. Rust and the template may reach the
/// constraints in different orders, so they are not paired.
fn first_outside(mut values: Vec<f64>, mut ranges: Vec<Interval>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    ranges.sort_unstable_by(|a, b| a.lo().total_cmp(&b.lo()));
    let (mut ranges, mut reach) = (ranges.into_iter().peekable(), f64::NEG_INFINITY);
    values.into_iter().find(|&value| {
        while let Some(range) = ranges.next_if(|range| range.lo() <= value) {
            reach = reach.max(range.hi());
        }
        reach < value
    })
}
