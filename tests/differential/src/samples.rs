//! The points and the data on which programs are compared.
//!
//! Every number is a short binary fraction, so that arithmetic is exact and both readings take the
//! same branch on a tie.

use ipopt_core::__private::interval::program::Variable;

const REALS: [f64; 11] = [-2.5, -2.0, -1.0, -0.75, -0.25, 0.0, 0.5, 1.0, 1.5, 2.0, 3.0];

/// How many points are tried on each data set: time against the branches that are reached.
const POINTS: usize = 36;

/// The values from which a program takes its `#[param]` arguments.
#[derive(Debug)]
pub struct Data {
    /// A column of numbers.
    pub column: Vec<f64>,
    /// A table of two columns, with another length.
    pub rows: Vec<(f64, f64)>,
    /// A single number.
    pub weight: f64,
    /// A small count.
    pub count: usize,
    /// A switch.
    pub flag: bool,
}

/// Data sets in which each list has the lengths 5, 2, 1 and 0.
pub fn data_sets() -> [Data; 5] {
    let column = [1.5, -0.75, 1.5, 0.0, -2.0];
    let rows = [(0.5, 2.0), (-1.0, -1.0), (2.0, 0.0), (0.5, -0.25), (-2.5, 1.0)];
    [(5, 2, 3), (2, 5, 1), (1, 1, 2), (0, 2, 4), (2, 0, 0)].map(|(first, second, count)| Data {
        column: column[..first].to_vec(),
        rows: rows[..second].to_vec(),
        weight: REALS[2 * count + 1],
        count,
        flag: count % 2 == 1,
    })
}

/// Points within the variables' bounds. In every fourth one, all real coordinates are tied.
pub fn points(variables: &[Variable]) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(0);
    let point = |k: usize| {
        let coordinate = |variable: &Variable| match variable.integer {
            true => rng.i32(variable.lower[1] as i32..=variable.upper[0] as i32).into(),
            false if k.is_multiple_of(4) => REALS[k / 4 + 1],
            false => REALS[rng.usize(..REALS.len())],
        };
        variables.iter().map(coordinate).collect()
    };
    (0..POINTS).map(point).collect()
}
