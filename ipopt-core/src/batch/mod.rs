//! The boxes that are bounded together, one in each lane.

mod notes;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Findings, LANES, Lanes};

pub use notes::{Kind, Notes};

/// The lanes whose bits are set.
#[inline(always)]
pub fn lanes(mut mask: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = mask.trailing_zeros() as usize;
        mask &= mask.wrapping_sub(1);
        (lane < LANES).then_some(lane)
    })
}

/// The lanes in which `test` holds.
#[inline(always)]
pub fn mask(test: impl Fn(usize) -> bool) -> u8 {
    (0..LANES).fold(0, |mask, lane| mask | u8::from(test(lane)) << lane)
}

/// Up to [`LANES`] boxes, and what the steps have learned about them.
#[derive(Debug)]
pub struct Batch {
    /// How many lanes are in use.
    pub count: usize,
    /// The lanes whose box may still hold a point that matters.
    pub alive: u8,
    /// The lanes whose bound is as good as rounding and uncertain data allow.
    pub resolved: u8,
    /// The lanes in which a step has taken much of a side away.
    pub shrunk: u8,
    /// The lanes that have their merits already.
    pub rated: u8,
    /// The boxes, by variable.
    pub bounds: Vec<Lanes>,
    /// Bounds on the objective over the feasible points of each box.
    pub value: Lanes,
    /// The variable whose cut made each box, if one did, and the bound that the box inherited.
    pub origin: [(u32, f64); LANES],
    /// How many splits led to each box.
    pub depth: [u32; LANES],
    /// What splitting each variable promises.
    pub merit: Vec<[f64; LANES]>,
    /// Where to cut each variable; NaN leaves it to the splitter.
    pub cut_at: Vec<[f64; LANES]>,
    /// What the published methods remember about each box.
    pub notes: [Notes; LANES],
}

impl Batch {
    pub fn new(dimension: usize) -> Self {
        Self {
            count: 0,
            alive: 0,
            resolved: 0,
            shrunk: 0,
            rated: 0,
            bounds: vec![Lanes::ZERO; dimension],
            value: Lanes::ZERO,
            depth: [0; LANES],
            origin: [(u32::MAX, 0.0); LANES],
            merit: vec![[0.0; LANES]; dimension],
            cut_at: vec![[f64::NAN; LANES]; dimension],
            notes: [Notes::NONE; LANES],
        }
    }

    pub fn clear(&mut self) {
        (self.count, self.alive, self.resolved, self.shrunk, self.rated) = (0, 0, 0, 0, 0);
    }

    /// Adds a box, and returns its lane.
    #[inline]
    pub fn push(&mut self, bounds: &[Interval], lower: f64, depth: u32) -> usize {
        let lane = self.count;
        self.write(lane, bounds);
        (self.value.lo[lane], self.value.hi[lane], self.depth[lane]) =
            (lower, f64::INFINITY, depth);
        self.origin[lane] = (u32::MAX, lower);
        self.count += 1;
        self.alive |= 1 << lane;
        lane
    }

    /// Adds a copy of the box in `lane`, and returns the copy's lane.
    #[inline]
    pub fn duplicate(&mut self, lane: usize) -> usize {
        let twin = self.push(&[], self.value.lo[lane], self.depth[lane]);
        for bounds in &mut self.bounds {
            (bounds.lo[twin], bounds.hi[twin]) = (bounds.lo[lane], bounds.hi[lane]);
        }
        twin
    }

    /// How much of their gaps below the cutoff the boxes in `among` have closed on average, since their lower
    /// bounds were `before`.
    pub fn share_closed(&self, among: u8, before: &[f64; LANES], cutoff: f64) -> f64 {
        let closed = |lane: usize| match self.alive >> lane & 1 {
            0 => 1.0,
            _ => ((self.value.lo[lane] - before[lane]) / (cutoff - before[lane])).max(0.0),
        };
        lanes(among).map(closed).sum::<f64>() / f64::from(among.count_ones())
    }

    /// Drops the box in one lane.
    #[inline]
    pub fn discard(&mut self, lane: usize) {
        self.alive &= !(1 << lane);
    }

    /// The box in one lane.
    #[inline]
    pub fn lane(&self, lane: usize) -> impl Iterator<Item = Interval> {
        self.bounds.iter().map(move |bounds| bounds.get(lane))
    }

    /// Replaces the box in one lane.
    #[inline]
    pub fn write(&mut self, lane: usize, bounds: &[Interval]) {
        self.bounds.iter_mut().zip(bounds).for_each(|(lanes, &x)| lanes.set(lane, x));
    }

    /// The natural interval extension: encloses every node on the boxes, bounds the objective, and
    /// drops the boxes on which the problem is nowhere defined or above `cutoff`.
    pub fn enclose(&mut self, evaluator: &mut Evaluator, cutoff: f64) -> Findings {
        evaluator.set_count(self.count);
        evaluator.values_mut()[..self.bounds.len()].copy_from_slice(&self.bounds);
        let status = evaluator.forward();
        let range = &evaluator.values()[evaluator.tape().objective()];
        self.alive &= !status.empty;
        self.raise(self.alive, &range.lo, cutoff);
        self.cap(self.alive, &range.hi);
        status
    }

    /// Lowers the upper bounds in `valid` to `upper`.
    #[inline(always)]
    pub fn cap(&mut self, valid: u8, upper: &[f64; LANES]) {
        for (lane, (old, &new)) in self.value.hi.iter_mut().zip(upper).enumerate() {
            *old = if valid >> lane & 1 == 1 && new < *old { new } else { *old };
        }
    }

    /// Raises the lower bounds in `valid` to `lower`, and drops the boxes that exceed `cutoff`.
    #[inline(always)]
    pub fn raise(&mut self, valid: u8, lower: &[f64; LANES], cutoff: f64) {
        for (lane, (old, &new)) in self.value.lo.iter_mut().zip(lower).enumerate() {
            *old = if valid >> lane & 1 == 1 && new > *old { new } else { *old };
        }
        self.cut_off(cutoff);
    }

    /// Drops the boxes whose bound exceeds `cutoff`, and returns the lanes left.
    #[inline(always)]
    pub fn cut_off(&mut self, cutoff: f64) -> u8 {
        self.alive &= !mask(|lane| self.value.lo[lane] > cutoff);
        self.alive
    }
}
