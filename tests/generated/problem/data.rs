//! Run-time data: a parameter, and loops over rows.

use std::fmt;

use super::terms::Terms;
use super::{Constraint, Expr, Fold, Problem, Tree, families};

const CELLS: &[f64] = &[0.0, 1.0, 1.0, 2.0, -1.0, 0.5, 0.1, 3.0, -0.75];

/// The rows of a fit. At seven nodes or more for each, they pass the length that is swept in tiles.
const FIT_ROWS: usize = 470;

/// The rows of a sum of squares alone. A few tiles suffice for it, since an eager solve streams any loop.
const SQUARES_ROWS: &[usize] = &[3, 9, 50, 110];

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
        let rows = noisy_rows(terms, &model, FIT_ROWS, 1.0);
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

    /// Replaces the objective by a sum of squares over rows, in which some variables enter linearly.
    pub(super) fn add_squares(problem: &mut Problem, terms: &mut Terms) {
        let (parameter, column) = (terms.pick(&[1.0, 0.1, 3.0]), problem.variables.len() + 1);
        let [given, input, output] =
            [column - 1, column, column + 1].map(Expr::Variable).map(Tree::from);
        let (all, shape) = (terms.leaves.clone(), terms.below(families::CURVES));
        terms.anchor.extend([parameter, 1.0]);
        terms.leaves.push(input.clone());
        let model = families::curve(terms, shape, &all, input.clone());
        let (count, noise) = (terms.pick(SQUARES_ROWS), terms.pick(&[1.0, 1.0, 1e-2, 1e-5]));
        let (rows, residual) = (noisy_rows(terms, &model, count, noise), model - output);
        let body = match terms.below(8) {
            0 => given.clone() * residual.powi(2),
            1 => input.powi(2) * residual.powi(2),
            2 => (residual / (input.powi(2) + given.clone())).powi(2) + input,
            // Half of these weights are negative.
            3 => input * residual.powi(2),
            _ => residual.powi(2),
        };
        let start = if terms.one_in(3) { (all[0].clone() - given).powi(2) } else { given };
        let fold = Fold { operation: "+", start, body, column, rows: rows.clone() };
        (problem.objective, problem.maximize, problem.data) =
            (Expr::Fold(fold).into(), false, Some(Self { parameter, rows }));
    }
}

/// Up to `count` inputs, each with about the model's value at the anchor, whose last number is the input.
fn noisy_rows(terms: &mut Terms, model: &Tree, count: usize, noise: f64) -> Vec<[f64; 2]> {
    let row = |_| {
        // Whole inputs change the shape of a tile where they are exponents.
        let input = f64::from(terms.rng.i32(-64..=64)) / 32.0;
        *terms.anchor.last_mut()? = input;
        Some([input, terms.at_anchor(model)? + noise * (terms.rng.f64() - 0.5)])
    };
    (0..4 * count).filter_map(row).take(count).collect()
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, rest) = self.rows.split_at(self.rows.len().min(SHOWN_ROWS));
        write!(f, "{:?} and the rows {shown:?}, with {} more", self.parameter, rest.len())
    }
}
