//! A compass search in plain doubles, for points that a wrong lower bound would exceed.

use crate::problem::Problem;
use crate::region::Region;

/// The violation, then the value. Undefined points come last.
pub fn merit(problem: &Problem, point: &[f64]) -> (f64, f64) {
    problem.plain(point).unwrap_or((f64::INFINITY, f64::INFINITY))
}

/// Tries `budget` moves, of which the first are `step` long.
pub fn descend(
    problem: &Problem,
    region: &Region,
    mut point: Vec<f64>,
    step: f64,
    budget: usize,
) -> Vec<f64> {
    let mut best = merit(problem, &point);
    let mut steps = vec![step; point.len()];
    for i in (0..point.len()).cycle().take(budget) {
        let (old, side) = (point[i], &region.0[i]);
        let step = if side.integer { steps[i].signum() } else { steps[i] };
        point[i] = side.nearest(old + step);
        let trial = if point[i] == old { best } else { merit(problem, &point) };
        if trial < best {
            best = trial;
            steps[i] *= 1.5;
        } else {
            point[i] = old;
            steps[i] *= -0.5;
        }
    }
    point
}
