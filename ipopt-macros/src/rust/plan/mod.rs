//! What the generated constructor computes from run-time data.
//!
//! A [`Plan`] is a deduplicated list of [`Step`]s, each a `let` in the constructor, and the
//! [`Cell`]s that they fill. Steps only fetch data and do whole-number arithmetic: all arithmetic
//! on real numbers stays in the graph. A step that fails is an error only once a cell needs it.

mod emit;
mod route;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::TokenStream;
use syn::Member;

/// A value that the constructor computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Step(usize);

/// How a step is computed.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Action {
    /// An argument or an outside constant, by its position among the roots.
    Root(usize),
    Field(Step, Member),
    /// An array, slice or vector seen as a slice, or anything else that `usize` indexes as itself.
    Slice(Step),
    Length(Step),
    Element(Step, Step),
    /// How many rows or columns a matrix has.
    Extent {
        matrix: Step,
        is_rows: bool,
    },
    /// The element in a row and a column, which are given as a tuple or as an array.
    Entry {
        matrix: Step,
        position: [Step; 2],
        by_tuple: bool,
    },
    /// An integer or a `bool` of any type, widened.
    Whole(Step),
    /// A `bool` and nothing else, since `!` on an integer means something else.
    Flag(Step),
    Known(i128),
    /// The number of the current row of a table.
    Row(usize),
    /// A function of whole numbers in the library's `data` module. Truth values are 0 and 1.
    Call(&'static str, Vec<Step>),
}

/// Which types a cell accepts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Floats and intervals only, so that an integer is never divided as if it were real.
    Real,
    /// Integers too.
    Any,
    /// A float that stands for the constant of `std::f64::consts` that it equals, if any.
    Named,
}

/// One number for the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    pub step: Step,
    pub reading: Reading,
    /// It is read only where this is true.
    pub test: Option<Step>,
}

#[derive(Clone)]
struct Table {
    rows: Step,
    /// The table in each row of which this one is filled.
    outer: Option<usize>,
    columns: Vec<Cell>,
}

#[derive(Clone, Default)]
pub struct Plan {
    /// The action of each step, and the innermost table whose row it depends on.
    steps: Vec<(Action, Option<usize>)>,
    known: HashMap<Action, Step>,
    roots: Vec<(String, TokenStream)>,
    keys: HashMap<String, usize>,
    parameters: Vec<Cell>,
    tables: Vec<Table>,
    positions: HashMap<Cell, usize>,
    /// For each cell that is not always needed, when it is. Elsewhere its data may be missing.
    needs: HashMap<Cell, Step>,
    /// When the cells that are placed now are needed, if not always.
    pub needed_if: Option<Step>,
    /// Truth values that tell whether Rust's own arithmetic on the data goes below 0.
    pub underflows: BTreeSet<Step>,
    /// Truth values that must be false, each with what to say if it is not.
    failures: BTreeMap<Step, String>,
}

impl Plan {
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn step(&mut self, action: Action) -> Step {
        if let Some(&step) = self.known.get(&action) {
            return step;
        }
        let table = match action {
            Action::Row(table) => Some(table),
            _ => action.inputs().into_iter().filter_map(|input| self.table_of(input)).max(),
        };
        let step = Step(self.steps.len());
        self.steps.push((action.clone(), table));
        self.known.insert(action, step);
        step
    }

    pub fn call(&mut self, name: &'static str, inputs: &[Step]) -> Step {
        self.step(Action::Call(name, inputs.to_vec()))
    }

    /// The truth value `a || b`.
    pub fn either(&mut self, a: Step, b: Step) -> Step {
        if a == b { a } else { self.call("choose", &[a, a, b]) }
    }

    /// The value of the Rust expression `tokens`, told from others by `key` and called `name` in
    /// messages.
    pub fn root(&mut self, key: String, name: String, tokens: TokenStream) -> Step {
        let index = *self.keys.entry(key).or_insert_with(|| {
            self.roots.push((name, tokens));
            self.roots.len() - 1
        });
        self.step(Action::Root(index))
    }

    pub fn action(&self, step: Step) -> &Action {
        &self.steps[step.0].0
    }

    /// The name of the first argument or constant that `step` reads.
    pub fn source(&self, step: Step) -> Option<&str> {
        let mut seen = vec![false; step.0 + 1];
        let mut open = vec![step];
        while let Some(step) = open.pop() {
            match self.action(step) {
                _ if std::mem::replace(&mut seen[step.0], true) => {}
                Action::Root(index) => return Some(&self.roots[*index].0),
                Action::Row(table) => open.push(self.tables[*table].rows),
                action => open.extend(action.inputs().into_iter().rev()),
            }
        }
        None
    }

    /// Adds a table with as many rows as `rows` says, in each row of `outer`.
    pub fn table(&mut self, rows: Step, outer: Option<usize>) -> usize {
        self.tables.push(Table { rows, outer, columns: Vec::new() });
        self.tables.len() - 1
    }

    /// The table that holds `cell`, or none for a parameter, and its position there.
    pub fn place(&mut self, cell: Cell) -> (Option<usize>, usize) {
        let table = self.table_of(cell.step).max(cell.test.and_then(|test| self.table_of(test)));
        let need = self.needed_if.filter(|&it| Some(it) != cell.test && self.table_of(it) <= table);
        let need = match (need, self.needs.remove(&cell)) {
            (Some(need), Some(earlier)) => Some(self.either(earlier, need)),
            (need, _) => need.filter(|_| !self.positions.contains_key(&cell)),
        };
        self.needs.extend(need.map(|need| (cell, need)));
        let cells = match table {
            Some(table) => &mut self.tables[table].columns,
            None => &mut self.parameters,
        };
        let position = *self.positions.entry(cell).or_insert_with(|| {
            cells.push(cell);
            cells.len() - 1
        });
        (table, position)
    }

    /// Makes it an error for `test` to be true.
    pub fn forbid(&mut self, test: Step, message: String) {
        self.failures.entry(test).or_insert(message);
    }

    fn table_of(&self, step: Step) -> Option<usize> {
        self.steps[step.0].1
    }
}

impl Action {
    fn inputs(&self) -> Vec<Step> {
        match self {
            Self::Root(_) | Self::Known(_) | Self::Row(_) => Vec::new(),
            Self::Field(a, _)
            | Self::Slice(a)
            | Self::Length(a)
            | Self::Extent { matrix: a, .. }
            | Self::Whole(a)
            | Self::Flag(a) => vec![*a],
            Self::Element(a, b) => vec![*a, *b],
            Self::Entry { matrix, position: [row, column], .. } => vec![*matrix, *row, *column],
            Self::Call(_, inputs) => inputs.clone(),
        }
    }
}
