//! `Result`, `Option` and infinity, where a variable decides.

use ipopt_core::{Error, Settings, helper, objective};

use crate::agreement::agrees;
use crate::solves_to;

#[test]
fn options_that_a_variable_decides() {
    agrees!(|x, y| {
        let root = |v: f64| (v >= 0.0).then(|| v.sqrt());
        let sum = || -> Option<f64> { Some(root(x)? + root(y)?) };
        let first = match root(x).filter(|r| *r < 1.0) {
            Some(r) if r > 0.0 => r.ln(),
            Some(_) => 5.0,
            None => y,
        };
        let both = root(x).zip(root(y)).map_or(1.0, |(a, b)| a * b);
        let either = root(y).or(root(x)).and_then(|r| root(r - 1.0)).unwrap_or_else(|| x);
        sum().unwrap_or(-1.0) + first + both + either + f64::from(root(y).is_none())
    });
    agrees!(|x, y| [x, y, 2.0].iter().filter_map(|&v| (v > 0.0).then_some(v + 1.0)).product());
    agrees!(|x, y| {
        let checked = |v: f64| if v < 0.0 { Err(format!("{v} is negative")) } else { Ok(v * v) };
        let Ok(a) = checked(x) else { return y };
        match checked(y).map_err(|text| text.len()) {
            Err(_) => a,
            Ok(b) => a - b,
        }
    });
}

#[test]
fn infinity_passes_through_sums_and_comparisons() {
    agrees!(|x, y| {
        let barrier = |v: f64| if v <= 0.0 { f64::INFINITY } else { -v.ln() };
        2.0 * barrier(x) + barrier(y + 2.0) - y
    });
    agrees!(|x, y| {
        let score = if x > y { f64::NEG_INFINITY } else { x };
        (-score).min(4.0) + f64::from(score < y - 1.0) + f64::from(score.is_finite())
    });
}

#[derive(Debug)]
enum Invalid {
    Scale,
}

#[helper]
fn density(scale: f64, value: f64) -> Result<f64, Invalid> {
    if scale <= 0.1 {
        return Err(Invalid::Scale);
    }
    Ok(-scale.ln() - value / scale)
}

#[objective(scale = -3.0..=9.0)]
fn fallible(scale: f64, #[param] values: &[f64]) -> Result<f64, Invalid> {
    let mut sum = 0.0;
    for &value in values {
        sum -= density(scale, value)?;
    }
    Ok(sum)
}

#[objective(maximize, scale = -3.0..=9.0)]
fn guarded(scale: f64, #[param] values: &[f64]) -> f64 {
    values.iter().map(|&value| density(scale, value).unwrap_or(f64::NEG_INFINITY)).sum()
}

#[objective(x = -4.0..=4.0)]
fn optional(x: f64, #[param] least: usize) -> Option<f64> {
    if least == 0 {
        return None;
    }
    (x >= least as f64).then_some(x * x)
}

#[test]
fn a_point_without_a_value_does_not_count() {
    let optimum = 3.0 * 2_f64.ln() + 3.0;
    let values = [1.0, 2.0, 3.0];
    solves_to(&fallible::problem(&values), optimum);
    solves_to(&guarded::problem(&values), -optimum);
    solves_to(&optional::problem(2), 4.0);
    assert!(matches!(optional::problem(0).solve(&Settings::default()), Err(Error::Data { .. })));
}
