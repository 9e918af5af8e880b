//! `diff`: derivatives as expressions, by the chain rule in forward mode.

use std::collections::{BTreeSet, HashMap};

use ipopt_interval::program::{Binary, Op, Unary};

use super::super::fault::{Result, refuse};
use super::evaluate::Evaluator;
use super::syntax::Expr;
use super::value::{Cell, Matrix};
use crate::graph::Id;

impl<'a> Evaluator<'a> {
    /// The Jacobian matrix: a row for each entry of `function`, and a column for each variable.
    pub fn jacobian(
        &mut self,
        at: usize,
        function: &'a Expr<'a>,
        variables: &[&'a Expr<'a>],
    ) -> Result<Matrix> {
        // A call puts its arguments in place of the parameters, and two of them may be one variable.
        if self.horizon.is_some() {
            return refuse(at, "`diff` is not supported inside a function; apply it to the call");
        }
        let (value, mut columns) = (self.evaluate(function)?, Vec::new());
        if value.rows > 1 && value.columns > 1 {
            return refuse(function.at, "`diff` takes a number or a vector, not a matrix");
        }
        for expr in variables {
            let cells = self.evaluate(expr)?.cells;
            self.budget.spend(expr.at, cells.len().saturating_mul(value.cells.len()))?;
            for &cell in cells.iter() {
                match cell {
                    Cell::Real(id) if self.graph.entry(id).variable().is_some() => columns.push(id),
                    _ => {
                        return refuse(expr.at, "`diff` differentiates with respect to a variable");
                    }
                }
            }
        }
        Matrix::from_fn((value.cells.len(), columns.len()), |i, j| {
            let id = self.real(function.at, value.cells[i])?;
            self.derivative(at, id, columns[j]).map(Cell::Real)
        })
    }

    fn derivative(&mut self, at: usize, root: Id, variable: Id) -> Result<Id> {
        let (mut nodes, mut work) = (BTreeSet::new(), vec![root]);
        while let Some(id) = work.pop() {
            if id > variable && nodes.insert(id) {
                self.budget.spend(at, 1)?;
                let entry = self.graph.entry(id);
                // A guard's second operand only says where its first one counts.
                let count = if matches!(entry.op, Op::Guard(_)) { 1 } else { entry.op.arity() };
                work.extend(&entry.operands()[..count]);
            }
        }
        // A node that is not listed does not depend on the variable.
        let mut slopes = HashMap::from([(variable, self.graph.whole(1))]);
        for id in nodes {
            let entry = self.graph.entry(id);
            for (k, operand) in entry.operands().iter().enumerate() {
                let Some(&inner) = slopes.get(operand) else { continue };
                let outer = self.partial(at, id, k)?;
                let term = self.times(at, outer, inner)?;
                let so_far = slopes.get(&id).copied();
                let sum = so_far.map_or(Ok(term), |it| self.binary(at, Binary::Add, it, term))?;
                slopes.insert(id, sum);
            }
        }
        Ok(slopes.get(&root).copied().unwrap_or_else(|| self.graph.whole(0)))
    }

    /// The derivative of the node `id` with respect to its operand `k`.
    fn partial(&mut self, at: usize, id: Id, k: usize) -> Result<Id> {
        use Binary::{Add, Atan2, Div, Mul, Pow, Sub};
        let entry = self.graph.entry(id);
        let (a, b) = (entry.operands()[0], entry.operands()[entry.operands().len() - 1]);
        match (entry.op, k) {
            (Op::Unary(op), _) => self.unary_slope(at, op, a, id),
            (Op::Binary(Add), _) | (Op::Binary(Sub) | Op::Guard(_), 0) => Ok(self.graph.whole(1)),
            (Op::Binary(Sub), _) => Ok(self.graph.whole(-1)),
            (Op::Binary(Mul), _) => Ok(if k == 0 { b } else { a }),
            (Op::Binary(Div), 0) => self.reciprocal(at, b),
            (Op::Binary(Div), _) => {
                self.binary(at, Div, id, b).and_then(|it| self.unary(at, Unary::Neg, it))
            }
            (Op::Binary(Pow), 0) => self.power_slope(at, a, b),
            (Op::Binary(Pow), _) => {
                self.unary(at, Unary::Ln, a).and_then(|it| self.binary(at, Mul, id, it))
            }
            (Op::Binary(Atan2), _) => {
                let squares = [self.unary(at, Unary::Sqr, a)?, self.unary(at, Unary::Sqr, b)?];
                let norm = self.binary(at, Add, squares[0], squares[1])?;
                let other = if k == 0 { b } else { self.unary(at, Unary::Neg, a)? };
                self.binary(at, Div, other, norm)
            }
            _ => not_smooth(at),
        }
    }

    /// The slope of `op` at `a`, where its value is `value`.
    fn unary_slope(&mut self, at: usize, op: Unary, a: Id, value: Id) -> Result<Id> {
        use Unary::{
            Acos, Acosh, Asin, Asinh, Atan, Atanh, Cos, Cosh, Exp, Ln, Neg, Powi, Sin, Sinh, Sqr,
            Sqrt, Tan, Tanh,
        };
        let (one, two) = (self.graph.whole(1), self.graph.whole(2));
        let beside_one = |this: &mut Self, op, x| {
            this.unary(at, Sqr, x).and_then(|square| this.binary(at, op, one, square))
        };
        let over_root =
            |this: &mut Self, x| this.unary(at, Sqrt, x).and_then(|root| this.reciprocal(at, root));
        match op {
            Neg => Ok(self.graph.whole(-1)),
            Sqr => self.times(at, two, a),
            Powi(0) => Ok(self.graph.whole(0)),
            Powi(n) => {
                let exponent = self.graph.whole(n.into());
                self.power_slope(at, a, exponent)
            }
            Sqrt => self.times(at, two, value).and_then(|it| self.reciprocal(at, it)),
            Exp => Ok(value),
            Ln => self.reciprocal(at, a),
            Sin => self.unary(at, Cos, a),
            Cos => self.unary(at, Sin, a).and_then(|it| self.unary(at, Neg, it)),
            Tan => beside_one(self, Binary::Add, value),
            Sinh => self.unary(at, Cosh, a),
            Cosh => self.unary(at, Sinh, a),
            Tanh => beside_one(self, Binary::Sub, value),
            Atan => beside_one(self, Binary::Add, a).and_then(|it| self.reciprocal(at, it)),
            Atanh => beside_one(self, Binary::Sub, a).and_then(|it| self.reciprocal(at, it)),
            Asinh => beside_one(self, Binary::Add, a).and_then(|it| over_root(self, it)),
            Asin => beside_one(self, Binary::Sub, a).and_then(|it| over_root(self, it)),
            Acos => self.unary_slope(at, Asin, a, value).and_then(|it| self.unary(at, Neg, it)),
            Acosh => {
                let square = self.unary(at, Sqr, a)?;
                self.binary(at, Binary::Sub, square, one).and_then(|it| over_root(self, it))
            }
            _ => not_smooth(at),
        }
    }

    /// `b * a^(b - 1)`.
    fn power_slope(&mut self, at: usize, a: Id, b: Id) -> Result<Id> {
        let one = self.graph.whole(1);
        let lowered = self.binary(at, Binary::Sub, b, one)?;
        self.binary(at, Binary::Pow, a, lowered).and_then(|power| self.times(at, b, power))
    }

    fn reciprocal(&mut self, at: usize, a: Id) -> Result<Id> {
        let one = self.graph.whole(1);
        self.binary(at, Binary::Div, one, a)
    }

    /// A product, without a factor of 1.
    fn times(&mut self, at: usize, a: Id, b: Id) -> Result<Id> {
        match self.graph.whole(1) {
            one if one == a => Ok(b),
            one if one == b => Ok(a),
            _ => self.binary(at, Binary::Mul, a, b),
        }
    }
}

fn not_smooth<T>(at: usize) -> Result<T> {
    let cause = "`diff` is not supported for a function that is defined by cases, \
                 such as `abs`, `min`, `floor`, `chi` or `sinc`";
    refuse(at, cause)
}
