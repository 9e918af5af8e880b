//! Cutting planes: inequalities that the vertex violates, and that every feasible point meets.
//!
//! | Module | Job |
//! |---|---|
//! | `combination` | Adds up lines in interval arithmetic |
//! | `rounding` | Rounds a sum of rows, given which lines are whole |
//! | `aggregation` | Chooses the sums to round |

mod aggregation;
mod combination;
mod rounding;

pub use aggregation::round_rows;
pub use combination::Combination;
use ipopt_interval::Interval;

/// Two cuts whose directions have a larger cosine than this do the same work.
const PARALLEL: f64 = 0.95;

/// `Σ coefficient·column + constant >= 0`, for some coefficients within these intervals.
#[derive(Clone, Debug)]
pub struct Inequality {
    /// Each column with its coefficient.
    pub terms: Vec<(u32, Interval)>,
    /// The constant term.
    pub constant: Interval,
    /// The distance by which it cuts off the vertex, and the length of its coefficients, in scaled columns.
    depth: f64,
    length: f64,
}

/// At most `count` of the cuts: those that are deep for their entries, and unlike each other.
pub fn select(mut cuts: Vec<Inequality>, scale: &[f64], count: usize) -> Vec<Inequality> {
    let worth = |cut: &Inequality| cut.depth / (cut.terms.len() as f64).powf(0.25);
    cuts.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    let (mut chosen, mut by_column) = (Vec::new(), vec![Vec::<(usize, f64)>::new(); scale.len()]);
    for cut in cuts {
        let direction = cut.terms.iter().map(|&(column, coefficient)| {
            (column as usize, coefficient.mid() * scale[column as usize] / cut.length)
        });
        let mut cosines = vec![0.0; chosen.len()];
        for (column, own) in direction.clone() {
            by_column[column].iter().for_each(|&(k, other)| cosines[k] += own * other);
        }
        if cosines.iter().all(|&cosine| cosine < PARALLEL) {
            direction.for_each(|(column, own)| by_column[column].push((chosen.len(), own)));
            chosen.push(cut);
        }
        if chosen.len() == count {
            break;
        }
    }
    chosen
}
