//! Fits to enough data that the sum is swept in tiles.

use ipopt_core::method::Device;
use ipopt_core::{Status, objective};

use crate::{proves, settings, solve};

#[objective(size = 0.0..=9.0, rate = 0.0..=3.0)]
fn decay(size: f64, rate: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(t, y)| (size * (-rate * t).exp() - y).powi(2)).sum()
}

#[objective(level = -1.0..=9.0)]
fn median(level: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(_, y)| (level.sqrt() - y).abs()).sum()
}

/// Pairs of samples on either side of a curve, so that the curve is the best fit.
fn samples(pairs: u32, curve: fn(f64) -> f64) -> Vec<(f64, f64)> {
    let times = (0..pairs).map(|k| f64::from(k) / 100.0);
    times.flat_map(|t| [(t, curve(t) - 0.25), (t, curve(t) + 0.25)]).collect()
}

#[test]
fn the_best_curve_is_proved_with_and_without_tiles() {
    let problem = decay::problem(&samples(403, |t| 4.0 * (-0.8 * t).exp()));
    let whole = problem.solve(&settings().disable(Device::Curvature)).unwrap();
    for solution in [solve(&problem), whole] {
        assert_eq!(solution.status(), Status::Optimal);
        assert!(
            solution.lower() <= 806.0 / 16.0 && solution.upper() >= 806.0 / 16.0 - 1e-11,
            "{solution}"
        );
        assert!((solution.point().unwrap()[1] - 0.8).abs() < 1e-3, "{solution}");
    }
}

#[test]
fn a_long_sum_with_kinks_and_a_domain_is_proved() {
    proves(&median::problem(&samples(1000, |_| 2.0)), 500.0);
}

#[objective(a = 0.0..=5.0, k = -2.0..=2.0)]
fn root_mean_square(a: f64, k: f64, #[param] rows: &[(f64, f64)]) -> f64 {
    subject_to!(a + k <= 5.0);
    let squares: f64 = rows.iter().map(|&(t, y)| (a * (k * t).exp() - y).powi(2)).sum();
    (squares / rows.len() as f64).sqrt() + 0.01 * a * a
}

#[test]
fn a_streamed_loop_gives_the_bounds_of_one_that_is_laid_out() {
    let rows: Vec<_> = (0..333)
        .map(|i| f64::from(i) / 100.0)
        .map(|t| (t, 2.0 * (-t).exp() + 0.1 * (9.0 * t).sin()))
        .collect();
    let problem = root_mean_square::problem(&rows);
    let [flat, streamed] =
        [super::settings(), super::settings().eager()].map(|it| problem.solve(&it).unwrap());
    assert_eq!([flat.status(), streamed.status()], [ipopt_core::Status::Optimal; 2]);
    assert!(
        streamed.lower() <= flat.upper() && flat.lower() <= streamed.upper(),
        "{flat}\n{streamed}"
    );
}

#[test]
fn variables_that_enter_linearly_are_not_split() {
    // Five of the six variables do. At each `t` the two values lie 0.1 to either side of the curve.
    let row = |k: i32| {
        let (t, side) = (f64::from(k / 2) / 4.0, if k % 2 == 0 { "+" } else { "-" });
        format!(
            "(c(1) + c(2)*{t} + c(3)*{t}^2 + c(4)*sin(w*{t}) + c(5)*cos(w*{t}) - 1 - 2*sin(3*{t}) {side} 0.1)^2"
        )
    };
    let rows = (0..40).map(row).collect::<Vec<_>>().join(" + ");
    let problem =
        super::model(&format!("variables c[5] in [-50, 50]; w in [1, 6]; minimize {rows};"));
    assert!(super::proves(&problem, 0.4).boxes() < 2000);
}

#[test]
fn errors_that_cancel_between_the_rows_do_not_crowd_the_minimizer() {
    // The two values at each `t` lie 0.05 to either side of a rational curve, which is badly conditioned.
    let row = |k: i32| {
        let (t, side) = (f64::from(k / 2) / 4.0, if k % 2 == 0 { "+" } else { "-" });
        let curve = format!("(1 + 3*{t} + 2*{t}^2)/(1 + 0.5*{t} + {t}^2)");
        format!(
            "((c(1) + c(2)*{t} + c(3)*{t}^2)/(1 + d(1)*{t} + d(2)*{t}^2) - {curve} {side} 0.05)^2"
        )
    };
    let rows = (0..24).map(row).collect::<Vec<_>>().join(" + ");
    let problem =
        super::model(&format!("variables c[3] in [-9, 9]; d[2] in [0.1, 9]; minimize {rows};"));
    let boxes = super::proves(&problem, 0.06).boxes();
    assert!(boxes < 3000, "{boxes}");
}

#[objective(size = -9.0..=9.0, rate = 0.0..=3.0, level = -9.0..=9.0)]
fn weighted(size: f64, rate: f64, level: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    let square = |&(t, y): &(f64, f64)| (size * (-rate * t).exp() + level - y).powi(2) / (1.0 + t);
    samples.iter().map(square).sum::<f64>() + (level - 1.0).powi(2)
}

#[test]
fn a_loop_that_is_not_laid_out_keeps_the_bound_of_its_residuals() {
    // With little noise, the values nearly depend on the model's columns.
    for noise in [0.25, 1e-5] {
        let times = (0..400).map(|k| f64::from(k * 37 % 400) / 100.0);
        let pair = |t: f64| [noise, -noise].map(|off| (t, 4.0 * (-0.8 * t).exp() + 1.0 + off));
        let rows = Vec::from_iter(times.flat_map(pair));
        let least = rows.iter().map(|(t, _)| noise * noise / (1.0 + t)).sum::<f64>();
        let settings = settings().eager().abs_tol(1e-4 * noise * noise).rel_tol(0.0).box_limit(200);
        let settings = settings.disable(Device::Curvature);
        let solve = |settings| weighted::problem(&rows).solve(&settings).unwrap();
        let solution = solve(settings.clone());
        assert_eq!(solution.status(), Status::Optimal, "{solution}");
        assert!(
            solution.lower() <= least * (1.0 + 1e-9) && least * (1.0 - 1e-9) <= solution.upper(),
            "{solution}"
        );
        assert_eq!(solve(settings.disable(Device::LeastSquares)).status(), Status::BoxLimit);
    }
}
