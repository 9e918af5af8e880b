//! The columns on eight boxes, each entry as `centre + Σ slopeⱼ·εⱼ ± error` with its row's weight.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes, Pack};

use crate::affine::{Forms, Numbers, Register, ZERO, centred};
use crate::linalg::least_squares::{add_product, by_lanes};

/// An entry keeps its slopes if its error is at most this share of its range's width. The range alone
/// is then the wider enclosure, but it keeps a sign.
const KEEPS_SLOPES: f64 = 0.25;
/// A row with a larger entry is left out, so that no square overflows.
const LARGEST: f64 = 1e100;
/// Covers underflow in a sum of products.
const TINY: f64 = 1e-290;

#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub centre: Numbers,
    /// It also covers the rounding of any sum over the rows.
    pub error: Numbers,
}

/// The column and the variable of a slope.
pub type Place = (u8, u8);

pub struct Columns {
    pub rows: usize,
    /// The linear variables, and one more.
    pub width: usize,
    pub nonlinear: usize,
    pub entries: Vec<Entry>,
    /// Each slope with its column and its variable, and where each row's slopes end.
    slopes: Vec<Numbers>,
    places: Vec<Place>,
    ends: Vec<usize>,
    /// Beside each slope, a guess at its variable's share of the entry's error.
    shares: Vec<Numbers>,
    /// 1 where all of a row's entries are bounded. Any other row is taken as zero, which lowers the sum.
    pub usable: Vec<Numbers>,
}

/// `z·r` lies in `Σ bᵢ·(centreᵢ + Σ slopeᵢⱼ·εⱼ ± errorᵢ)`, where the last `b` is 1.
#[derive(Default)]
pub struct Projection {
    pub sums: Vec<Entry>,
    pub slopes: Vec<Numbers>,
    /// `|z|²`, rounded up.
    pub square: Numbers,
}

impl Columns {
    pub fn new(outputs: &[Register], width: usize, nonlinear: usize) -> Self {
        let (mut places, mut ends) = (Vec::new(), vec![0]);
        for row in outputs.chunks(width) {
            for (register, column) in row.iter().zip(0..) {
                places.extend(register.variables().map(|j| (column, j as u8)));
            }
            ends.push(places.len());
        }
        let (rows, entries) = (outputs.len() / width, vec![Entry::default(); outputs.len()]);
        Self {
            rows,
            width,
            nonlinear,
            entries,
            slopes: vec![ZERO; places.len()],
            shares: vec![ZERO; places.len()],
            places,
            ends,
            usable: vec![ZERO; rows],
        }
    }

    /// Appends a row that has slopes at these places. It is zero until it is [`set`](Self::set).
    pub fn push(&mut self, places: &[Place]) {
        self.rows += 1;
        self.entries.resize(self.rows * self.width, Entry::default());
        self.places.extend(places);
        self.ends.push(self.places.len());
        self.slopes.resize(self.places.len(), ZERO);
        self.shares.resize(self.places.len(), ZERO);
        self.usable.push(ZERO);
    }

    /// The places of all slopes, row after row.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The share of its terms' magnitudes by which a sum over the rows may be off, and the weighting too.
    #[inline(always)]
    pub fn rounding(&self) -> f64 {
        (self.rows + self.nonlinear + 8) as f64 * f64::EPSILON
    }

    #[inline(always)]
    pub fn row(&self, k: usize) -> &[Entry] {
        &self.entries[k * self.width..][..self.width]
    }

    /// A row's slopes, each with its column and its variable.
    #[inline(always)]
    pub fn slopes(&self, k: usize) -> impl Iterator<Item = (usize, usize, &Numbers)> {
        let span = self.ends[k]..self.ends[k + 1];
        let both = self.places[span.clone()].iter().zip(&self.slopes[span]);
        both.map(|(&(column, variable), slope)| (column.into(), variable.into(), slope))
    }

    /// The shares that go with those slopes.
    #[inline(always)]
    pub fn shares(&self, k: usize) -> &[Numbers] {
        &self.shares[self.ends[k]..self.ends[k + 1]]
    }

    /// Takes the entries of the first rows from forms that were just swept.
    #[inline(always)]
    pub fn read(&mut self, forms: &Forms, weights: &[Numbers]) {
        let (rounding, mut next) = (self.rounding(), 0);
        for (row, (registers, weight)) in forms.outputs.chunks(self.width).zip(weights).enumerate()
        {
            let mut size = ZERO;
            for (entry, &register) in self.entries[row * self.width..].iter_mut().zip(registers) {
                let head = forms.head(register);
                let [middle, radius] = centred(&head.range);
                let excess: Numbers = from_fn(|k| head.error[k] - 2.0 * KEEPS_SLOPES * radius[k]);
                let pick = |form: &Numbers, plain: &Numbers| -> Numbers {
                    from_fn(|k| weight[k] * if excess[k] <= 0.0 { form[k] } else { plain[k] })
                };
                let (centre, reach, error) = (
                    pick(&head.centre, &middle),
                    pick(&head.reach, &ZERO),
                    pick(&head.error, &radius),
                );
                let own: Numbers = from_fn(|k| centre[k].abs() + reach[k] + error[k]);
                *entry = Entry { centre, error: from_fn(|k| error[k] + rounding * own[k] + TINY) };
                size = from_fn(|k| size[k] + own[k]);
                for j in register.variables() {
                    by_lanes();
                    self.slopes[next] = pick(forms.slope(register, j), &ZERO);
                    self.shares[next] = *forms.share(register, j);
                    next += 1;
                }
            }
            self.keep_if_small(row, size);
        }
    }

    /// Replaces a row. `values` are its centres and then its slopes, and it is within `errors` of that form.
    #[inline(always)]
    pub fn set(&mut self, row: usize, values: &[Numbers], errors: &[Numbers], shares: &[Numbers]) {
        let (span, rounding) = (self.ends[row]..self.ends[row + 1], self.rounding());
        let (centres, slopes) = values.split_at(self.width);
        self.slopes[span.clone()].copy_from_slice(slopes);
        self.shares[span.clone()].copy_from_slice(shares);
        let mut size = ZERO;
        for (column, (&centre, error)) in centres.iter().zip(errors).enumerate() {
            let mut own: Numbers = from_fn(|k| centre[k].abs() + error[k]);
            for (place, slope) in self.places[span.clone()].iter().zip(slopes) {
                if usize::from(place.0) == column {
                    own = from_fn(|k| own[k] + slope[k].abs());
                }
            }
            self.entries[row * self.width + column] =
                Entry { centre, error: from_fn(|k| error[k] + rounding * own[k] + TINY) };
            size = from_fn(|k| size[k] + own[k]);
        }
        self.keep_if_small(row, size);
    }

    #[inline(always)]
    fn keep_if_small(&mut self, row: usize, size: Numbers) {
        self.usable[row] = size.map(|size| f64::from(size < LARGEST));
        if self.usable[row] != [1.0; LANES] {
            (0..LANES)
                .filter(|&lane| size[lane] >= LARGEST || size[lane].is_nan())
                .for_each(|lane| self.clear(row, lane));
        }
    }

    fn clear(&mut self, row: usize, lane: usize) {
        self.usable[row][lane] = 0.0;
        for entry in &mut self.entries[row * self.width..][..self.width] {
            (entry.centre[lane], entry.error[lane]) = (0.0, 0.0);
        }
        self.slopes[self.ends[row]..self.ends[row + 1]]
            .iter_mut()
            .for_each(|slope| slope[lane] = 0.0);
    }

    /// Replaces one lane by plain intervals, given row by row.
    pub fn write(&mut self, lane: usize, entries: &[Interval], weights: &[f64]) {
        for (row, (given, &weight)) in entries.chunks(self.width).zip(weights).enumerate() {
            self.clear(row, lane);
            let weighted = given.iter().map(|&x| x * weight.into());
            if weighted.clone().all(|x| x.is_bounded() && x.mag() < LARGEST) {
                let rounding = self.rounding();
                self.usable[row][lane] = 1.0;
                for (entry, x) in self.entries[row * self.width..].iter_mut().zip(weighted) {
                    let [centre, radius] = centred(&Lanes::splat(x)).map(|it| it[0]);
                    (entry.centre[lane], entry.error[lane]) =
                        (centre, radius + rounding * x.mag() + TINY);
                }
            }
        }
    }

    /// Encloses `z·r`. Where an entry of `z` is not finite, neither is `square`.
    #[inline(always)]
    pub fn project(&self, z: &[Numbers], onto: &mut Projection) {
        crate::linalg::reset(&mut onto.sums, self.width, Entry::default());
        crate::linalg::reset(&mut onto.slopes, self.width * self.nonlinear, ZERO);
        let mut square = ZERO;
        for (k, z) in z.iter().enumerate() {
            let size = z.map(Pack::abs);
            add_product(&mut square, z, z);
            for (sum, entry) in onto.sums.iter_mut().zip(self.row(k)) {
                add_product(&mut sum.centre, z, &entry.centre);
                add_product(&mut sum.error, &size, &entry.error);
            }
            for (column, j, slope) in self.slopes(k) {
                add_product(&mut onto.slopes[column * self.nonlinear + j], z, slope);
            }
        }
        let up = |sum: f64| sum * (1.0 + self.rounding()) + TINY;
        onto.sums.iter_mut().for_each(|sum| sum.error = sum.error.map(up));
        onto.square = square.map(up);
    }
}
