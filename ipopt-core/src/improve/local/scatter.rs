//! Leaving points where the functions are undefined, or have no slope.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use super::lanes::points;
use super::oracle::Oracle;

/// How far each sweep looks for a point where everything is defined, relative to the scales.
const RETREATS: [f64; 6] = [0.01, 0.1, 0.3, 1.0, 1.0, 10.0];

/// How far to move from a point without slopes, relative to the scales.
const JOLT: f64 = 0.2;

impl Oracle<'_> {
    /// Leaves `x` alone if it has a finite value, and otherwise looks for a point that has, ever
    /// further away. Returns whether there is one.
    pub fn retreat(&mut self, x: &mut [f64]) -> bool {
        if self.visit(x).is_finite() {
            return true;
        }
        RETREATS.iter().enumerate().any(|(round, &radius)| {
            self.scatter_round(x, radius, round);
            // Overflow is cured near the origin, and most domains hold small positive numbers.
            for (i, &x) in x.iter().enumerate() {
                let guesses = [0.5f64.powi(round as i32), x * 0.1f64.powi(1 << round)];
                for (lane, guess) in guesses.into_iter().enumerate() {
                    let guess = Interval::point(self.clamp(i, guess));
                    self.evaluator.values_mut()[i].set(lane, guess);
                }
            }
            self.sweep();
            self.take_finite(x)
        })
    }

    /// Moves `x` a little in an arbitrary direction, to a point with a finite value if it finds one.
    pub fn jolt(&mut self, x: &mut [f64]) {
        self.scatter_round(x, JOLT, 0);
        self.sweep();
        self.take_finite(x);
    }

    /// Writes eight arbitrary points within `radius` of `x`, in scaled units.
    fn scatter_round(&mut self, x: &[f64], radius: f64, round: usize) {
        for (i, &x) in x.iter().enumerate() {
            let reach = radius * self.scale(i, x);
            let point = std::array::from_fn(|lane| {
                let change = reach * scatter(i, round * LANES + lane);
                self.clamp(i, if self.clamp(i, x + change) == x { x - change } else { x + change })
            });
            self.evaluator.values_mut()[i] = points(point);
        }
    }

    /// Copies the first point of the last sweep that has a finite value, if there is one.
    fn take_finite(&self, x: &mut [f64]) -> bool {
        let lane = (0..LANES).find(|&lane| self.value(lane).is_finite());
        lane.map(|lane| self.read(lane, x)).is_some()
    }
}

/// A number in (−1, 1) that looks random, and depends only on its arguments.
pub fn scatter(variable: usize, trial: usize) -> f64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let bits = ((variable as u64 + 1) << 20 ^ trial as u64).wrapping_mul(GOLDEN);
    (bits ^ bits >> 29).wrapping_mul(GOLDEN) as i64 as f64 / i64::MAX as f64
}
