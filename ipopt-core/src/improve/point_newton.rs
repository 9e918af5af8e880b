//! The point Newton method on the reduced gradient (Kearfott 1992, Algorithm 4.6).

use ipopt_interval::Interval;

use crate::derivatives::{Derivatives, MOST_UNKNOWNS, inverse_midpoint};
use crate::instance::Domain;
use crate::point::middle;

/// Kearfott's limit on iterations.
const MOST_STEPS: usize = 20;

/// A step below this share of the point's magnitude is rounding error, so the method has converged.
const CONVERGED: f64 = 1e-13;

/// A point near a stationary point of the box, or its midpoint if the steps fail, grow or leave it.
pub fn point_newton(
    derivatives: &mut Derivatives,
    domains: &[Domain],
    bounds: &[Interval],
) -> Vec<f64> {
    let midpoint: Vec<_> = domains.iter().zip(bounds).map(|(d, &x)| middle(d, x)).collect();
    iterate(derivatives, bounds, &midpoint).unwrap_or(midpoint)
}

fn iterate(derivatives: &mut Derivatives, bounds: &[Interval], start: &[f64]) -> Option<Vec<f64>> {
    let unknowns: Vec<_> =
        (0..bounds.len()).filter(|&i| derivatives.is_unknown(i, bounds[i])).collect();
    let mut point: Vec<_> = start.iter().copied().map(Interval::point).collect();
    let (mut hessian, mut previous) = (Vec::new(), f64::INFINITY);
    for _ in 0..MOST_STEPS {
        if unknowns.len() > MOST_UNKNOWNS || !derivatives.enclose(&point) {
            return None;
        } else if unknowns.iter().all(|&i| derivatives.slope(i).contains(0.0)) {
            break;
        }
        derivatives.hessian(&unknowns, &mut hessian);
        let (mut length, mut magnitude) = (0f64, 0f64);
        for (&i, row) in unknowns.iter().zip(inverse_midpoint(&hessian)?) {
            let terms = row.iter().zip(&unknowns).map(|(y, &j)| y * derivatives.slope(j).mid());
            let step: f64 = terms.sum();
            let x = Some(point[i].lo() - step).filter(|&x| bounds[i].contains(x))?;
            point[i] = Interval::point(x);
            (length, magnitude) = (length.max(step.abs()), magnitude.max(x.abs()));
        }
        if length <= CONVERGED * magnitude {
            break;
        } else if length > previous {
            return None;
        }
        previous = length;
    }
    Some(point.into_iter().map(Interval::lo).collect())
}
