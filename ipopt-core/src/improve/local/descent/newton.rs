//! Newton directions from a modified Cholesky factorization (Gill, Murray and Wright 1981).

use super::slopes::Slopes;
use crate::improve::local::dense::{dot, largest, refill, reset, solve_lower, solve_transposed};
use crate::improve::local::oracle::Oracle;

/// Where there is no curvature to go by, a step moves a variable by at most this many times its
/// scale: fewer steps to a far minimum against more backtracking.
const REACH: f64 = 10.0;

/// The least pivot of the equilibrated Hessian. Smaller ones are rounding noise.
const LEAST_PIVOT: f64 = 1e-14;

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
    /// Writes a descent direction in the moving variables, after the slopes were taken at `x`.
    /// Returns whether the Hessian is free of negative curvature.
    pub fn direction(
        &mut self,
        oracle: &mut Oracle,
        x: &[f64],
        slopes: &Slopes,
        direction: &mut [f64],
    ) -> bool {
        let (Slopes { moving, gradient }, n) = (slopes, slopes.moving.len());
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
            row.iter_mut()
                .zip(&self.scale)
                .for_each(|(entry, inner)| *entry = *entry * outer * inner);
        }
        let convex = self.factor(n);
        refill(
            &mut self.step,
            moving.iter().zip(&self.scale).map(|(&i, scale)| -gradient[i] * scale),
        );
        solve_lower(&self.matrix, &mut self.step);
        self.spread(moving, direction);
        convex
    }

    /// Writes a direction of negative curvature of the last Hessian, to leave a saddle.
    pub fn escape(&mut self, oracle: &Oracle, x: &[f64], moving: &[usize], direction: &mut [f64]) {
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
        solve_transposed(&self.matrix, moving.len(), &mut self.step);
        for ((&i, step), scale) in moving.iter().zip(&self.step).zip(&self.scale) {
            direction[i] = if step.is_finite() { step * scale } else { 0.0 };
        }
    }

    /// Factors the matrix plus a diagonal that is zero if it is safely positive definite, and that
    /// keeps the factor's entries bounded if not. Returns whether that diagonal is about zero.
    fn factor(&mut self, n: usize) -> bool {
        let matrix = &mut self.matrix[..];
        let bound = (largest(matrix.iter().copied()) / n as f64).max(1.0);
        let (mut lowest, mut convex) = (f64::INFINITY, true);
        for j in 0..n {
            let (row, below) = matrix[j * n..].split_at_mut(n);
            let pivot = row[j] - dot(&row[..j], &row[..j]);
            below.chunks_exact_mut(n).for_each(|other| other[j] -= dot(&other[..j], &row[..j]));
            let column = largest(below.chunks_exact(n).map(|other| other[j]));
            let used = pivot.abs().max(column * column / bound).max(LEAST_PIVOT);
            if pivot < lowest {
                (lowest, self.concave) = (pivot, j);
            }
            convex &= used - pivot <= LEAST_PIVOT.sqrt();
            row[j] = used.sqrt();
            below.chunks_exact_mut(n).for_each(|other| other[j] /= row[j]);
        }
        convex
    }
}
