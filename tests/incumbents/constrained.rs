//! Problems with constraints, under a tolerance for equalities.

use ipopt_core::{Settings, Status, objective};

use crate::{assert_near, assert_reaches, first_box};

/// Problem 71 of Hock and Schittkowski (1981).
#[objective(x = 1.0..=5.0)]
fn hs71(x: [f64; 4]) -> f64 {
    subject_to!(x[0] * x[1] * x[2] * x[3] >= 25.0);
    subject_to!(x.iter().map(|v| v * v).sum::<f64>() == 40.0);
    x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]
}

#[test]
fn ends_inside_the_constraints() {
    let solution = assert_reaches(hs71::problem().with_start([1.0, 5.0, 5.0, 1.0]), 17.014_017_29);
    let x = solution.point().unwrap();
    assert!(x.iter().product::<f64>() >= 25.0);
    assert!((x.iter().map(|v| v * v).sum::<f64>() - 40.0).abs() <= 1e-8);
}

#[objective(x = -1e8..=1e8, y = -1e8..=1e8, z = 0.0..=1e8)]
fn badly_scaled(x: f64, y: f64, z: f64) -> f64 {
    subject_to!(1e-6 * x + 1e3 * y <= 4.0);
    subject_to!(3.0 * x - 1e9 * y <= 4e6);
    subject_to!(1e-4 * z >= x * 1e-10 + y * 0.1);
    z - 2e-6 * x - 2e3 * y + 1e2 * y
}

#[test]
fn solves_a_badly_scaled_linear_program() {
    // All three rows meet at (2e6, 2e-3, 4).
    assert_reaches(badly_scaled::problem(), -3.8);
}

#[objective(x = -2.0..=3.0, y = -2.0..=3.0)]
fn sensitive(x: f64, y: f64) -> f64 {
    subject_to!(x * x + y * y == 2.0);
    1e4 * (2.0 - x - y)
}

#[test]
fn uses_the_band_of_an_equality() {
    // The multiplier is 5,000, so the band is worth 50 times the tolerance.
    assert_reaches(sensitive::problem(), -5e-5);
}

#[objective(x = -2.0..=3.0, y = -2.0..=3.0)]
fn tangent(x: f64, y: f64) -> f64 {
    subject_to!(y == x * x);
    subject_to!(y + x * x <= 0.0);
    x + y
}

#[test]
fn uses_the_band_where_no_multipliers_exist() {
    assert_reaches(tangent::problem(), -(0.5e-8_f64.sqrt()));
}

#[objective(x = -2.0..=2.0, y = -2.0..=2.0)]
pub fn redundant(x: f64, y: f64) -> f64 {
    subject_to!(x * x + y * y == 3.0);
    subject_to!(2.0 * x * x + 2.0 * y * y == 6.0);
    x + y
}

#[test]
fn survives_redundant_rows_whose_gradients_vanish_at_the_start() {
    assert_reaches(redundant::problem(), -(6.0_f64.sqrt()));
}

#[objective(x = 0.0..=5.0, y = 0.0..=5.0)]
pub fn complementary(x: f64, y: f64) -> f64 {
    subject_to!(x * y == 0.0);
    (x - 2.0).powi(2) + (y - 1.0).powi(2)
}

#[test]
fn handles_complementarity() {
    assert_reaches(complementary::problem().with_start([3.0, 0.5]), 1.0);
}

#[objective(x = 0.0..=3.0, y = 0.0..=5.0)]
fn thin(x: f64, y: f64) -> f64 {
    subject_to!(x + y >= 1.0);
    subject_to!(2.0 * x + 2.0 * y <= 2.0);
    (x - 0.3).powi(2) + (y - 0.1).powi(2) + x * y
}

#[test]
fn finds_a_double_in_a_feasible_set_without_interior() {
    assert_reaches(thin::problem(), 0.41);
}

#[objective(x = 0.0..=4.0, y = 0.0..=4.0)]
fn uncertain(x: f64, y: f64, #[param] size: f64) -> f64 {
    subject_to!(x * y >= size);
    x + y
}

#[test]
fn keeps_to_the_worst_value_of_uncertain_data() {
    let problem = uncertain::problem(ipopt_core::Interval::new(1.0, 2.25));
    assert_near(&first_box(problem, Settings::default()), 3.0, 1e-7);
}

#[objective(x = 0.0..=1.0)]
fn tenth(x: f64) -> f64 {
    subject_to!(x >= 1.1 - 1.0);
    subject_to!(x <= 0.1);
    x
}

#[test]
fn a_feasible_set_without_a_double_gets_a_point_next_to_it() {
    let solution = tenth::problem().solve(&Settings::default()).unwrap();
    assert_eq!(solution.status(), Status::Optimal);
    assert!(solution.lower() < 0.1 && 0.1 <= solution.upper());
    assert!(solution.notes()[0].text.contains("next to it"), "{solution}");
}
