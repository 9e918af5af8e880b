//! Lowers rows to the graph. It keeps its own stack, since writers nest sums thousands deep.
//!
//! A defined variable is lowered where it is used. So one that serves only a branch of an `if`
//! need be defined only where that branch is taken.

use std::collections::HashMap;

use ipopt_interval::program::{Binary, Unary};

use super::super::fault::Result;
use super::super::limits::Budget;
use super::operators::Operator;
use super::segments::{File, Item, Row};
use crate::graph::{Graph, Id, Number};

#[derive(Clone, Copy)]
struct Value {
    id: Id,
    /// Whether it is known to be 0 or 1.
    is_truth: bool,
}

impl Value {
    fn number(id: Id) -> Self {
        Self { id, is_truth: false }
    }
}

/// What an unfinished step does with its operands.
enum Task<'a> {
    Operator(Operator),
    /// Adds up a row. Its operands are its nonlinear part and then its linear terms' variables.
    Row {
        row: &'a Row,
        defines: Option<usize>,
        resume: &'a [Item],
    },
}

struct Frame<'a> {
    task: Task<'a>,
    wanted: usize,
    operands: Vec<Value>,
    /// The truth value under which the step itself is reached.
    path: Option<Id>,
}

pub struct Lowering<'a> {
    pub graph: Graph,
    file: &'a File,
    budget: Budget,
    /// The defined variables lowered so far, by index and path.
    defined: HashMap<(usize, Option<Id>), Id>,
    stack: Vec<Frame<'a>>,
    /// What is left of the current row's nonlinear part.
    items: &'a [Item],
    /// The offset of the outermost row.
    at: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(file: &'a File, budget: Budget) -> Self {
        let (graph, defined) = Default::default();
        Self { graph, file, budget, defined, stack: Vec::new(), items: &[], at: 0 }
    }

    pub fn row(&mut self, row: &'a Row) -> Result<Id> {
        self.at = row.at;
        self.open_row(row, None);
        loop {
            self.budget.spend(self.at, 1)?;
            let mut finished = self.next_operand();
            while let Some(value) = finished {
                let Some(mut frame) = self.stack.pop() else { return Ok(value.id) };
                frame.operands.push(value);
                self.graph.set_path(frame.path);
                if frame.operands.len() == frame.wanted {
                    finished = Some(self.close(&frame)?);
                } else {
                    self.narrow_path(&frame);
                    self.stack.push(frame);
                    finished = None;
                }
            }
        }
    }

    fn open(&mut self, task: Task<'a>, wanted: usize) {
        self.stack.push(Frame { task, wanted, operands: Vec::new(), path: self.graph.path() });
    }

    fn open_row(&mut self, row: &'a Row, defines: Option<usize>) {
        let resume = std::mem::replace(&mut self.items, &row.nonlinear);
        self.open(Task::Row { row, defines, resume }, 1 + row.linear.len());
    }

    /// The next operand of the innermost step, or `None` if that opens a step of its own.
    fn next_operand(&mut self) -> Option<Value> {
        if let Some(Frame { task: Task::Row { row, .. }, operands, .. }) = self.stack.last()
            && let Some(term) = operands.len().checked_sub(1)
        {
            return self.variable(row.linear[term].0);
        }
        let (item, rest) = self.items.split_first().expect("the parser counted the operands");
        self.items = rest;
        match *item {
            Item::Number(ref number) => Some(Value::number(self.graph.number(number.clone()))),
            Item::Variable(index) => self.variable(index),
            Item::Operator(operator, count) => {
                self.open(Task::Operator(operator), count);
                None
            }
        }
    }

    fn variable(&mut self, index: usize) -> Option<Value> {
        let Some(index) = index.checked_sub(self.file.bounds.len()) else {
            return Some(Value::number(self.graph.variable(index)));
        };
        let known =
            [None, self.graph.path()].iter().find_map(|&path| self.defined.get(&(index, path)));
        let known = known.copied().map(Value::number);
        if known.is_none() {
            self.open_row(&self.file.defined[index], Some(index));
        }
        known
    }

    /// Lets the next operand be undefined where the first one makes it needless.
    fn narrow_path(&mut self, frame: &Frame) {
        let needed_if = match (&frame.task, frame.operands.len()) {
            (Task::Operator(Operator::If | Operator::And), 1) => true,
            (Task::Operator(Operator::If | Operator::Or), _) => false,
            _ => return,
        };
        let truth = self.truth(frame.operands[0]);
        let needed = if needed_if { truth } else { self.graph.not(truth) };
        let path = self.graph.narrowed_path(needed);
        self.graph.set_path(Some(path));
    }

    fn close(&mut self, frame: &Frame<'a>) -> Result<Value> {
        match frame.task {
            Task::Operator(operator) => self.operate(operator, &frame.operands),
            Task::Row { row, defines, resume } => {
                let id = self.total(row, &frame.operands)?;
                self.defined.extend(defines.map(|index| ((index, frame.path), id)));
                self.items = resume;
                Ok(Value::number(id))
            }
        }
    }

    fn total(&mut self, row: &Row, operands: &[Value]) -> Result<Id> {
        let is_zero = |number: &Number| number.is(0.0);
        let mut total =
            Some(operands[0].id).filter(|&id| !self.graph.value(id).is_some_and(is_zero));
        // Zero coefficients only mark the variables of the nonlinear part.
        for ((_, factor), variable) in
            row.linear.iter().zip(&operands[1..]).filter(|(term, _)| !is_zero(&term.1))
        {
            let subtract = total.is_some() && factor.range().hi() < 0.0;
            let factor = if subtract { factor.negated() } else { factor.clone() };
            let term = if factor.is(1.0) {
                variable.id
            } else {
                let factor = self.graph.number(factor);
                self.binary(Binary::Mul, factor, variable.id)?
            };
            let op = if subtract { Binary::Sub } else { Binary::Add };
            total = Some(total.map_or(Ok(term), |total| self.binary(op, total, term))?);
        }
        Ok(total.unwrap_or(operands[0].id))
    }

    fn operate(&mut self, operator: Operator, operands: &[Value]) -> Result<Value> {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let id = match operator {
            Operator::Unary(op) => {
                let id = self.graph.unary(op, first.id);
                self.budget.spend_on(self.at, &self.graph, id)?
            }
            Operator::Binary(op) | Operator::List(op) => {
                operands[1..].iter().try_fold(first.id, |a, b| self.binary(op, a, b.id))?
            }
            Operator::Excess => {
                let (difference, zero) =
                    (self.binary(Binary::Sub, first.id, last.id)?, self.graph.whole(0));
                self.binary(Binary::Max, difference, zero)?
            }
            Operator::If => {
                let truth = self.truth(first);
                self.graph.select(truth, operands[1].id, last.id)
            }
            _ => return Ok(Value { id: self.decide(operator, first, last)?, is_truth: true }),
        };
        Ok(Value::number(id))
    }

    /// The truth value of a comparison or a connective.
    fn decide(&mut self, operator: Operator, a: Value, b: Value) -> Result<Id> {
        if let Operator::Not | Operator::And | Operator::Or = operator {
            let (a, b) = (self.truth(a), self.truth(b));
            return Ok(match operator {
                Operator::And => self.graph.binary(Binary::Min, a, b),
                Operator::Or => self.graph.binary(Binary::Max, a, b),
                _ => self.graph.not(a),
            });
        }
        let (a, b) =
            if let Operator::AtLeast | Operator::Greater = operator { (b, a) } else { (a, b) };
        let difference = self.binary(Binary::Sub, a.id, b.id)?;
        Ok(match operator {
            Operator::Less | Operator::Greater => self.graph.unary(Unary::IsNegative, difference),
            Operator::AtMost | Operator::AtLeast => {
                self.graph.unary(Unary::IsNonPositive, difference)
            }
            Operator::Equal => self.is_zero(difference),
            _ => self.truth(Value::number(difference)),
        })
    }

    /// A number is true unless it is 0.
    fn truth(&mut self, value: Value) -> Id {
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

    fn binary(&mut self, op: Binary, a: Id, b: Id) -> Result<Id> {
        let id = self.graph.binary(op, a, b);
        self.budget.spend_on(self.at, &self.graph, id)
    }
}
