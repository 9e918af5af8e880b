//! The part of the differential test that runs beside the generated programs.
//!
//! Each program is a [`Case`]. [`run`] holds its tapes against rustc's code at sample points, and
//! writes a [`Verdict`] for the driver to read.

mod judge;
mod native;
mod reading;
mod samples;
mod verdict;

use std::io::Write;

use ipopt_core::Problem;

pub use native::{Returned, note};
pub use samples::Data;
pub use verdict::Verdict;

/// One program, compiled both ways.
pub struct Case {
    /// The macro's reading.
    pub problem: fn(&Data) -> Problem,
    /// rustc's reading. It gives infinity for `Err` and `None`.
    pub native: fn(&[f64], &Data) -> f64,
    /// Whether the program takes run-time data.
    pub has_data: bool,
    /// Whether every real operation is defined wherever it is reached, so that no NaN is lost.
    pub is_total: bool,
}

/// The `main` of a batch. Its arguments are a file for the verdicts, one to a line, and the number
/// of cases to pass over.
pub fn run(cases: &[Case]) -> Result<(), Box<dyn std::error::Error>> {
    let [_, path, skipped] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("expected a file and a count".into());
    };
    let mut file = std::fs::File::create(path)?;
    std::panic::set_hook(Box::new(|_| {}));
    for case in cases.iter().skip(skipped.parse()?) {
        file.write_all(format!("{}\n", judge::judge(case).to_json()).as_bytes())?;
    }
    Ok(())
}
