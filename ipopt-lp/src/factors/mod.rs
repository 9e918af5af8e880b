//! The matrix of the active rows as sparse factors, with its later changes in product form (Dantzig and
//! Orchard-Hays 1954). Its columns are scaled, as its rows are.

mod lu;

use crate::rows::{Rows, Side};
pub use lu::Matrix;
use lu::{Entry, Lu};

/// The matrix is factored anew after so many changes, or once those have so many times the factors' entries.
const MOST_CHANGES: usize = 64;
const MOST_GROWTH: usize = 3;
/// Smaller entries of a solution are rounding errors.
pub const NOISE: f64 = 1e-14;

/// Row `row` was replaced by a combination of all rows, whose other weights end at `end`.
#[derive(Clone, Copy, Debug)]
struct Change {
    row: usize,
    reciprocal: f64,
    end: usize,
}

#[derive(Debug, Default)]
pub struct Factors {
    lu: Lu,
    matrix: Matrix,
    changes: Vec<Change>,
    weights: Vec<Entry>,
    /// −1 for each row that has turned to its other side since it entered, and else 1.
    pub signs: Vec<f64>,
    /// By column, and zero between calls.
    by_column: Vec<f64>,
    /// The operand or the result of a solve that goes by active row.
    pub by_row: Vec<f64>,
}

impl Factors {
    /// Fails if the rows depend on each other. A row that is `loose` holds the column of its own place.
    pub fn factor(&mut self, rows: &Rows, active: &[Side], loose: u32) -> bool {
        let Self { matrix, by_column, .. } = self;
        by_column.resize(active.len(), 0.0);
        self.by_row.resize(active.len(), 0.0);
        matrix.entries.clear();
        matrix.starts.clear();
        for (j, &side) in active.iter().enumerate() {
            let start = matrix.entries.len();
            matrix.starts.push(start);
            let side = if side.row == loose { Side { row: j as u32, ..side } } else { side };
            rows.for_each(side, |column, value| {
                matrix.entries.push((column as u32, 0.0));
                by_column[column] += value * rows.scale[column];
            });
            let mut end = start;
            for next in start..matrix.entries.len() {
                let column = matrix.entries[next].0;
                matrix.entries[end] = (column, std::mem::take(&mut by_column[column as usize]));
                end += usize::from(matrix.entries[end].1 != 0.0);
            }
            matrix.entries.truncate(end);
        }
        matrix.starts.push(matrix.entries.len());
        self.undo(0);
        self.signs.clear();
        self.signs.resize(active.len(), 1.0);
        self.lu.factor(&self.matrix)
    }

    pub fn changes(&self) -> usize {
        self.changes.len()
    }

    pub fn is_worn(&self) -> bool {
        self.changes.len() > MOST_CHANGES || self.weights.len() > MOST_GROWTH * self.lu.size()
    }

    /// Forgets all but the first so many changes.
    pub fn undo(&mut self, kept: usize) {
        self.changes.truncate(kept);
        self.weights.truncate(self.changes.last().map_or(0, |change| change.end));
    }

    /// Replaces a row by the combination with these `weights`.
    pub fn replace(&mut self, row: usize, own: f64, weights: impl Iterator<Item = (usize, f64)>) {
        let others =
            weights.filter(|it| it.0 != row).map(|(j, weight)| (j as u32, weight * self.signs[j]));
        self.weights.extend(others);
        self.changes.push(Change {
            row,
            reciprocal: self.signs[row] / own,
            end: self.weights.len(),
        });
        self.signs[row] = 1.0;
    }

    fn others(&self, k: usize) -> std::ops::Range<usize> {
        k.checked_sub(1).map_or(0, |it| self.changes[it].end)..self.changes[k].end
    }

    /// Writes a row as a combination of the active ones, into `by_row`, but for the `signs`.
    pub fn express(&mut self, rows: &Rows, side: Side) {
        rows.for_each(side, |column, value| self.by_column[column] += value * rows.scale[column]);
        self.lu.solve_transposed(&mut self.by_column, &mut self.by_row);
        for (k, change) in self.changes.iter().enumerate() {
            let value = self.by_row[change.row] * change.reciprocal;
            self.by_row[change.row] = value;
            if value != 0.0 {
                self.weights[self.others(k)]
                    .iter()
                    .for_each(|&(j, weight)| self.by_row[j as usize] -= value * weight);
            }
        }
    }

    /// The columns at which the active rows have the values in `by_row`, which it leaves changed.
    pub fn solve(&mut self, rows: &Rows, columns: &mut [f64]) {
        self.by_row.iter_mut().zip(&self.signs).for_each(|(value, sign)| *value *= sign);
        for (k, change) in self.changes.iter().enumerate().rev() {
            let others = self.weights[self.others(k)].iter();
            let rest = others.fold(self.by_row[change.row], |rest, &(j, weight)| {
                rest - weight * self.by_row[j as usize]
            });
            self.by_row[change.row] = rest * change.reciprocal;
        }
        self.lu.solve(&mut self.by_row, columns);
        columns
            .iter_mut()
            .zip(&rows.scale)
            .for_each(|(x, scale)| *x = if x.abs() > NOISE { *x * scale } else { 0.0 });
    }
}
