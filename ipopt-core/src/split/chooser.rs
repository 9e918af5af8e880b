//! Choosing the variables of a selected box by a published rule.
//!
//! The rule is applied when the box is selected, so that boxes that never are cost nothing and
//! store nothing.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Sir};

use super::iir::Iir;
use super::point::is_splittable;
use super::{rules, sir};
use crate::instance::Instance;
use crate::method::Split;

pub struct Chooser<'i> {
    instance: &'i Instance<'i>,
    evaluator: Evaluator<'i>,
    /// For each variable, 1 if it may be chosen.
    open: Vec<u8>,
    merits: Vec<f64>,
    sources: sir::Sources,
    pub(super) iir: Iir,
    chosen: Vec<usize>,
}

impl<'i> Chooser<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let mut evaluator = instance.evaluator();
        evaluator.set_count(1);
        Self {
            instance,
            evaluator,
            open: vec![0; instance.dimension()],
            merits: vec![0.0; instance.dimension()],
            sources: Vec::new(),
            iir: Iir::default(),
            chosen: Vec::new(),
        }
    }

    /// At most `wanted` variables to split, best first, or as many as the rule likes. There is one
    /// if any is open.
    pub fn choose(&mut self, bounds: &[Interval], wanted: Option<usize>) -> &[usize] {
        self.chosen.clear();
        self.reopen(bounds);
        let count = wanted.unwrap_or(1);
        match self.instance.settings.methods.split {
            _ if count >= bounds.len() => self.by_width(bounds, rules::width, count),
            Split::RuleA => self.by_width(bounds, rules::width, count),
            Split::RuleD => self.by_width(bounds, rules::relative_width, count),
            rule => self.by_expression(bounds, rule, wanted),
        }
        // A rule may have nothing to say: on a jump, or of a variable that only a constraint reads.
        if self.chosen.is_empty() {
            self.reopen(bounds);
            self.by_width(bounds, rules::width, count);
        }
        &self.chosen
    }

    fn reopen(&mut self, bounds: &[Interval]) {
        for (variable, &x) in bounds.iter().enumerate() {
            self.open[variable] = is_splittable(self.instance, variable, x).into();
        }
    }

    fn by_width(&mut self, bounds: &[Interval], rule: fn(Interval) -> f64, count: usize) {
        self.merits.iter_mut().zip(bounds).for_each(|(merit, &x)| *merit = rule(x));
        self.take_best(count);
    }

    fn by_expression(&mut self, bounds: &[Interval], rule: Split, wanted: Option<usize>) {
        let Self { instance, evaluator, open, merits, sources, iir, chosen, .. } = self;
        evaluator.values_mut().iter_mut().zip(bounds).for_each(|(slot, &x)| slot.set(0, x));
        let continuous = evaluator.forward().continuous & 1 == 1;
        if matches!(rule, Split::Auto | Split::RuleB | Split::RuleC) {
            // Rule B is blind to linear variables, and monotonicity cannot fix constrained ones.
            if rule == Split::RuleB && !instance.rows.is_empty() {
                sir::close_narrow(instance, bounds, open);
            }
            let merit = if rule == Split::RuleB { rules::slope_width } else { rules::smear };
            if continuous && rules::by_slope(instance, evaluator, bounds, merit, merits) {
                return self.take_best(wanted.unwrap_or(1));
            } else if rule != Split::Auto {
                return;
            }
        }
        sir::close_narrow(instance, bounds, open);
        if rule == Split::Iir {
            iir.choose(instance, evaluator, wanted, open, sources, chosen);
            chosen.truncate(wanted.unwrap_or(usize::MAX));
        } else {
            let rule = if rule == Split::SirBounds { Sir::Bounds } else { Sir::Widths };
            sir::choose(evaluator, rule, wanted.unwrap_or(2), open, sources, chosen);
        }
    }

    /// The open variables of greatest positive merit; among equals, the first.
    fn take_best(&mut self, count: usize) {
        let Self { open, merits, chosen, .. } = self;
        chosen.extend((0..open.len()).filter(|&i| open[i] != 0 && merits[i] > 0.0));
        chosen.sort_unstable_by(|&a, &b| merits[b].total_cmp(&merits[a]).then(a.cmp(&b)));
        chosen.truncate(count);
    }
}
