//! The problem to first order at a point, scaled.
//!
//! A step `d` moves free variable `j` by `scale[j] * d[j]`. Each row is divided by its `norm`, so
//! that its violation is about the length of the step that would cure it.

use ipopt_interval::lanes::LANES;

use super::kinks::{self, Kink};
use super::qp::{Demand, Qp};
use crate::improve::local::lanes::middle;
use crate::improve::local::oracle::Oracle;
use crate::improve::local::target::{lane_violation, target, violation};
use crate::instance::Row;
use crate::linalg::SparseRows;
use crate::linalg::{largest, refill, reset};

/// A row's norm is at least this share of its violation, so that a flat row gets no huge weight.
const FLATTEST: f64 = 0.1;

/// Enclosures at a point that are wider than this share of their terms come from uncertain data.
const WIDEST_ROUNDING: f64 = 1e-11;

/// The most kinks times variables that are modelled. Each kink adds a row to every program.
const MOST_KINK_ENTRIES: usize = 1 << 16;

/// One row at the point, in its own units.
#[derive(Clone, Copy)]
pub struct Reading {
    pub value: f64,
    /// Half the width of its enclosure.
    pub radius: f64,
    /// How much rounding, of the point too, may change it.
    pub noise: f64,
    pub norm: f64,
    pub target: [f64; 2],
}

impl Reading {
    /// Finds the noise, target and norm, and divides the row's scaled gradient by the last. `terms`
    /// is the sum of each slope's magnitude times its variable's.
    fn calibrate(&mut self, row: &Row, entries: &mut [(usize, f64)], terms: f64, spared: f64) {
        let steepest = largest(entries.iter().map(|entry| entry.1));
        let rounding = self.radius.min(WIDEST_ROUNDING * terms.max(steepest));
        self.noise = rounding + 0.5 * f64::EPSILON * terms;
        // An inequality gets its margin for rounding only at the end: there may be no room for one.
        let margin = if row.is_equality() { 2.0 * self.noise } else { -rounding };
        self.target = target(row, self.radius + margin, spared);
        let norm = steepest.max(FLATTEST * violation(self.value, self.target));
        self.norm = if norm > 1e-150 { norm } else { 1.0 };
        entries.iter_mut().for_each(|entry| entry.1 /= self.norm);
    }

    /// The violation that rounding does not explain.
    pub fn excess(&self) -> f64 {
        violation(self.value, self.tolerated())
    }

    /// The target, widened by the noise.
    pub fn tolerated(&self) -> [f64; 2] {
        [self.target[0] - 2.0 * self.noise, self.target[1] + 2.0 * self.noise]
    }
}

#[derive(Default)]
pub struct Linear {
    pub free: Vec<usize>,
    pub scale: Vec<f64>,
    pub value: f64,
    /// Whether the point is proved to satisfy the rows.
    pub feasible: bool,
    pub gradient: Vec<f64>,
    pub readings: Vec<Reading>,
    pub kinks: Vec<Kink>,
    looked_for_kinks: bool,
    /// The rows' gradients, a unit row for the bounds of each free variable, and the kinks' rows.
    pub rows: SparseRows,
}

impl Linear {
    /// Linearizes at `x`. Fails if its value is not finite, or time runs out.
    pub fn build(&mut self, oracle: &mut Oracle, x: &[f64]) -> bool {
        let (instance, spared) = (oracle.instance, oracle.spared);
        refill(&mut self.free, (0..x.len()).filter(|&i| oracle.is_free(i)));
        refill(&mut self.scale, self.free.iter().map(|&i| oracle.scale(i, x[i])));
        self.value = oracle.visit(x);
        self.feasible = oracle.feasible() & 1 == 1;
        self.readings.clear();
        for row in &instance.rows {
            let range = oracle.node(row.slot).get(0);
            let (value, radius) = (range.mid(), 0.5 * (range.hi() - range.lo()));
            self.readings.push(Reading { value, radius, noise: 0.0, norm: 1.0, target: [0.0; 2] });
        }
        if !self.value.is_finite() || self.readings.iter().any(|it| !it.radius.is_finite()) {
            return false;
        }
        self.find_kinks(oracle);
        self.kinks.iter_mut().for_each(|kink| kink.read(oracle));
        oracle.avoid_edge(x);
        self.rows.clear();
        // The objective takes the lane after the last row.
        let count = instance.rows.len();
        let Self { free, scale, gradient, readings, rows, kinks, .. } = self;
        let slot = |k| instance.rows.get(k).map_or(instance.tape.objective(), |row: &Row| row.slot);
        for first in (0..=count).step_by(LANES) {
            if oracle.out_of_time() {
                return false;
            }
            let block = first..(first + LANES).min(count + 1);
            let slopes = oracle.jacobian(block.clone().map(slot));
            for k in block {
                let slope = |(&i, scale): (&usize, &f64)| scale * middle(&slopes[i], k - first);
                let entries = free.iter().zip(&*scale).map(slope);
                let Some(reading) = readings.get_mut(k) else {
                    refill(gradient, entries);
                    break;
                };
                let entries = rows.push(entries.enumerate());
                let terms = entries.iter().map(|&(j, a)| (a * x[free[j]] / scale[j]).abs()).sum();
                reading.calibrate(&instance.rows[k], entries, terms, spared);
            }
        }
        for j in 0..free.len() {
            rows.push([(j, 1.0)]);
        }
        kinks::linearize(kinks, oracle, count % LANES, free, scale, rows);
        true
    }

    /// Looks for kinks at the first call, and returns whether any are modelled.
    pub fn find_kinks(&mut self, oracle: &Oracle) -> bool {
        if !std::mem::replace(&mut self.looked_for_kinks, true) {
            self.kinks = kinks::find(&oracle.instance.tape);
            if self.kinks.len() * oracle.limits.len() > MOST_KINK_ENTRIES {
                self.kinks = Vec::new();
            }
        }
        !self.kinks.is_empty()
    }

    /// The row of the first kink.
    pub fn first_kink(&self) -> usize {
        self.readings.len() + self.free.len()
    }

    /// The free variable whose bounds a row states, if it is such a row.
    pub fn bounded_by(&self, row: usize) -> Option<usize> {
        row.checked_sub(self.readings.len()).filter(|&j| j < self.free.len())
    }

    /// How much a constraint's or a kink's row differs in one lane of the last sweep.
    pub fn change(&self, oracle: &Oracle, row: usize, lane: usize) -> Option<f64> {
        let Some(reading) = self.readings.get(row) else {
            return Some(self.kinks[row.checked_sub(self.first_kink())?].change(oracle, lane));
        };
        let value = middle(oracle.node(oracle.instance.rows[row].slot), lane);
        Some((value - reading.value) / reading.norm)
    }

    /// Whether a violated row has no slope, as at the centre of a sphere.
    pub fn is_blind(&self) -> bool {
        let blind =
            |(k, reading): (usize, &Reading)| reading.excess() > 0.0 && self.rows.row(k).is_empty();
        self.readings.iter().enumerate().any(blind)
    }

    /// The largest scaled violation.
    pub fn infeasibility(&self) -> f64 {
        largest(self.readings.iter().map(|reading| reading.excess() / reading.norm))
    }

    /// The largest scaled violation in one lane of the last sweep; +∞ if it has no finite value.
    pub fn lane_infeasibility(&self, oracle: &Oracle, lane: usize) -> f64 {
        if !oracle.value(lane).is_finite() {
            return f64::INFINITY;
        }
        let rows = self.readings.iter().zip(&oracle.instance.rows);
        largest(rows.map(|(reading, row)| {
            lane_violation(oracle.node(row.slot), lane, reading.tolerated()) / reading.norm
        }))
    }

    /// States the rows and bounds for a step from `x` of at most `radius`. Inequalities are
    /// tightened by `margin` times their noise.
    pub fn demand(
        &self,
        oracle: &Oracle,
        x: &[f64],
        radius: f64,
        price: f64,
        margin: f64,
        qp: &mut Qp,
    ) {
        qp.demands.clear();
        qp.constraints = self.readings.len();
        for (k, (reading, row)) in self.readings.iter().zip(&oracle.instance.rows).enumerate() {
            let inset = if row.is_equality() { 0.0 } else { margin * reading.noise };
            let range = [reading.target[0] + inset, reading.target[1] - inset]
                .map(|end| (end - reading.value) / reading.norm);
            // No step can help a row without a slope.
            let flat = self.rows.row(k).is_empty();
            let slack = if flat { f64::INFINITY } else { reading.noise / reading.norm };
            qp.demands.push(Demand { range, slack, price, level: 0 });
        }
        for (&i, scale) in self.free.iter().zip(&self.scale) {
            let range = oracle.limits[i].map(|end| ((end - x[i]) / scale).clamp(-radius, radius));
            qp.demands.push(Demand { range, slack: 0.0, price: f64::INFINITY, level: 0 });
        }
    }

    /// Turns a scaled step into a move of all `dimension` variables.
    pub fn unscale(&self, step: &[f64], dimension: usize, change: &mut Vec<f64>) {
        reset(change, dimension, 0.0);
        self.free.iter().enumerate().for_each(|(j, &i)| change[i] = self.scale[j] * step[j]);
    }

    /// The move that the program's solution stands for. It overshoots active bounds by a rounding
    /// error, so that the clamped point lies exactly on them.
    pub fn movement(&self, qp: &Qp, dimension: usize, change: &mut Vec<f64>) {
        self.unscale(&qp.solution, dimension, change);
        for active in &qp.active {
            if let Some(j) = self.bounded_by(active.row) {
                change[self.free[j]] = active.bound * self.scale[j] * (1.0 + 4.0 * f64::EPSILON);
            }
        }
    }
}
