//! Limited-memory BFGS directions, by the two-loop recursion (Liu and Nocedal 1989).

use super::step::Step;
use crate::improve::local::oracle::Oracle;
use crate::linalg::{add_multiple, dot, largest, refill};

/// How many steps are remembered. More give better directions, and dearer iterations.
const DEPTH: usize = 8;

/// Without history, the first step moves the steepest variable by this share of its scale.
const FIRST_MOVE: f64 = 0.25;

/// A step, and the change in the gradient along it.
#[derive(Default)]
struct Pair {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

#[derive(Default)]
pub struct Lbfgs {
    /// The newest comes first.
    pairs: [Pair; DEPTH],
    count: usize,
    /// The last point and gradient, or empty.
    last: Pair,
}

impl Lbfgs {
    pub fn forget(&mut self) {
        self.count = 0;
        self.last.step.clear();
    }

    /// Writes a descent direction.
    pub fn direction(&mut self, oracle: &mut Oracle, x: &[f64], step: &mut Step) {
        let Step { moving, gradient, direction } = step;
        self.remember(x, gradient);
        oracle.spend(4 * self.count * x.len());
        let pairs = &self.pairs[..self.count];
        direction.iter_mut().zip(&*gradient).for_each(|(d, g)| *d = -g);
        let mut weights = [0.0; DEPTH];
        for (pair, weight) in pairs.iter().zip(&mut weights) {
            *weight = dot(&pair.step, direction) / pair.curvature;
            add_multiple(direction, -*weight, &pair.change);
        }
        let factor = match pairs.first() {
            Some(pair) => pair.curvature / dot(&pair.change, &pair.change),
            None => {
                FIRST_MOVE / largest(moving.iter().map(|&i| gradient[i] / oracle.scale(i, x[i])))
            }
        };
        direction.iter_mut().for_each(|d| *d *= factor);
        for (pair, weight) in pairs.iter().zip(weights).rev() {
            let correction = weight - dot(&pair.change, direction) / pair.curvature;
            add_multiple(direction, correction, &pair.step);
        }
        let mut moving = moving.iter().peekable();
        for (i, d) in direction.iter_mut().enumerate() {
            if moving.next_if_eq(&&i).is_none() || !d.is_finite() {
                *d = 0.0;
            }
        }
    }

    fn remember(&mut self, x: &[f64], gradient: &[f64]) {
        let last = &mut self.last;
        if !last.step.is_empty() {
            last.step.iter_mut().zip(x).for_each(|(old, new)| *old = new - *old);
            last.change.iter_mut().zip(gradient).for_each(|(old, new)| *old = new - *old);
            last.curvature = dot(&last.step, &last.change);
            if last.curvature > 0.0 && last.curvature.is_finite() {
                self.pairs.rotate_right(1);
                std::mem::swap(&mut self.pairs[0], last);
                self.count = DEPTH.min(self.count + 1);
            }
        }
        refill(&mut last.step, x.iter().copied());
        refill(&mut last.change, gradient.iter().copied());
    }
}
