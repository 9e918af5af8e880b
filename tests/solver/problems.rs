//! Problems whose optima are known in closed form. In the hard ones every variable meets every
//! other, so no structure shortens the search.

use ipopt_core::{Problem, objective};

/// Its minimum is −1.031628453489877, at two points.
#[objective(x = -3.0..=3.0, y = -2.0..=2.0)]
fn camel(x: f64, y: f64) -> f64 {
    let x2 = x * x;
    (4.0 - 2.1 * x2 + x2 * x2 / 3.0) * x2 + x * y + (4.0 * y * y - 4.0) * y * y
}

/// Its maximum is 1.
#[objective(maximize, x = 0.0..=2.0)]
fn volume(x: [f64; 3]) -> f64 {
    subject_to!(x.iter().map(|v| v * v).sum::<f64>() <= 3.0);
    subject_to!(x[0] + x[1] == 2.0 * x[2]);
    x[0] * x[1] * x[2]
}

/// Its minimum is its lower bound, and it is infeasible above 5.
#[objective(x = 0.0..=1.0)]
fn ramp(x: f64) -> f64 {
    subject_to!(x <= 5.0);
    x
}

/// The inverse-square energy of n charges on a circle, the first at angle 0. The minimum is
/// n(n² − 1)/12, at the (n − 1)! orders of equal spacing.
macro_rules! ring {
    ($name:ident, $free:tt) => {
        #[objective(angle = 0.125..=6.125)]
        fn $name(angle: [f64; $free]) -> f64 {
            let mut energy = 0.0;
            for i in 0..$free {
                energy += 1.0 / (1.0 - angle[i].cos());
                for j in 0..i {
                    energy += 1.0 / (1.0 - (angle[i] - angle[j]).cos());
                }
            }
            energy
        }
    };
}

ring!(ring5, 4);
ring!(ring6, 5);
ring!(ring7, 6);

/// Half of |Σ exp(i·angle)|² less 5. Its minimum, −5, is attained on a surface of eight dimensions,
/// and no search by boxes finishes that.
#[objective(angle = 0.0..=6.25)]
fn endless(angle: [f64; 10]) -> f64 {
    let mut sum = 0.0;
    for i in 0..10 {
        for j in 0..i {
            sum += (angle[i] - angle[j]).cos();
        }
    }
    sum
}

// Its minimum is 1.
ipopt_core::include_model!(markup, "tests/solver/markup.nl");

// Its minimum is 1.
ipopt_core::include_model!(control, "tests/solver/control.nl");

pub fn named(name: &str) -> Option<Problem> {
    Some(match name {
        "camel" => camel::problem(),
        "volume" => volume::problem(),
        "ramp" => ramp::problem(),
        "ring5" => ring5::problem(),
        "ring6" => ring6::problem(),
        "ring7" => ring7::problem(),
        "endless" => endless::problem(),
        "markup" => markup::problem(),
        "control" => control::problem(),
        _ => return None,
    })
}
