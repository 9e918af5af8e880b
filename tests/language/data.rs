//! Run-time data: parameters, outside tables, and loops over them.

use ipopt_core::{Error, Interval, Problem, Settings, objective};

use crate::agreement::agrees;
use crate::solves_to;

struct Sample {
    time: f64,
    count: u32,
    valid: bool,
}

#[test]
fn loops_over_rows_agree_at_every_length() {
    for length in [0_u32, 1, 2, 7] {
        let t: Vec<_> = (0..length).map(|k| f64::from(k) * 0.5 - 1.0).collect();
        let pairs: Vec<_> = t.iter().map(|&t| (t, [t * t, 1.0 - t])).collect();
        let samples: Vec<_> = (0..length)
            .map(|count| Sample { time: f64::from(count), count, valid: count != 1 })
            .collect();
        agrees!(|x, y| pairs.iter().map(|&(t, [a, b])| (x * t - a).powi(2) + y * b).sum::<f64>());
        agrees!(|x, y| t.windows(2).enumerate().map(|(i, w)| x * w[0] * w[1] + y * i as f64).sum());
        agrees!(|x, y| t
            .iter()
            .rev()
            .zip(pairs.iter().skip(1))
            .step_by(2)
            .map(|(a, p)| a * x + p.0 * y)
            .sum());
        agrees!(|x, y| t.iter().filter(|&&t| t > x).map(|t| (t - x).ln() + y).product());
        agrees!(|x, y| t.chunks_exact(3).map(|c| c[0] * x + c[2] * y).fold(-9.0, f64::max));
        agrees!(|x, y| {
            let (mut sum, mut totals, mut above, mut scratch) = (y, [0.0, 1.0], 0, 0.0);
            for i in 0..t.len() {
                scratch = if i > 0 { t[i] - t[i - 1] } else { 2.0 };
                sum -= scratch * x;
                if t[i] < y {
                    continue;
                }
                totals[0] += t[i];
                totals[1] /= 1.0 + x * x;
                above += 1;
            }
            sum + totals[0] * totals[1] + (above / 2) as f64 / (t.len() + 1) as f64
        });
        agrees!(|x, y| {
            let residuals: Vec<f64> = t.iter().map(|t| x * t - y).collect();
            let mean = residuals.iter().sum::<f64>() / (residuals.len() as f64 + 1.0);
            residuals.iter().map(|r| (r - mean).powi(2)).sum()
        });
        agrees!(|x, y| {
            let valid = samples.iter().filter(|s| s.valid);
            valid.map(|Sample { time, count, .. }| time * x + [x, y][*count as usize % 2]).sum()
        });
        agrees!(|x, y| pairs
            .iter()
            .map(|p| p.1.iter().zip([x, y]).map(|(a, v)| a * v).sum::<f64>())
            .sum());
        agrees!(|x, y| if t.is_empty() { y } else { t[0] * x + t[t.len() - 1] });
        agrees!(|x, y| if t.is_empty() {
            y
        } else {
            t.iter().map(|t| t * x).max_by(f64::total_cmp).unwrap()
        });
        agrees!(|x, y| t.iter().map(|t| t * x.ln()).sum::<f64>() + y);
    }
}

#[objective(x = -10.0..=10.0)]
fn chebyshev_centre(x: f64, #[param] points: &[f64]) -> f64 {
    points.iter().map(|p| (x - p).abs()).fold(f64::NEG_INFINITY, f64::max)
}

#[objective(maximize, x = 0.0..=10.0)]
fn capped(x: [f64; 2], #[param] rows: &[([f64; 2], f64)], #[param] tied: bool) -> f64 {
    for (a, b) in rows {
        subject_to!(a.iter().zip(&x).map(|(a, x)| a * x).sum::<f64>() <= *b, x[0] <= 9.0);
    }
    if tied {
        subject_to!(x[1] <= 1.0);
    }
    x[0] + x[1]
}

#[test]
fn rows_give_maxima_and_constraints() {
    solves_to(&chebyshev_centre::problem(&[1.0, 2.0, 7.0]), 3.0);
    let rows = [([1.0, 2.0], 8.0), ([3.0, 1.0], 9.0)];
    solves_to(&capped::problem(&rows, false), 5.0);
    solves_to(&capped::problem(&rows, true), 11.0 / 3.0);
    solves_to(&capped::problem(&rows[..0], false), 20.0);
}

#[objective(n = 0..=3)]
fn shares(n: i32, #[param] rows: &[f64]) -> f64 {
    f64::from(n) + rows.iter().map(|t| 1.0 / (t * f64::from(n))).sum::<f64>()
}

#[objective(maximize, x = 0.0..=5.0)]
fn cancelled(x: f64, #[param] rows: &[f64]) -> f64 {
    for t in rows {
        subject_to!(x * t / t <= 1.0);
    }
    x
}

#[test]
fn a_loop_without_rows_restricts_nothing_even_where_the_row_cancels() {
    let rows = [2.0];
    solves_to(&shares::problem(&rows), 1.5);
    solves_to(&shares::problem(&rows[..0]), 0.0);
    solves_to(&cancelled::problem(&rows), 1.0);
    solves_to(&cancelled::problem(&rows[..0]), 5.0);
}

#[objective(x = 1.0..=2.0)]
fn scaled(x: f64, #[param] k: f64, #[param] terms: usize) -> f64 {
    (1..=terms).map(|n| k * x / n as f64).sum()
}

#[test]
fn bounds_hold_for_every_value_of_an_interval_parameter() {
    solves_to(&scaled::problem(2.0, 2), 3.0);
    let settings = Settings::default().box_limit(1000);
    let solution = scaled::problem(Interval::new(2.0, 4.0), 2).solve(&settings).unwrap();
    assert!(
        (2.9..=3.0).contains(&solution.lower()) && (6.0..6.1).contains(&solution.upper()),
        "{solution}"
    );
}

#[objective(x = 0.0..=1.0)]
fn paired(x: f64, #[param] t: &[f64], #[param] y: &[f64]) -> f64 {
    assert!(!t.is_empty());
    (0..t.len()).map(|i| (x * t[i] - y[i]).powi(2)).sum()
}

#[track_caller]
fn refusal(problem: &Problem) -> String {
    let error = problem.solve(&Settings::default()).unwrap_err();
    assert!(matches!(error, Error::Data { .. }));
    error.to_string()
}

#[test]
fn bad_data_names_the_argument_and_the_row() {
    let cases = [
        (
            paired::problem(&[1.0, 2.0], &[1.0, f64::NAN]),
            "bad data in row 1 of `y`: found NaN, but data must be finite",
        ),
        (
            paired::problem(&[1.0, 2.0], &[1.0]),
            "bad data in `y`: index 1 is out of bounds for its length, 1",
        ),
        (paired::problem(&[0.0; 0], &[1.0]), "bad data in `t`: `assert!(!t.is_empty())` fails"),
        (scaled::problem(f64::INFINITY, 1), "bad data in `k`: found inf, but data must be finite"),
        (
            capped::problem(&[([1.0, f64::NEG_INFINITY], 1.0)], false),
            "bad data in row 0 of `rows`: found -inf, but data must be finite",
        ),
        (
            scaled::problem(1.0, 1 << 40),
            "bad data in `terms`: a loop over it has 1099511627776 rounds, and the limit is 16777216",
        ),
    ];
    for (problem, message) in cases {
        assert_eq!(refusal(&problem), message);
    }
}

#[objective(x = 0.0..=1000.0)]
fn spread(x: f64, #[param] points: &[f64; 1000]) -> f64 {
    points.iter().map(|p| (x - p).powi(2)).sum::<f64>() / points.len() as f64
}

#[test]
fn a_long_array_stays_a_loop() {
    let problem = spread::problem(&std::array::from_fn(|k| k as f64));
    assert_eq!(problem.ambiguities().len(), 1);
    solves_to(&problem, 83_333.25);
}

#[objective(x = 0.0..=1.0)]
fn weighted(x: [f64; 2], #[param] table: &[[(f64, i32); 2]; 60]) -> f64 {
    table.iter().flat_map(|row| row.iter().zip(x)).map(|(&(a, n), x)| a * x + f64::from(n)).sum()
}

#[test]
fn each_entry_of_an_unrolled_table_is_read_from_its_own_place() {
    let mut table = std::array::from_fn(|i| [(i as f64, 1), (-2.0 * i as f64, 2)]);
    solves_to(&weighted::problem(&table), 180.0 - 3540.0);
    table[7][1].0 = f64::NAN;
    assert!(refusal(&weighted::problem(&table)).starts_with("bad data in row 7 of `table`"));
}

#[objective(x = -1.0..=1.0)]
fn optional(x: f64, #[param] first: &[f64], #[param] second: &[f64]) -> f64 {
    let bonus = if x > 0.0 && first.get(2).is_some() { 1.0 } else { 0.0 };
    let pairs = if x > 0.5 { second.iter().zip([1, 2]).count() } else { 0 };
    -x - bonus - pairs as f64
}

#[test]
fn short_data_is_an_error_under_a_branch_too_and_never_a_hole() {
    solves_to(&optional::problem(&[0.0; 3], &[0.0; 2]), -4.0);
    assert!(refusal(&optional::problem(&[0.0; 2], &[0.0; 2])).contains("`first`: it is too short"));
    assert!(refusal(&optional::problem(&[0.0; 3], &[0.0])).contains("`second`: it is shorter"));
}
