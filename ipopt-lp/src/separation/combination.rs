//! A weighted sum of lines, written out in the columns. Its intervals hold the exact coefficients.

use ipopt_interval::Interval;

use super::Inequality;
use crate::{Lines, Simplex};

/// A term is moved into the constant if it varies by less than this share of the largest: a sparser cut against
/// a deeper one.
const NEGLIGIBLE: f64 = 1e-6;
/// A cut is at least this deep, in scaled columns.
const LEAST_DEPTH: f64 = 1e-4;
/// A cut has at most so many entries, and one more for so many columns: a better bound against slower pivots.
const MOST_ENTRIES: usize = 40;
const COLUMNS_PER_ENTRY: usize = 8;

/// The workspace for such a sum.
#[derive(Debug)]
pub struct Combination {
    coefficients: Vec<Option<Interval>>,
    columns: Vec<u32>,
    /// The constant term.
    pub constant: Interval,
}

impl Combination {
    /// An empty sum.
    pub fn new(lines: &Lines) -> Self {
        Self {
            coefficients: vec![None; lines.columns],
            columns: Vec::new(),
            constant: Interval::ZERO,
        }
    }

    pub(super) fn clear(&mut self) {
        self.columns.drain(..).for_each(|column| self.coefficients[column as usize] = None);
        self.constant = Interval::ZERO;
    }

    /// Adds `factor` times a line.
    pub fn add(&mut self, lines: &Lines, line: u32, factor: Interval) {
        if (line as usize) < lines.columns {
            return self.add_column(line, factor);
        }
        let (entries, constant) = lines.get(line as usize);
        self.constant += factor * constant.range();
        entries.iter().for_each(|entry| self.add_column(entry.column, factor * entry.range()));
    }

    fn add_column(&mut self, column: u32, coefficient: Interval) {
        let old = &mut self.coefficients[column as usize];
        self.columns.extend(old.is_none().then_some(column));
        *old = Some(old.map_or(coefficient, |old| old + coefficient));
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (u32, Interval)> {
        self.columns.iter().filter_map(|&k| Some((k, self.coefficients[k as usize]?)))
    }

    /// Empties the sum, which must not be negative at any feasible point. Returns it if it is worth having as a
    /// cut. That cut holds within the ranges that the columns have now.
    pub fn take(&mut self, lp: &Simplex) -> Option<Inequality> {
        let (rows, mut terms, mut constant) = (&lp.rows, Vec::new(), self.constant);
        let size = |(k, coefficient): (u32, Interval)| coefficient.mag() * rows.scale[k as usize];
        let varies = |term: &(u32, Interval)| rows.range(term.0).width() > 0.0;
        let least = NEGLIGIBLE * self.terms().filter(varies).map(size).fold(0.0, f64::max);
        for (column, coefficient) in self.terms() {
            let rest = |kept: f64| (coefficient - kept.into()) * rows.range(column);
            match [0.0, coefficient.mid()].into_iter().find(|&kept| rest(kept).width() <= least) {
                Some(kept) => {
                    constant += rest(kept);
                    terms.extend((kept != 0.0).then_some((column, kept.into())));
                }
                None => terms.push((column, coefficient)),
            }
        }
        self.clear();
        let length = terms.iter().map(|&term| size(term).powi(2)).sum::<f64>().sqrt();
        let value = terms.iter().map(|&(k, coefficient)| coefficient.mid() * lp.value(k));
        let depth = -(value.sum::<f64>() + constant.hi()) / length;
        let is_short = terms.len() <= MOST_ENTRIES + rows.lines.columns / COLUMNS_PER_ENTRY;
        (depth > LEAST_DEPTH && depth.is_finite() && is_short).then(|| Inequality {
            terms,
            constant: constant.hi().into(),
            depth,
            length,
        })
    }
}
