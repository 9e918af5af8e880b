//! The best Michaelis–Menten curve through measurements in a CSV file, with proof that no other
//! parameters within the bounds fit better.
//!
//! `cargo run --release --example curve_fit -- FILE` reads two columns: concentration, then rate.
//! Without a file it reads `rates.csv`, which holds simulated measurements.

mod number;
mod table;

use std::error::Error;
use std::process::ExitCode;

use ipopt_core::{Settings, Solution, objective};

/// A residual below this share of the largest rate counts as none. The solver's default tolerance is
/// absolute, and any curve would meet it if the rates are small numbers.
const RESOLUTION: f64 = 1e-6;

#[objective(v_max = 0.0.., k_m = 0.0..)]
fn misfit(v_max: f64, k_m: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(s, rate)| (v_max * s / (k_m + s) - rate).powi(2)).sum()
}

fn fit(samples: &[(f64, f64)]) -> Result<Solution, Box<dyn Error>> {
    if let Some((s, _)) = samples.iter().find(|(s, _)| *s < 0.0) {
        return Err(format!("the concentration {s} is negative").into());
    }
    let positive = || samples.iter().map(|it| it.0).filter(|&s| s > 0.0);
    let (least, most) = (positive().fold(f64::INFINITY, f64::min), positive().fold(0.0, f64::max));
    let rate = samples.iter().map(|it| it.1).fold(0.0, f64::max);
    if least >= most || rate == 0.0 {
        return Err("a fit needs two different positive concentrations, and a positive rate".into());
    }
    // The bounds and the tolerance follow the data, so that the fit is the same in any units.
    let (v_max, k_m) = (0.0..=10.0 * rate, 0.01 * least..=10.0 * most);
    let settings = Settings::default().abs_tol((RESOLUTION * rate).powi(2));
    let [v, k] = [&v_max, &k_m].map(|it| format!("{:.3e}..={:.3e}", it.start(), it.end()));
    println!("{} samples, v_max in {v}, k_m in {k}", samples.len());
    Ok(misfit::problem(samples).with_bounds([v_max, k_m]).solve(&settings)?)
}

fn run(bytes: &[u8]) -> Result<(), Box<dyn Error>> {
    let table::Table { header, pairs } = table::read(bytes)?;
    if let Some([concentration, rate]) = header {
        println!("taking `{concentration}` as the concentration and `{rate}` as the rate");
    }
    println!("{}", fit(&pairs)?);
    Ok(())
}

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).map(std::path::PathBuf::from);
    let bytes = path.as_ref().map_or(Ok(include_bytes!("rates.csv").to_vec()), std::fs::read);
    let Err(error) = bytes.map_err(Into::into).and_then(|bytes| run(&bytes)) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("{}: {error}", path.unwrap_or_default().display());
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use ipopt_core::Status;

    use super::{fit, table};

    #[test]
    fn the_fit_is_the_same_in_any_units() {
        let samples = table::read(include_bytes!("rates.csv")).unwrap().pairs;
        for (per_s, per_rate) in [(1.0, 1.0), (1.0, 1e-6), (1e-12, 1e-15), (1e9, 1e12), (1e-9, 1e9)]
        {
            let scaled: Vec<_> = samples.iter().map(|it| (it.0 * per_s, it.1 * per_rate)).collect();
            let solution = fit(&scaled).unwrap();
            assert_eq!(solution.status(), Status::Optimal, "{solution}");
            assert!((solution.point().unwrap()[1] / per_s - 1.4228).abs() < 1e-3, "{solution}");
        }
    }

    #[test]
    fn data_that_fix_no_curve_are_refused() {
        for samples in
            [[(1.0, 2.0), (1.0, 3.0)], [(1.0, 0.0), (2.0, 0.0)], [(-1.0, 2.0), (2.0, 3.0)]]
        {
            assert!(fit(&samples).is_err(), "{samples:?}");
        }
    }
}
