//! Values: every one is a matrix, and a number is a 1×1 matrix.

use std::collections::HashMap;
use std::rc::Rc;

use ipopt_interval::program::Op;

use super::super::fault::Result;
use crate::graph::Id;

#[derive(Clone, Copy)]
pub enum Cell {
    Real(Id),
    /// `oo` or `-oo`, which serve only as the ends of an interval.
    Infinite {
        negative: bool,
    },
    Interval(Ends),
}

#[derive(Clone)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row by row. There is at least one.
    pub cells: Rc<[Cell]>,
}

impl From<Cell> for Matrix {
    fn from(cell: Cell) -> Self {
        Self { rows: 1, columns: 1, cells: Rc::new([cell]) }
    }
}

impl From<Id> for Matrix {
    fn from(id: Id) -> Self {
        Cell::Real(id).into()
    }
}

impl Matrix {
    pub fn from_fn(
        (rows, columns): (usize, usize),
        mut cell: impl FnMut(usize, usize) -> Result<Cell>,
    ) -> Result<Self> {
        let cells = (0..rows * columns).map(|k| cell(k / columns, k % columns));
        Ok(Self { rows, columns, cells: cells.collect::<Result<_>>()? })
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub fn is_number(&self) -> bool {
        self.cells.len() == 1
    }

    pub fn get(&self, row: usize, column: usize) -> Cell {
        self.cells[row * self.columns + column]
    }
}

/// A shape, in words.
pub fn describe(shape: (usize, usize)) -> String {
    match shape {
        (1, 1) => "a number".to_owned(),
        (1, columns) => format!("a row of {columns}"),
        (rows, 1) => format!("a column of {rows}"),
        (rows, columns) => format!("a {rows}×{columns} matrix"),
    }
}

/// The ends of an interval: constants, or `None` where it is unbounded.
pub type Ends = [Option<Id>; 2];

/// Where a constant of unknown value came from. The graph keeps only its enclosure.
pub enum Origin {
    Interval(Ends),
    Operation(Op, Vec<Id>),
}

/// What is known of the nodes that hold an interval.
#[derive(Default)]
pub struct Intervals {
    pub origins: HashMap<Id, Origin>,
    /// The least and the greatest value of each node seen so far, if it holds an interval.
    pub extremes: HashMap<Id, Option<[Id; 2]>>,
}
