//! Loops over run-time data that carry values, nest, or end early, and tables that a variable indexes.

use ipopt_core::{Error, Settings, Status, helper, objective};

use crate::agreement::agrees;
use crate::solves_to;

fn data_sets() -> impl Iterator<Item = Vec<f64>> {
    [0, 1, 2, 6].into_iter().map(|length| [1.0, -0.5, 2.0, 0.25, 2.0, -1.5][..length].to_vec())
}

#[test]
fn any_value_passes_from_row_to_row() {
    for t in data_sets() {
        agrees!(|x, y| t.iter().fold(y, |horner, c| horner * x + c));
        agrees!(|x, y| {
            let (mut state, mut energy) = ([x, y], 0.0);
            for force in &t {
                state = [state[0] + 0.5 * state[1], state[1] + 0.25 * (force - state[0])];
                energy += state[0] * state[0];
            }
            energy + state[1]
        });
        agrees!(|x, y| {
            let (mut lags, mut sum) = ([0.0; 3], 0.0);
            for v in &t {
                sum += lags[2] * y;
                lags = [v * x, lags[0], lags[1]];
            }
            sum
        });
        agrees!(|x, y| {
            let (mut previous, mut rises, mut is_on) = (None, 0_u32, false);
            for &v in &t {
                if let Some(before) = previous {
                    rises += u32::from(v * x > before);
                }
                is_on ^= v > y;
                previous = Some(v * x);
            }
            f64::from(rises / 2) + previous.unwrap_or(y) + f64::from(is_on)
        });
        let pairs: Vec<(f64, f64)> = t.iter().map(|&v| (v, 1.0 - v)).collect();
        agrees!(|x, y| {
            let (pairs, mut best): (&[(f64, f64)], _) = (&pairs, (y, y));
            for &pair in pairs {
                if pair.0 * x < best.0 {
                    best = pair;
                }
            }
            best.1
        });
    }
}

#[test]
fn loops_nest() {
    for t in data_sets() {
        let ragged: Vec<Vec<f64>> = (0..t.len()).map(|k| t[..k % 3].to_vec()).collect();
        agrees!(|x, y| t.iter().map(|a| t.iter().map(|b| a * x - b * y).sum::<f64>().abs()).sum());
        agrees!(|x, y| ragged.iter().map(|row| row.iter().fold(y, |p, v| p * v + x)).sum());
        agrees!(|x, y| ragged.iter().flatten().map(|v| v * x.ln()).sum::<f64>() + y);
        agrees!(|x, y| {
            let mut sum = 0.0;
            for i in 0..t.len() {
                let scale = t[..i].iter().map(|v| v * x).fold(1.0, f64::max);
                for j in i + 1..t.len() {
                    for k in 0..j {
                        sum += scale * (t[i] - y * t[j]) * t[k];
                    }
                }
            }
            sum
        });
    }
}

#[test]
fn loops_end_early() {
    for t in data_sets() {
        agrees!(|x, y| {
            let mut sum = 0.0;
            for v in &t {
                if v * x >= y {
                    break;
                }
                sum += (y - v * x).ln();
            }
            sum
        });
        agrees!(|x, y| {
            let mut count = 0.0;
            'outer: for a in &t {
                for b in &t {
                    if a + b < x {
                        continue 'outer;
                    } else if a * b < y - 3.0 {
                        return count - a;
                    }
                    count += 1.0;
                }
                count *= 0.5;
            }
            count
        });
        agrees!(|x, y| f64::from(t.iter().any(|&v| v == x)) - f64::from(t.iter().all(|&v| v > y)));
        agrees!(|x, y| t.iter().position(|&v| v > x).map_or(y, |k| k as f64 + t[k]));
        agrees!(|x, y| t.iter().map(|v| v + y).find(|&v| v < x).unwrap_or(7.0));
    }
}

#[test]
fn a_minimum_over_no_chosen_row_is_infinite() {
    for t in data_sets() {
        agrees!(|x, y| {
            let least = t.iter().filter(|&&v| v > x).fold(f64::INFINITY, |m, &v| m.min(v));
            if least == f64::INFINITY { y } else { least.min(9.0) }
        });
    }
}

#[objective(rate = 0.0..=2.0)]
fn decay(rate: f64, #[param] readings: &[f64]) -> f64 {
    let (mut amount, mut misfit) = (1.0, 0.0);
    for reading in readings {
        amount -= 0.25 * rate * amount;
        misfit += (amount - reading) * (amount - reading);
    }
    misfit
}

#[test]
fn a_recurrence_is_fitted() {
    let readings: Vec<_> = (1..=40).map(|k| 0.875_f64.powi(k)).collect();
    let solution = solves_to(&decay::problem(&readings), 0.0);
    assert!((solution.point().unwrap()[0] - 0.5).abs() < 1e-3);
}

#[objective(maximize, x = 0.0..=9.0)]
fn capped(x: f64, #[param] groups: &[&[f64]]) -> f64 {
    for group in groups {
        let mut load = 0.0;
        for weight in *group {
            load = 0.5 * load + weight * x;
            subject_to!(load <= 6.0, x <= 5.0);
        }
        subject_to!(load >= -2.0);
    }
    x
}

#[test]
fn constraints_hold_in_each_row_of_nested_loops_and_in_no_other() {
    solves_to(&capped::problem(&[&[1.0][..], &[], &[2.0, 1.0]]), 3.0);
    solves_to(&capped::problem(&[&[-4.0, 1.0][..], &[1.0]]), 2.0);
    solves_to(&capped::problem(&[&[0.0; 0][..], &[]]), 9.0);
}

#[test]
fn runs_of_other_lengths_are_another_problem() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let saving = Settings::default().checkpoint(&file);
    capped::problem(&[&[1.0][..], &[2.0, 1.0]]).solve(&saving).unwrap();
    let resumed =
        capped::problem(&[&[1.0, 2.0][..], &[1.0]]).solve(&Settings::default().resume(&file));
    assert!(matches!(resumed, Err(Error::Checkpoint { .. })), "{resumed:?}");
}

#[helper]
fn interpolate(curve: &[(f64, f64)], x: f64) -> f64 {
    for pair in curve.windows(2) {
        let ((a, p), (b, q)) = (pair[0], pair[1]);
        if x <= b {
            return p + (q - p) * (x - a) / (b - a);
        }
    }
    curve[curve.len() - 1].1
}

#[objective(x = 0.0..=9.0)]
fn searched(x: f64, #[param] curve: &[(f64, f64)]) -> f64 {
    interpolate(curve, x)
}

#[objective(k = 0..=9, x = 0.0..=1.0)]
fn indexed(k: usize, x: f64, #[param] offers: &[(f64, f64)]) -> f64 {
    let (fee, rate) = offers[k];
    fee + rate * (1.0 + x)
}

#[test]
fn a_variable_chooses_among_rows() {
    let curve = [(0.0, 4.0), (1.5, 2.0), (4.0, 3.0), (5.0, 0.5), (7.0, 6.0)];
    solves_to(&searched::problem(&curve), 0.5);
    assert_eq!(solves_to(&indexed::problem(&curve), 3.5).point().unwrap()[0], 1.0);
    let beyond = indexed::problem(&curve).with_bound("k", 5.0..=9.0).solve(&Settings::default());
    assert_eq!(beyond.unwrap().status(), Status::Infeasible);
    let t = [3.0, 1.0, 4.0];
    agrees!(|x, y| t[(x.abs() as usize).min(2)] + y);
}

struct Knot {
    at: f64,
    heights: Vec<f64>,
}

#[objective(i = 0..=9, j = 0..=9)]
fn jagged(i: usize, j: usize, #[param] knots: &[Knot]) -> f64 {
    knots[i].heights[j] - j as f64
}

#[test]
fn a_chosen_row_has_fields_and_elements() {
    let knot = |at, heights: &[f64]| Knot { at, heights: heights.to_vec() };
    let knots = [knot(0.5, &[1.0]), knot(2.0, &[4.0, 3.0, 2.0]), knot(3.0, &[8.0, 5.0])];
    solves_to(&jagged::problem(&knots), 0.0);
    agrees!(|x, y| {
        let (knot, mut last) = (&knots[(x.abs() as usize).min(2)], 0.0);
        for other in &knots {
            last = if other.at < y { knot.at } else { last + knot.heights[0] };
        }
        last + knot.at * y
    });
}

#[objective(x = -1.0..=1.0)]
fn guarded(x: f64, #[param] offsets: &[f64]) -> f64 {
    if offsets.len() < 2 {
        return -x;
    }
    if x < 0.0 {
        return offsets[1];
    }
    x
}

#[test]
fn data_behind_an_early_return_may_be_missing() {
    solves_to(&guarded::problem(&[0.0; 0]), -1.0);
    solves_to(&guarded::problem(&[0.0, -3.0]), -3.0);
    let refused = guarded::problem(&[0.0, f64::NAN]).solve(&Settings::default());
    assert!(matches!(refused, Err(Error::Data { .. })));
}
