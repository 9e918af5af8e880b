//! Random problems. The build script prints them, and the checks draw the same ones again.

mod branches;
mod cancelling;
mod data;
mod expression;
mod families;
mod names;
mod plain;
mod shapes;
mod terms;
mod wide;

use std::fmt;

pub use data::Data;
pub use expression::{Expr, Fold, Test, Tree};
pub use shapes::generate;

/// A variable. Its bounds are exact decimals, or missing.
#[derive(Clone, Copy)]
pub struct Variable {
    pub bounds: [Option<&'static str>; 2],
    pub integer: bool,
}

/// `left relation right`, where the relation is `<=`, `>=` or `==`.
pub struct Constraint {
    pub left: Tree,
    pub relation: &'static str,
    pub right: Tree,
    /// Whether `left` is the greatest of a loop's terms, written as a constraint on each.
    pub each_row: bool,
}

/// What kind of problem a seed gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Small,
    /// A small one with a parameter and a few rows of data.
    WithData,
    /// A sum over so many rows that it is swept in tiles.
    LongSum,
    /// A sum of squares over a few tiles of rows.
    Squares,
    /// Many variables, of which each term reads few.
    Wide,
}

impl Family {
    /// The larger problems are rarer, since they cost more.
    pub fn of(seed: u64) -> Self {
        match seed {
            _ if seed % 40 == 39 => Self::LongSum,
            _ if seed % 40 == 19 => Self::Squares,
            _ if seed % 8 == 7 => Self::WithData,
            _ if seed % 20 == 13 => Self::Wide,
            _ => Self::Small,
        }
    }
}

pub struct Problem {
    pub seed: u64,
    pub maximize: bool,
    pub variables: Vec<Variable>,
    /// The `let` statements. Each must be defined at a point, whether or not it is read.
    pub shared: Vec<Tree>,
    pub objective: Tree,
    pub constraints: Vec<Constraint>,
    /// A point at which the problem is defined, and most likely feasible.
    pub anchor: Vec<f64>,
    pub data: Option<Data>,
}

/// The problem as a user would write it.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#[objective({}", if self.maximize { "maximize" } else { "minimize" })?;
        if self.data.is_none() {
            write!(f, ", bare")?;
        }
        for (i, variable) in self.variables.iter().enumerate() {
            match variable.bounds {
                [None, None] => {}
                [Some(lower), None] => write!(f, ", x{i} = {lower}..")?,
                [lower, Some(upper)] => write!(f, ", x{i} = {}..={upper}", lower.unwrap_or(""))?,
            }
        }
        write!(f, ")]\nfn p{}(", self.seed)?;
        for (i, variable) in self.variables.iter().enumerate() {
            write!(f, "x{i}: {}, ", if variable.integer { "i32" } else { "f64" })?;
        }
        if self.data.is_some() {
            write!(f, "#[param] x{}: f64, #[param] rows: &[[f64; 2]]", self.variables.len())?;
        }
        writeln!(f, ") -> f64 {{")?;
        if let Some(data) = &self.data {
            writeln!(f, "    // The data is {data}.")?;
        }
        for (i, _) in self.variables.iter().enumerate().filter(|(_, variable)| variable.integer) {
            writeln!(f, "    let x{i} = x{i} as f64;")?;
        }
        for (k, tree) in self.shared.iter().enumerate() {
            writeln!(f, "    let s{k} = {tree};")?;
        }
        for Constraint { left, relation, right, each_row } in &self.constraints {
            match &*left.0 {
                Expr::Fold(fold) if *each_row => {
                    writeln!(f, "    for {} in rows {{", fold.pattern())?;
                    writeln!(f, "        subject_to!({} {relation} {right});\n    }}", fold.body)?;
                }
                _ => writeln!(f, "    subject_to!({left} {relation} {right});")?,
            }
        }
        writeln!(f, "    {}\n}}", self.objective)
    }
}
