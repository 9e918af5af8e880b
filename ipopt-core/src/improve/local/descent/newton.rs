//! Newton directions from a modified Cholesky factorization (Gill, Murray and Wright 1981).

use super::step::Step;
use crate::improve::local::oracle::Oracle;
use crate::linalg::{cholesky, largest, refill, reset};

/// Where there is no curvature to go by, a step moves a variable by at most this many times its
/// scale. A larger value reaches a far minimum sooner, and backtracks more.
const REACH: f64 = 10.0;

/// The first step off a saddle moves a variable by this share of its scale.
const ESCAPE: f64 = 0.25;

#[derive(Default)]
pub struct Newton {
    /// The Hessian, then its factor.
    matrix: Vec<f64>,
    /// The scaling that equilibrates it.
    scale: Vec<f64>,
    step: Vec<f64>,
    /// The position of the lowest pivot.
    concave: usize,
}

impl Newton {
    /// Writes a descent direction, and returns whether the Hessian is free of negative curvature.
    pub fn direction(&mut self, oracle: &mut Oracle, x: &[f64], step: &mut Step) -> bool {
        let (n, Step { moving, gradient, direction }) = (step.moving.len(), step);
        oracle.hessian(moving, &mut self.matrix);
        oracle.spend(n * n * n / 6);
        self.scale.clear();
        for (k, &i) in moving.iter().enumerate() {
            let (size, diagonal) = (oracle.scale(i, x[i]), &mut self.matrix[k * n + k]);
            let least = gradient[i].abs() / (REACH * size);
            if diagonal.abs() < least {
                *diagonal = least;
            }
            self.scale.push(if *diagonal == 0.0 { size } else { diagonal.abs().sqrt().recip() });
        }
        for (row, &outer) in self.matrix.chunks_exact_mut(n).zip(&self.scale) {
            row.iter_mut().zip(&self.scale).for_each(|(a, inner)| *a = *a * outer * inner);
        }
        let convex;
        (convex, self.concave) = cholesky::factor_modified(&mut self.matrix, n);
        refill(&mut self.step, moving.iter().zip(&self.scale).map(|(&i, s)| -gradient[i] * s));
        cholesky::solve_lower(&self.matrix, n, &mut self.step);
        self.spread(moving, direction);
        convex
    }

    /// Writes a direction of negative curvature of the last Hessian, to leave a saddle.
    pub fn escape(
        &mut self,
        oracle: &Oracle,
        x: &[f64],
        Step { moving, direction, .. }: &mut Step,
    ) {
        reset(&mut self.step, moving.len(), 0.0);
        self.step[self.concave] = 1.0;
        self.spread(moving, direction);
        let length = largest(moving.iter().map(|&i| direction[i] / oracle.scale(i, x[i])));
        let blocked = moving.iter().any(|&i| {
            direction[i] != 0.0 && x[i] == oracle.limits[i][usize::from(direction[i] > 0.0)]
        });
        let factor = if blocked { -ESCAPE } else { ESCAPE } / length;
        moving.iter().for_each(|&i| direction[i] *= factor);
    }

    /// Finishes a solve, and undoes the scaling.
    fn spread(&mut self, moving: &[usize], direction: &mut [f64]) {
        cholesky::solve_transposed(&self.matrix, moving.len(), &mut self.step);
        for ((&i, step), scale) in moving.iter().zip(&self.step).zip(&self.scale) {
            direction[i] = if step.is_finite() { step * scale } else { 0.0 };
        }
    }
}
