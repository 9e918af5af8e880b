//! The augmented Lagrangian method (Hestenes 1969, Powell 1969), for problems too large for dense
//! quadratic programs. It needs memory only in proportion to the tape, and gives rougher points.

use super::descent::Descent;
use super::lanes::middle;
use super::oracle::Oracle;
use super::penalty::Term;
use super::target::{BAND_SPARED, target, violation};
use crate::linalg::refill;

/// The most updates of the multipliers.
const ROUNDS: usize = 12;

/// The first weight of the rows, and its growth when the violation does not fall by [`PROGRESS`].
const FIRST_WEIGHT: f64 = 10.0;
const WEIGHT_GROWTH: f64 = 10.0;
const PROGRESS: f64 = 0.25;

/// The share of the tolerance that is spent on keeping a margin from the inequalities.
const TOLERANCE_SPENT: f64 = 0.25;

/// Limits on that margin: it must exceed rounding errors, and leave a thin feasible set in place.
const MARGINS: [f64; 2] = [1e-12, 1e-6];

/// Weights so large that the objective hardly counts. The last descents use them to end feasible.
const FINAL_WEIGHTS: [f64; 2] = [1e14, 1e20];

/// Moves `x` towards a feasible local minimizer, and writes estimates of the multipliers.
#[inline(never)]
pub fn run(oracle: &mut Oracle, descent: &mut Descent, x: &mut [f64], multipliers: &mut Vec<f64>) {
    let instance = oracle.instance;
    let first =
        |row| Term { weight: FIRST_WEIGHT, shift: 0.0, target: target(row, 0.0, BAND_SPARED) };
    refill(&mut oracle.penalty.terms, instance.rows.iter().map(first));
    let (mut last, mut margin) = (f64::INFINITY, MARGINS[1]);
    for _ in 0..ROUNDS {
        descent.run(oracle, x, f64::INFINITY);
        let tolerance = instance.settings.tolerance(oracle.visit(x));
        let values = instance.rows.iter().map(|row| middle(oracle.node(row.slot), 0));
        let mut worst: f64 = 0.0;
        multipliers.clear();
        for (term, value) in oracle.penalty.terms.iter().zip(values) {
            let excess = term.excess(value);
            multipliers.push(term.weight * excess);
            worst = worst.max(violation(value, term.target)).max((excess - term.shift).abs());
        }
        let total: f64 = multipliers.iter().map(|multiplier| multiplier.abs()).sum();
        let affordable = TOLERANCE_SPENT * tolerance / total;
        margin = if affordable < MARGINS[1] { affordable.max(MARGINS[0]) } else { MARGINS[1] };
        if worst <= margin || oracle.out_of_time() {
            break;
        }
        for (term, multiplier) in oracle.penalty.terms.iter_mut().zip(&*multipliers) {
            term.weight *= if worst > PROGRESS * last { WEIGHT_GROWTH } else { 1.0 };
            term.shift = multiplier / term.weight;
        }
        last = worst;
    }
    for weight in FINAL_WEIGHTS {
        if !oracle.visit(x).is_finite() || oracle.feasible() != 0 {
            break;
        }
        for (term, row) in oracle.penalty.terms.iter_mut().zip(&instance.rows) {
            let margin =
                if row.is_equality() { margin.min(0.5 * row.allowed.hi()) } else { margin };
            *term = Term { weight, shift: 0.0, target: target(row, margin, BAND_SPARED) };
        }
        descent.run(oracle, x, f64::INFINITY);
    }
    oracle.penalty.terms.clear();
}
