//! The settings that choose methods.

use std::borrow::Cow;

use ipopt_interval::lanes::Form;
use ipopt_interval::program::{Data, Model, Template};

use super::Settings;
use crate::method::{
    Device, Directions, LocalSearch, Methods, Preconditioner, Preset, Ranking, Select, Split,
};

/// Choosing [methods](crate::method). The defaults suit most problems.
impl Settings {
    /// Runs a published algorithm on one thread. It replaces every method chosen so far, and the
    /// stopping rule if the paper states one, so call it first. Limits stay as they are.
    pub fn preset(self, preset: Preset) -> Self {
        let bare = Self { methods: Methods::BARE, ..self }.threads(1);
        match preset {
            Preset::Pedamallu2007 => bare
                .split(Split::SirBounds)
                .directions(Directions::Best(2))
                .enable(Device::Midpoint)
                .abs_tol(1e-13)
                .rel_tol(0.0),
            Preset::CsendesRatz1997 => bare
                .split(Split::RuleC)
                .enable(Device::Monotonicity)
                .disable(Device::GapTest)
                .abs_tol(0.01)
                .rel_tol(0.0),
            Preset::RejectIndex => bare
                .split(Split::RuleC)
                .directions(Directions::Adaptive)
                .select(Select::FeasibleRejectIndex)
                .enable(Device::Midpoint)
                .enable(Device::Monotonicity)
                .enable(Device::Concavity)
                .enable(Device::Newton),
            Preset::Kearfott1992 => bare
                .split(Split::RuleC)
                .enable(Device::Peeling)
                .enable(Device::Newton)
                .preconditioner(Preconditioner::AwayFromBounds)
                .local_search(LocalSearch::PointNewton)
                .box_width(1e-3)
                .all_minimizers(true),
            Preset::Pedamallu2008 => bare
                .split(Split::Iir)
                .select(Select::StageTree)
                .ranking(Ranking::Swapping)
                .local_search(LocalSearch::Stalled),
        }
    }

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

    /// The template to search, and these settings in terms of its minimized objective.
    pub(crate) fn for_model(
        &self,
        model: &Model,
        data: &Data,
    ) -> (&'static Template, Cow<'_, Self>) {
        let template =
            if self.methods.has(Device::Rewriting) { model.tuned_for(data) } else { model.written };
        match self.methods.optimum.filter(|_| model.maximize) {
            Some(maximum) => (template, Cow::Owned(self.clone().known_optimum(-maximum))),
            None => (template, Cow::Borrowed(self)),
        }
    }
}
