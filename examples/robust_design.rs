//! The straight line whose largest distance from `exp(t)` on [0, 1] is least: a min-max problem, by the
//! exchange method of Blankenship and Falk (1976). Both ends of its gap are proved.

use ipopt_core::{Error, Settings, objective};

/// The best line for the cases seen so far. No line does better on all cases.
#[objective(a = -9.0..=9.0, b = -9.0..=9.0)]
fn worst_seen(a: f64, b: f64, #[param] cases: &[f64]) -> f64 {
    cases.iter().map(|t| (a + b * t - t.exp()).abs()).fold(0.0, f64::max)
}

#[objective(t = 0.0..=1.0)]
fn error(t: f64, #[param] a: f64, #[param] b: f64) -> f64 {
    a + b * t - t.exp()
}

fn main() -> Result<(), Error> {
    let (settings, mut cases) = (Settings::default(), vec![0.0, 1.0]);
    loop {
        let design = worst_seen::problem(&cases).solve(&settings)?;
        let Some(&[a, b]) = design.point() else { panic!("{design}") };
        let [below, above] = error::problem(a, b).range(&settings)?;
        let worst = above.upper().max(-below.lower());
        println!(
            "{a:.5} + {b:.5} t: the least worst error is in [{:.6}, {worst:.6}]",
            design.lower()
        );
        if worst - design.lower() < 1e-5 {
            return Ok(());
        }
        cases.extend([below.point(), above.point()].into_iter().flatten().flatten());
    }
}
