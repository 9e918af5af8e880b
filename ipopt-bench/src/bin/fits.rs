//! Times least-squares fits on seeded noisy data, proved to a relative gap of 1e-6 on one thread.

use std::time::Duration;

use ipopt_core::{Error, Problem, Settings, objective};

type Samples = Vec<(f64, f64)>;

#[objective(top = 0.0..=100.0, half = 0.01..=50.0)]
fn michaelis_menten(top: f64, half: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(s, rate)| (top * s / (half + s) - rate).powi(2)).sum()
}

#[objective(size = 0.0..=20.0, rate = 0.0..=5.0, offset = -10.0..=10.0)]
fn decay(size: f64, rate: f64, offset: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(t, y)| (size * (-rate * t).exp() + offset - y).powi(2)).sum()
}

#[objective(top = 0.0..=50.0, rate = 0.0..=5.0, middle = 0.0..=10.0)]
fn logistic(top: f64, rate: f64, middle: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(t, y)| (top / (1.0 + (-rate * (t - middle)).exp()) - y).powi(2)).sum()
}

#[objective(size = 0.0..=10.0, rate = 0.0..=5.0)]
fn two_decays(size: [f64; 2], rate: [f64; 2], #[param] samples: &[(f64, f64)]) -> f64 {
    let curve = |t: f64| size[0] * (-rate[0] * t).exp() + size[1] * (-rate[1] * t).exp();
    samples.iter().map(|&(t, y)| (curve(t) - y).powi(2)).sum()
}

/// `count` values of `curve` on (0, 10], each off by up to `noise`.
fn samples(count: u32, noise: f64, curve: impl Fn(f64) -> f64) -> Samples {
    let mut random = fastrand::Rng::with_seed(count.into());
    let times = (1..=count).map(|k| 10.0 * f64::from(k) / f64::from(count));
    times.map(|t| (t, curve(t) + noise * (2.0 * random.f64() - 1.0))).collect()
}

fn report(problem: &Problem, points: u32) -> Result<(), Error> {
    let settings = Settings::default().abs_tol(0.0).threads(1).time_limit(Duration::from_secs(300));
    let solution = problem.solve(&settings)?;
    let (status, boxes, seconds) = (solution.status(), solution.boxes(), solution.seconds());
    println!("{:16} {points:7} points  {status}  {boxes:8} boxes  {seconds:.4} s", problem.name());
    Ok(())
}

fn main() -> Result<(), Error> {
    for points in [1_000, 10_000, 100_000, 1_000_000] {
        report(
            &michaelis_menten::problem(&samples(points, 0.5, |s| 12.0 * s / (2.5 + s))),
            points,
        )?;
        report(&decay::problem(&samples(points, 0.3, |t| 5.0 * (-0.7 * t).exp() + 1.5)), points)?;
        report(
            &logistic::problem(&samples(points, 0.8, |t| 20.0 / (1.0 + (-1.2 * (t - 4.0)).exp()))),
            points,
        )?;
    }
    let curve = |t: f64| 3.0 * (-0.3 * t).exp() + 5.0 * (-1.8 * t).exp();
    report(&two_decays::problem(&samples(25, 0.05, curve)), 25)
}
