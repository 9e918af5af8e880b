//! A dense simplex method for small LPs with many more rows than columns.
//!
//! A vertex is a set of *active* rows, one for each column, and the inverse of their matrix. So a
//! pivot costs the square of the number of columns however many cuts there are, and both a new cut
//! (dual pivots) and a new objective (primal pivots) start from the last vertex. Nothing here is
//! rigorous: it proposes multipliers, and [`Certificate`](super::certificate::Certificate) decides.

use std::array::from_fn;

use super::lines::Lines;
use super::rows::{FEASIBLE, Rows, Side};

/// An active row that holds a column where it started, until that is in the way.
pub const LOOSE: u32 = u32::MAX;

/// Scaled multipliers may be this far below zero, which leaves a choice of larger pivots.
const DUAL_FEASIBLE: f64 = 1e-12;
/// Smaller pivots are taken for rounding errors.
const LEAST_PIVOT: f64 = 1e-10;
/// A primal pivot must gain this share of the column's scale for each unit of slack.
const LEAST_GAIN: f64 = 1e-7;
/// Stands for an infinite bound at the start, in multiples of the scale.
const FAR: f64 = 1e9;

/// Eight numbers in one cache line. A run of them has an entry for each active row, then zeros.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Eight([f64; 8]);

#[inline(always)]
fn entry(run: &mut [Eight], j: usize) -> &mut f64 {
    &mut run[j / 8].0[j % 8]
}

/// `sum += factor * terms`.
#[inline(always)]
fn add_multiple(sum: &mut [Eight], factor: f64, terms: &[Eight]) {
    for (sum, terms) in sum.iter_mut().zip(terms) {
        // Without this the compiler vectorizes across the eights, by gathering.
        let terms = std::hint::black_box(terms);
        sum.0 = from_fn(|k| sum.0[k] + factor * terms.0[k]);
    }
}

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
        let mut corrections = 0;
        for _ in 0..self.most_pivots() {
            self.rows.lines.evaluate(&mut self.values, 1.0);
            let Some(entering) =
                self.rows.most_violated(&self.values).filter(|_| self.value(objective) <= enough)
            else {
                corrections += 1;
                if corrections < 3 && self.correct() {
                    continue;
                }
                break;
            };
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
        for _ in 0..self.most_pivots() / 4 {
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
        40 + 12 * self.rows.lines.columns
    }

    /// Removes the rounding errors that the vertex has gathered. Returns whether they mattered.
    #[inline(always)]
    fn correct(&mut self) -> bool {
        let mut matters = false;
        for j in 0..self.active.len() {
            let side = self.active[j];
            let slack =
                if side.row == LOOSE { 0.0 } else { self.rows.slack(side, &self.values, 1.0) };
            if (0.1 * FEASIBLE..1e3).contains(&slack.abs()) {
                self.take_edge(j);
                self.advance(-slack);
                matters = true;
            }
        }
        matters
    }

    /// Writes a row in terms of the active ones, into `direction`.
    #[inline(always)]
    fn express(&mut self, side: Side) {
        self.direction.fill(Eight::default());
        let (lines, weights) = self
            .rows
            .cut(side.row)
            .map_or(([side.row; 3], [1.0, 0.0, 0.0]), |cut| (cut.lines, cut.weights));
        for (line, weight) in lines.into_iter().zip(weights).filter(|part| part.1 != 0.0) {
            self.rows.lines.for_each(
                line as usize,
                #[inline(always)]
                |column, coefficient| {
                    add_multiple(
                        &mut self.direction,
                        side.weight * weight * coefficient,
                        &self.inverse[column * self.stride..],
                    );
                },
            );
        }
    }

    /// Harris's test: among the rows whose multiplier reaches zero about first, the largest pivot.
    /// A loose row may move either way.
    #[inline(always)]
    fn dual_ratio_test(&self) -> Option<usize> {
        let pivots = |c: usize| -> [f64; 8] {
            let (rate, loose) = (&self.direction[c].0, &self.loose[c].0);
            from_fn(|k| if rate[k] * loose[k] > rate[k] { -rate[k] } else { rate[k] })
        };
        let mut limits = [f64::INFINITY; 8];
        for (c, multipliers) in self.multipliers.iter().enumerate() {
            let (pivots, multipliers) = (pivots(c), multipliers.0);
            let ratios: [f64; 8] = from_fn(|k| {
                (if multipliers[k] > 0.0 { multipliers[k] } else { 0.0 } + DUAL_FEASIBLE)
                    / pivots[k]
            });
            limits = from_fn(|k| {
                if (pivots[k] > LEAST_PIVOT) & (ratios[k] < limits[k]) {
                    ratios[k]
                } else {
                    limits[k]
                }
            });
        }
        let limit = limits.into_iter().fold(f64::INFINITY, |a, b| if a < b { a } else { b });
        self.greatest(LEAST_PIVOT, |c| {
            let pivots = pivots(c);
            from_fn(|k| if self.multipliers[c].0[k] <= limit * pivots[k] { pivots[k] } else { 0.0 })
        })
    }

    /// The active row along whose edge the objective falls fastest.
    #[inline(always)]
    fn steepest(&self) -> Option<usize> {
        self.greatest(LEAST_GAIN, |c| {
            let (multipliers, loose) = (&self.multipliers[c].0, &self.loose[c].0);
            from_fn(|k| if loose[k] < 0.0 { multipliers[k].abs() } else { -multipliers[k] })
        })
    }

    /// The active row of the greatest score above `least`, given the scores eight at a time.
    #[inline(always)]
    fn greatest(&self, least: f64, scores: impl Fn(usize) -> [f64; 8]) -> Option<usize> {
        let (mut best, mut places) = ([least; 8], [0; 8]);
        for c in 0..self.stride {
            let scores = scores(c);
            places = from_fn(|k| if scores[k] > best[k] { c } else { places[k] });
            best = from_fn(|k| if scores[k] > best[k] { scores[k] } else { best[k] });
        }
        let k = (1..8).fold(0, |first, k| if best[k] > best[first] { k } else { first });
        Some(8 * places[k] + k).filter(|&j| best[k] > least && j < self.active.len())
    }

    /// How far an active row can slacken before it meets its other side.
    #[inline(always)]
    fn span(&self, j: usize) -> f64 {
        let Side { row, weight } = self.active[j];
        if row as usize >= self.values.len() {
            return f64::INFINITY;
        }
        let bound =
            if weight > 0.0 { self.rows.hi[row as usize] } else { self.rows.lo[row as usize] };
        ((bound - self.value(row)) * weight).max(0.0)
    }

    /// Reads how the columns move as active row `j` slackens.
    #[inline(always)]
    fn take_edge(&mut self, j: usize) {
        let mut moved = 0;
        for (k, (rate, run)) in
            self.rates.iter_mut().zip(self.inverse.chunks_exact(self.stride)).enumerate()
        {
            *rate = run[j / 8].0[j % 8];
            self.moving[moved] = k as u32;
            moved += usize::from(*rate != 0.0);
        }
        self.moved = moved;
    }

    /// Moves the columns along the edge.
    #[inline(always)]
    fn advance(&mut self, step: f64) {
        let columns = self.active.len();
        self.values[..columns]
            .iter_mut()
            .zip(&self.rates)
            .for_each(|(value, rate)| *value += step * rate);
    }

    /// Makes the edge's row face the other way.
    #[inline(always)]
    fn reverse(&mut self, j: usize) {
        for &k in &self.moving[..self.moved] {
            *entry(&mut self.inverse[k as usize * self.stride..], j) *= -1.0;
        }
        self.active[j].weight *= -1.0;
        *entry(&mut self.multipliers, j) *= -1.0;
        *entry(&mut self.direction, j) *= -1.0;
    }

    /// Puts the row expressed in `direction` in place of the edge's row.
    #[inline(always)]
    fn pivot(&mut self, j: usize, entering: Side) {
        let reciprocal = 1.0 / *entry(&mut self.direction, j);
        for &k in &self.moving[..self.moved] {
            let (run, factor) = (
                &mut self.inverse[k as usize * self.stride..],
                self.rates[k as usize] * reciprocal,
            );
            add_multiple(run, -factor, &self.direction);
            *entry(run, j) = factor;
        }
        let factor = *entry(&mut self.multipliers, j) * reciprocal;
        add_multiple(&mut self.multipliers, -factor, &self.direction);
        *entry(&mut self.multipliers, j) = factor;
        *entry(&mut self.loose, j) = 1.0;
        self.active[j] = entering;
        self.pivots += 1;
    }
}
