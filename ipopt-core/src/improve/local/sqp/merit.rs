//! The line search on the ℓ₁ merit function, `f + Σ weight·violation` (Han 1977, Powell 1978). A
//! second-order correction (Fletcher 1982) bends the step, so that curved rows do not refuse it.

use ipopt_interval::lanes::LANES;

use super::linear::Linear;
use super::qp::{Active, Qp};
use crate::improve::local::oracle::Oracle;
use crate::improve::local::target::{lane_violation, violation};
use crate::linalg::{dot, largest, reset};

/// The steps tried first. The full step is in lane 0, and 2 is exact for a double root.
const STEPS: [f64; LANES] = [1.0, 2.0, 0.7, 0.45, 0.25, 0.1, 0.03, 0.008];

/// The steps tried next when the model was made too convex, and when only the full step was bad,
/// as it is near a pole.
const LONG_STEPS: [f64; LANES] = [1.0, 1.5, 2.2, 3.3, 5.0, 8.0, 16.0, 40.0];
const ALMOST_FULL_STEPS: [f64; LANES] = [1.0, 0.999, 0.99, 0.96, 0.9, 0.8, 0.7, 1.4];

/// The ratio of neighbouring steps when all were too long, and how many sweeps try such.
const RATIO: f64 = 4.0;
const BACKTRACKS: usize = 2;

/// A full step that gains this share of its prediction needs no correction.
const GOOD_SHARE: f64 = 0.6;

/// A row's weight over its multiplier. Above 1, the program's solution leads downhill.
const WEIGHT_MARGIN: f64 = 1.5;

/// The least scaled weight, relative to the largest multiplier. It keeps idle rows in view.
const LEAST_WEIGHT: f64 = 1e-2;

/// The share of its weight that a row keeps for the next step, which prevents cycling.
const WEIGHT_KEPT: f64 = 0.1;

#[derive(Default)]
pub struct Merit {
    weights: Vec<f64>,
    direction: Vec<f64>,
    /// The second-order correction: scaled, and as a move.
    scaled: Vec<f64>,
    bend: Vec<f64>,
    best: Vec<f64>,
}

impl Merit {
    pub fn forget(&mut self) {
        self.weights.clear();
    }

    /// Chooses weights for which the program's solution leads downhill, and returns the gain that
    /// the linear model predicts. `force` is the size of the objective's gradient.
    pub fn weigh(&mut self, linear: &Linear, qp: &Qp, force: f64) -> f64 {
        let count = linear.readings.len();
        self.weights.resize(count, 0.0);
        let least = LEAST_WEIGHT * largest(qp.multipliers[..count].iter().copied()).max(force);
        let mut gain = -dot(&linear.gradient, &qp.solution);
        for (k, (weight, reading)) in self.weights.iter_mut().zip(&linear.readings).enumerate() {
            let needed = (WEIGHT_MARGIN * qp.multipliers[k].abs()).max(least) / reading.norm;
            let price = qp.demands[k].price / reading.norm;
            *weight = if qp.stretched { price } else { needed.max(WEIGHT_KEPT * *weight) };
            let after = reading.value + reading.norm * linear.rows.times(k, &qp.solution);
            let left = if qp.stretched { violation(after, reading.tolerated()) } else { 0.0 };
            gain += *weight * (reading.excess() - left);
        }
        let kinks = linear.kinks.iter().zip(linear.first_kink()..);
        gain - kinks.map(|(kink, row)| kink.loss(linear.rows.times(row, &qp.solution))).sum::<f64>()
    }

    /// Moves `x` to the best point found, and returns the step and its gain, if any is better.
    /// `shifted` says that the model has more curvature than the problem.
    pub fn search(
        &mut self,
        oracle: &mut Oracle,
        linear: &Linear,
        qp: &mut Qp,
        x: &mut [f64],
        predicted: f64,
        shifted: bool,
    ) -> Option<(f64, f64)> {
        let rows = self.weights.iter().zip(&linear.readings);
        let start = linear.value + rows.map(|(weight, row)| weight * row.excess()).sum::<f64>();
        linear.movement(qp, x.len(), &mut self.direction);
        reset(&mut self.bend, x.len(), 0.0);
        self.best.resize(x.len(), 0.0);
        let mut best = (0.0, start);
        // Long steps stop at the first bound, or they would sweep the point into a corner.
        let longest = oracle.room(x, &self.direction).max(1.0);
        let capped = |steps: [f64; LANES]| steps.map(|step| step.min(longest));
        let merits = self.sample(oracle, linear, x, capped(STEPS), &mut best);
        let longer = shifted && best.0 >= 1.0 && longest > 1.0;
        let poor = start - merits[0] < GOOD_SHARE * predicted && !qp.active.is_empty();
        let seen = (0..LANES).find(|&lane| STEPS[lane] <= 1.0 && merits[lane].is_finite());
        if let Some(lane) = seen.filter(|_| longer || poor) {
            self.correct(oracle, linear, qp, lane);
            let short_steps = if best.0 == STEPS[2] { ALMOST_FULL_STEPS } else { STEPS };
            let steps = if longer { LONG_STEPS } else { short_steps };
            self.sample(oracle, linear, x, capped(steps), &mut best);
            self.bend.fill(0.0);
        }
        let mut steps = STEPS;
        for _ in 0..BACKTRACKS {
            if best.0 == 0.0 && steps[LANES - 1] * predicted > f64::EPSILON * start.abs() {
                steps = std::array::from_fn(|lane| steps[LANES - 1] / RATIO.powi(lane as i32 + 1));
                self.sample(oracle, linear, x, steps, &mut best);
            }
        }
        (best.0 > 0.0).then(|| {
            x.copy_from_slice(&self.best);
            (best.0, start - best.1)
        })
    }

    /// Finds the bend that cancels the active rows' curvature, as seen in one lane of the last sweep.
    fn correct(&mut self, oracle: &Oracle, linear: &Linear, qp: &mut Qp, lane: usize) {
        let step = STEPS[lane];
        let error = |active: &Active| {
            let change = linear.change(oracle, active.row, lane);
            change.map_or(0.0, |change| change - step * active.bound)
        };
        qp.correction(|active| -error(active) / (step * step), &mut self.scaled);
        for j in qp.active.iter().filter_map(|active| linear.bounded_by(active.row)) {
            self.scaled[j] = 0.0;
        }
        linear.unscale(&self.scaled, self.direction.len(), &mut self.bend);
    }

    /// Evaluates the merit at `steps` along the arc, and keeps the `best` step, merit and point.
    fn sample(
        &mut self,
        oracle: &mut Oracle,
        linear: &Linear,
        x: &[f64],
        steps: [f64; LANES],
        best: &mut (f64, f64),
    ) -> [f64; LANES] {
        oracle.sample(|i| steps.map(|t| x[i] + t * (self.direction[i] + t * self.bend[i])));
        let mut merits: [f64; LANES] = std::array::from_fn(|lane| oracle.value(lane));
        let rows = linear.readings.iter().zip(&oracle.instance.rows);
        for (weight, (reading, row)) in self.weights.iter().zip(rows) {
            let (values, range) = (oracle.node(row.slot), reading.tolerated());
            merits = std::array::from_fn(|k| merits[k] + weight * lane_violation(values, k, range));
        }
        let lane = (0..LANES).fold(0, |least, lane| {
            if merits[lane] < merits[least] || merits[least].is_nan() { lane } else { least }
        });
        if merits[lane] < best.1 {
            *best = (steps[lane], merits[lane]);
            oracle.read(lane, &mut self.best);
        }
        merits
    }
}
