//! Why a can cannot be made, and what it costs once it can.

use ipopt_core::{Error, Settings, objective};

#[objective(radius = 1.0..=5.0, height = 1.0..=12.0)]
fn sheet(radius: f64, height: f64, #[param] volume: f64) -> f64 {
    let base = std::f64::consts::PI * radius * radius;
    subject_to!(base * height >= volume);
    subject_to!(height >= radius);
    subject_to!(height >= 3.0 * radius);
    2.0 * base * (1.0 + height / radius)
}

fn main() -> Result<(), Error> {
    let answer = sheet::problem(700.0).conflict(&Settings::default())?;
    println!("{answer}\n");
    assert_eq!(answer.conflict().len(), 4);

    for constraint in sheet::problem(500.0).solve(&Settings::default())?.constraints() {
        println!(
            "{}: slack {:.3}, {:.3?}",
            constraint.name, constraint.slack, constraint.multiplier
        );
    }
    Ok(())
}
