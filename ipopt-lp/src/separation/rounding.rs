//! Mixed-integer rounding (Nemhauser and Wolsey 1990), made safe by directed rounding (Cook, Dash, Fukasawa and
//! Goycoolea 2009).
//!
//! Let `Σ aⱼ·yⱼ <= b`, where no `yⱼ` is negative, and let `f` be the fraction of `b`. Then `Σ F(aⱼ)·yⱼ <= ⌊b⌋`.
//! For a whole `yⱼ`, `F(a) = ⌊a⌋ + max(a − ⌊a⌋ − f, 0)/(1 − f)`, and for any other `F(a) = min(a, 0)/(1 − f)`.
//! Each `yⱼ` is the distance of a column or a row from its nearer bound. So every `aⱼ` and `F(aⱼ)` may be rounded
//! down, and `b` up.

use ipopt_interval::Interval;

use super::{Combination, Inequality};
use crate::{Rows, Simplex};

/// The fractions of `b` that are used. Near the ends a cut is shallow, or its coefficients are large.
const FRACTIONS: std::ops::Range<f64> = 0.01..0.99;
/// A larger `b` has no fraction that can be trusted to mean anything.
const LARGEST_SIDE: f64 = 1e9;
/// A term that varies by less than this share of the largest whole one is moved into `b`.
const NEGLIGIBLE: f64 = 1e-7;
/// How many coefficients are tried as the divisor.
const MOST_DIVISORS: usize = 6;

/// `y = sign·(row − bound)`, with its coefficient, its value at the vertex, and its scale.
#[derive(Clone, Copy, Debug)]
struct Distance {
    row: u32,
    sign: f64,
    bound: f64,
    is_whole: bool,
    coefficient: Interval,
    value: f64,
    scale: f64,
}

pub struct Rounding<'w> {
    /// For each line, whether it takes whole values only.
    pub whole: &'w [bool],
    /// The sum of the rows that were added, and each of those with its multiplier.
    pub sum: Combination,
    pub added: Vec<(u32, f64)>,
    cut: Combination,
    /// `Σ coefficient·y + rest = 0`.
    distances: Vec<Distance>,
    rest: Interval,
}

/// Adds `factor` times a row, which may be one of the cuts.
fn add_row(sum: &mut Combination, rows: &Rows, row: u32, factor: Interval) {
    let Some(cut) = rows.cut(row) else { return sum.add(&rows.lines, row, factor) };
    for (line, weight) in cut.lines.into_iter().zip(cut.weights).filter(|it| it.1 != 0.0) {
        sum.add(&rows.lines, line, factor * weight.into());
    }
}

impl<'w> Rounding<'w> {
    pub fn new(rows: &Rows, whole: &'w [bool]) -> Self {
        let [sum, cut] = [(); 2].map(|()| Combination::new(&rows.lines));
        Self { whole, sum, added: Vec::new(), cut, distances: Vec::new(), rest: Interval::ZERO }
    }

    pub fn clear(&mut self) {
        self.sum.clear();
        self.added.clear();
    }

    pub fn add(&mut self, rows: &Rows, row: u32, multiplier: f64) {
        add_row(&mut self.sum, rows, row, multiplier.into());
        self.added.push((row, multiplier));
    }

    /// Gomory's (1960) cut, if the sum is a row of the tableau.
    pub fn round(&mut self, lp: &Simplex) -> Option<Inequality> {
        self.measure(lp)?;
        self.write(lp, 1.0)
    }

    /// The deepest cut among a few multiples of the sum (Marchand and Wolsey 2001).
    pub fn round_a_multiple(&mut self, lp: &Simplex) -> Option<Inequality> {
        self.measure(lp)?;
        let mut factors = Vec::new();
        for y in self.distances.iter().filter(|y| y.is_whole && y.value > 1e-6) {
            let factor = y.coefficient.mag().recip();
            let is_new = factors.iter().all(|old: &f64| (old / factor - 1.0).abs() > 1e-6);
            factors.extend((is_new && factors.len() < MOST_DIVISORS).then_some(factor));
        }
        let deepest = |factors: &mut dyn Iterator<Item = f64>| {
            let depths = factors.filter_map(|factor| Some((self.depth(factor)?, factor)));
            depths.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
        };
        let first = deepest(&mut factors.iter().flat_map(|&factor| [factor, -factor]))?;
        let factor = deepest(&mut [8.0, 4.0, 2.0, 1.0].into_iter().map(|it| it * first))?;
        self.write(lp, factor)
    }

    /// Writes the identity `sum − Σ multiplier·row = 0` in the distances. Fails if a term has no bound.
    fn measure(&mut self, lp: &Simplex) -> Option<()> {
        let (rows, whole) = (&lp.rows, self.whole);
        let is_whole = |row: u32| whole.get(row as usize) == Some(&true);
        let sizes = self.sum.terms().filter(|term| is_whole(term.0)).map(|term| term.1.mag());
        let least = NEGLIGIBLE * sizes.fold(0.0, f64::max);
        self.distances.clear();
        self.rest = self.sum.constant;
        let of_rows = self.added.iter().map(|&(row, multiplier)| (row, (-multiplier).into()));
        for (row, coefficient) in self.sum.terms().chain(of_rows) {
            let (range, value) = match rows.cut(row) {
                Some(cut) => (
                    Interval::new(cut.least, f64::INFINITY),
                    (0..3).map(|k| cut.weights[k] * lp.value(cut.lines[k])).sum(),
                ),
                None => (rows.range(row), lp.value(row)),
            };
            if (coefficient * range).width() <= least {
                self.rest += coefficient * range;
                continue;
            }
            let is_low = value - range.lo() <= range.hi() - value;
            let (sign, bound) = if is_low { (1.0, range.lo()) } else { (-1.0, range.hi()) };
            bound.is_finite().then_some(())?;
            self.rest += coefficient * bound.into();
            self.distances.push(Distance {
                row,
                sign,
                bound,
                is_whole: is_whole(row) && bound.fract() == 0.0,
                coefficient: if is_low { coefficient } else { -coefficient },
                value: sign * (value - bound),
                scale: rows.unit[row as usize].recip(),
            });
        }
        Some(())
    }

    /// `⌊b⌋` and the fraction of `b`, for a multiple of the identity.
    fn side(&self, factor: f64) -> Option<(f64, Interval)> {
        let side = (-self.rest * factor.into()).hi();
        let fraction = Interval::point(side) - side.floor().into();
        (side.abs() < LARGEST_SIDE && FRACTIONS.contains(&fraction.mid()))
            .then_some((side.floor(), fraction))
    }

    /// About how deep the cut of a multiple is, if it cuts at all.
    fn depth(&self, factor: f64) -> Option<f64> {
        let (floor, fraction) = self.side(factor)?;
        let (f, mut violation, mut square) = (fraction.mid(), -floor, 0.0);
        for y in &self.distances {
            let a = y.coefficient.lo() * factor;
            let rounded = if y.is_whole {
                a.floor() + (a - a.floor() - f).max(0.0) / (1.0 - f)
            } else {
                a.min(0.0) / (1.0 - f)
            };
            violation += rounded * y.value;
            square += (rounded * y.scale).powi(2);
        }
        (violation > 1e-6).then(|| violation / square.sqrt())
    }

    fn write(&mut self, lp: &Simplex, factor: f64) -> Option<Inequality> {
        let (floor, fraction) = self.side(factor)?;
        let stretch = |a: Interval| a / (Interval::ONE - fraction);
        self.cut.clear();
        self.cut.constant = floor.into();
        for y in &self.distances {
            let a = (y.coefficient * factor.into()).lo();
            a.is_finite().then_some(())?;
            let excess = (Interval::point(a) - a.floor().into() - fraction).lo();
            let rounded = match y.is_whole {
                true if excess > 0.0 => (stretch(excess.into()) + a.floor().into()).lo(),
                true => a.floor(),
                false if a < 0.0 => stretch(a.into()).lo(),
                false => 0.0,
            };
            if rounded != 0.0 {
                let weight = Interval::point(-y.sign * rounded);
                add_row(&mut self.cut, &lp.rows, y.row, weight);
                self.cut.constant -= weight * y.bound.into();
            }
        }
        self.cut.take(lp)
    }
}
