//! What must survive taking a problem apart. Each problem is far too large for the plain search.

use ipopt_core::__private::interval::program::{Binary, Relation, Unary::*};
use ipopt_core::{Problem, Status};

use crate::builder::{Builder, Slot};
use crate::{encloses, settings};

const COUNT: u32 = 24;

/// `(x² − 1)² + x/4` with the square multiplied out: two wells, and loose natural bounds.
fn wells(builder: &mut Builder, x: Slot) -> Slot {
    let (square, fourth) = (builder.apply(x, &[Sqr]), builder.apply(x, &[Powi(4)]));
    builder.linear(1.0, &[(1.0, fourth), (-2.0, square), (0.25, x)])
}

/// The least value of [`wells`] on each side of zero.
const LEFT: f64 = -0.2537912372204689;
const RIGHT: f64 = 0.24596335780479503;

/// Wells in the first [`COUNT`] variables, plus `extra`. If `chained`, neighbours are drawn
/// together, which leaves the minimum where all are equal.
fn problem(mut builder: Builder, chained: bool, extra: &[(f64, Slot)]) -> Problem {
    let mut terms: Vec<_> = (0..COUNT).map(|x| (1.0, wells(&mut builder, x))).collect();
    for x in (1..COUNT).filter(|_| chained) {
        let step = builder.binary(Binary::Sub, x, x - 1);
        terms.push((0.5, builder.apply(step, &[Sqr])));
    }
    terms.extend(extra);
    let objective = builder.linear(0.0, &terms);
    builder.minimize(objective)
}

fn in_both_shapes(check: impl Fn(Builder, bool)) {
    [false, true].into_iter().for_each(|chained| check(Builder::new(COUNT, -2.0, 3.0), chained));
}

#[test]
fn a_node_that_nothing_reads_restricts_the_domain() {
    in_both_shapes(|mut builder, chained| {
        for x in 0..COUNT {
            let shifted = builder.linear(-0.5, &[(1.0, x)]);
            builder.apply(shifted, &[Sqrt]);
        }
        encloses(&problem(builder, chained, &[]), &settings(), f64::from(COUNT) * RIGHT);
    });
}

#[test]
fn a_term_that_cancels_restricts_the_domain() {
    in_both_shapes(|mut builder, chained| {
        let roots: Vec<_> = (0..COUNT).map(|x| builder.apply(x, &[Sqrt])).collect();
        let extra: Vec<_> = roots.iter().flat_map(|&root| [(1.0, root), (-1.0, root)]).collect();
        encloses(&problem(builder, chained, &extra), &settings(), f64::from(COUNT) * RIGHT);
    });
}

#[test]
fn a_constraint_ties_its_variables() {
    let mut builder = Builder::new(COUNT, -2.0, 3.0);
    let product = builder.binary(Binary::Mul, 3, 17);
    let row = builder.linear(0.5, &[(1.0, product)]);
    builder.require(row, Relation::AtMost);
    encloses(&problem(builder, false, &[]), &settings(), f64::from(COUNT - 1) * LEFT + RIGHT);
}

#[test]
fn infinite_bounds() {
    for chained in [false, true] {
        let mut builder = Builder::new(COUNT, f64::NEG_INFINITY, f64::INFINITY);
        let mut terms = Vec::new();
        for x in 0..COUNT {
            let square = builder.apply(x, &[Sqr]);
            let off = builder.linear(-1.0, &[(1.0, square)]);
            terms.extend([(1.0, builder.apply(off, &[Sqr])), (0.25, builder.apply(x, &[Abs]))]);
            if chained && x > 0 {
                let step = builder.binary(Binary::Sub, x, x - 1);
                terms.push((0.5, builder.apply(step, &[Sqr])));
            }
        }
        let objective = builder.linear(0.0, &terms);
        encloses(&builder.minimize(objective), &settings(), f64::from(COUNT) * RIGHT);
    }
}

#[test]
fn one_infeasible_part_makes_the_whole_infeasible() {
    in_both_shapes(|mut builder, chained| {
        let value = wells(&mut builder, COUNT - 1);
        let row = builder.linear(1e-4 - LEFT, &[(1.0, value)]);
        builder.require(row, Relation::AtMost);
        let solution = problem(builder, chained, &[]).solve(&settings()).unwrap();
        assert_eq!(solution.status(), Status::Infeasible);
    });
}

#[test]
fn one_unbounded_part_makes_the_whole_unbounded() {
    let mut builder = Builder::new(COUNT + 1, -2.0, 3.0);
    builder.variables[COUNT as usize].upper = [f64::INFINITY; 2];
    let solution = problem(builder, false, &[(-1.0, COUNT)]).solve(&settings()).unwrap();
    assert_eq!((solution.status(), solution.lower()), (Status::Unbounded, f64::NEG_INFINITY));
}

#[test]
fn parts_that_cancel_still_close_the_relative_gap() {
    let mut builder = Builder::new(COUNT + 2, -2.0, 3.0);
    let (low, high) = (wells(&mut builder, COUNT), wells(&mut builder, COUNT + 1));
    let high = builder.linear(-2.0 * LEFT, &[(1.0, high)]);
    let high = builder.apply(high, &[Abs]);
    let problem = problem(builder, false, &[(1e4, low), (1e4, high)]);
    encloses(&problem, &settings().abs_tol(0.0), f64::from(COUNT) * LEFT);
}

#[test]
fn shared_sums_are_not_expanded() {
    let mut builder = Builder::new(COUNT, -2.0, 3.0);
    let terms: Vec<_> = (0..COUNT).map(|x| (1.0, wells(&mut builder, x))).collect();
    let sum = builder.linear(0.0, &terms);
    let objective = (0..80).fold(sum, |sum, _| builder.linear(0.0, &[(0.5, sum), (0.5, sum)]));
    encloses(&builder.minimize(objective), &settings(), f64::from(COUNT) * LEFT);
}

#[test]
fn a_chain_that_is_linear_between_its_kinks() {
    let mut builder = Builder::new(COUNT, -2.0, 3.0);
    let mut terms = Vec::new();
    for x in 0..COUNT {
        let size = builder.apply(x, &[Abs]);
        let off = builder.linear(-1.1, &[(1.0, size)]);
        terms.extend([(1.0, builder.apply(off, &[Abs])), (0.25, x)]);
        if x > 0 {
            let step = builder.binary(Binary::Sub, x, x - 1);
            terms.push((0.3, builder.apply(step, &[Abs])));
        }
    }
    let objective = builder.linear(0.0, &terms);
    encloses(&builder.minimize(objective), &settings(), f64::from(COUNT) * -0.275);
}

#[test]
fn a_star_and_an_unused_variable() {
    let mut builder = Builder::new(COUNT + 1, -2.0, 3.0);
    let steps: Vec<_> = (1..COUNT).map(|x| builder.binary(Binary::Sub, x, 0)).collect();
    let extra: Vec<_> = steps.iter().map(|&step| (0.5, builder.apply(step, &[Sqr]))).collect();
    encloses(&problem(builder, false, &extra), &settings(), f64::from(COUNT) * LEFT);
}

#[test]
fn limits_stop_it_with_true_bounds() {
    in_both_shapes(|builder, chained| {
        let (problem, minimum) = (problem(builder, chained, &[]), f64::from(COUNT) * LEFT);
        let exact = settings().abs_tol(0.0).rel_tol(0.0);
        for (limit, status) in [(200, Status::BoxLimit), (1_000_000, Status::PrecisionLimit)] {
            let solution = problem.solve(&exact.clone().box_limit(limit)).unwrap();
            assert_eq!(solution.status(), status, "{solution}");
            assert!(solution.lower() <= minimum + 1e-13 && minimum <= solution.upper() + 1e-13);
        }
    });
}

#[test]
fn a_pole_in_a_chain_is_found_with_little_more_work_than_without_structure() {
    #[ipopt_core::objective(maximize, x = 0.0..=4.0, y = 0.0..=1.0, z = -0.7..=0.9)]
    fn chain(x: f64, y: f64, z: f64) -> f64 {
        3.0 * x + (x * y).sin() + (y / z - z).powi(2)
    }
    let settings = ipopt_core::Settings::default().threads(1).box_limit(100_000);
    assert_eq!(chain::problem().solve(&settings).unwrap().status(), Status::Unbounded);
}
