//! A dense simplex method for small LPs with many more rows than columns.
//!
//! A vertex is a set of *active* rows, one for each column, and the inverse of their matrix. So a
//! pivot costs the square of the number of columns however many cuts there are, and both a new cut
//! (dual pivots) and a new objective (primal pivots) start from the last vertex. Nothing here is
//! rigorous: it proposes multipliers, and [`Certificate`](super::certificate::Certificate) decides.

mod edge;
mod eight;
mod pricing;

use super::lines::Lines;
use super::rows::{FEASIBLE, Rows, Side};
use eight::{Eight, add_multiple, entry};

/// An active row that holds a column where it started, until that is in the way.
pub const LOOSE: u32 = u32::MAX;

/// Stands for an infinite bound at the start, in multiples of the scale.
const FAR: f64 = 1e9;

/// The most dual pivots in a row: so many, and so many more for each column. It ends cycling.
const PIVOTS: usize = 40;
const PIVOTS_PER_COLUMN: usize = 12;

/// A push gets this many times fewer, since it may stop at any vertex.
const FEWER_FOR_A_PUSH: usize = 4;

/// How often a vertex is cleaned of rounding errors, and the scaled slacks that count as such.
const CORRECTIONS: usize = 2;
const DRIFT: std::ops::Range<f64> = 0.1 * FEASIBLE..1e3;

/// How often a row may enter in its own place. That mends drift, but far from the origin no double
/// may meet the row at all.
const REENTRIES: usize = 8;

#[derive(Debug)]
pub struct Simplex {
    pub rows: Rows,
    /// The value of each line at the vertex.
    pub values: Vec<f64>,
    active: Vec<Side>,
    /// The objective over `size`, in terms of the active rows.
    multipliers: Vec<Eight>,
    size: f64,
    /// The entering row in terms of the active ones.
    direction: Vec<Eight>,
    /// For each active row, −1 if it is loose and 1 if not.
    loose: Vec<Eight>,
    /// Entry `j` of run `k` is how column `k` moves as active row `j` alone slackens by 1.
    inverse: Vec<Eight>,
    stride: usize,
    /// How each line moves along the leaving row's edge, and the columns that do move.
    rates: Vec<f64>,
    moving: Vec<u32>,
    moved: usize,
    pub pivots: u64,
}

impl Simplex {
    pub fn new(lines: Lines) -> Self {
        let (columns, stride) = (lines.columns, lines.columns.div_ceil(8).max(1));
        let (rows, run) = (Rows::new(lines), vec![Eight::default(); stride]);
        Self {
            values: vec![0.0; rows.lo.len()],
            active: Vec::new(),
            multipliers: run.clone(),
            size: 1.0,
            direction: run.clone(),
            inverse: run.repeat(columns),
            loose: run,
            stride,
            rates: vec![0.0; rows.lo.len()],
            moving: vec![0; columns],
            moved: 0,
            pivots: 0,
            rows,
        }
    }

    pub fn value(&self, line: u32) -> f64 {
        self.values[line as usize]
    }

    /// The active rows, with the multipliers that add them up to the objective.
    #[inline(always)]
    pub fn multipliers(&self) -> impl Iterator<Item = (Side, f64)> {
        self.active
            .iter()
            .enumerate()
            .map(|(j, &side)| (side, self.multipliers[j / 8].0[j % 8] * self.size))
    }

    /// Takes the multipliers that cancel the row that could not be met.
    pub fn follow_ray(&mut self) {
        self.multipliers.clone_from(&self.direction);
        self.size = -1.0;
    }

    /// Starts at the corner of the columns' box that is best for `objective`.
    #[inline(always)]
    pub fn start(&mut self, objective: u32) {
        let rows = &self.rows;
        self.size = rows.scale[objective as usize];
        self.multipliers.fill(Eight::default());
        rows.lines.for_each(objective as usize, |column, cost| {
            *entry(&mut self.multipliers, column) = cost
        });
        self.inverse.fill(Eight::default());
        self.active.clear();
        for (k, run) in self.inverse.chunks_exact_mut(self.stride).enumerate() {
            let (cost, lo, hi, scale) =
                (*entry(&mut self.multipliers, k), rows.lo[k], rows.hi[k], rows.scale[k]);
            let sign = if cost < 0.0 { -1.0 } else { 1.0 };
            let middle = if hi - lo <= scale { 0.5 * lo + 0.5 * hi } else { 0f64.max(lo).min(hi) };
            self.values[k] =
                if cost == 0.0 { middle } else { (middle - sign * FAR * scale).max(lo).min(hi) };
            let loose = cost == 0.0 && lo < hi;
            self.active.push(Side {
                row: if loose { LOOSE } else { k as u32 },
                weight: sign * rows.unit[k],
            });
            *entry(&mut self.loose, k) = if loose { -1.0 } else { 1.0 };
            *entry(run, k) = sign * scale;
            *entry(&mut self.multipliers, k) = cost.abs() * scale / self.size;
        }
    }

    /// Dual pivots, until no row is violated or the objective passes `enough`. The error is a row
    /// that cannot be met.
    #[inline(always)]
    pub fn restore(&mut self, objective: u32, enough: f64) -> Result<(), Side> {
        let (mut corrections, mut reentries) = (0, 0);
        for _ in 0..self.most_pivots() {
            self.rows.lines.evaluate(&mut self.values, 1.0);
            let Some(entering) =
                self.rows.most_violated(&self.values).filter(|_| self.value(objective) <= enough)
            else {
                corrections += 1;
                if corrections <= CORRECTIONS && self.correct() {
                    continue;
                }
                break;
            };
            if reentries == REENTRIES {
                break;
            }
            let mut violation = -self.rows.slack(entering, &self.values, 1.0);
            self.express(entering);
            loop {
                let j = self.dual_ratio_test().ok_or(entering)?;
                self.take_edge(j);
                // A row with two sides moves to its other side, if even that is not far enough.
                let (rate, span) = (*entry(&mut self.direction, j), self.span(j));
                let flips = rate.abs() * span < violation;
                self.advance(if flips { span } else { violation / rate });
                if !flips {
                    let multiplier = entry(&mut self.multipliers, j);
                    *multiplier = if rate > 0.0 { multiplier.max(0.0) } else { 0.0 };
                    reentries += usize::from(self.active[j].row == entering.row);
                    self.pivot(j, entering);
                    break;
                }
                violation -= rate * span;
                self.reverse(j);
            }
        }
        Ok(())
    }

    /// Primal pivots from a feasible vertex, toward the least value of `sign` times a column. Calls
    /// `seen` with the lines at each vertex, and gives up if that returns true. Returns whether the
    /// multipliers are worth a certificate.
    #[inline(always)]
    pub fn push(&mut self, column: usize, sign: f64, mut seen: impl FnMut(&[f64]) -> bool) -> bool {
        self.size = self.rows.scale[column];
        self.multipliers.fill(Eight::default());
        self.shift_multipliers(column, sign);
        for _ in 0..self.most_pivots() / FEWER_FOR_A_PUSH {
            let Some(j) = self.steepest() else { break };
            self.take_edge(j);
            if *entry(&mut self.multipliers, j) > 0.0 {
                self.reverse(j);
                self.take_edge(j);
            }
            self.rows.lines.evaluate(&mut self.rates, 0.0);
            let Some(entering) = self.rows.first_blocking(&self.values, &self.rates) else {
                return false;
            };
            let step = self.rows.slack(entering, &self.values, 1.0).max(0.0)
                / -self.rows.slack(entering, &self.rates, 0.0);
            self.values.iter_mut().zip(&self.rates).for_each(|(value, rate)| *value += step * rate);
            if entering.row == self.active[j].row {
                self.reverse(j);
            } else {
                self.express(entering);
                self.pivot(j, entering);
            }
            if seen(&self.values) {
                return false;
            }
        }
        true
    }

    /// Adds `cost` times a column to what the multipliers add up to, unless an active row holds that
    /// column at a bound.
    #[inline(always)]
    pub fn shift_multipliers_if_free(&mut self, column: usize, cost: f64) {
        if self.active.iter().all(|side| side.row as usize != column) {
            self.shift_multipliers(column, cost);
        }
    }

    #[inline(always)]
    fn shift_multipliers(&mut self, column: usize, cost: f64) {
        add_multiple(
            &mut self.multipliers,
            cost / self.size,
            &self.inverse[column * self.stride..],
        );
    }

    fn most_pivots(&self) -> usize {
        PIVOTS + PIVOTS_PER_COLUMN * self.rows.lines.columns
    }

    /// Removes the rounding errors that the vertex has gathered. Returns whether they mattered.
    #[inline(always)]
    fn correct(&mut self) -> bool {
        let mut matters = false;
        for j in 0..self.active.len() {
            let side = self.active[j];
            let slack =
                if side.row == LOOSE { 0.0 } else { self.rows.slack(side, &self.values, 1.0) };
            if DRIFT.contains(&slack.abs()) {
                self.take_edge(j);
                self.advance(-slack);
                matters = true;
            }
        }
        matters
    }
}
