//! Refuses side effects that the interpreter would run at another time than Rust, or not at all.

use syn::Expr;

use super::stop::IN_ITERATOR;
use super::value::{Sequence, Snapshot};
use super::{Interpreter, Outcome, Stop, Value, refuse};

impl<'a> Interpreter<'a> {
    pub(super) fn snapshot(&self) -> Snapshot<'a> {
        self.live.iter().copied().zip(self.state()).collect()
    }

    /// Runs `work` with mutable bindings as they were, for a list that is computed on demand.
    pub(super) fn as_then<T>(
        &mut self,
        state: &[(usize, Value<'a>)],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut state = state.to_vec();
        let mut swap = |this: &mut Self| {
            for (binding, value) in &mut state {
                std::mem::swap(&mut this.bindings[*binding].value, value);
            }
        };
        swap(self);
        let outcome = work(self);
        swap(self);
        outcome
    }

    /// Runs `work`, which is not run as often as Rust would run it, and so must change nothing.
    pub(super) fn without_effects<T>(
        &mut self,
        message: &str,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let before = self.state();
        let outcome = work(self)?;
        if self.has_changed(&before) { refuse(message) } else { Ok(outcome) }
    }

    fn has_changed(&self, before: &[Value<'a>]) -> bool {
        self.state().iter().zip(before).any(|(now, before)| !now.same(before))
    }

    /// Whether `work` would change a variable. It runs on a copy of the interpreter, and since that is
    /// slow, only the first time that `site` is reached. If it cannot be run to its end, the spelling
    /// of `site` decides.
    pub(super) fn would_change<T>(
        &mut self,
        site: Option<&'a Expr>,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> bool {
        let Some(site) = site.filter(|_| !self.live.is_empty()) else { return false };
        if let Some(&known) = self.effects.get(&std::ptr::from_ref(site)) {
            return known;
        }
        let mut trial = self.clone();
        let is_cut_short = !matches!(work(&mut trial), Ok(_) | Err(Stop::Left));
        let changes = trial.has_changed(&self.state()) || is_cut_short && self.might_change(site);
        self.effects.insert(site, changes);
        changes
    }

    /// Passes over an expression that has no part in the value, such as a message.
    pub(super) fn ignore(&mut self, expr: &'a Expr) -> Outcome<()> {
        let is_plain = matches!(expr, Expr::Lit(_) | Expr::Path(_));
        let run = |this: &mut Self| match this.eval(expr)? {
            function @ Value::Function(_) => this.call(&function, vec![Self::error_value()]),
            other => Ok(other),
        };
        if !is_plain && self.would_change(Some(expr), run) {
            let message = "this changes a variable, but the macro does not read messages or errors; \
                           make it a statement of its own";
            return Err(Stop::error(expr, message));
        }
        Ok(())
    }

    /// For an iterator that Rust advances over elements which the interpreter never computes.
    pub(super) fn pass_over(&mut self, items: &Value<'a>) -> Outcome<()> {
        let run = |this: &mut Self| match this.length(items)? {
            Some(_) => this.for_each(items, &mut |_, _| Ok(())),
            None => this.element(items, Value::size(0)).map(drop),
        };
        if runs_closures(items) && self.would_change(self.site, run) {
            return refuse(IN_ITERATOR);
        }
        Ok(())
    }
}

/// Whether fetching an element by its position calls a closure.
fn runs_closures(items: &Value) -> bool {
    let Value::Sequence(sequence) = items else { return false };
    match &**sequence {
        Sequence::Map(..) => true,
        Sequence::All(items) | Sequence::View { items, .. } => runs_closures(items),
        Sequence::Zip(a, b) => runs_closures(a) || runs_closures(b),
        _ => false,
    }
}
