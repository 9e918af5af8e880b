//! A checkpoint names its problem by a hash of the expression as written. So a change in how any
//! construct is lowered would lock users out of their work, and these problems use many.

use std::f64::consts::{E, PI};
use std::path::Path;

use ipopt_core::{Problem, Settings, Status, helper, objective};

#[objective(x = 0.1..=0.9, y = 1.5..=PI)]
fn functions(x: f64, y: f64) -> f64 {
    let powers = x.powi(3) + y.powi(-2) + y.powf(x) + x.powf(2.5) + x.sqrt() * y.cbrt() + x.recip();
    let pairs = x.hypot(y) - x.mul_add(y, 0.3) + x.midpoint(y) + x.atan2(y) + y.log(x);
    let logs = x.exp() + x.exp2() - y.exp_m1() + x * x.ln() + y.ln_1p() + y.log2() + x.log10();
    let (sine, cosine) = (9.0 * x * y).sin_cos();
    let angles = sine * cosine + x.tan() + x.asin() - x.acos() + y.atan() + x.to_radians();
    let hyperbolic = x.sinh() + y.cosh() + x.tanh() + y.asinh() + y.acosh() + x.atanh();
    powers + pairs + logs + 9.0 * angles + hyperbolic / E + y.to_degrees() * 1e-3 + 2f64.sqrt()
}

#[helper]
fn shelf(x: f64) -> f64 {
    if x < 0.25 { 1.0 - x } else { x * x }
}

#[objective(maximize, x = -2.0..=2.0, n = -3..=3)]
fn kinks(x: [f64; 2], n: i32) -> f64 {
    subject_to!(x[0] * x[0] + x[1] >= 0.3, x[0] + x[1] <= 2.5);
    if n > 1 {
        subject_to!(x[0] <= 1.0);
    }
    let [a, b] = x;
    let bends = (a - b).abs() + a.min(b) - b.max(0.7) + a.clamp(-1.0, 1.0) + a.copysign(b + 3.0);
    let jumps = a.floor() + b.ceil() - (3.0 * a).round() + b.trunc() + a.fract() + a.signum();
    let remainders = b.rem_euclid(0.7) + a.div_euclid(0.7) + b % 0.9 + f64::from(n % 2 + n / 2);
    let picked = match n {
        0 => a,
        1 | 2 => [0.5, b][n as usize - 1],
        _ => f64::from(n.abs()) * 0.1,
    };
    bends + 0.01 * (jumps + remainders) + picked - shelf(a) - 3.0 * (a * b - 0.4).powi(2)
}

const WEIGHT: f64 = 0.1;

#[objective(a = 0.0..=5.0, k = -2.0..=2.0, c = -1.0..=1.0)]
fn data(a: f64, k: f64, c: f64, #[param] rows: &[(f64, f64)], #[param] slope: f64) -> f64 {
    subject_to!(c == slope * k);
    let miss = |&(t, y): &(f64, f64)| a * (k * t).cos() + c - y;
    let worst = rows.iter().map(|row| miss(row).abs()).fold(0.0, f64::max);
    rows.iter().map(|row| miss(row).powi(2)).sum::<f64>() + WEIGHT * worst
}

ipopt_core::include_model!(minibex, "tests/model_files/models/features.bch");
ipopt_core::include_model!(ampl, "examples/pyomo/tank.nl");

/// Each file holds the first few boxes of a search with the default tolerances.
#[test]
fn checkpoints_of_the_first_release_open() {
    let rows = [(0.0, 2.0), (1.0, 1.2), (2.0, -0.7), (3.0, -1.9)];
    let problems: [Problem; 5] = [
        functions::problem(),
        kinks::problem(),
        data::problem(&rows, 0.25),
        minibex::problem(),
        ampl::problem(),
    ];
    for problem in problems {
        let name = format!("tests/released/{}-v1.checkpoint", problem.name());
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        let settings = Settings::default().threads(1).box_limit(200_000);
        let resumed = problem.solve(&settings.clone().resume(file)).unwrap();
        let direct = problem.solve(&settings).unwrap();
        assert_eq!(resumed.status(), Status::Optimal, "{resumed}");
        assert!(resumed.lower() <= direct.upper() && direct.lower() <= resumed.upper());
    }
}
