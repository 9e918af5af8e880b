//! Building, indexing and multiplying matrices.

use std::ops::Range;

use ipopt_interval::program::{Binary, Op};

use super::super::fault::{Result, refuse};
use super::evaluate::Evaluator;
use super::syntax::{Argument, Expr};
use super::value::{Cell, Matrix, describe};
use crate::graph::Id;

impl<'a> Evaluator<'a> {
    pub fn transpose(&mut self, at: usize, a: &Matrix) -> Result<Matrix> {
        self.budget.spend(at, a.cells.len())?;
        Matrix::from_fn((a.columns, a.rows), |i, j| Ok(a.get(j, i)))
    }

    /// The blocks one above another, or side by side.
    pub fn stack(&mut self, at: usize, items: &'a [Expr<'a>], above: bool) -> Result<Matrix> {
        let (mut cells, mut columns) = (Vec::new(), None);
        for item in items {
            let value = self.evaluate(item)?;
            let block = if above { value.clone() } else { self.transpose(item.at, &value)? };
            if *columns.get_or_insert(block.columns) != block.columns {
                let cause =
                    format!("{} does not fit the entries before it", describe(value.shape()));
                return Err(self.misshapen(item.at, cause));
            }
            self.budget.spend(item.at, block.cells.len())?;
            cells.extend_from_slice(&block.cells);
        }
        let columns = columns.unwrap_or(1);
        let stacked = Matrix { rows: cells.len() / columns, columns, cells: cells.into() };
        if above { Ok(stacked) } else { self.transpose(at, &stacked) }
    }

    /// `a op b`: sums entry by entry, scaling, and the matrix product.
    pub fn combine(&mut self, at: usize, op: Binary, a: &Matrix, b: &Matrix) -> Result<Matrix> {
        let mut entry = |a, b| self.on_cells(at, op, a, b).map(Cell::Real);
        match op {
            _ if a.is_number() && b.is_number() => Ok(entry(a.cells[0], b.cells[0])?.into()),
            Binary::Add | Binary::Sub if a.shape() == b.shape() => {
                Matrix::from_fn(a.shape(), |i, j| entry(a.get(i, j), b.get(i, j)))
            }
            Binary::Mul if a.is_number() => {
                Matrix::from_fn(b.shape(), |i, j| entry(a.cells[0], b.get(i, j)))
            }
            Binary::Mul | Binary::Div if b.is_number() => {
                Matrix::from_fn(a.shape(), |i, j| entry(a.get(i, j), b.cells[0]))
            }
            Binary::Mul if a.columns == b.rows => self.multiply(at, a, b),
            _ => {
                let (a, b) = (describe(a.shape()), describe(b.shape()));
                Err(self.misshapen(at, format!("this operation cannot combine {a} with {b}")))
            }
        }
    }

    pub fn on_cells(&mut self, at: usize, op: Binary, a: Cell, b: Cell) -> Result<Id> {
        let (a, b) = (self.real(at, a)?, self.real(at, b)?);
        self.binary(at, op, a, b)
    }

    fn multiply(&mut self, at: usize, a: &Matrix, b: &Matrix) -> Result<Matrix> {
        self.budget.spend(at, a.rows.saturating_mul(b.columns))?;
        Matrix::from_fn((a.rows, b.columns), |i, j| {
            let mut total = self.on_cells(at, Binary::Mul, a.get(i, 0), b.get(0, j))?;
            for k in 1..a.columns {
                let term = self.on_cells(at, Binary::Mul, a.get(i, k), b.get(k, j))?;
                total = self.apply(at, Op::Binary(Binary::Add), &[total, term])?;
            }
            Ok(Cell::Real(total))
        })
    }

    /// The entries of `a` at indices that count from `base`. One index picks from a vector's
    /// entries, or from a matrix's rows.
    pub fn index(
        &mut self,
        at: usize,
        a: &Matrix,
        indices: &'a [Argument<'a>],
        base: i64,
    ) -> Result<Matrix> {
        let (rows, columns) = match indices {
            [index] if a.rows == 1 => (0..1, self.positions(index, a.columns, base)?),
            [index] => (self.positions(index, a.rows, base)?, 0..a.columns),
            [row, column] => {
                (self.positions(row, a.rows, base)?, self.positions(column, a.columns, base)?)
            }
            _ => return Err(self.misshapen(at, "expected one or two indices".to_owned())),
        };
        self.budget.spend(at, rows.len() * columns.len())?;
        let shape = (rows.len(), columns.len());
        Matrix::from_fn(shape, |i, j| Ok(a.get(rows.start + i, columns.start + j)))
    }

    fn positions(
        &mut self,
        index: &'a Argument<'a>,
        size: usize,
        base: i64,
    ) -> Result<Range<usize>> {
        let mut position = |expr: &'a Expr<'a>| {
            let (index, last) = (self.whole(expr, "an index")?, base + size as i64 - 1);
            if !(base..=last).contains(&index) {
                let brackets =
                    if base == 0 { "`x[i]` counts from 0" } else { "`x(i)` counts from 1" };
                return refuse(
                    expr.at,
                    format!("index {index} is outside {base} to {last} ({brackets})"),
                );
            }
            Ok((index - base) as usize)
        };
        match index {
            Argument::All => Ok(0..size),
            Argument::One(expr) => position(expr).map(|k| k..k + 1),
            Argument::Span(first, last) => match position(first)?..position(last)? + 1 {
                span if span.is_empty() => refuse(first.at, "this range of indices is empty"),
                span => Ok(span),
            },
        }
    }
}
