//! All decay curves that pass within an error bound of every measurement.
//!
//! Run it with `--all-solutions --report region.html` to see the region drawn.

use std::process::ExitCode;

use ipopt_core::objective;

#[objective(size = 0.0..=10.0, rate = 0.0..=2.0)]
fn consistent(size: f64, rate: f64, #[param] samples: &[(f64, f64)]) {
    for &(t, y) in samples {
        subject_to!((size * (-rate * t).exp() - y).abs() <= 0.3);
    }
}

fn main() -> ExitCode {
    ipopt_core::cli::run(consistent::problem(&[(0.5, 3.9), (1.0, 3.1), (2.0, 1.7), (4.0, 0.7)]))
}
