//! The rows of the LP: a range for each line, and the cuts.
//!
//! Rows are numbered lines first, then cuts. Each is also kept divided by its scale, in groups that
//! fill a vector register, since looking through all of them is most of a pivot's cost.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::Pack;

use super::lines::Lines;

/// Scaled violations below this are none.
pub const FEASIBLE: f64 = 1e-10;
/// A row that falls more slowly than this does not block a move.
const LEAST_FALL: f64 = 1e-8;
/// A column's scale is at most this many times its magnitude, however wide its bounds are.
const WIDEST: f64 = 32.0;
/// And at least this share of its magnitude, which keeps `FEASIBLE` above rounding errors.
const NARROWEST: f64 = 1e-4;
/// Even a line that is fixed at 0 has this scale, so that its unit is finite.
const LEAST_SCALE: f64 = 1e-30;
/// Rows in a group: a product has four cuts.
const GROUP: usize = 4;

/// `Σ weight·line >= least`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cut {
    /// The column whose term it relaxes.
    pub owner: u32,
    pub lines: [u32; 3],
    pub weights: [f64; 3],
    pub least: f64,
}

/// One side of a row: `weight` times the row has a least value there, and a range of about 1.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub row: u32,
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

#[derive(Debug)]
pub struct Rows {
    pub lines: Lines,
    /// These four have an entry for each line, padded to whole groups.
    pub lo: Vec<f64>,
    pub hi: Vec<f64>,
    /// The range of each line, roughly.
    pub scale: Vec<f64>,
    /// One over that, and after the padding the same for each cut.
    pub unit: Vec<f64>,
    cuts: Vec<Cut>,
    groups: Vec<Group>,
    /// The last group of each column's term.
    latest: Vec<u32>,
}

/// The greatest score seen in each place of a group, and the group that it was seen in.
struct Best([f64; GROUP], [u64; GROUP]);

impl Best {
    #[inline(always)]
    fn note(&mut self, group: usize, scores: [f64; GROUP]) {
        let better: [bool; GROUP] = from_fn(|k| scores[k] > self.0[k]);
        self.1 = from_fn(|k| if better[k] { group as u64 } else { self.1[k] });
        self.0 = from_fn(|k| if better[k] { scores[k] } else { self.0[k] });
    }

    /// The row of the greatest score, if that is above `least`.
    #[inline(always)]
    fn row(&self, least: f64) -> Option<usize> {
        let k = (1..GROUP).fold(0, |best, k| if self.0[k] > self.0[best] { k } else { best });
        (self.0[k] > least).then(|| self.1[k] as usize * GROUP + k)
    }
}

impl Rows {
    pub fn new(lines: Lines) -> Self {
        let padded = |value| vec![value; lines.len().next_multiple_of(GROUP)];
        let (lo, hi, scale, unit) = (padded(-1.0), padded(1.0), padded(1.0), padded(1.0));
        Self {
            lo,
            hi,
            scale,
            unit,
            cuts: Vec::new(),
            groups: Vec::new(),
            latest: vec![0; lines.columns],
            lines,
        }
    }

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
    pub fn add(&mut self, cut: Cut) -> bool {
        let scale: f64 =
            (0..3).map(|k| cut.weights[k].abs() * self.scale[cut.lines[k] as usize]).sum();
        if !(scale.is_finite() && cut.least.is_finite()) {
            return false;
        }
        let latest = &mut self.latest[cut.owner as usize];
        let has_room = |group: &Group| group.lines == cut.lines && (group.len as usize) < GROUP;
        if !self.groups.get(*latest as usize).is_some_and(has_room) {
            *latest = self.groups.len() as u32;
            self.groups.push(Group {
                weights: [[0.0; GROUP]; 3],
                least: [-1.0; GROUP],
                lines: cut.lines,
                len: 0,
            });
            self.cuts.extend([Cut::default(); GROUP]);
            self.unit.extend([0.0; GROUP]);
        }
        let (group, unit) = (&mut self.groups[*latest as usize], 1.0 / scale);
        let place = group.len as usize;
        group.len += 1;
        group.least[place] = cut.least * unit;
        group
            .weights
            .iter_mut()
            .zip(cut.weights)
            .for_each(|(scaled, weight)| scaled[place] = weight * unit);
        let index = *latest as usize * GROUP + place;
        (self.cuts[index], self.unit[self.lo.len() + index]) = (cut, unit);
        true
    }

    /// The scaled value of a row: at a point with `affine` 1, how far it is from its side.
    #[inline(always)]
    pub fn slack(&self, side: Side, values: &[f64], affine: f64) -> f64 {
        let row = side.row as usize;
        let (value, bound) = match self.cut(side.row) {
            Some(cut) => {
                ((0..3).map(|k| cut.weights[k] * values[cut.lines[k] as usize]).sum(), cut.least)
            }
            None => (values[row], if side.weight > 0.0 { self.lo[row] } else { self.hi[row] }),
        };
        (value - affine * bound) * side.weight
    }

    /// The row that the lines' `values` violate most.
    #[inline(always)]
    pub fn most_violated(&self, values: &[f64]) -> Option<Side> {
        let mut best = Best([FEASIBLE; GROUP], [0; GROUP]);
        for (group, ((value, (lo, hi)), unit)) in
            grouped(values).zip(self.bounds()).zip(grouped(&self.unit)).enumerate()
        {
            best.note(group, from_fn(|k| Pack::max(lo[k] - value[k], value[k] - hi[k]) * unit[k]));
        }
        for (group, cuts) in (self.lo.len() / GROUP..).zip(&self.groups) {
            let value = cuts.at(values);
            best.note(group, from_fn(|k| cuts.least[k] - value[k]));
        }
        let row = best.row(FEASIBLE)?;
        Some(self.side(row, row < self.lo.len() && values[row] > self.hi[row]))
    }

    /// The row that first blocks a move along `rates`. The tolerance in the slack makes a large
    /// pivot win among rows that block at once.
    #[inline(always)]
    pub fn first_blocking(&self, values: &[f64], rates: &[f64]) -> Option<Side> {
        let urgency = |slack: f64, fall: f64| {
            (if fall > LEAST_FALL { fall } else { 0.0 }) / (Pack::max(slack, 0.0) + FEASIBLE)
        };
        let mut best = Best([0.0; GROUP], [0; GROUP]);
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
        let row = best.row(0.0)?;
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
