//! The functions of `ipopt_core::special`, under every name that they can have.

use std::f64::consts::{PI, SQRT_2};

use ipopt_core::special::{self, erf, erfc as tail, gamma, ln_gamma};
use ipopt_core::{Interval, Settings, helper, interval_fn, objective};

use crate::agreement::agrees;
use crate::solves_to;

#[test]
fn direct_calls_give_known_values() {
    for (found, known) in [
        (erf(1.0), 0.842_700_792_949_714_9),
        (tail(10.0), 2.088_487_583_762_545e-45),
        (gamma(-0.5), -2.0 * PI.sqrt()),
        (gamma(6.0), 120.0),
        (ln_gamma(-0.5), (4.0 * PI).ln() / 2.0),
        (ln_gamma(1e301), 6.920_781_129_912_078e303),
    ] {
        assert!((found / known - 1.0).abs() < 1e-15, "{found} is not {known}");
    }
    assert!([gamma(0.0), gamma(-3.0), ln_gamma(-3.0)].iter().all(|value| !value.is_finite()));
}

#[helper]
fn by_full_path(x: f64) -> f64 {
    use ipopt_core::special::erfc as upper;
    ipopt_core::special::erf(x) - 3.0 * upper(x) + special::gamma(x * x + 1.0)
}

#[test]
fn every_spelling_is_read_as_rustc_reads_it() {
    agrees!(|x, y| erf(x) + 2.0 * tail(y));
    agrees!(|x, y| special::gamma(x) * ipopt_core::special::ln_gamma(y));
    agrees!(|x, y| {
        use ipopt_core::special::gamma as erf;
        erf(x) + by_full_path(y)
    });
    agrees!(|x, y| if x > 0.0 { ln_gamma(x) } else { gamma(0.5) * y });
    agrees!(|x, y| {
        fn erf(x: f64) -> f64 {
            x + 1.0
        }
        let gamma = |x: f64| 2.0 * x;
        erf(x) * gamma(y)
    });
}

#[test]
fn a_whole_argument_gives_an_exact_factorial() {
    let range = interval_fn!(|x| gamma(x) + ln_gamma(2.0)).range(&[Interval::new(3.0, 6.0)]);
    assert_eq!(range.unwrap(), Interval::new(2.0, 120.0));
}

#[helper]
fn normal_cdf(z: f64) -> f64 {
    0.5 * tail(-z / SQRT_2)
}

#[objective(z = ..)]
fn quantile(z: f64) -> f64 {
    subject_to!(normal_cdf(z) >= 0.975);
    z
}

#[objective(maximize, centre = -9.0..=9.0)]
fn window(centre: f64) -> f64 {
    let [lower, upper] = [centre - 1.0, centre + 1.0].map(|end| end / SQRT_2).map(erf);
    (upper - lower) / 2.0
}

#[test]
fn the_normal_distribution_gives_its_quantile_and_its_likeliest_window() {
    solves_to(&quantile::problem(), 1.959_963_984_540_054);
    solves_to(&window::problem(), 0.682_689_492_137_085_9);
}

#[objective(maximize, shape = 0.0..=100.0, rate = 0.0..=100.0)]
fn likelihood(shape: f64, rate: f64, #[param] waits: &[f64]) -> f64 {
    let each = |t: &f64| shape * rate.ln() - ln_gamma(shape) + (shape - 1.0) * t.ln() - rate * t;
    waits.iter().map(each).sum()
}

#[test]
fn a_gamma_distribution_is_fitted() {
    solves_to(&likelihood::problem(&[0.5, 1.0, 1.5, 2.0, 4.0]), -7.122_475_326_284_023);
}

#[objective(x = 0.0..)]
fn factorial(x: f64) -> f64 {
    gamma(x)
}

#[objective(x = -3.9..=9.0)]
fn magnitude(x: f64) -> f64 {
    ln_gamma(x)
}

#[test]
fn a_search_leaves_poles_and_overflow_behind() {
    solves_to(&factorial::problem(), 0.885_603_194_410_888_7);
    solves_to(&magnitude::problem(), -1.405_976_633_134_843_6);
    let across = factorial::problem().with_bound("x", -0.5..=1.0).solve(&Settings::default());
    assert!(across.unwrap().lower().is_infinite());
}
