//! Shaving by constructive disjunction (Trombettoni and Chabert 2007): cut one variable into eight
//! slices, propagate on each, and keep the hull of what is left.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES, Lanes};

use crate::batch::{Batch, lanes};
use crate::instance::Instance;
use crate::pace::{Pace, shrinkage};
use crate::propagate::{self, Agenda};
use crate::split;

/// Rounds of propagation on the slices, while they shrink.
const ROUNDS: usize = 2;

/// Shaving a variable pays if the shares that all sides lose add up to this.
const PAYING: f64 = 0.2;

/// The most boxes for which a variable is passed over while it does not pay.
const LONGEST_PAUSE: f32 = 12.0;

pub struct Shaving {
    /// Between two variables, every lane holds the box.
    slices: Batch,
    agenda: Option<Agenda>,
    /// The box that is being shaved.
    bounds: Vec<Interval>,
    /// One for each variable.
    paces: Vec<Pace>,
}

impl Shaving {
    pub fn new(instance: &Instance) -> Self {
        let n = instance.dimension();
        Self {
            slices: Batch::new(n),
            agenda: Agenda::new(instance),
            bounds: Vec::new(),
            paces: vec![Pace::default(); n],
        }
    }

    /// Shaves the box in one lane, in each variable that is `worth` it and has lately paid. Returns the share of
    /// their widths that the sides lost on average.
    pub fn shave(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        batch: &mut Batch,
        lane: usize,
        worth: impl Fn(usize) -> bool,
        cutoff: f64,
    ) -> f64 {
        self.bounds.clear();
        self.bounds.extend(batch.lane(lane));
        self.slices
            .bounds
            .iter_mut()
            .zip(&self.bounds)
            .for_each(|(lanes, &x)| *lanes = Lanes::splat(x));
        for (i, domain) in instance.domains.iter().enumerate() {
            let wanted = worth(i) && split::can_cut(domain, self.bounds[i]);
            if !wanted || !self.paces[i].is_due() || instance.out_of_time() {
                continue;
            }
            let (lower, gain) = self.slice(instance, evaluator, i, cutoff);
            batch.raise(1 << lane, &[lower; LANES], cutoff);
            self.paces[i].note(gain > PAYING, LONGEST_PAUSE);
            if lower > cutoff || lower == f64::INFINITY {
                batch.discard(lane);
                return 1.0;
            }
        }
        let lost: f64 =
            batch.lane(lane).zip(&self.bounds).map(|(old, &new)| shrinkage(old, new)).sum();
        batch.write(lane, &self.bounds);
        lost / self.bounds.len() as f64
    }

    /// Shaves one variable. Returns a lower bound on the objective over the points that matter, +∞
    /// if there are none, and the sum of the shares of their widths that the sides lost.
    fn slice(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        variable: usize,
        cutoff: f64,
    ) -> (f64, f64) {
        let Self { slices, bounds, agenda, .. } = self;
        slices.clear();
        slices.push(&[], f64::NEG_INFINITY, 0);
        let pieces = &mut slices.bounds[variable];
        let mut count = 1;
        for _ in 0..LANES.ilog2() {
            let made = count;
            for lane in 0..made {
                if let Some([low, high]) =
                    split::halves(&instance.domains[variable], pieces.get(lane), f64::NAN)
                {
                    pieces.set(lane, low);
                    pieces.set(count, high);
                    count += 1;
                }
            }
        }
        while slices.count < count {
            slices.push(&[], f64::NEG_INFINITY, 0);
        }
        match agenda {
            Some(agenda) => agenda.run(instance, evaluator, slices, variable, cutoff, ROUNDS),
            None => _ = propagate::settle(instance, evaluator, slices, cutoff, ROUNDS),
        }
        let join = |i: usize| {
            let (old, pieces) = (bounds[i], &mut slices.bounds[i]);
            bounds[i] =
                lanes(slices.alive).fold(Interval::EMPTY, |hull, lane| hull.hull(pieces.get(lane)));
            *pieces = Lanes::splat(bounds[i]);
            if bounds[i].is_empty() { 1.0 } else { shrinkage(old, bounds[i]) }
        };
        let gain = match agenda {
            Some(agenda) => agenda.touched.iter().copied().map(join).sum(),
            None => (0..instance.dimension()).map(join).sum(),
        };
        (lanes(slices.alive).map(|lane| slices.value.lo[lane]).fold(f64::INFINITY, f64::min), gain)
    }
}
