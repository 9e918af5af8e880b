//! Values that are missing or infinite at some points: an `Option`, a `Result`, a guarded number.
//!
//! The graph holds real numbers only. So such a value is kept as a condition and the ordinary value
//! that it has there, and each use of it becomes a branch. What the objective itself returns so does
//! not count.

use std::rc::Rc;

use super::context::Target;
use super::operator::Operator;
use super::stop::ONLY_GUARDS;
use super::value::{Absent, Partly};
use super::{Interpreter, Outcome, Value, refuse};

type Valued<'a> = Outcome<Value<'a>>;

impl<'a> Value<'a> {
    /// `value` where `holds` is true, and `otherwise` elsewhere.
    pub fn partly(holds: Self, value: Self, otherwise: Absent) -> Self {
        match holds {
            Self::Bool(true) => value,
            Self::Bool(false) => otherwise.value(),
            _ => Self::Partly(Rc::new(Partly { holds, value, otherwise })),
        }
    }

    /// Where it is ordinary, what it is there, and what it is elsewhere.
    pub fn cases(&self) -> (Self, Option<Self>, Option<Absent>) {
        match *self {
            Self::Partly(ref it) => (it.holds.clone(), Some(it.value.clone()), Some(it.otherwise)),
            Self::Maybe(None) => (Self::Bool(false), None, Some(Absent::Nothing)),
            Self::Infinite { negative } => {
                (Self::Bool(false), None, Some(Absent::Infinite { negative }))
            }
            _ => (Self::Bool(true), Some(self.clone()), None),
        }
    }
}

impl<'a> Interpreter<'a> {
    /// The result of `work` on each of the two cases.
    pub(super) fn in_each_case(
        &mut self,
        partly: &Partly<'a>,
        work: &dyn Fn(&mut Self, Value<'a>) -> Valued<'a>,
    ) -> Valued<'a> {
        self.branch(
            partly.holds.clone(),
            |this| work(this, partly.value.clone()),
            |this| work(this, partly.otherwise.value()),
        )
    }

    /// The same for two operands, or `None` if neither has two cases.
    pub(super) fn in_each_pair(
        &mut self,
        a: &Value<'a>,
        b: &Value<'a>,
        work: &dyn Fn(&mut Self, Value<'a>, Value<'a>) -> Valued<'a>,
    ) -> Option<Valued<'a>> {
        Some(match (a, b) {
            (Value::Partly(a), _) => self.in_each_case(a, &|this, a| work(this, a, b.clone())),
            (_, Value::Partly(b)) => self.in_each_case(b, &|this, b| work(this, a.clone(), b)),
            _ => return None,
        })
    }

    /// `yes` or `no`, as in `merge`, or `None` if both are ordinary everywhere.
    pub(super) fn merge_cases(
        &mut self,
        condition: &Value<'a>,
        yes: &Value<'a>,
        no: &Value<'a>,
    ) -> Outcome<Option<Value<'a>>> {
        let (yes, no) = (yes.cases(), no.cases());
        let Some(otherwise) = yes.2.or(no.2) else { return Ok(None) };
        let value = match (yes.1, no.1) {
            _ if no.2.is_some_and(|it| it != otherwise) => None,
            (Some(a), Some(b)) => Some(self.merge(condition, a, b)?),
            (a, b) => a.or(b),
        };
        let Some(value) = value else {
            return refuse("this may be infinite with either sign; use only one of the two");
        };
        // Intervals would not see that a condition is true where it is taken.
        let taken = if yes.0.same(condition) { Value::Bool(true) } else { yes.0 };
        let holds = self.merge(condition, taken, no.0)?;
        Ok(Some(Value::partly(holds, value, otherwise)))
    }

    /// `a op b`, where one is infinite and `op` is not a minimum or a maximum.
    pub(super) fn with_infinity(&mut self, op: Operator, a: Value<'a>, b: Value<'a>) -> Valued<'a> {
        let infinite = |value: &Value| match *value {
            Value::Infinite { negative } => Some(negative),
            _ => None,
        };
        let sign = |value: &Value| {
            let Value::Real(id) = *value else { return None };
            let range = self.graph.value(id)?.range();
            (range.hi() < 0.0 || range.lo() > 0.0).then_some(range.hi() < 0.0)
        };
        let flips = op == Operator::Sub;
        let negative = match (op, infinite(&a), infinite(&b)) {
            _ if matches!(a, Value::Running(_)) || matches!(b, Value::Running(_)) => None,
            (Operator::Add | Operator::Sub, Some(a), Some(b)) => (a == b ^ flips).then_some(a),
            (Operator::Add | Operator::Sub, a, b) => a.or(b.map(|b| b ^ flips)),
            (Operator::Mul | Operator::Div, Some(a), None) => sign(&b).map(|b| a ^ b),
            (Operator::Mul, None, Some(b)) => sign(&a).map(|a| a ^ b),
            (Operator::Div, None, Some(_)) => return Ok(Value::Real(self.graph.whole(0))),
            _ => None,
        };
        negative.map_or_else(|| refuse(ONLY_GUARDS), |negative| Ok(Value::Infinite { negative }))
    }

    /// `value?`.
    pub(super) fn propagate(&mut self, value: Value<'a>) -> Valued<'a> {
        match self.load(value)? {
            Value::Partly(partly) => self.in_each_case(&partly, &Self::propagate),
            Value::Maybe(Some(inner)) => Ok((*inner).clone()),
            Value::Maybe(None) => self.leave_with(Target::Function, None, Value::Maybe(None)),
            // The conversions of a generic number are read as giving the number itself.
            number @ (Value::Real(_) | Value::Neutral(_)) => Ok(number),
            other => refuse(format!(
                "`?` needs a `Result` or an `Option` that the function makes itself, but this is {}",
                other.noun()
            )),
        }
    }

    /// The number that the objective returns. Where there is none, or it is the worst infinity, the
    /// point does not count.
    pub(super) fn counted(&mut self, value: Value<'a>, maximize: bool) -> Valued<'a> {
        let (holds, value, otherwise) = self.load(value)?.cases();
        let message = match otherwise {
            None => "",
            Some(Absent::Nothing) => "the function returns an error or `None`",
            Some(Absent::Infinite { negative }) if negative == maximize => {
                "the function returns infinity"
            }
            Some(Absent::Infinite { .. }) => {
                let worst = if maximize { "NEG_INFINITY" } else { "INFINITY" };
                return refuse(format!(
                    "this infinity would be the optimum; to rule points out, return `f64::{worst}`"
                ));
            }
        };
        if value.is_none() && self.path.node.is_none() {
            return refuse(format!("no point counts, because {message} at every one"));
        }
        self.assert(holds, message)?;
        match value {
            Some(Value::Maybe(Some(inner))) => self.counted((*inner).clone(), maximize),
            other => Ok(other.unwrap_or(Value::Unset)),
        }
    }
}
