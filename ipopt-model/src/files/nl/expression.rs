//! Lowers rows to the graph. It keeps its own stack, since writers nest sums thousands deep.
//!
//! A defined variable is lowered where it is used. So one that serves only a branch of an `if`
//! need be defined only where that branch is taken.

use std::collections::HashMap;

use ipopt_interval::program::Binary;

use super::super::fault::Result;
use super::file::{File, Item, Row};
use super::formulas::{Formulas, Value};
use super::operators::Operator;
use crate::graph::{Id, Number};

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
    pub formulas: Formulas,
    file: &'a File,
    /// The defined variables lowered so far, by index and path.
    defined: HashMap<(usize, Option<Id>), Id>,
    stack: Vec<Frame<'a>>,
    /// What is left of the current row's nonlinear part.
    items: &'a [Item],
}

impl<'a> Lowering<'a> {
    pub fn new(file: &'a File) -> Self {
        let (formulas, defined) = Default::default();
        Self { formulas, file, defined, stack: Vec::new(), items: &[] }
    }

    pub fn row(&mut self, row: &'a Row) -> Result<Id> {
        self.formulas.at = row.at;
        self.open_row(row, None);
        loop {
            let mut finished = self.next_operand();
            // A number or a name is one step. An operation pays when it is closed.
            self.formulas.budget.spend(row.at, usize::from(finished.is_some()))?;
            while let Some(value) = finished {
                let Some(mut frame) = self.stack.pop() else { return Ok(value.id) };
                frame.operands.push(value);
                self.formulas.graph.set_path(frame.path);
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
        self.stack.push(Frame {
            task,
            wanted,
            operands: Vec::new(),
            path: self.formulas.graph.path(),
        });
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
            Item::Number(ref number) => {
                Some(Value::number(self.formulas.graph.number(Number::clone(number))))
            }
            Item::Variable(index) => self.variable(index),
            Item::Operator(operator, count) => {
                self.open(Task::Operator(operator), count);
                None
            }
        }
    }

    fn variable(&mut self, index: usize) -> Option<Value> {
        let Some(index) = index.checked_sub(self.file.bounds.len()) else {
            return Some(Value::number(self.formulas.graph.variable(index)));
        };
        let known = [None, self.formulas.graph.path()]
            .iter()
            .find_map(|&path| self.defined.get(&(index, path)));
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
        let truth = self.formulas.truth(frame.operands[0]);
        let needed = if needed_if { truth } else { self.formulas.graph.not(truth) };
        let path = self.formulas.graph.narrowed_path(needed);
        self.formulas.graph.set_path(Some(path));
    }

    fn close(&mut self, frame: &Frame<'a>) -> Result<Value> {
        match frame.task {
            Task::Operator(operator) => self.formulas.operate(operator, &frame.operands),
            Task::Row { row, defines, resume } => {
                self.formulas.budget.spend(self.formulas.at, usize::from(defines.is_some()))?;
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
            Some(operands[0].id).filter(|&id| !self.formulas.graph.value(id).is_some_and(is_zero));
        // Zero coefficients only mark the variables of the nonlinear part.
        for ((_, factor), variable) in
            row.linear.iter().zip(&operands[1..]).filter(|(term, _)| !is_zero(&term.1))
        {
            let subtract = total.is_some() && factor.range().hi() < 0.0;
            let factor = if subtract { factor.negated() } else { factor.clone() };
            let term = if factor.is(1.0) {
                variable.id
            } else {
                let factor = self.formulas.graph.number(factor);
                self.formulas.binary(Binary::Mul, factor, variable.id)?
            };
            let op = if subtract { Binary::Sub } else { Binary::Add };
            total = Some(total.map_or(Ok(term), |total| self.formulas.binary(op, total, term))?);
        }
        Ok(total.unwrap_or(operands[0].id))
    }
}
