//! Code that looks like other code to a macro, which sees neither types nor borrows.

use ipopt_core::{Interval, interval_fn, objective};

use crate::agreement::agrees;
use crate::solves_to;

#[test]
fn a_copy_made_through_a_mutable_borrow_stays_as_it_was() {
    agrees!(|x, y| {
        let (mut all, mut copy) = ([x, y, 1.0], [0.0; 3]);
        let borrowed = &mut all;
        copy.copy_from_slice(borrowed);
        let mapped = borrowed.map(|v| v);
        let firsts: Vec<f64> = borrowed.windows(2).map(|w| w[0]).collect();
        let head = borrowed.split_at(1).0[0];
        let shared: &[f64] = borrowed;
        let copied: Vec<f64> = shared.into_iter().copied().collect();
        let [_, rest @ ..] = borrowed;
        let second = rest[0];
        all.fill(9.0);
        copy[0] + mapped[1] + firsts[0] + head + copied[0] + second + all[2]
    });
}

#[test]
fn a_part_of_an_array_is_an_array_of_its_own() {
    agrees!(|x, y| {
        let (mut scale, all) = (2.0, [x, y, 1.0]);
        let [_, rest @ ..] = all;
        let scaled = rest.map(|v| v * scale);
        scale = 5.0;
        let mut tail = all[1..].to_vec();
        tail[0] *= scale;
        tail.push(x);
        scaled[0] + tail.iter().sum::<f64>()
    });
}

#[test]
fn an_element_that_is_never_reached_need_not_be_defined() {
    agrees!(|x, y| (0..4).filter(|k| k % 2 == 0).map(|k| [x, y][k / 2].sqrt()).take(1).sum());
    agrees!(|x, y| [x, y].iter().flat_map(|v| [v.sqrt(), 1.0]).reduce(|a, b| a + b).unwrap());
}

#[test]
fn a_result_is_matched_by_its_variant() {
    agrees!(|x, y| [3, -3]
        .map(|k| match usize::try_from(k) {
            Err(_) => x,
            Ok(k) => y * k as f64,
        })
        .iter()
        .sum());
}

#[test]
fn integers_stay_integers() {
    agrees!(|x, y| {
        let [a, b] = [7_u8, 2].map(i32::from);
        let sums: Vec<i32> = (0..2).map(|n| (0..n).sum()).collect();
        x * f64::from(a / b) + y * f64::from((sums[0] + 3) / (sums[0] + 2))
    });
    let counts: &[u32] = &[2, 7, 3];
    agrees!(|x, y| {
        let counts: &[u32] = counts;
        x * f64::from(counts.iter().max().unwrap() / counts.iter().min().unwrap()) + y
    });
    agrees!(|x, y| f64::from((x as u32).is_multiple_of(y as u32)));
}

#[test]
fn an_outside_flag_can_be_matched() {
    const ON: bool = false;
    agrees!(|x, y| match ON {
        true => x,
        false => y,
    });
}

#[objective(x = 0.0..=1.0, y = 0.0..=5.0)]
fn clamped(x: f64, y: f64) -> f64 {
    x.clamp(y, 2.0) - 3.0 * y
}

#[objective(n = 0..=2)]
fn shifted(n: usize) -> f64 {
    let tail = &[1.0, 2.0, 3.0][1..];
    tail[n - 1]
}

#[test]
fn a_point_where_a_method_panics_does_not_count() {
    solves_to(&clamped::problem(), -4.0);
    solves_to(&shifted::problem(), 2.0);
}

const MOST: usize = 1000;

#[objective(n = ..=MOST, small = ..=MOST)]
fn capped(n: usize, small: u8) -> f64 {
    (n as f64 + 2.0).powi(2) - f64::from(small)
}

#[test]
fn a_run_time_bound_keeps_the_limits_of_the_type() {
    solves_to(&capped::problem(), 4.0 - 255.0);
}

#[objective(maximize, x = 0.0..=3.0)]
fn balanced(x: f64, #[param] weights: &[f64]) -> f64 {
    subject_to!(weights.iter().fold(-1.0, |sum, w| sum + w * x) <= 0.0);
    x
}

#[objective(x = 0.0..=3.0)]
fn raised(x: f64, #[param] weights: &[f64]) -> f64 {
    subject_to!(weights.iter().fold(x - 1.0, |sum, w| sum + w * x) >= 0.0);
    x
}

#[test]
fn a_constraint_on_a_total_leaves_the_partial_sums_free() {
    solves_to(&balanced::problem(&[4.0, -3.5]), 2.0);
    solves_to(&raised::problem(&[0.0; 0]), 1.0);
}

#[test]
fn a_division_in_a_loop_without_rows_restricts_nothing() {
    let rows: &[f64] = &[];
    let f = interval_fn!(|x| rows.iter().fold(1.0, |product, t| product * t / x));
    assert_eq!(f.range(&[Interval::ZERO]).unwrap(), Interval::ONE);
}
