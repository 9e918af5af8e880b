//! The concavity test. Where the objective is strictly concave in a variable that no undecided
//! constraint reads, a minimizer has that variable at a bound of the domain.

use ipopt_interval::Interval;

use crate::instance::Domain;

/// The part of `x` that can hold a minimizer, given the second derivative on a smooth box.
pub fn contract(domain: &Domain, x: Interval, curvature: Interval, is_peeled: bool) -> Interval {
    if curvature.hi() >= 0.0 {
        x
    } else if is_peeled {
        Interval::EMPTY
    } else {
        domain.faces(x).into_iter().flatten().fold(Interval::EMPTY, Interval::hull)
    }
}
