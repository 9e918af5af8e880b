//! Proves that a damped pendulum loses "energy" everywhere in a box, also at rest, where that is tight.

use ipopt_core::{Error, Settings, Status, objective};

/// The rate at which `(3q² + 2qw + 2w²) / 2` falls, at the angle `q` and the speed `w`.
#[objective(q = -1.0..=1.0, w = -1.0..=1.0)]
fn decrease(q: f64, w: f64) -> f64 {
    let acceleration = -q.sin() - w;
    -((3.0 * q + w) * w + (q + 2.0 * w) * acceleration)
}

fn main() -> Result<(), Error> {
    let proof = decrease::problem().prove_at_least(0.0, &Settings::default())?;
    println!("{proof}\n");
    assert_eq!(proof.status(), Status::Proved);

    // Over the top of the swing, the claim is false.
    let wider = decrease::problem().with_bound("q", -3.0..=3.0);
    let refutation = wider.prove_at_least(0.0, &Settings::default())?;
    println!("{refutation}");
    assert_eq!(refutation.status(), Status::Refuted);
    Ok(())
}
