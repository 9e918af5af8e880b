//! The augmented Lagrangian's terms for the rows (Rockafellar 1974).

use ipopt_interval::lanes::{LANES, Lanes};

use super::lanes::{middle, points};
use crate::instance::Row;

/// One row's term: half of `weight` times the squared distance of `row + shift` from `target`.
#[derive(Clone, Copy)]
pub struct Term {
    pub weight: f64,
    pub shift: f64,
    pub target: [f64; 2],
}

impl Term {
    /// The signed distance, when the row has this value.
    pub fn excess(&self, row: f64) -> f64 {
        let shifted = row + self.shift;
        shifted - shifted.max(self.target[0]).min(self.target[1])
    }
}

#[derive(Default)]
pub struct Penalty {
    /// One for each row, or none.
    pub terms: Vec<Term>,
}

impl Penalty {
    pub fn is_on(&self) -> bool {
        !self.terms.is_empty()
    }

    /// Adds the terms to `objective`, for one lane of a sweep's `values`.
    #[inline]
    pub fn add_to(&self, objective: f64, rows: &[Row], values: &[Lanes], lane: usize) -> f64 {
        self.terms.iter().zip(rows).fold(objective, |sum, (term, row)| {
            let range = &values[row.slot];
            sum + 0.5 * term.weight * term.excess(0.5 * (range.lo[lane] + range.hi[lane])).powi(2)
        })
    }

    /// Appends the derivative of each term by its row, in the first lane of `values`.
    pub fn seed(&self, rows: &[Row], values: &[Lanes], seeds: &mut Vec<(u32, Lanes)>) {
        for (term, row) in self.terms.iter().zip(rows) {
            let slope = term.weight * term.excess(middle(&values[row.slot], 0));
            if slope != 0.0 && slope.is_finite() {
                seeds.push((row.slot as u32, points([slope; LANES])));
            }
        }
    }
}
