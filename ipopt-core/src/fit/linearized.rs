//! Gauss–Newton steps on the columns' forms, where each residual may be off by its error. This only
//! proposes vectors for a certificate.

use std::array::from_fn;

use ipopt_interval::lanes::{Lanes, Pack};

use super::columns::Columns;
use crate::affine::{Numbers, ZERO};
use crate::linalg::least_squares::{
    Bounded, add_multiple, add_product, by_lanes, orthogonalize, over_pivot,
};
use crate::linalg::{refill, reset};

/// The unknowns are the linear variables, and then the `ε` of the others.
#[derive(Default)]
pub struct Linearized {
    pub point: Vec<Numbers>,
    /// The residuals that the last step predicts.
    pub residual: Vec<Numbers>,
    /// The factors `Q` and `R` of the Jacobian before that step.
    matrix: Vec<Numbers>,
    triangle: Vec<Numbers>,
    limits: Vec<[Numbers; 2]>,
    bounded: Bounded,
    scratch: Vec<Numbers>,
}

impl Linearized {
    /// Starts at the point nearest to zero, where the errors are least.
    pub fn start(&mut self, unknowns: usize) {
        reset(&mut self.point, unknowns, ZERO);
    }

    /// One step within the `sides` of the unknowns.
    #[inline(always)]
    pub fn step(&mut self, columns: &Columns, sides: &[Lanes], wanted: u8) {
        let (m, n) = (columns.rows, sides.len());
        self.clamp(sides);
        self.linearize(columns);
        orthogonalize(&mut self.matrix, m, n, &mut self.triangle);
        let room = |(side, x): (&Lanes, &Numbers)| {
            [side.lo, side.hi].map(|end| from_fn(|k| end[k] - x[k]))
        };
        refill(&mut self.limits, sides.iter().zip(&self.point).map(room));
        self.bounded.solve(&self.triangle, &self.limits, wanted);
        self.matrix[n * m..].clone_into(&mut self.residual);
        for (j, x) in self.point.iter_mut().enumerate() {
            add_multiple(&mut self.residual, self.bounded.residual[j], &self.matrix[j * m..][..m]);
            *x = from_fn(|k| x[k] + self.bounded.solution[j][k]);
        }
        self.clamp(sides);
    }

    #[inline(always)]
    fn clamp(&mut self, sides: &[Lanes]) {
        for (x, side) in self.point.iter_mut().zip(sides) {
            *x = from_fn(|k| {
                if x[k].is_finite() { x[k] } else { 0.0 }.max(side.lo[k]).min(side.hi[k])
            });
        }
    }

    /// A row whose error covers its residual is zero, and so are its slopes.
    #[inline(always)]
    fn linearize(&mut self, columns: &Columns) {
        let (m, n, q) = (columns.rows, self.point.len(), columns.width - 1);
        self.matrix.resize((n + 1) * m, ZERO);
        let (point, slopes) = (&self.point, &mut self.scratch);
        let signs = |x: Numbers| x.map(|x| f64::from(x > 0.0) - f64::from(x < 0.0));
        slopes.resize(n, ZERO);
        for row in 0..m {
            let entries = columns.row(row);
            let (mut value, mut error) = (entries[q].centre, entries[q].error);
            slopes[q..].fill(ZERO);
            for (slope, entry) in slopes[..q].iter_mut().zip(entries) {
                by_lanes();
                *slope = entry.centre;
            }
            for (i, j, slope) in columns.slopes(row) {
                if i < q {
                    add_product(&mut slopes[i], slope, &point[q + j]);
                    add_product(&mut slopes[q + j], slope, &point[i]);
                } else {
                    add_product(&mut value, slope, &point[q + j]);
                    slopes[q + j] = from_fn(|k| slopes[q + j][k] + slope[k]);
                }
            }
            for i in 0..q {
                add_product(&mut value, &slopes[i], &point[i]);
                add_product(&mut error, &entries[i].error, &point[i].map(Pack::abs));
            }
            let side = signs(value);
            let beyond: Numbers = from_fn(|k| side[k] * Pack::max(value[k].abs() - error[k], 0.0));
            for i in 0..q {
                by_lanes();
                let own = signs(point[i]);
                slopes[i] = from_fn(|k| slopes[i][k] - side[k] * own[k] * entries[i].error[k]);
            }
            for (j, slope) in slopes.iter().enumerate() {
                by_lanes();
                self.matrix[j * m + row] =
                    from_fn(|k| if beyond[k] == 0.0 { 0.0 } else { slope[k] });
            }
            self.matrix[n * m + row] = beyond;
        }
    }

    /// Row `j` of the pseudo-inverse of the first `among` columns. Its product with the residuals changes
    /// with unknown `j`, and hardly with the others of those.
    #[inline(always)]
    pub fn isolate(&mut self, j: usize, among: usize, z: &mut Vec<Numbers>) {
        let (m, n, weights) = (self.residual.len(), self.point.len(), &mut self.scratch);
        reset(z, m, ZERO);
        for l in j..among {
            let mut rest = [f64::from(l == j); _];
            (j..l).for_each(|i| {
                add_product(&mut rest, &weights[i].map(|it| -it), &self.triangle[l * n + i])
            });
            weights[l] = over_pivot(rest, &self.triangle[l * n + l]);
            add_multiple(z, weights[l], &self.matrix[l * m..][..m]);
        }
    }
}
