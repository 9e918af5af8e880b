//! Variables, their bounds, and constraints on them.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use ipopt_core::method::{Side, Sir};
use ipopt_core::{Error, Interval, Settings, interval_fn, objective};

use crate::solves_to;

const CAP: f64 = 4.0;
const WINDOW: RangeInclusive<f64> = 5.0..=6.0;

#[objective(a = -PI..=PI, b = 0.5.., c = [1.0..=2.0, -CAP..=0.0], d = WINDOW, grid = [0..=1, 2..=3])]
fn ranges(a: f64, b: f64, c: &[f64; 2], d: f64, grid: [[f64; 2]; 2], free: f64) -> f64 {
    a + b + c[0] + c[1] + d + grid.iter().flatten().sum::<f64>() + (free - 1.0).powi(2)
}

#[test]
fn every_form_of_bounds() {
    let names: Vec<_> = ranges::problem().variables().collect();
    assert_eq!(names[2..7], ["c[0]", "c[1]", "d", "grid[0][0]", "grid[0][1]"]);
    solves_to(&ranges::problem(), -PI + 0.5 + 1.0 - 4.0 + 5.0 + 4.0);
}

#[objective(x = [-5.0..=10.0; 4])]
fn rosenbrock(x: &[f64]) -> f64 {
    x.windows(2).map(|w| 100.0 * (w[1] - w[0] * w[0]).powi(2) + (1.0 - w[0]).powi(2)).sum()
}

#[test]
fn a_slice_takes_its_length_from_its_bounds() {
    assert_eq!(rosenbrock::problem().variables().len(), 4);
    solves_to(&rosenbrock::problem(), 0.0);
}

#[objective(n = -20..20, size = 0..=9)]
fn discrete(n: i64, size: usize, small: u8) -> f64 {
    const PRICES: [f64; 3] = [4.0, 1.5, 2.5];
    subject_to!(n % 7 == -3 && n > -17);
    (n / 3) as f64 + PRICES[size] - f64::from(small) / 255.0
}

#[test]
fn integer_variables() {
    let solution = solves_to(&discrete::problem(), -3.0 + 1.5 - 1.0);
    assert_eq!(solution.point().unwrap(), [-10.0, 1.0, 255.0]);
}

#[objective(x = -3.0..=3.0, y = -3.0..=3.0)]
fn conditional(x: f64, y: f64) -> f64 {
    subject_to!((-2.0..=2.0).contains(&x), (-9.0..=f64::INFINITY).contains(&y));
    if x < 0.0 {
        subject_to!(y >= 1.0);
    }
    x + y
}

#[test]
fn a_constraint_in_a_branch_holds_only_there() {
    solves_to(&conditional::problem(), -3.0);
}

#[test]
fn a_compiled_function_has_a_range_a_gradient_and_sources() {
    let f = interval_fn!(|x: [f64; 4]| (x[0] + x[1]) * (x[2] + x[3]) + (x[0] + x[2]).sin());
    let region =
        [(-1.0, 10.0), (-10.0, 20.0), (1.0, 5.0), (1.0, 10.0)].map(|(a, b)| Interval::new(a, b));
    assert_eq!(f.range(&region).unwrap(), Interval::new(-166.0, 451.0));
    assert_eq!(
        f.gradient(&region).unwrap()[..2],
        [Interval::new(1.0, 16.0), Interval::new(2.0, 15.0)]
    );
    assert_eq!(f.sources(&region, Sir::Bounds, Side::Upper).unwrap(), [1, 0]);
    assert!(matches!(f.range(&region[1..]), Err(Error::Dimension { expected: 4, found: 3, .. })));
    let step = interval_fn!(|x| x.floor());
    assert_eq!(step.gradient(&[Interval::new(0.5, 1.5)]).unwrap(), [Interval::ENTIRE]);
}

#[test]
fn reversed_run_time_bounds_are_an_error() {
    #[objective(x = CAP..=1.0)]
    fn reversed(x: f64) -> f64 {
        x
    }
    assert!(matches!(reversed::problem().solve(&Settings::default()), Err(Error::Bounds { .. })));
}
