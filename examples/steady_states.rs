//! Every steady state of a cooled reactor, each proved to be the only one in its box.

use ipopt_core::{Error, Settings, objective};

/// The balances of mass and of heat, at the concentration `c` and the temperature `t`.
#[objective(c = 0.0..=1.0, t = 280.0..=500.0)]
fn reactor(c: f64, t: f64) {
    let rate = 7.2e10 * (-8750.0 / t).exp() * c;
    subject_to!(1.0 - c == rate);
    subject_to!(350.0 - t + 209.205 * rate + 2.09205 * (300.0 - t) == 0.0);
}

fn main() -> Result<(), Error> {
    let answer = reactor::problem().solutions(&Settings::default())?;
    println!("{answer}");
    assert_eq!(answer.solutions().iter().filter(|state| state.is_unique()).count(), 3);
    Ok(())
}
