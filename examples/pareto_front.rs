//! The Pareto front of two costs, by bounding one and minimizing the other. Unlike a weighted sum, this
//! finds the parts where the front is not convex.

use ipopt_core::{Error, Settings, helper, objective};

/// The two costs of Fonseca and Fleming (1995).
#[helper]
fn cost(x: f64, y: f64, centre: f64) -> f64 {
    1.0 - (-(x - centre).powi(2) - (y - centre).powi(2)).exp()
}

#[objective(x = -4.0..=4.0, y = -4.0..=4.0)]
fn first(x: f64, y: f64, #[param] most_second: f64) -> f64 {
    subject_to!(cost(x, y, -0.7) <= most_second);
    cost(x, y, 0.7)
}

fn main() -> Result<(), Error> {
    for step in 1..10 {
        let limit = f64::from(step) / 10.0;
        let best = first::problem(limit).solve(&Settings::default())?;
        println!("second at most {limit}: first in [{:.6}, {:.6}]", best.lower(), best.upper());
    }
    Ok(())
}
