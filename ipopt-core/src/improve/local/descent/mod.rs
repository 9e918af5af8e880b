//! Minimizing within bounds: projected Newton steps, or quasi-Newton ones with many variables.

mod line;
mod memory;
mod newton;
mod slopes;

use super::dense::{dot, reset};
use super::oracle::Oracle;
use line::Line;
use memory::Memory;
use newton::Newton;
use slopes::Slopes;

/// The most variables for Newton steps: fewer iterations against a sweep for every eight columns
/// and a cubic factorization.
const MOST_FOR_NEWTON: usize = 56;

/// The most iterations. A descent that is not one of a series gets more for each variable.
const ITERATIONS: usize = 150;
const ITERATIONS_PER_VARIABLE: usize = 8;
const MOST_EXTRA_ITERATIONS: usize = 2000;

/// A descent is abandoned when the value to beat is this many times its progress away: fewer wasted
/// steps against leaving a long curved valley too early.
const HOPELESS: f64 = 1e3;

/// How many poor iterations in a row end a descent.
const PATIENCE: u32 = 3;

#[derive(Default)]
pub struct Descent {
    slopes: Slopes,
    direction: Vec<f64>,
    newton: Newton,
    memory: Memory,
    line: Line,
}

impl Descent {
    /// Moves `x`, which has a finite value, downhill. It gives up early if it will not get below
    /// `to_beat`.
    pub fn run(&mut self, oracle: &mut Oracle, x: &mut [f64], to_beat: f64) {
        let free = (0..x.len()).filter(|&i| oracle.is_free(i)).count();
        let exact = free <= MOST_FOR_NEWTON && !oracle.penalty.is_on();
        self.memory.forget();
        let mut poor = 0;
        let extra = if oracle.penalty.is_on() {
            0
        } else {
            MOST_EXTRA_ITERATIONS.min(ITERATIONS_PER_VARIABLE * free)
        };
        for _ in 0..ITERATIONS + extra {
            let Self { slopes, direction, newton, memory, line } = self;
            let mut value = oracle.visit(x);
            slopes.find(oracle, x);
            if slopes.moving.is_empty() || oracle.out_of_time() {
                break;
            }
            reset(direction, x.len(), 0.0);
            let convex = exact && newton.direction(oracle, x, slopes, direction);
            if !exact {
                memory.direction(oracle, x, slopes, direction);
            }
            let (slope, negligible) = (dot(&slopes.gradient, direction), oracle.negligible(value));
            if convex && value + HOPELESS * slope > to_beat {
                break;
            }
            let before = value;
            value = line.search(oracle, x, direction, value, slope);
            if exact && !convex && before - value <= negligible {
                newton.escape(oracle, x, &slopes.moving, direction);
                value = line.search(oracle, x, direction, value, 0.0);
            }
            let gain = before - value;
            // Quasi-Newton steps converge linearly, so much more than the last gain may remain.
            let least = if exact { negligible } else { negligible / HOPELESS.sqrt() };
            poor = if gain <= least || value - HOPELESS * gain > to_beat { poor + 1 } else { 0 };
            if gain <= 0.0 || convex && gain.max(-slope) <= negligible || poor == PATIENCE {
                break;
            }
        }
    }
}
