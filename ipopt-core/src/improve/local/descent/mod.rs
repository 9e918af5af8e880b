//! Minimizing within bounds: projected Newton steps (Bertsekas 1982), or L-BFGS in many variables.

mod lbfgs;
mod line;
mod newton;
mod step;

use super::oracle::Oracle;
use crate::linalg::dot;
use lbfgs::Lbfgs;
use line::LineSearch;
use newton::Newton;
use step::Step;

/// The most variables for Newton steps. They need fewer iterations than L-BFGS, but each costs a
/// sweep for every eight variables and a cubic factorization.
const MOST_FOR_NEWTON: usize = 56;

/// The most iterations. Outside the augmented Lagrangian method, a descent gets more for each variable.
const ITERATIONS: usize = 150;
const ITERATIONS_PER_VARIABLE: usize = 8;
const MOST_EXTRA_ITERATIONS: usize = 2000;

/// A descent is abandoned when the value to beat is this many times its progress away. A lower
/// value wastes fewer steps, and may leave a long curved valley too early.
const HOPELESS: f64 = 1e3;

/// How many poor iterations in a row end a descent.
const PATIENCE: u32 = 3;

#[derive(Default)]
pub struct Descent {
    step: Step,
    newton: Newton,
    lbfgs: Lbfgs,
    line: LineSearch,
}

impl Descent {
    /// Moves `x`, which has a finite value, downhill. It gives up early if it will not get below
    /// `to_beat`.
    pub fn run(&mut self, oracle: &mut Oracle, x: &mut [f64], to_beat: f64) {
        let free = (0..x.len()).filter(|&i| oracle.is_free(i)).count();
        let exact = free <= MOST_FOR_NEWTON && !oracle.penalty.is_on();
        let Self { step, newton, lbfgs, line } = self;
        lbfgs.forget();
        let extra = MOST_EXTRA_ITERATIONS.min(ITERATIONS_PER_VARIABLE * free);
        let mut poor = 0;
        for _ in 0..ITERATIONS + if oracle.penalty.is_on() { 0 } else { extra } {
            let mut value = oracle.visit(x);
            step.begin(oracle, x);
            if step.moving.is_empty() || oracle.out_of_time() {
                break;
            }
            let convex = exact && newton.direction(oracle, x, step);
            if !exact {
                lbfgs.direction(oracle, x, step);
            }
            let slope = dot(&step.gradient, &step.direction);
            let negligible = oracle.negligible(value);
            if convex && value + HOPELESS * slope > to_beat {
                break;
            }
            let before = value;
            value = line.search(oracle, x, &step.direction, value, slope);
            if exact && !convex && before - value <= negligible {
                newton.escape(oracle, x, step);
                value = line.search(oracle, x, &step.direction, value, 0.0);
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
