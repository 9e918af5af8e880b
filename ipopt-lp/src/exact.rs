//! A Farkas certificate whose multipliers are small whole numbers.
//!
//! A rounding error times an infinite range spoils any other. Rows that contradict each other over free
//! columns must cancel exactly, and those with short coefficients do so under whole multipliers.

use ipopt_interval::Interval;

use crate::lines::Entry;
use crate::rows::{Rows, Side};
use crate::simplex::LOOSE;

/// The largest multiple of the least multiplier that is tried, and how near each product must be to whole.
const LARGEST: u32 = 1000;
const NEAR: f64 = 1e-7;
/// A multiplier below this share of the largest is rounding.
const NOISE: f64 = 1e-9;

/// Whether whole multipliers in about these ratios, on the compound lines alone, prove that no point is feasible.
#[cold]
pub fn refutes(rows: &Rows, multipliers: impl Iterator<Item = (Side, f64)>) -> bool {
    let lines = &rows.lines;
    let is_compound = |side: &Side| {
        side.row != LOOSE && (lines.columns..lines.len()).contains(&(side.row as usize))
    };
    let mut factors = Vec::from_iter(
        multipliers.filter(|it| is_compound(&it.0)).map(|(side, it)| (side.row, it * side.weight)),
    );
    let largest = factors.iter().fold(0.0, |most: f64, it| most.max(it.1.abs()));
    factors.retain(|it| it.1.abs() > NOISE * largest);
    let least = factors.iter().fold(largest, |least, it| least.min(it.1.abs()));
    let is_whole = |scale: &f64| {
        factors
            .iter()
            .all(|it| (it.1 * scale - (it.1 * scale).round()).abs() <= NEAR * (it.1 * scale).abs())
    };
    let Some(scale) = (1..=LARGEST).map(|it| f64::from(it) / least).find(is_whole) else {
        return false;
    };
    let enclosed =
        |entry: Entry| Interval::point(entry.value) + Interval::new(-entry.radius, entry.radius);
    // Each line less its range holds 0, and so does any combination of those.
    let (mut total, mut residual) = (Interval::ZERO, vec![Interval::ZERO; lines.columns]);
    for (line, factor) in factors.iter().map(|it| (it.0, Interval::point((it.1 * scale).round()))) {
        let (entries, constant) = lines.get(line as usize);
        total += factor * (enclosed(constant) - rows.range(line));
        entries
            .iter()
            .for_each(|&entry| residual[entry.column as usize] += factor * enclosed(entry));
    }
    let total =
        total + residual.iter().zip(0..).map(|(&rate, column)| rate * rows.range(column)).sum();
    !total.is_empty() && !total.contains(0.0)
}
