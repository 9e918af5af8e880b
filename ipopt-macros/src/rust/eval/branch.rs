//! Branches and early exits.
//!
//! Both sides of an undecided branch run, each under its own [`Path`], and their values and the
//! mutable bindings are merged by `select`. An early exit is parked on the [`Frame`] that it leaves,
//! the rest runs under the narrowed path, and the frame merges all the ways of reaching its end.

use std::rc::Rc;

use ipopt_interval::program::Binary;
use syn::{Arm, Expr, ExprIf, Label, Lifetime};

use super::context::{Arrival, Frame, Path, Target};
use super::stop::reached;
use super::value::kind_of;
use super::{Interpreter, Outcome, Stop, Value, refuse};
use crate::rust::plan::Step;

type Valued<'a> = Outcome<Value<'a>>;

impl<'a> Interpreter<'a> {
    pub(super) fn if_expr(&mut self, expr: &'a ExprIf) -> Valued<'a> {
        let outer = self.scope;
        let condition = self.read(&expr.cond)?;
        let otherwise = |this: &mut Self| match &expr.else_branch {
            Some((_, otherwise)) => this.within(outer, |this| this.eval(otherwise)),
            None => Ok(Value::unit()),
        };
        self.branch(condition, |this| this.block(&expr.then_branch), otherwise)
    }

    pub(super) fn arms(&mut self, value: &Value<'a>, arms: &'a [Arm]) -> Valued<'a> {
        let Some((arm, rest)) = arms.split_first() else { return Err(Stop::Left) };
        let outer = self.scope;
        self.scoped(|this| {
            let mut matched =
                this.test_pattern(&arm.pat, value.clone()).map_err(|stop| stop.at(&arm.pat))?;
            if let Some((_, guard)) = &arm.guard {
                matched = this.branch(matched, |it| it.read(guard), |_| Ok(Value::Bool(false)))?;
            } else if rest.is_empty() {
                // rustc has checked that the arms cover every value.
                return this.eval(&arm.body);
            }
            let others =
                |it: &mut Self| it.within(outer, |it| it.nested(|it| it.arms(value, rest)));
            this.branch(matched, |this| this.eval(&arm.body), others)
        })
    }

    pub(super) fn branch(
        &mut self,
        condition: Value<'a>,
        yes: impl FnOnce(&mut Self) -> Valued<'a>,
        no: impl FnOnce(&mut Self) -> Valued<'a>,
    ) -> Valued<'a> {
        let condition = match self.condition(condition)? {
            Value::Bool(true) => return yes(self),
            Value::Bool(false) => return no(self),
            undecided => undecided,
        };
        let (entry, before, parked) = (self.path.clone(), self.state(), self.parked());
        self.narrow_path(&condition)?;
        let first = reached(yes(self))?.map(|value| self.arrival(value));
        self.restore(before.clone());
        self.set_path(entry.clone());
        let opposite = self.not(condition.clone())?;
        self.narrow_path(&opposite)?;
        let second = reached(no(self))?.map(|value| self.arrival(value));
        let mut arrivals: Vec<_> = first.map(|first| (condition, first)).into_iter().collect();
        arrivals.extend(second.map(|second| (opposite, second)));
        self.join(arrivals, entry, before.len(), parked)
    }

    /// Runs `work`, which early exits to `target` may leave.
    pub(super) fn frame(
        &mut self,
        target: Target,
        label: Option<&'a Label>,
        work: impl FnOnce(&mut Self) -> Valued<'a>,
    ) -> Valued<'a> {
        let (entry, live, parked) = (self.path.clone(), self.live.len(), self.parked());
        self.frames.push(Frame { target, label: label.map(|it| &it.name), exits: Vec::new() });
        let outcome = reached(work(self));
        let mut exits = self.frames.pop().map_or(Vec::new(), |frame| frame.exits);
        match outcome? {
            Some(value) if exits.is_empty() => return Ok(value),
            Some(value) => exits.push(self.arrival(value)),
            None => {}
        }
        let arrivals = exits.into_iter().map(|exit| (exit.path.truth.clone(), exit)).collect();
        self.join(arrivals, entry, live, parked)
    }

    /// `return`, `break` or `continue`.
    pub(super) fn leave(
        &mut self,
        target: Target,
        label: Option<&Lifetime>,
        value: Option<&'a Expr>,
    ) -> Valued<'a> {
        let value = value.map_or(Ok(Value::unit()), |value| self.eval(value))?;
        self.leave_with(target, label, value)
    }

    pub(super) fn leave_with(
        &mut self,
        target: Target,
        label: Option<&Lifetime>,
        value: Value<'a>,
    ) -> Valued<'a> {
        let found = self.frames.iter().rposition(|frame| {
            let is_block = target == Target::Loop && frame.target == Target::Block;
            match label {
                Some(_) => frame.label == label && (frame.target == target || is_block),
                None => frame.target == target,
            }
        });
        let Some(frame) = found else { return refuse("there is nothing here to leave") };
        self.leave_frame(frame, value)
    }

    /// Leaves the frame at this position.
    pub(super) fn leave_frame(&mut self, mut frame: usize, mut value: Value<'a>) -> Valued<'a> {
        if let (0, Some(maximize)) = (frame, self.maximize) {
            value = self.counted(value, maximize)?;
        }
        if let Some(open) = self.rows.last().filter(|open| frame < open.frames).cloned() {
            let Some(exits) = open.exits else { return refuse(super::stop::ONLY_ACCUMULATES) };
            self.store(&exits.part(frame), Value::maybe(Some(value)))?;
            (frame, value) = (open.frames, Value::unit());
        }
        let arrival = self.arrival(value);
        self.frames[frame].exits.push(arrival);
        Err(Stop::Left)
    }

    /// Continues from the first arrival whose condition holds. The last needs none.
    fn join(
        &mut self,
        mut arrivals: Vec<(Value<'a>, Arrival<'a>)>,
        entry: Path<'a>,
        live: usize,
        parked: usize,
    ) -> Valued<'a> {
        let Some((_, mut last)) = arrivals.pop() else { return Err(Stop::Left) };
        let some_left = self.parked() > parked;
        self.set_path(entry.clone());
        last.state.truncate(live);
        let mut narrowed = last.path.truth.clone();
        let (alone, mut later) = (arrivals.is_empty(), last.path.test);
        for (condition, arrival) in arrivals.into_iter().rev() {
            self.reached = [arrival.path.test, later];
            later = later.zip(arrival.path.test).map(|(a, b)| self.plan.either(a, b));
            last.value = self.merge(&condition, arrival.value, last.value)?;
            for (kept, other) in last.state.iter_mut().zip(arrival.state) {
                *kept = match self.merge(&condition, other, kept.clone()) {
                    Err(Stop::Refusal(reason)) => Value::Unusable(reason.into()),
                    merged => merged?,
                };
            }
            self.reached = [None; 2];
            if some_left {
                narrowed = self.merge(&arrival.path.truth, Value::Bool(true), narrowed)?;
            }
        }
        self.restore(last.state);
        match (some_left, alone) {
            (true, true) => self.set_path(last.path),
            (true, false) => self.narrow_path(&narrowed)?,
            (false, _) => {}
        }
        Ok(last.value)
    }

    /// `yes` where `condition` holds, and `no` elsewhere.
    pub(super) fn merge(
        &mut self,
        condition: &Value<'a>,
        yes: Value<'a>,
        no: Value<'a>,
    ) -> Valued<'a> {
        if let (Some(a), Some(b)) = (yes.parts(), no.parts())
            && !Rc::ptr_eq(a, b)
        {
            self.spend(a.len())?;
        }
        match (condition, &yes, &no) {
            (Value::Bool(true), ..) | (_, _, Value::Unset) => return Ok(yes),
            (Value::Bool(false), ..) | (_, Value::Unset, _) => return Ok(no),
            _ if yes.same(&no) => return Ok(yes),
            (_, Value::Bool(true), Value::Bool(false)) => return Ok(condition.clone()),
            (_, Value::Running(a), Value::Running(b)) => {
                return self.merge_totals(condition, *a, *b);
            }
            (_, Value::Maybe(Some(a)), Value::Maybe(Some(b))) => {
                let merged = self.merge(condition, (**a).clone(), (**b).clone())?;
                return Ok(Value::maybe(Some(merged)));
            }
            _ => {}
        }
        if let Some(merged) = self.merge_cases(condition, &yes, &no)? {
            return Ok(merged);
        }
        let yes = self.spelled_out(yes, &no)?;
        let no = self.spelled_out(no, &yes)?;
        if let (Some(a), Some(b)) = (yes.parts(), no.parts()) {
            if a.len() != b.len() {
                return refuse(
                    "the length of this depends on a variable or on data; keep every element and \
                     make the unwanted ones 0",
                );
            }
            let parts =
                a.iter().zip(&**b).map(|(a, b)| self.merge(condition, a.clone(), b.clone()));
            return Ok(yes.with_parts(parts.collect::<Outcome<_>>()?));
        }
        self.merge_scalars(condition, yes, no)
    }

    fn merge_scalars(
        &mut self,
        condition: &Value<'a>,
        yes: Value<'a>,
        no: Value<'a>,
    ) -> Valued<'a> {
        if matches!(yes, Value::Mutable(_)) || matches!(no, Value::Mutable(_)) {
            return refuse(
                "a condition on a variable cannot choose a `&mut`; assign in each branch",
            );
        }
        // Each side reads its data only where it is taken.
        let opposite = self.not(condition.clone())?;
        let [first, second] = self.reached;
        let (yes, no) = (self.read_if(condition, first, yes, &no)?, no);
        let no = self.read_if(&opposite, second, no, &yes)?;
        let truths = yes.is_truth() || no.is_truth();
        if let Value::Test(test) = *condition
            && let (Some(a), Some(b)) = (self.count(&yes), self.count(&no))
        {
            let step = self.plan.call("choose", &[test, a, b]);
            let kind = kind_of(&yes).or(kind_of(&no));
            return Ok(if truths { Value::Test(step) } else { Value::Count(step, kind) });
        }
        let truth = self.truth_node(condition)?;
        if truths {
            let (a, b) = (self.truth_node(&yes)?, self.truth_node(&no)?);
            let merged = match (yes, no) {
                (_, Value::Bool(false)) => self.graph.binary(Binary::Min, truth, a),
                (Value::Bool(true), _) => self.graph.binary(Binary::Max, truth, b),
                _ => self.graph.select(truth, a, b),
            };
            return self.truth(merged);
        }
        let (a, b) = (self.real(yes.clone())?, self.real(no.clone())?);
        let merged = self.graph.select(truth, a, b);
        let is_real = |value: &Value| !value.is_whole() && !matches!(value, Value::Neutral(_));
        Ok(match (&yes, &no) {
            _ if is_real(&yes) || is_real(&no) => Value::Real(merged),
            (Value::Neutral(_), Value::Neutral(_)) => Value::Neutral(merged),
            _ => Value::Integer(merged, kind_of(&yes).or(kind_of(&no))),
        })
    }

    /// One side of a merge as a scalar. The other side tells the type of untyped data.
    fn read_if(
        &mut self,
        condition: &Value<'a>,
        reached: Option<Step>,
        value: Value<'a>,
        other: &Value<'a>,
    ) -> Valued<'a> {
        let outer = self.path.test;
        self.path.test = self.narrowed_test(condition);
        self.plan.needed_if = reached;
        let read = self.scalar(value).and_then(|value| match value {
            Value::Outside(..) if other.is_truth() => self.condition(value),
            Value::Outside(..) if other.is_whole() => {
                Ok(self.count(&value).map_or(value, |step| Value::Count(step, None)))
            }
            Value::Outside(..) => self.real(value).map(Value::Real),
            Value::Maybe(_) | Value::Sequence(_) | Value::Function(_) | Value::Range(_) => {
                refuse(format!(
                    "a condition that is not known at build time cannot choose {}; make each \
                     branch give a number",
                    value.noun()
                ))
            }
            _ => Ok(value),
        });
        (self.path.test, self.plan.needed_if) = (outer, None);
        read
    }

    pub(super) fn narrowed_test(&mut self, condition: &Value<'a>) -> Option<Step> {
        match (self.path.test, condition) {
            (Some(outer), &Value::Test(test)) => Some(self.plan.call("and", &[outer, test])),
            (None, &Value::Test(test)) => Some(test),
            (outer, _) => outer,
        }
    }

    pub(super) fn narrow_path(&mut self, condition: &Value<'a>) -> Outcome<()> {
        let truth = self.and(&self.path.truth.clone(), condition.clone())?;
        let node = match truth {
            Value::Bool(true) => None,
            _ => Some(self.truth_node(&truth)?),
        };
        let test = self.narrowed_test(condition);
        self.set_path(Path { truth, node, test });
        Ok(())
    }

    pub(super) fn set_path(&mut self, path: Path<'a>) {
        self.graph.set_path(path.node);
        self.path = path;
    }

    /// Runs `work` outside every branch.
    pub(super) fn unconditionally<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let path = self.path.clone();
        self.set_path(Path::ALWAYS);
        let outcome = work(self);
        self.set_path(path);
        outcome
    }

    /// The values of the mutable bindings.
    pub(super) fn state(&self) -> Vec<Value<'a>> {
        self.live.iter().map(|&binding| self.bindings[binding].value.clone()).collect()
    }

    fn restore(&mut self, state: Vec<Value<'a>>) {
        for (&binding, value) in self.live.iter().zip(state) {
            self.bindings[binding].value = value;
        }
    }

    fn arrival(&self, value: Value<'a>) -> Arrival<'a> {
        Arrival { path: self.path.clone(), value, state: self.state() }
    }

    /// How many exits wait for the end of their frame.
    fn parked(&self) -> usize {
        self.frames.iter().map(|frame| frame.exits.len()).sum()
    }
}
