//! Weights for interval Gauss–Seidel (Kearfott 1992, section 3). They are found in floating point,
//! and only propose: poor ones give a wide image, never a wrong one.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::verify::System;

/// What a linear-programming preconditioner makes of the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Width,
    /// The greatest lower end.
    Left,
    /// The least upper end.
    Right,
}

/// The largest weight of an equation scaled to magnitude 1. It keeps the program bounded. A larger
/// one would suit nearly singular systems, and would magnify rounding errors.
const HEAVIEST: f64 = 1e7;

/// A program that takes longer than this is cycling, and its row is left out.
const PATIENCE: Duration = Duration::from_secs(1);

/// The weights `Y` for unknown `i`. With `G = Y·J` and `k = Y·residual`, they minimize
/// `Σ mag(Gⱼ)·rⱼ` over `j ≠ i`, plus 0, `k` or `−k`, subject to `inf Gᵢ = 1`.
pub fn optimal(system: &System, i: usize, aim: Aim) -> Option<Vec<f64>> {
    let size = system.size();
    let reach = (0..size).map(|j| system.step(j).mag()).fold(f64::MIN_POSITIVE, f64::max);
    if !reach.is_finite() {
        return None;
    }
    let sign = match aim {
        Aim::Width => 0.0,
        Aim::Left => 1.0,
        Aim::Right => -1.0,
    };
    let mut program = Problem::new(OptimizationDirection::Minimize);
    program.set_time_limit(PATIENCE);

    // A weight is the difference of two parts that are not negative, so that bounds are linear.
    let mut equations = Vec::new();
    for (l, row) in system.jacobian.chunks(size).enumerate() {
        let scale = row.iter().map(|x| x.mag()).fold(0.0, f64::max);
        let cost = sign * system.residual[l].mid() / scale / reach;
        if scale.is_normal() && cost.is_finite() {
            let parts = [cost, -cost].map(|cost| program.add_var(cost, (0.0, HEAVIEST)));
            equations.push((l, row, scale, parts));
        }
    }
    // The infimum of `Gⱼ` or of its negative.
    let infimum = |j: usize, negated: bool| {
        equations.iter().flat_map(move |&(_, row, scale, [plus, minus])| {
            let x = if negated { -row[j] } else { row[j] };
            [(plus, x.lo() / scale), (minus, -x.hi() / scale)]
        })
    };
    program.add_constraint(infimum(i, false), ComparisonOp::Eq, 1.0);
    for j in (0..size).filter(|&j| j != i) {
        let magnitude = program.add_var(system.step(j).mag() / reach, (0.0, f64::INFINITY));
        for negated in [false, true] {
            let terms = infimum(j, negated).chain([(magnitude, 1.0)]);
            program.add_constraint(terms, ComparisonOp::Ge, 0.0);
        }
    }

    let solution = program.solve().ok()?.into_solution().ok()?;
    let mut weights = vec![0.0; size];
    for &(l, _, scale, [plus, minus]) in &equations {
        weights[l] = (solution.var_value(plus) - solution.var_value(minus)) / scale;
    }
    Some(weights)
}

#[cfg(test)]
mod tests {
    use ipopt_interval::Interval;

    use super::*;
    use crate::derivatives::inverse_midpoint;

    /// Brown's almost linear function on the box of Kearfott's section 3.
    fn brown() -> System {
        let bounds = [(0.0, 2.0), (0.5, 1.1), (0.8, 1.2), (0.9, 1.5), (-2.0, 2.0)];
        let bounds = bounds.map(|(lo, hi)| Interval::new(lo, hi));
        let centre = bounds.map(Interval::mid);
        let entry = |i: usize, j: usize| match i {
            4 => (0..5).filter(|&k| k != j).fold(Interval::ONE, |product, k| product * bounds[k]),
            _ => Interval::point(if i == j { 2.0 } else { 1.0 }),
        };
        let residual = |i: usize| match i {
            4 => centre.iter().product::<f64>() - 1.0,
            _ => centre[i] + centre.iter().sum::<f64>() - 6.0,
        };
        System {
            bounds: bounds.to_vec(),
            centre: centre.to_vec(),
            residual: (0..5).map(|i| Interval::point(residual(i))).collect(),
            jacobian: (0..25).map(|k| entry(k / 5, k % 5)).collect(),
        }
    }

    fn check(weights: &[f64], expected: [f64; 5], image: [f64; 2], slack: f64) {
        let found = brown().image(0, weights);
        let ends = [found.lo(), found.hi()].into_iter().zip(image);
        let mut pairs = weights.iter().copied().zip(expected).chain(ends);
        assert!(pairs.all(|(a, b)| (a - b).abs() < slack), "{weights:?} gave {found}");
    }

    #[test]
    fn optimal_rows_match_the_worked_example() {
        let row = |aim| optimal(&brown(), 0, aim).unwrap();
        check(&row(Aim::Left), [1.0, 0.0, 0.0, -1.0, 0.0], [0.9, 1.5], 1e-9);
        check(&row(Aim::Right), [1.0, -1.0, 0.0, 0.0, 0.0], [0.5, 1.1], 1e-9);
        check(&row(Aim::Width), [1.0, 0.0, -1.0, 0.0, 0.0], [0.8, 1.2], 1e-9);
    }

    #[test]
    fn the_inverse_midpoint_matches_the_worked_example() {
        let inverse = inverse_midpoint(&brown().jacobian).unwrap();
        check(&inverse[0], [0.8, -0.2, -0.2, -0.2, -0.101], [-0.3542, 2.684], 5e-4);
        assert_eq!(inverse_midpoint(&[Interval::ONE; 4]), None);
    }
}
