//! Run-time data: a parameter, and loops over rows.

use std::fmt;

use super::terms::Terms;
use super::{Constraint, Expr, Fold, Problem, Tree};

const CELLS: &[f64] = &[0.0, 1.0, 1.0, 2.0, -1.0, 0.5, 0.1, 3.0, -0.75];

/// The rows of a fit. At seven nodes or more for each, they pass the length that is swept in tiles.
const FIT_ROWS: usize = 470;

/// How many rows are printed with a problem.
const SHOWN_ROWS: usize = 8;

/// Expressions read the parameter as one more variable.
pub struct Data {
    pub parameter: f64,
    pub rows: Vec<[f64; 2]>,
}

impl Data {
    /// Gives a problem data, and terms and constraints that read it.
    pub(super) fn add(problem: &mut Problem, terms: &mut Terms) {
        let count = terms.pick(&[0, 0, 1, 2, 4]);
        let rows = (0..count).map(|_| [terms.pick(CELLS), terms.pick(CELLS)]).collect();
        let data = Self { parameter: terms.pick(CELLS), rows };
        let parameter = problem.variables.len();
        terms.anchor.push(data.parameter);
        terms.leaves.push(Expr::Variable(parameter).into());
        let (term, start) = (terms.term(2), terms.term(1));

        // Without rows a body need not be defined, so it is drawn for some other point.
        if data.rows.is_empty() {
            let integer = problem.variables.iter().map(|variable| variable.integer);
            terms
                .anchor
                .iter_mut()
                .zip(integer)
                .for_each(|(x, integer)| *x += if integer { 1.0 } else { 0.25 });
        }
        terms.anchor.extend(data.rows.first().unwrap_or(&[1.0, 2.0]));
        terms.leaves.extend([1, 2].map(|k| Tree::from(Expr::Variable(parameter + k))));
        let fold = |operation, start, body| {
            let rows = data.rows.clone();
            Tree::from(Expr::Fold(Fold { operation, start, body, column: parameter + 1, rows }))
        };
        let total = fold(terms.pick(&["+", "+", "-", "*", "min", "max"]), start, terms.term(3));
        problem.objective = problem.objective.clone() + term + total;
        if terms.one_in(3) {
            let left = fold("max", Tree::literal("0.0"), terms.term(2));
            let right = Tree::literal(terms.pick(&["0.0", "1.0", "3.0"]));
            problem.constraints.push(Constraint { left, relation: "<=", right, each_row: true });
        }
        problem.data = Some(data);
    }

    /// Adds a long sum of losses: how far a model of each row's first column is from its second.
    pub(super) fn add_fit(problem: &mut Problem, terms: &mut Terms) {
        let (parameter, column) = (terms.pick(CELLS), problem.variables.len() + 1);
        let [given, input, output] =
            [column - 1, column, column + 1].map(Expr::Variable).map(Tree::from);
        let slope = terms.leaf() * input.clone();
        terms.anchor.extend([parameter, 1.0]);
        terms.leaves.push(input);
        let model = terms.mostly_gentle(2, 3) + slope;
        let row = |terms: &mut Terms| {
            // Whole inputs change the shape of a tile where they are exponents.
            terms.anchor[column] = f64::from(terms.rng.i32(-64..=64)) / 32.0;
            Some([terms.anchor[column], terms.at_anchor(&model)? + terms.rng.f64() - 0.5])
        };
        let rows: Vec<_> = (0..4 * FIT_ROWS).filter_map(|_| row(terms)).take(FIT_ROWS).collect();
        let residual = model - output;
        let body = match terms.below(8) {
            0 => residual.call("abs"),
            1 => residual.call("cos"),
            2 => residual.powi(2).call("ln_1p"),
            3 => given.clone() * residual.powi(2),
            _ => residual.powi(2),
        };
        let operation = if problem.maximize { "-" } else { "+" };
        let start = problem.objective.clone() + given;
        let fold = Fold { operation, start, body, column, rows: rows.clone() };
        (problem.objective, problem.data) =
            (Expr::Fold(fold).into(), Some(Self { parameter, rows }));
    }
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, rest) = self.rows.split_at(self.rows.len().min(SHOWN_ROWS));
        write!(f, "{:?} and the rows {shown:?}, with {} more", self.parameter, rest.len())
    }
}
