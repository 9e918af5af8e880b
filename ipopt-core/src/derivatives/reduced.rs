//! The gradient and the reduced Hessian of the objective on one box.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES, Lanes};

use super::lagrangian::Lagrangian;
use crate::instance::Instance;
use crate::linalg::gauss_jordan;

/// Dense matrices are formed for at most this many variables: reach against memory, and against
/// steps too long for a time limit.
pub const MOST_UNKNOWNS: usize = 400;

pub struct Derivatives<'i> {
    instance: &'i Instance<'i>,
    pub evaluator: Evaluator<'i>,
    lagrangian: Lagrangian,
    direction: Vec<Lanes>,
}

impl<'i> Derivatives<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self {
            instance,
            evaluator: instance.evaluator(),
            lagrangian: Lagrangian::new(instance),
            direction: vec![Lanes::ZERO; instance.dimension()],
        }
    }

    /// Encloses the gradient on a box. Returns whether the box is bounded and the whole problem is
    /// smooth around it; nothing else here is valid otherwise.
    pub fn enclose(&mut self, bounds: &[Interval]) -> bool {
        let Self { instance, evaluator, lagrangian, .. } = self;
        if !bounds.iter().all(|x| x.is_bounded()) {
            return false;
        }
        // Every lane holds the box, so that a sweep gives as many columns of the Hessian.
        evaluator.values_mut().iter_mut().zip(bounds).for_each(|(to, &x)| *to = Lanes::splat(x));
        if evaluator.forward().smooth & 1 == 0 {
            return false;
        }
        lagrangian.differentiate(instance, evaluator, &[]);
        true
    }

    /// The derivative by a variable.
    pub fn slope(&self, variable: usize) -> Interval {
        self.lagrangian.gradient[variable].get(0)
    }

    /// Whether no constraint that may be active on the box reads the variable.
    pub fn is_free(&self, variable: usize) -> bool {
        self.lagrangian.free(variable) & 1 == 1
    }

    /// Whether a variable with bounds `x` belongs to the reduced system.
    pub fn is_unknown(&self, variable: usize, x: Interval) -> bool {
        let instance = self.instance;
        instance.is_used(variable) && !x.is_point() && instance.domains[variable].is_movable(x)
    }

    /// Replaces `matrix` with the Hessian in these variables, row by row.
    pub fn hessian(&mut self, variables: &[usize], matrix: &mut Vec<Interval>) {
        matrix.clear();
        for chunk in variables.chunks(LANES) {
            for (lane, &variable) in chunk.iter().enumerate() {
                self.direction[variable].set(lane, Interval::ONE);
            }
            let products = self.evaluator.hessian_product(&self.direction);
            for (lane, &variable) in chunk.iter().enumerate() {
                matrix.extend(variables.iter().map(|&other| products[other].get(lane)));
                self.direction[variable] = Lanes::ZERO;
            }
        }
        // An entry with a NaN bound reads as empty, and says nothing.
        matrix.iter_mut().filter(|x| x.is_empty()).for_each(|x| *x = Interval::ENTIRE);
        // Each entry was enclosed twice, in different ways.
        let size = variables.len();
        for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let both = matrix[i * size + j].intersect(matrix[j * size + i]);
            (matrix[i * size + j], matrix[j * size + i]) = (both, both);
        }
    }
}

/// The inverse of a square matrix's midpoint, row by row.
pub fn inverse_midpoint(matrix: &[Interval]) -> Option<Vec<Vec<f64>>> {
    let size = matrix.len().isqrt();
    gauss_jordan::inverse(size, |i, j| matrix[i * size + j].mid())
}
