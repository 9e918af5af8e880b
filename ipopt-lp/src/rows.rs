//! The rows of the LP: a range for each line, and the cuts.
//!
//! Rows are numbered lines first, then cuts. Each is also kept divided by its scale, in groups that
//! fill a vector register, since looking through all of them is most of a pivot's cost.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::Pack;

use crate::block::ArgMax;
use crate::lines::Lines;

/// The primal feasibility tolerance, for rows that are divided by their scale.
pub const FEASIBLE: f64 = 1e-10;
/// A scaled row whose slack shrinks more slowly than this along an edge does not block it.
const LEAST_FALL: f64 = 1e-8;
/// A column's scale is at most this many times its magnitude, however wide its bounds are.
const WIDEST: f64 = 32.0;
/// A scale is at least this share of its magnitude, which keeps `FEASIBLE` above rounding errors.
const NARROWEST: f64 = 1e-4;
/// Even a line that is fixed at 0 has this scale, so that its unit is finite.
const LEAST_SCALE: f64 = 1e-30;
/// A column that keeps its scale has at most this many times the one that its range would give it: well-scaled
/// bases against a fine tolerance on narrow boxes. One that has only ever been 0 has the second number.
const MOST_KEPT: f64 = 1e4;
const ALWAYS_ZERO: f64 = 1e-2;
/// The least squared length of a row, which rounding errors could else take to 0.
pub const LEAST_SQUARE: f64 = 1e-4;
/// The number of rows in a group. McCormick's envelope of a product has four.
const GROUP: usize = 4;

/// The inequality `Σ weight·line >= least` among three lines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cut {
    /// The column that the cut is about. Cuts of one owner on the same lines are stored together.
    pub owner: u32,
    /// A line may be repeated, to fill an unused place.
    pub lines: [u32; 3],
    /// An unused place has the weight 0.
    pub weights: [f64; 3],
    /// The right-hand side.
    pub least: f64,
}

/// One of a row's two inequalities.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    /// The row's number.
    pub row: u32,
    /// The reciprocal of the row's scale for its lower bound, and the negative of that for its upper.
    pub weight: f64,
}

/// Scaled cuts on the same lines. Unused places hold `0 >= −1`.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Group {
    weights: [[f64; GROUP]; 3],
    least: [f64; GROUP],
    lines: [u32; 3],
    len: u32,
}

impl Group {
    #[inline(always)]
    fn at(&self, values: &[f64]) -> [f64; GROUP] {
        let ([a, b, c], [p, q, r]) = (self.lines, &self.weights);
        let (a, b, c) = (values[a as usize], values[b as usize], values[c as usize]);
        from_fn(|k| p[k] * a + q[k] * b + r[k] * c)
    }
}

/// The constraints of a program. The vectors over the lines are padded to whole groups.
#[derive(Debug, Default)]
pub struct Rows {
    /// The functions that are constrained.
    pub lines: Lines,
    /// The lower bound of each line.
    pub lo: Vec<f64>,
    /// The upper bound of each line.
    pub hi: Vec<f64>,
    /// Roughly how much each line can vary. Tolerances are relative to this.
    pub scale: Vec<f64>,
    /// The reciprocal of the scale, for every row.
    pub unit: Vec<f64>,
    /// The largest scale that each column has had, if bases are to outlast a change of ranges. A column's scale then
    /// stays near that, or a basis would look singular once one of its columns is fixed.
    pub(crate) widest: Vec<f64>,
    /// By how much a row that is divided by its scale may be violated, until the next reset.
    pub tolerance: f64,
    cuts: Vec<Cut>,
    groups: Vec<Group>,
    /// For each column, the last group of the cuts that it owns.
    latest: Vec<u32>,
}

impl Rows {
    pub(crate) fn new(lines: Lines, keeps_scales: bool) -> Self {
        let widest = vec![0.0; if keeps_scales { lines.columns } else { 0 }];
        let padded = |value| vec![value; lines.len().next_multiple_of(GROUP)];
        let (lo, hi, scale, unit) = (padded(-1.0), padded(1.0), padded(1.0), padded(1.0));
        Self {
            lo,
            hi,
            scale,
            unit,
            widest,
            latest: vec![0; lines.columns],
            lines,
            ..Self::default()
        }
    }

    /// The bounds of a line.
    #[inline]
    pub fn range(&self, line: u32) -> Interval {
        Interval::new(self.lo[line as usize], self.hi[line as usize])
    }

    /// The cut that a row is, if it is one.
    #[inline(always)]
    pub fn cut(&self, row: u32) -> Option<&Cut> {
        self.cuts.get((row as usize).checked_sub(self.lo.len())?)
    }

    /// Takes new bounds for every line, and forgets the cuts.
    pub fn reset(&mut self, range: impl Fn(usize) -> Interval) {
        self.tolerance = FEASIBLE;
        self.cuts.clear();
        self.groups.clear();
        self.latest.fill(u32::MAX);
        self.unit.truncate(self.lo.len());
        for line in 0..self.lines.len() {
            let x = range(line);
            (self.lo[line], self.hi[line]) = (x.lo(), x.hi());
            let mut scale = NARROWEST * x.mig();
            if line < self.lines.columns {
                scale += (x.hi() - x.lo()).min(WIDEST * x.mig().max(1.0));
                if let Some(widest) = self.widest.get_mut(line) {
                    *widest = widest.max(scale);
                    scale = match x.is_point() {
                        true if *widest == 0.0 => ALWAYS_ZERO,
                        true => *widest,
                        false => widest.min(MOST_KEPT * scale),
                    };
                }
            } else {
                self.lines.for_each(line, |column, coefficient| {
                    scale += coefficient.abs() * self.scale[column]
                });
            }
            self.scale[line] = scale.max(LEAST_SCALE);
            self.unit[line] = 1.0 / self.scale[line];
        }
    }

    /// Adds a cut, unless one of its numbers is not finite.
    #[inline]
    pub fn add(&mut self, cut: Cut) -> bool {
        self.insert(cut).is_some()
    }

    /// Calls `visit` with the columns of an inequality and their scaled coefficients. One may come twice.
    #[inline(always)]
    pub(crate) fn for_each(&self, side: Side, mut visit: impl FnMut(usize, f64)) {
        let (cut, alone) = (self.cut(side.row), ([side.row; 3], [1.0, 0.0, 0.0]));
        let (lines, weights) = cut.map_or(alone, |cut| (cut.lines, cut.weights));
        for (line, weight) in lines.into_iter().zip(weights).filter(|part| part.1 != 0.0) {
            self.lines.for_each(
                line as usize,
                #[inline(always)]
                |column, coefficient| visit(column, side.weight * weight * coefficient),
            );
        }
    }

    /// Adds a cut, and returns its row.
    #[inline]
    pub(crate) fn insert(&mut self, cut: Cut) -> Option<u32> {
        let scale: f64 =
            (0..3).map(|k| cut.weights[k].abs() * self.scale[cut.lines[k] as usize]).sum();
        if !(scale.is_finite() && cut.least.is_finite()) {
            return None;
        }
        let latest = &mut self.latest[cut.owner as usize];
        let has_room = |group: &Group| group.lines == cut.lines && (group.len as usize) < GROUP;
        if !self.groups.get(*latest as usize).is_some_and(has_room) {
            *latest = self.groups.len() as u32;
            let (weights, least) = ([[0.0; GROUP]; 3], [-1.0; GROUP]);
            self.groups.push(Group { weights, least, lines: cut.lines, len: 0 });
            self.cuts.extend([Cut::default(); GROUP]);
            self.unit.extend([0.0; GROUP]);
        }
        let (group, unit) = (&mut self.groups[*latest as usize], 1.0 / scale);
        let place = group.len as usize;
        group.len += 1;
        group.least[place] = cut.least * unit;
        (0..3).for_each(|k| group.weights[k][place] = cut.weights[k] * unit);
        let index = *latest as usize * GROUP + place;
        (self.cuts[index], self.unit[self.lo.len() + index]) = (cut, unit);
        Some((self.lo.len() + index) as u32)
    }

    /// The scaled slack of an inequality if `affine` is 1, and its rate along a direction if it is 0.
    #[inline(always)]
    pub(crate) fn slack(&self, side: Side, values: &[f64], affine: f64) -> f64 {
        let row = side.row as usize;
        let (value, bound) = match self.cut(side.row) {
            Some(cut) => {
                ((0..3).map(|k| cut.weights[k] * values[cut.lines[k] as usize]).sum(), cut.least)
            }
            None => (values[row], if side.weight > 0.0 { self.lo[row] } else { self.hi[row] }),
        };
        (value - affine * bound) * side.weight
    }

    /// Dual steepest edge (Forrest and Goldfarb 1992). A price is one over the length of a row in terms of the active
    /// ones. With `r` its scaled `rates` over the `pivot`, its square becomes `w − 2·r·overlap + r²·square`.
    #[inline(always)]
    pub(crate) fn reprice(
        &self,
        [rates, overlaps]: [&[f64]; 2],
        pivot: f64,
        square: f64,
        prices: &mut [f64],
    ) {
        let (of_lines, of_cuts) = prices.split_at_mut(self.lo.len());
        let (share, moves) = (pivot.recip(), |rate: [f64; GROUP]| rate != [0.0; GROUP]);
        let renewed =
            |price: [f64; GROUP], rate: [f64; GROUP], overlap: [f64; GROUP]| -> [f64; GROUP] {
                from_fn(|k| {
                    let r = rate[k] * share;
                    let new = (price[k] * price[k]).recip() + r * (r * square - 2.0 * overlap[k]);
                    Pack::max(new, LEAST_SQUARE).sqrt().recip()
                })
            };
        let lines = grouped(rates).zip(grouped(overlaps)).zip(grouped(&self.unit));
        for (price, ((rate, overlap), unit)) in of_lines.as_chunks_mut().0.iter_mut().zip(lines) {
            if moves(*rate) {
                *price = renewed(
                    *price,
                    from_fn(|k| rate[k] * unit[k]),
                    from_fn(|k| overlap[k] * unit[k]),
                );
            }
        }
        for (price, cuts) in of_cuts.as_chunks_mut().0.iter_mut().zip(&self.groups) {
            if cuts.lines.iter().any(|&line| rates[line as usize] != 0.0) {
                *price = renewed(*price, cuts.at(rates), cuts.at(overlaps));
            }
        }
    }

    /// The row that the lines' `values` violate most. If `PRICED`, each violation counts at its row's price.
    #[inline(always)]
    pub(crate) fn most_violated<const PRICED: bool>(
        &self,
        values: &[f64],
        prices: &[f64],
    ) -> Option<Side> {
        let mut best = ArgMax([self.tolerance; GROUP], [0; GROUP]);
        let price =
            |group: usize| if PRICED { prices.as_chunks::<GROUP>().0[group] } else { [1.0; GROUP] };
        let lines = grouped(values).zip(self.bounds()).zip(grouped(&self.unit));
        for (group, ((value, (lo, hi)), unit)) in lines.enumerate() {
            let price = price(group);
            best.note(
                group,
                from_fn(|k| Pack::max(lo[k] - value[k], value[k] - hi[k]) * unit[k] * price[k]),
            );
        }
        for (group, cuts) in (self.lo.len() / GROUP..).zip(&self.groups) {
            let (value, price) = (cuts.at(values), price(group));
            best.note(group, from_fn(|k| (cuts.least[k] - value[k]) * price[k]));
        }
        let row = best.position(self.tolerance)?;
        Some(self.side(row, row < self.lo.len() && values[row] > self.hi[row]))
    }

    /// The primal ratio test: the row that first blocks a move along `rates`. Adding the tolerance to
    /// each slack makes the largest pivot win among rows that block at once.
    #[inline(always)]
    pub(crate) fn first_blocking(&self, values: &[f64], rates: &[f64]) -> Option<Side> {
        let urgency = |slack: f64, fall: f64| {
            (if fall > LEAST_FALL { fall } else { 0.0 }) / (Pack::max(slack, 0.0) + FEASIBLE)
        };
        let mut best = ArgMax([0.0; GROUP], [0; GROUP]);
        let lines = grouped(values).zip(grouped(rates)).zip(self.bounds()).zip(grouped(&self.unit));
        for (group, (((value, rate), (lo, hi)), unit)) in lines.enumerate() {
            let slack: [f64; GROUP] =
                from_fn(|k| if rate[k] < 0.0 { value[k] - lo[k] } else { hi[k] - value[k] });
            best.note(group, from_fn(|k| urgency(slack[k] * unit[k], rate[k].abs() * unit[k])));
        }
        for (group, cuts) in (self.lo.len() / GROUP..).zip(&self.groups) {
            let (value, rate) = (cuts.at(values), cuts.at(rates));
            best.note(group, from_fn(|k| urgency(value[k] - cuts.least[k], -rate[k])));
        }
        let row = best.position(0.0)?;
        Some(self.side(row, row < self.lo.len() && rates[row] > 0.0))
    }

    #[inline(always)]
    fn side(&self, row: usize, upper: bool) -> Side {
        Side { row: row as u32, weight: if upper { -self.unit[row] } else { self.unit[row] } }
    }

    #[inline(always)]
    fn bounds(&self) -> impl Iterator<Item = (&[f64; GROUP], &[f64; GROUP])> {
        grouped(&self.lo).zip(grouped(&self.hi))
    }
}

#[inline(always)]
fn grouped(numbers: &[f64]) -> std::slice::Iter<'_, [f64; GROUP]> {
    numbers.as_chunks().0.iter()
}
