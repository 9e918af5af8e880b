//! What each operator means, in the operations of the graph.

use ipopt_interval::program::{Binary, Unary};

use super::super::fault::{Result, refuse};
use super::super::limits::Budget;
use super::operators::Operator;
use crate::graph::{Graph, Id, Number};

#[derive(Clone, Copy)]
pub struct Value {
    pub id: Id,
    /// Whether it is known to be 0 or 1.
    is_truth: bool,
}

impl Value {
    pub fn number(id: Id) -> Self {
        Self { id, is_truth: false }
    }
}

#[derive(Default)]
pub struct Formulas {
    pub graph: Graph,
    pub budget: Budget,
    /// The offset of the outermost row, which a fault points at.
    pub at: usize,
}

impl Formulas {
    pub fn operate(&mut self, operator: Operator, operands: &[Value]) -> Result<Value> {
        let (a, b) = (operands[0].id, operands[operands.len() - 1].id);
        let id = match operator {
            Operator::Unary(op) => self.unary(op, a)?,
            Operator::List(_) if operands.len() == 1 => {
                self.budget.spend_on(self.at, &self.graph, a)?
            }
            Operator::Binary(op) | Operator::List(op) => {
                operands[1..].iter().try_fold(a, |a, b| self.binary(op, a, b.id))?
            }
            Operator::Excess => {
                self.binary(Binary::Sub, a, b).and_then(|it| self.positive_part(it))?
            }
            Operator::Quotient => self.quotient(a, b)?,
            Operator::Remainder => {
                let quotient = self.quotient(a, b)?;
                let multiple = self.binary(Binary::Mul, b, quotient)?;
                self.binary(Binary::Sub, a, multiple)?
            }
            Operator::Truncate => self.truncate_to_places(a, b)?,
            Operator::Logistic => self.logistic(a)?,
            Operator::SignedPower => self.signed_power(a, b)?,
            Operator::Piecewise => self.piecewise(&operands[..operands.len() - 1], b)?,
            Operator::If => {
                let truth = self.truth(operands[0]);
                self.select(truth, operands[1].id, b)?
            }
            Operator::Count => self.count(operands, |this, operand| Ok(this.truth(operand)))?,
            Operator::NumberOf => self.count(&operands[1..], |this, it| this.equal(a, it.id))?,
            _ => return Ok(Value { id: self.decide(operator, operands)?, is_truth: true }),
        };
        Ok(Value::number(id))
    }

    /// The truth value of a comparison or a connective.
    fn decide(&mut self, operator: Operator, operands: &[Value]) -> Result<Id> {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        match operator {
            Operator::Not => {
                let truth = self.truth(a);
                self.not(truth)
            }
            Operator::And | Operator::Or | Operator::All | Operator::Any | Operator::Iff => {
                let (a, b) = (self.truth(a), self.truth(b));
                match operator {
                    Operator::And | Operator::All => self.binary(Binary::Min, a, b),
                    Operator::Or | Operator::Any => self.binary(Binary::Max, a, b),
                    _ => self.equal(a, b),
                }
            }
            Operator::SomeEqual => self.some_equal(operands),
            Operator::AllDifferent => self.some_equal(operands).and_then(|some| self.not(some)),
            Operator::Equal => self.equal(a.id, b.id),
            Operator::Unequal => self.equal(a.id, b.id).and_then(|equal| self.not(equal)),
            Operator::Less => self.compare(Unary::IsNegative, a.id, b.id),
            Operator::Greater => self.compare(Unary::IsNegative, b.id, a.id),
            Operator::AtMost => self.compare(Unary::IsNonPositive, a.id, b.id),
            Operator::AtLeast => self.compare(Unary::IsNonPositive, b.id, a.id),
            _ => unreachable!("`operate` handles the operators that give a number"),
        }
    }

    /// A number is true unless it is 0.
    pub fn truth(&mut self, value: Value) -> Id {
        if value.is_truth {
            return value.id;
        }
        let is_zero = self.is_zero(value.id);
        self.graph.not(is_zero)
    }

    fn is_zero(&mut self, id: Id) -> Id {
        let size = self.graph.unary(Unary::Abs, id);
        self.graph.unary(Unary::IsNonPositive, size)
    }

    fn compare(&mut self, test: Unary, a: Id, b: Id) -> Result<Id> {
        self.binary(Binary::Sub, a, b).map(|difference| self.graph.unary(test, difference))
    }

    fn equal(&mut self, a: Id, b: Id) -> Result<Id> {
        self.binary(Binary::Sub, a, b).map(|difference| self.is_zero(difference))
    }

    fn some_equal(&mut self, operands: &[Value]) -> Result<Id> {
        // Paying in advance refuses a hopeless list before its pairs are made.
        self.budget.spend(self.at, operands.len().saturating_pow(2) / 2)?;
        let mut some = self.graph.whole(0);
        for (k, a) in operands.iter().enumerate() {
            for b in &operands[..k] {
                let equal = self.equal(a.id, b.id)?;
                some = self.binary(Binary::Max, some, equal)?;
            }
        }
        Ok(some)
    }

    /// How many of the operands pass a test.
    fn count(
        &mut self,
        operands: &[Value],
        test: impl Fn(&mut Self, Value) -> Result<Id>,
    ) -> Result<Id> {
        operands.iter().try_fold(self.graph.whole(0), |total, &operand| {
            test(self, operand).and_then(|truth| self.binary(Binary::Add, total, truth))
        })
    }

    fn positive_part(&mut self, a: Id) -> Result<Id> {
        let zero = self.graph.whole(0);
        self.binary(Binary::Max, a, zero)
    }

    /// Rounds toward zero: `floor(max(a, 0)) + ceil(min(a, 0))`.
    fn truncate(&mut self, a: Id) -> Result<Id> {
        let zero = self.graph.whole(0);
        let above =
            self.binary(Binary::Max, a, zero).and_then(|it| self.unary(Unary::Floor, it))?;
        let below = self.binary(Binary::Min, a, zero).and_then(|it| self.unary(Unary::Ceil, it))?;
        self.binary(Binary::Add, above, below)
    }

    fn quotient(&mut self, a: Id, b: Id) -> Result<Id> {
        self.binary(Binary::Div, a, b).and_then(|ratio| self.truncate(ratio))
    }

    fn truncate_to_places(&mut self, a: Id, places: Id) -> Result<Id> {
        match self.graph.value(places).and_then(Number::as_whole) {
            Some(0) => self.truncate(a),
            Some(_) => {
                let ten = self.graph.whole(10);
                let scale = self.binary(Binary::Pow, ten, places)?;
                let whole = self.binary(Binary::Mul, a, scale).and_then(|it| self.truncate(it))?;
                self.binary(Binary::Div, whole, scale)
            }
            None => refuse(self.at, "the places of `trunc` must be a constant whole number"),
        }
    }

    /// `1 / (1 + exp(-a))`.
    fn logistic(&mut self, a: Id) -> Result<Id> {
        let one = self.graph.whole(1);
        let decay = self.unary(Unary::Neg, a).and_then(|it| self.unary(Unary::Exp, it))?;
        let divisor = self.binary(Binary::Add, one, decay)?;
        self.binary(Binary::Div, one, divisor)
    }

    /// `|a|^b`, negated where `a < 0`.
    fn signed_power(&mut self, a: Id, b: Id) -> Result<Id> {
        if self.graph.value(b).is_some_and(|exponent| exponent.range().lo() > 0.0) {
            // As `max(a, 0)^b - max(-a, 0)^b` it is seen to be continuous.
            let opposite = self.unary(Unary::Neg, a)?;
            let [above, below] = [a, opposite].map(|side| {
                self.positive_part(side).and_then(|part| self.binary(Binary::Pow, part, b))
            });
            return self.binary(Binary::Sub, above?, below?);
        }
        let power = self.unary(Unary::Abs, a).and_then(|size| self.binary(Binary::Pow, size, b))?;
        let (is_negative, opposite) =
            (self.unary(Unary::IsNegative, a)?, self.unary(Unary::Neg, power)?);
        self.select(is_negative, opposite, power)
    }

    /// The continuous function of `x` that is 0 at 0, from slopes with breakpoints between them.
    /// Each piece adds its slope times the part of the way from 0 to `x` that lies on it.
    fn piecewise(&mut self, table: &[Value], x: Id) -> Result<Id> {
        if table.iter().any(|entry| self.graph.value(entry.id).is_none()) {
            return refuse(
                self.at,
                "a piecewise-linear term has a slope or breakpoint that varies",
            );
        }
        let zero = self.graph.whole(0);
        let (mut total, mut start) = (zero, None);
        for piece in table.chunks(2) {
            let (slope, end) = (piece[0].id, piece.get(1).map(|end| end.id));
            if let (Some(start), Some(end)) = (start, end) {
                let ordered = self.compare(Unary::IsNonPositive, start, end)?;
                if !self.graph.value(ordered).is_some_and(|truth| truth.is(1.0)) {
                    let cause = "the breakpoints of a piecewise-linear term are out of order";
                    return refuse(self.at, cause);
                }
            }
            let (from, to) = (self.clamp(zero, start, end)?, self.clamp(x, start, end)?);
            let way = self.binary(Binary::Sub, to, from)?;
            let rise = self.binary(Binary::Mul, slope, way)?;
            (total, start) = (self.binary(Binary::Add, total, rise)?, end);
        }
        Ok(total)
    }

    fn clamp(&mut self, a: Id, lower: Option<Id>, upper: Option<Id>) -> Result<Id> {
        let a = lower.map_or(Ok(a), |lower| self.binary(Binary::Max, a, lower))?;
        upper.map_or(Ok(a), |upper| self.binary(Binary::Min, a, upper))
    }

    fn not(&mut self, truth: Id) -> Result<Id> {
        let id = self.graph.not(truth);
        self.budget.spend_on(self.at, &self.graph, id)
    }

    fn select(&mut self, truth: Id, yes: Id, no: Id) -> Result<Id> {
        let id = self.graph.select(truth, yes, no);
        self.budget.spend_on(self.at, &self.graph, id)
    }

    fn unary(&mut self, op: Unary, a: Id) -> Result<Id> {
        let id = self.graph.unary(op, a);
        self.budget.spend_on(self.at, &self.graph, id)
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Result<Id> {
        let id = self.graph.binary(op, a, b);
        self.budget.spend_on(self.at, &self.graph, id)
    }
}
