//! The settings that choose methods.

use std::borrow::Cow;

use ipopt_interval::lanes::Form;
use ipopt_interval::program::{Data, Model, Template};

use super::Settings;
use crate::method::{Device, Directions, LocalSearch, Preconditioner, Ranking, Select, Split};

/// Choosing [methods](crate::method). The defaults suit most problems.
impl Settings {
    /// Turns a device on.
    pub fn enable(mut self, device: Device) -> Self {
        self.methods.switch(device, true);
        self
    }

    /// Turns a device off.
    pub fn disable(mut self, device: Device) -> Self {
        self.methods.switch(device, false);
        self
    }

    /// How to choose the variables to split.
    pub fn split(mut self, split: Split) -> Self {
        self.methods.split = split;
        self
    }

    /// How many variables to cut at once.
    pub fn directions(mut self, directions: Directions) -> Self {
        self.methods.directions = directions;
        self
    }

    /// Into how many equal parts to cut each of them (multi-splitting). The default is 2.
    pub fn parts(mut self, parts: u32) -> Self {
        self.methods.parts = parts;
        self
    }

    /// The indices 0 < P₁ < P₂ < 1 at which [`Directions::Adaptive`] makes more children. The
    /// defaults are 0.2 and 0.4.
    pub fn thresholds(mut self, first: f64, second: f64) -> Self {
        self.methods.thresholds = [first, second];
        self
    }

    /// Which open box to split next.
    pub fn select(mut self, select: Select) -> Self {
        self.methods.select = select;
        self
    }

    /// How best-first selection and the stage tree order boxes.
    pub fn ranking(mut self, ranking: Ranking) -> Self {
        self.methods.ranking = ranking;
        self
    }

    /// The optimal value for the RejectIndex to use. It only guides the search: a wrong value costs
    /// time, and the bounds still hold.
    pub fn known_optimum(mut self, value: f64) -> Self {
        self.methods.optimum = Some(value);
        self
    }

    /// Without a known optimum, the RejectIndex uses an estimate that stays within this share of
    /// the gap from the proved bound. The default is 0.5.
    pub fn delta(mut self, delta: f64) -> Self {
        self.methods.delta = delta;
        self
    }

    /// Heuristic rejection: when more boxes than this are open, the half of least index pup moves
    /// to a temporary file. They still count toward the bound, and come back once the rest are
    /// done. By default all stay in memory.
    pub fn reject_above(mut self, boxes: usize) -> Self {
        self.methods.reject_above = Some(boxes);
        self
    }

    /// When and how to look for good points.
    pub fn local_search(mut self, local_search: LocalSearch) -> Self {
        self.methods.local_search = local_search;
        self
    }

    /// The preconditioner of [`Device::Newton`].
    pub fn preconditioner(mut self, preconditioner: Preconditioner) -> Self {
        self.methods.preconditioner = preconditioner;
        self
    }

    /// Splits a variable only while it is wider than this, and finishes a box when none is. If the
    /// gap is still open when all are finished, the status is `precision_limit`. By default a box
    /// is finished when the objective's range on it is within the tolerance.
    pub fn box_width(mut self, width: f64) -> Self {
        self.methods.box_width = Some(width);
        self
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

    /// Uses the methods for long searches and large problems from the first box, for tests.
    #[doc(hidden)]
    pub fn eager(self) -> Self {
        Self { is_eager: true, ..self }
    }

    /// The wait or the size from which such a method applies.
    pub(crate) fn threshold<T: Default>(&self, usual: T) -> T {
        if self.is_eager { T::default() } else { usual }
    }

    /// The template to search, and these settings in terms of its minimized objective.
    pub(crate) fn for_model<'m>(
        &self,
        model: &'m Model,
        data: &Data,
    ) -> (&'m Template, Cow<'_, Self>) {
        let template = if self.methods.has(Device::Rewriting) {
            model.tuned_for(data)
        } else {
            &model.written
        };
        match self.methods.optimum.filter(|_| model.maximize) {
            Some(maximum) => (template, Cow::Owned(self.clone().known_optimum(-maximum))),
            None => (template, Cow::Borrowed(self)),
        }
    }
}
