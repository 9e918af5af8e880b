//! The Hessian of the Lagrangian, made positive definite.
//!
//! Near a minimizer, `H` is positive definite only on the null space of the active rows `A`. By
//! Debreu's lemma `H + ρ·AᵀA` is so everywhere for a large `ρ`, and gives the same step and multipliers
//! while those rows stay active. If that is not enough, a multiple of the identity is added too.

use ipopt_interval::lanes::{LANES, Lanes};

use super::linear::Linear;
use super::qp::Demand;
use crate::improve::local::lanes::points;
use crate::improve::local::oracle::Oracle;
use crate::linalg::{cholesky, largest, refill};

/// The weights tried for the active rows, relative to the Hessian's largest entry. Heavy ones slow
/// the release of a row and cost digits.
const ROW_WEIGHTS: [f64; 3] = [0.0, 10.0, 3e3];

/// The factor between shifts tried. A larger one saves factorizations, and shortens steps.
const SHIFT_GROWTH: f64 = 6.0;

/// The shift used over the least that works, which may leave the model almost flat.
const SHIFT_MARGIN: f64 = 1.5;

/// Without a shift to go by, the first one tried, relative to the Hessian's largest entry.
const FIRST_SHIFT: f64 = 1e-5;

/// Enough growth to pass any finite Hessian.
const MOST_SHIFTS: usize = 40;

#[derive(Default)]
pub struct Curvature {
    /// The Cholesky factor and the linear term of the convex model.
    pub factor: Vec<f64>,
    pub gradient: Vec<f64>,
    /// What the last model needed added to its diagonal.
    pub shift: f64,
    hessian: Vec<f64>,
    /// The rows expected to stay active, and their bounds.
    held: Vec<(usize, f64)>,
}

impl Curvature {
    /// Takes the scaled Hessian at the point last linearized.
    pub fn measure(&mut self, oracle: &mut Oracle, linear: &Linear, multipliers: &[f64]) {
        let instance = oracle.instance;
        let weighted = instance.rows.iter().zip(multipliers).filter(|(_, y)| **y != 0.0);
        refill(&mut oracle.seeds, weighted.map(|(row, &y)| (row.slot as u32, points([y; LANES]))));
        oracle.seeds.push((instance.tape.objective() as u32, Lanes::ONE));
        linear.kinks.iter().for_each(|kink| kink.seed_balance(&mut oracle.seeds));
        oracle.differentiate();
        oracle.hessian(&linear.free, &mut self.hessian);
        for (row, outer) in self.hessian.chunks_exact_mut(linear.free.len()).zip(&linear.scale) {
            row.iter_mut().zip(&linear.scale).for_each(|(entry, inner)| *entry *= outer * inner);
        }
    }

    /// Notes the rows that the last step held. `active` lists them, each with the side of its range.
    pub fn hold(&mut self, linear: &Linear, demands: &[Demand], active: &[(usize, usize)]) {
        let (n, hessian) = (linear.free.len(), &mut self.hessian);
        self.held.clear();
        for &(row, side) in active {
            let bound = demands[row].range[side];
            match linear.bounded_by(row) {
                // A variable that stays on its bound needs no coupling, and any positive curvature.
                Some(j) if bound == 0.0 => {
                    let diagonal = largest(hessian[j * n..][..n].iter().copied());
                    (0..n).for_each(|i| (hessian[i * n + j], hessian[j * n + i]) = (0.0, 0.0));
                    hessian[j * n + j] = diagonal;
                    self.held.push((row, bound));
                }
                None if bound.is_finite() && demands[row].slack.is_finite() => {
                    self.held.push((row, bound))
                }
                _ => {}
            }
        }
    }

    /// Builds the convex model, with at least `floor` added to the diagonal.
    pub fn convexify(&mut self, oracle: &mut Oracle, linear: &Linear, floor: f64) -> bool {
        let n = linear.free.len();
        let coupled = (0..n).filter(|j| !self.held.contains(&(linear.readings.len() + j, 0.0)));
        let entries = coupled.flat_map(|j| self.hessian[j * n..][..=j].iter().copied());
        let size = largest(entries).max(floor);
        let last_shift = std::mem::take(&mut self.shift);
        let weights = if self.held.is_empty() { &ROW_WEIGHTS[..1] } else { &ROW_WEIGHTS[..] };
        if weights.iter().any(|weight| self.attempt(oracle, linear, weight * size, floor)) {
            return true;
        }
        let lower_shift = (last_shift / SHIFT_GROWTH.powi(2)).min(size);
        let mut shift = if last_shift > 0.0 { lower_shift } else { FIRST_SHIFT * size }.max(floor);
        for _ in 0..MOST_SHIFTS {
            if self.attempt(oracle, linear, ROW_WEIGHTS[2] * size, shift) {
                self.shift = SHIFT_MARGIN * shift;
                return self.attempt(oracle, linear, ROW_WEIGHTS[2] * size, self.shift);
            }
            shift *= SHIFT_GROWTH;
        }
        false
    }

    /// Factors `H + weight·AᵀA + shift·I`.
    fn attempt(&mut self, oracle: &mut Oracle, linear: &Linear, weight: f64, shift: f64) -> bool {
        let n = linear.free.len();
        self.factor.clone_from(&self.hessian);
        self.gradient.clone_from(&linear.gradient);
        self.factor.iter_mut().step_by(n + 1).for_each(|diagonal| *diagonal += shift);
        let mut products = 0;
        for &(row, bound) in self.held.iter().filter(|_| weight > 0.0) {
            let entries = linear.rows.row(row);
            products += entries.len().pow(2) / 2;
            for (count, &(i, outer)) in entries.iter().enumerate() {
                self.gradient[i] -= weight * outer * bound;
                for &(j, inner) in &entries[..=count] {
                    self.factor[i * n + j] += weight * outer * inner;
                }
            }
        }
        oracle.spend(n * n * n / 6 + products) && cholesky::factor(&mut self.factor, n)
    }
}
