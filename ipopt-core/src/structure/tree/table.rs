//! The bounds on one bag's terms, for each tuple of cells that still matters.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Evaluator, Kernel, LANES, Lanes, Pack};

use super::minorant::{LARGEST, Minorant};
use super::partition::halves;
use crate::batch::{lanes, mask};
use crate::improve::holding;
use crate::instance::{Domain, Row};
use crate::point::centre;

/// The share of a slope that counts as a reason to cut an integer, or a cell in which the terms are
/// linear. A plane follows the slope exactly, but good points and the neighbours may need the cut.
const SLOPE_SHARE: f64 = 1.0 / 128.0;

/// A sample is this share of the way from the value at the centre to the greatest in the tuple. A
/// path need not pass through the centres of wide tuples, and would find too much promise there.
const DOUBT_SHARE: f64 = 0.5;

/// What a unit of violation adds to a centre's value, so that the best path tends to be feasible.
const PENALTY: f64 = 1e3;

/// The value of a centre where the terms are undefined. Sums of it stay finite.
const UNDEFINED: f64 = 1e200;

/// One cell for each variable of a bag.
#[derive(Clone, Copy, Debug)]
pub struct Tuple<const W: usize> {
    /// Zero past the bag's variables.
    pub cells: [Interval; W],
    /// Holds at the feasible points.
    pub bound: Minorant<W>,
    /// A guess at the value of a point in it.
    pub sample: f64,
    /// Roughly how much of the bound's error halving each cell would remove.
    pub blame: [f32; W],
    /// A bit for each cell that can be halved.
    pub divisible: u8,
}

/// A constraint of a bag.
#[derive(Clone, Copy, Debug)]
pub struct Restriction {
    /// In terms of the bag's tape.
    pub row: Row,
    /// Its position among the problem's rows.
    pub index: usize,
    /// A bit for each of the bag's variables that it reads.
    pub reads: u8,
}

/// The cells of a new tuple, with the position of the old one that they are part of.
pub type Labelled<const W: usize> = ([Interval; W], u32);

/// Bounds tuples of one bag, and appends those that may hold a feasible point to a table.
pub struct Tabulator<'a, 't, const W: usize> {
    pub evaluator: &'a mut Evaluator<'t>,
    pub objective: usize,
    pub restrictions: &'a [Restriction],
    pub multipliers: &'a [f64],
    /// One for each of the bag's variables.
    pub domains: &'a [Domain],
    /// `origins` gets the label of each one that is kept.
    pub wanted: &'a [Labelled<W>],
    pub table: &'a mut Vec<Tuple<W>>,
    pub origins: &'a mut Vec<u32>,
}

impl<const W: usize> Kernel for Tabulator<'_, '_, W> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(mut self) {
        let mut seeds = vec![(self.objective as u32, Lanes::ONE)];
        seeds.extend(self.restrictions.iter().map(|r| (r.row.slot as u32, Lanes::ZERO)));
        let mut gradients = vec![None; self.restrictions.len()];
        for batch in self.wanted.chunks(LANES) {
            self.bound::<A>(batch, &mut seeds, &mut gradients);
        }
    }
}

impl<const W: usize> Tabulator<'_, '_, W> {
    /// Takes the natural enclosure, and a plane from the mean-value form of the Lagrangian.
    #[inline(always)]
    fn bound<A: Arithmetic>(
        &mut self,
        batch: &[Labelled<W>],
        seeds: &mut [(u32, Lanes)],
        gradients: &mut [Option<[Lanes; W]>],
    ) {
        let count = self.domains.len();
        let (mut boxes, mut centres) = ([Lanes::ZERO; W], [Lanes::ZERO; W]);
        for lane in 0..LANES {
            for (k, &cell) in batch[lane.min(batch.len() - 1)].0.iter().enumerate() {
                boxes[k].set(lane, cell);
                (centres[k].lo[lane], centres[k].hi[lane]) = (centre(cell), centre(cell));
            }
        }
        self.evaluator.set_count(batch.len());
        self.evaluator.values_mut()[..count].copy_from_slice(&boxes[..count]);
        let status = self.evaluator.forward();
        let range = self.evaluator.values()[self.objective];
        let (violated, undecided) = self.weigh(seeds, gradients);
        let alive = mask(|lane| lane < batch.len()) & !status.empty & !violated;
        if alive == 0 {
            return;
        }
        let gradient = self.gradient(seeds);
        self.evaluator.values_mut()[..count].copy_from_slice(&centres[..count]);
        let at_centre = self.evaluator.forward();
        let plane = self.plane::<A>(batch.len(), seeds, &gradient, &boxes);
        let samples = self.samples(at_centre.defined & !at_centre.empty);
        let centred = status.continuous & !at_centre.empty;
        let usable = centred & plane.finite;
        for lane in lanes(alive & !(centred & self.refuted::<A>(gradients, &boxes))) {
            let ((cells, origin), flat) = (batch[lane], Pack::min(range.lo[lane], LARGEST));
            let width = range.hi[lane] - range.lo[lane];
            let (mut bound, mut blame) = (Minorant::constant(flat), [width; W]);
            let mut doubt = range.hi[lane] - samples[lane];
            if usable >> lane & 1 == 1 {
                let slope = plane.slope.map(|slope| slope[lane]);
                bound = Minorant { flat, level: plane.level[lane], slope }.simplified(&cells);
                let rise = |k: usize| slope[k].abs() * (cells[k].hi() - cells[k].lo());
                doubt = doubt.min((0..W).map(|k| plane.error[k][lane] + 0.5 * rise(k)).sum());
                blame = from_fn(|k| {
                    let (error, noise) = (plane.error[k][lane], plane.noise[lane]);
                    let straight =
                        error <= noise || self.domains.get(k).is_some_and(|it| it.integer);
                    let blame = if straight { error + SLOPE_SHARE * rise(k) } else { error };
                    if blame > noise { Pack::min(blame, width) } else { 0.0 }
                });
            }
            for k in (0..W).filter(|&k| (undecided[k] | !status.defined) >> lane & 1 == 1) {
                blame[k] = f64::INFINITY;
            }
            let divisible = mask(|k| k < count && halves(&self.domains[k], cells[k]).is_some());
            let blame = from_fn(|k| if divisible >> k & 1 == 1 { blame[k] as f32 } else { 0.0 });
            let sample = samples[lane] + DOUBT_SHARE * Pack::max(doubt, 0.0).min(UNDEFINED);
            self.table.push(Tuple { cells, bound, sample, blame, divisible });
            self.origins.push(origin);
        }
    }

    /// Gives each constraint its multiplier where it is undecided, and notes its gradient. Returns
    /// the lanes in which one fails for certain, and for each variable those in which an undecided
    /// one reads it.
    #[inline(always)]
    fn weigh(
        &mut self,
        seeds: &mut [(u32, Lanes)],
        gradients: &mut [Option<[Lanes; W]>],
    ) -> (u8, [u8; W]) {
        let (mut violated, mut undecided) = (0, [0; W]);
        for (k, &Restriction { row, index, reads }) in self.restrictions.iter().enumerate() {
            let range = self.evaluator.values()[row.slot];
            violated |= misses(&range, row.allowed);
            let holds = holding(&row, &range);
            (0..W).filter(|k| reads >> k & 1 == 1).for_each(|k| undecided[k] |= !holds);
            let multiplier = self.multipliers.get(index).map_or(0.0, |&guess| row.usable(guess));
            let weight = from_fn(|lane| if holds >> lane & 1 == 1 { 0.0 } else { multiplier });
            seeds[k + 1].1 = Lanes { lo: weight, hi: weight };
            gradients[k] = (holds | violated != u8::MAX)
                .then(|| self.gradient(&[(row.slot as u32, Lanes::ONE)]));
        }
        (violated, undecided)
    }

    #[inline(always)]
    fn gradient(&mut self, seeds: &[(u32, Lanes)]) -> [Lanes; W] {
        let (count, mut gradient) = (self.domains.len(), [Lanes::ZERO; W]);
        self.evaluator.gradient(seeds);
        gradient[..count].copy_from_slice(&self.evaluator.adjoints()[..count]);
        gradient
    }

    /// The lanes in which the mean-value form of a constraint fails. The evaluator holds the values
    /// at the centres.
    #[inline(always)]
    fn refuted<A: Arithmetic>(&self, gradients: &[Option<[Lanes; W]>], boxes: &[Lanes; W]) -> u8 {
        let (values, mut refuted) = (self.evaluator.values(), 0);
        for (Restriction { row, .. }, gradient) in self.restrictions.iter().zip(gradients) {
            let Some(gradient) = gradient else { continue };
            let mut range = Lanes::ZERO;
            for first in (0..LANES).step_by(A::WIDTH) {
                let mut total = A::load(&values[row.slot], first);
                for k in 0..self.domains.len() {
                    let step = A::load(&boxes[k], first) - A::load(&values[k], first);
                    total = total + A::load(&gradient[k], first) * step;
                }
                total.store(&mut range, first);
            }
            refuted |= misses(&range, row.allowed);
        }
        refuted
    }

    /// By the mean-value form, the Lagrangian is in `L(c) + G·(x − c)`. For any `s`, that is
    /// `s·x` plus `L(c) − s·c + (G − s)·(x − c)`. The evaluator holds the values at `c`.
    #[inline(always)]
    fn plane<A: Arithmetic>(
        &self,
        count: usize,
        seeds: &[(u32, Lanes)],
        gradient: &[Lanes; W],
        boxes: &[Lanes; W],
    ) -> Planes<W> {
        let (zero, values) = ([0.0; LANES], self.evaluator.values());
        let mut planes =
            Planes { level: zero, slope: [zero; W], error: [zero; W], noise: zero, finite: 0 };
        for first in (0..count).step_by(A::WIDTH) {
            let mut value = A::load(&values[self.objective], first);
            for (Restriction { row, .. }, (_, weight)) in self.restrictions.iter().zip(&seeds[1..])
            {
                let excess = A::load(&values[row.slot], first) - A::splat(row.allowed);
                value = value + A::load(weight, first) * excess;
            }
            let mut level = value.lo();
            for k in 0..self.domains.len() {
                let (slopes, centre) = (A::load(&gradient[k], first), A::load(&values[k], first));
                let slope = (slopes.lo() + slopes.hi()) * Pack::splat(0.5);
                let error =
                    ((slopes - A::point(slope)) * (A::load(&boxes[k], first) - centre)).lo();
                level = level.add_down(error).sub_down(slope.mul_up(centre.lo()));
                slope.store(&mut planes.slope[k], first);
                (-error).store(&mut planes.error[k], first);
            }
            level.store(&mut planes.level, first);
            (value.width() + value.mag() * Pack::splat(f64::EPSILON))
                .store(&mut planes.noise, first);
        }
        planes.finite = mask(|lane| planes.level[lane].abs() < LARGEST);
        for slope in &planes.slope {
            planes.finite &= mask(|lane| slope[lane].abs() < LARGEST);
        }
        planes
    }

    /// The values at the centres, with a penalty for violations.
    #[inline(always)]
    fn samples(&self, defined: u8) -> [f64; LANES] {
        let values = self.evaluator.values();
        let mut samples = values[self.objective].hi;
        for Restriction { row, .. } in self.restrictions {
            let (range, allowed): (_, Interval) = (&values[row.slot], row.allowed);
            for (lane, sample) in samples.iter_mut().enumerate() {
                let violation = (range.hi[lane] - allowed.hi()).max(allowed.lo() - range.lo[lane]);
                *sample += PENALTY * violation.max(0.0);
            }
        }
        from_fn(|lane| match defined >> lane & 1 == 1 && samples[lane] < UNDEFINED {
            true => samples[lane].max(-UNDEFINED),
            false => UNDEFINED,
        })
    }
}

/// The lanes in which `range` holds no allowed value.
#[inline(always)]
fn misses(range: &Lanes, allowed: Interval) -> u8 {
    mask(|lane| (range.lo[lane] > allowed.hi()) | (range.hi[lane] < allowed.lo()))
}

/// A plane in each lane.
struct Planes<const W: usize> {
    level: [f64; LANES],
    slope: [[f64; LANES]; W],
    /// What each variable took off the level.
    error: [[f64; LANES]; W],
    /// The uncertainty of the value at the centre.
    noise: [f64; LANES],
    /// The lanes whose numbers are small enough to use.
    finite: u8,
}
