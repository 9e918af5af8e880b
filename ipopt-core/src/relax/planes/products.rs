//! Products of a row with a bound (reformulation and linearization; Sherali and Alameddine 1992).
//!
//! A row's distance from its bound times a line's distance from its own is not negative. Multiplied out, that is
//! linear in the model's products. One that the model lacks is replaced by a side of McCormick's envelope.

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Unary};
use ipopt_lp::{Combination, Inequality, Simplex};

use crate::relax::curve::Curve;
use crate::relax::lift::{Lifted, Shape};

/// The most entries of a row that is multiplied.
const LONGEST_ROW: usize = 50;
/// A cut is written out if the products that exist violate it by this share of its scale.
const LEAST_VIOLATION: f64 = 1e-4;

/// For each line: those that the model multiplies it by, in order, each with the product's column.
pub struct Products(pub Vec<Vec<(u32, u32)>>);

impl Products {
    pub fn new(lifted: &Lifted) -> Self {
        let mut partners = vec![Vec::new(); lifted.meanings.len()];
        for term in &lifted.terms {
            match (term.shape, term.lines()) {
                (Shape::Other(Op::Binary(Binary::Mul)), &[a, b]) => {
                    partners[a as usize].push((b, term.column));
                    partners[b as usize].push((a, term.column));
                }
                (Shape::Curve(Curve::Unary(Unary::Sqr)), &[a]) => {
                    partners[a as usize].push((a, term.column));
                }
                _ => {}
            }
        }
        for list in &mut partners {
            list.sort_unstable();
            list.dedup_by_key(|it| it.0);
        }
        Self(partners)
    }

    pub fn separate(
        &self,
        lp: &Simplex,
        whole: &[bool],
        sum: &mut Combination,
        cuts: &mut Vec<Inequality>,
    ) {
        let rows = &lp.rows;
        // A line's sides, each as a sign, a bound and the distance from that.
        let sides = |line: u32| {
            let ends = [(1.0, rows.range(line).lo()), (-1.0, rows.range(line).hi())];
            let finite = ends.into_iter().filter(|end| end.1.is_finite());
            finite.map(move |(sign, bound)| (sign, bound, sign * (lp.value(line) - bound)))
        };
        for row in rows.lines.columns..self.0.len() {
            let entries = rows.lines.get(row).0;
            // For each other factor: by how much the columns of the products exceed their true values.
            let mut errors = BTreeMap::<u32, f64>::new();
            for entry in entries.iter().filter(|_| entries.len() <= LONGEST_ROW) {
                for &(factor, product) in &self.0[entry.column as usize] {
                    let error = lp.value(product) - lp.value(entry.column) * lp.value(factor);
                    *errors.entry(factor).or_default() += entry.value * error;
                }
            }
            for (factor, error) in errors {
                let least = LEAST_VIOLATION * rows.scale[row] * rows.scale[factor as usize];
                for (own, other) in
                    sides(row as u32).flat_map(|own| sides(factor).map(move |it| (own, it)))
                {
                    if own.0 * other.0 * error + own.2 * other.2 < -least {
                        let pair = [(row as u32, own.1), (factor, other.1)];
                        self.multiply(lp, whole, own.0 * other.0, pair, sum);
                        cuts.extend(sum.take(lp));
                    }
                }
            }
        }
    }

    /// Adds at least `sign·(row − p)·(y − q)`.
    fn multiply(
        &self,
        lp: &Simplex,
        whole: &[bool],
        sign: f64,
        [(row, p), (y, q)]: [(u32, f64); 2],
        sum: &mut Combination,
    ) {
        let (lines, sign) = (&lp.rows.lines, Interval::point(sign));
        let (entries, constant) = lines.get(row as usize);
        sum.add(lines, y, sign * (constant.range() - p.into()));
        sum.add(lines, row, -sign * q.into());
        sum.constant += sign * p.into() * q.into();
        for entry in entries {
            let (x, weight) = (entry.column, sign * entry.range());
            let (partners, [of_x, of_y]) =
                (&self.0[x as usize], [x, y].map(|it| lp.rows.range(it)));
            if x == y && whole[x as usize] && of_x.is_subset(Interval::new(0.0, 1.0)) {
                sum.add(lines, x, weight);
            } else if let Ok(place) = partners.binary_search_by_key(&y, |it| it.0) {
                sum.add(lines, partners[place].1, weight);
            } else {
                // `x·y = b·x + a·y − a·b + (x − a)(y − b)`, and at a corner the last term has a known sign.
                let ends = if weight.mid() < 0.0 {
                    [of_y.lo(), of_y.hi()]
                } else {
                    [of_y.hi(), of_y.lo()]
                };
                let loss = |&(a, b): &(f64, f64)| ((lp.value(x) - a) * (lp.value(y) - b)).abs();
                let corners = [of_x.lo(), of_x.hi()].into_iter().zip(ends);
                let finite = corners.filter(|corner| (corner.0 * corner.1).is_finite());
                let (a, b) = finite.min_by(|a, b| loss(a).total_cmp(&loss(b))).unwrap_or_default();
                let (a, b) = (Interval::point(a), Interval::point(b));
                sum.add(lines, x, weight * b);
                sum.add(lines, y, weight * a);
                sum.constant += (weight * ((of_x - a) * (of_y - b))).hi().into();
                sum.constant -= weight * a * b;
            }
        }
    }
}
