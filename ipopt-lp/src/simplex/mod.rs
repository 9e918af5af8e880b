//! A simplex method for LPs with many more rows than columns.
//!
//! A vertex is a set of *active* rows, one for each column, and the inverse of their matrix: dense
//! for a small program, and as `sparse` factors for a large one. So a pivot costs little more however many
//! cuts there are, and both a new cut (dual pivots) and a new objective (primal pivots) start from the last
//! vertex.

mod edge;
mod pricing;
mod sparse;

use crate::block::{Block, add_multiple, entry};
use crate::factors::NOISE;
use crate::lines::Lines;
use crate::rows::{Rows, Side};

pub use sparse::{Basis, Mark};

/// Marks a *loose* active row, which is no constraint: it holds a column without a cost at its
/// starting value, and may leave in either direction.
pub const LOOSE: u32 = u32::MAX;

/// Stands for an infinite bound at the start, in multiples of the scale.
const FAR: f64 = 1e9;

/// A solve makes at most `PIVOTS + PIVOTS_PER_COLUMN·columns` dual pivots, which ends cycling.
const PIVOTS: usize = 40;
const PIVOTS_PER_COLUMN: usize = 12;

/// A sparse dual pivot takes at least about this step, by shifting a cost, so that ties do not stall it.
const LEAST_STEP: f64 = 1e-11;

/// A primal solve makes this many times fewer, since any vertex is a safe place to stop.
const FEWER_FOR_A_PUSH: usize = 4;

/// The most rounds of iterative refinement of a vertex, and the scaled residuals that get one: from
/// a share of the tolerance, up to a number.
const CORRECTIONS: usize = 2;
const LEAST_DRIFT: f64 = 0.1;
const MOST_DRIFT: f64 = 1e3;

/// How often a row may enter in its own place. That mends drift, but far from the origin no double
/// may meet the row at all.
const REENTRIES: usize = 8;

/// A program with its current vertex. It works in floating point, and proves nothing.
#[derive(Debug, Default)]
pub struct Simplex {
    /// The program. After a change to its ranges, [`start`](Self::start) must be called.
    pub rows: Rows,
    /// The value of each line at the vertex.
    pub values: Vec<f64>,
    active: Vec<Side>,
    /// The objective divided by `size`, as a combination of the active rows.
    multipliers: Vec<Block>,
    size: f64,
    /// The entering row in terms of the active ones.
    direction: Vec<Block>,
    /// For each active row, −1 if it is loose and 1 if not.
    loose: Vec<Block>,
    /// Entry `j` of run `k` is how column `k` moves as active row `j` alone slackens by 1.
    inverse: Vec<Block>,
    stride: usize,
    /// How each line moves along the leaving row's edge, and the columns that do move.
    rates: Vec<f64>,
    moving: Vec<u32>,
    moved: usize,
    /// With it, `inverse` is empty.
    sparse: Option<Box<sparse::Sparse>>,
    /// Whether the sparse factors have failed. No pivot is then made before the next start.
    is_broken: bool,
    /// The most dual pivots of one solve, beside the limit that ends cycling.
    pub pivot_limit: usize,
    /// The number of pivots so far.
    pub pivots: u64,
}

impl Simplex {
    /// A program over these lines. [`Rows::reset`] gives them their ranges.
    pub fn new(lines: Lines, is_sparse: bool) -> Self {
        let sparse = is_sparse.then(|| Box::new(sparse::Sparse::new(&lines)));
        let (columns, stride) = (lines.columns, lines.columns.div_ceil(8).max(1));
        let (rows, run) = (Rows::new(lines, is_sparse), vec![Block::default(); stride]);
        Self {
            values: vec![0.0; rows.lo.len()],
            multipliers: run.clone(),
            direction: run.clone(),
            inverse: run.repeat(if is_sparse { 0 } else { columns }),
            sparse,
            pivot_limit: usize::MAX,
            loose: run,
            stride,
            rates: vec![0.0; rows.lo.len()],
            moving: vec![0; columns],
            rows,
            ..Self::default()
        }
    }

    /// Becomes a new program, over lines that are changed from these. It goes on counting pivots.
    pub fn change_lines(&mut self, change: impl FnOnce(&mut Lines)) {
        let mut lines = std::mem::take(&mut self.rows.lines);
        change(&mut lines);
        let widest = std::mem::take(&mut self.rows.widest);
        *self = Self { pivots: self.pivots, ..Self::new(lines, self.is_sparse()) };
        self.rows.widest = widest;
    }

    /// The active rows that add up to a column, with their multipliers, but for the columns' own bounds.
    pub(crate) fn tableau_row(&mut self, column: usize) -> Vec<(Side, f64)> {
        self.express(Side { row: column as u32, weight: self.rows.unit[column] });
        let (columns, scale) = (self.rows.lines.columns as u32, self.rows.scale[column]);
        let all = self.active.iter().zip(self.direction.iter().flat_map(|block| block.0));
        let rows =
            all.filter(|(side, it)| (columns..LOOSE).contains(&side.row) && it.abs() > NOISE);
        rows.map(|(&side, multiplier)| (side, multiplier * scale)).collect()
    }

    /// The value of a line at the vertex.
    #[inline]
    pub fn value(&self, line: u32) -> f64 {
        self.values[line as usize]
    }

    /// The active rows, with the multipliers that add them up to the objective.
    #[inline(always)]
    pub fn multipliers(&self) -> impl Iterator<Item = (Side, f64)> {
        let multiplier = |j: usize| self.multipliers[j / 8].0[j % 8] * self.size;
        self.active.iter().enumerate().map(move |(j, &side)| (side, multiplier(j)))
    }

    /// Takes the dual ray as multipliers. They cancel the row that could not be met.
    pub(crate) fn follow_ray(&mut self) {
        self.multipliers.clone_from(&self.direction);
        self.size = -1.0;
    }

    /// Starts at the corner of the columns' box that is best for `objective`.
    #[inline(always)]
    pub fn start(&mut self, objective: u32) {
        let rows = &self.rows;
        self.size = rows.scale[objective as usize];
        self.multipliers.fill(Block::default());
        rows.lines.for_each(objective as usize, |column, cost| {
            *entry(&mut self.multipliers, column) = cost
        });
        self.inverse.fill(Block::default());
        self.active.clear();
        for k in 0..rows.lines.columns {
            let (cost, lo, hi, scale) =
                (*entry(&mut self.multipliers, k), rows.lo[k], rows.hi[k], rows.scale[k]);
            let sign = if cost < 0.0 { -1.0 } else { 1.0 };
            let middle = if hi - lo <= scale { 0.5 * lo + 0.5 * hi } else { 0f64.max(lo).min(hi) };
            self.values[k] =
                if cost == 0.0 { middle } else { (middle - sign * FAR * scale).max(lo).min(hi) };
            // A search among integers wants true vertices.
            let loose = cost == 0.0 && lo < hi && !(self.sparse.is_some() && lo > -FAR);
            let row = if loose { LOOSE } else { k as u32 };
            self.active.push(Side { row, weight: sign * rows.unit[k] });
            *entry(&mut self.loose, k) = if loose { -1.0 } else { 1.0 };
            if let Some(run) = self.inverse.get_mut(k * self.stride..(k + 1) * self.stride) {
                *entry(run, k) = sign * scale;
            }
            *entry(&mut self.multipliers, k) = cost.abs() * scale / self.size;
        }
        if self.is_sparse() && self.factor_anew() && self.place_vertex() {
            self.aim_at(objective, true);
        }
    }

    /// The dual simplex method: pivots until no row is violated or the objective passes `enough`.
    /// The error is a row that cannot be met.
    #[inline(always)]
    pub fn restore(&mut self, objective: u32, enough: f64) -> Result<(), Side> {
        let (mut corrections, mut reentries) = (0, 0);
        let least = if self.is_sparse() { LEAST_STEP } else { 0.0 };
        for _ in 0..self.most_pivots().min(self.pivot_limit) {
            if self.is_broken || !self.keep_factors_short() {
                break;
            }
            let Some(entering) = self.most_violated().filter(|_| self.value(objective) <= enough)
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
                let j = if self.is_sparse() {
                    self.flip_until_blocked(&mut violation)
                } else {
                    self.dual_ratio_test()
                };
                let j = j.ok_or(entering)?;
                self.take_edge(j);
                // The bound-flipping rule: a row goes to its other bound if even that is not enough.
                let (rate, span) = (*entry(&mut self.direction, j), self.span(j));
                let flips = rate.abs() * span < violation && !self.is_sparse();
                self.advance(if flips { span } else { violation / rate });
                if !flips {
                    let multiplier = entry(&mut self.multipliers, j);
                    *multiplier =
                        if rate > 0.0 { multiplier.max(least * rate.min(1.0)) } else { 0.0 };
                    reentries += usize::from(self.active[j].row == entering.row);
                    self.update_prices(j, entering);
                    self.pivot(j, entering);
                    break;
                }
                violation -= rate * span;
                self.reverse(j);
            }
        }
        Ok(())
    }

    /// The primal simplex method: from a feasible vertex, minimizes `sign` times a column. It calls
    /// `seen` with the lines at each vertex, and gives up if that returns true. It returns false if
    /// it gave up or found an unbounded edge.
    #[inline(always)]
    pub fn push(&mut self, column: usize, sign: f64, seen: impl FnMut(&[f64]) -> bool) -> bool {
        self.size = self.rows.scale[column];
        self.multipliers.fill(Block::default());
        self.shift_multipliers(column, sign);
        self.pivot_primally(seen)
    }

    /// The same for a line of a sparse program.
    #[cold]
    pub fn descend(&mut self, objective: u32) {
        self.aim_at(objective, false);
        self.pivot_primally(|_| false);
    }

    #[inline(always)]
    fn pivot_primally(&mut self, mut seen: impl FnMut(&[f64]) -> bool) -> bool {
        for _ in 0..self.most_pivots() / FEWER_FOR_A_PUSH {
            let is_usable = !self.is_broken && self.keep_factors_short();
            let Some(j) = self.steepest().filter(|_| is_usable) else { break };
            self.take_edge(j);
            if *entry(&mut self.multipliers, j) > 0.0 {
                self.reverse(j);
                self.take_edge(j);
            }
            if !self.is_sparse() {
                self.rows.lines.evaluate(&mut self.rates, 0.0);
            }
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
    pub(crate) fn shift_multipliers_if_free(&mut self, column: usize, cost: f64) {
        if self.active.iter().all(|side| side.row as usize != column) {
            self.shift_multipliers(column, cost);
        }
    }

    #[inline(always)]
    fn shift_multipliers(&mut self, column: usize, cost: f64) {
        if self.is_sparse() {
            self.express(Side { row: column as u32, weight: self.rows.unit[column] });
            return add_multiple(
                &mut self.multipliers,
                cost * self.rows.scale[column] / self.size,
                &self.direction,
            );
        }
        let run = &self.inverse[column * self.stride..];
        add_multiple(&mut self.multipliers, cost / self.size, run);
    }

    #[inline(always)]
    fn most_violated(&mut self) -> Option<Side> {
        if let Some(sparse) = self.sparse.as_deref_mut() {
            sparse.prices.resize(self.rows.unit.len(), 1.0);
            if let priced @ Some(_) = self.rows.most_violated::<true>(&self.values, &sparse.prices)
            {
                return priced;
            }
        }
        self.rows.lines.evaluate(&mut self.values, 1.0);
        self.rows.most_violated::<false>(&self.values, &[])
    }

    #[inline(always)]
    fn most_pivots(&self) -> usize {
        PIVOTS + PIVOTS_PER_COLUMN * self.rows.lines.columns
    }

    /// Iterative refinement: moves the vertex back onto its active rows. Returns whether it moved.
    #[inline(always)]
    fn correct(&mut self) -> bool {
        let mut matters = false;
        for j in 0..self.active.len() {
            let side = self.active[j];
            let slack =
                if side.row == LOOSE { 0.0 } else { self.rows.slack(side, &self.values, 1.0) };
            if (LEAST_DRIFT * self.rows.tolerance..MOST_DRIFT).contains(&slack.abs()) {
                self.take_edge(j);
                self.advance(-slack);
                matters = true;
            }
        }
        matters
    }
}
