//! The state of a proof in a few numbers, which add up over threads and processes.

use crate::improve::Incumbent;
use crate::method::Counts;
use crate::search::{Finished, Outcome};
use crate::settings::Question;
use crate::{Settings, Status};

/// With an incumbent below this, a lower bound that is still infinite is taken to stay so. That gives
/// up on bounded problems of this scale, and lets unbounded ones end.
const NEAR_OVERFLOW: f64 = -1e300;

/// The fields that a [`Search`](crate::search::Search) has too mean the same here.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    pub floor: f64,
    pub proved: f64,
    pub stuck: f64,
    /// The least lower bound of an open box.
    pub open_lower: f64,
    /// The incumbent's value.
    pub upper: f64,
    pub unproved: f64,
    pub boxes: u64,
    /// How many boxes are open.
    pub open: u64,
    /// How many boxes are finished and kept.
    pub finished: u64,
    /// How many workers have a box that still matters.
    pub busy: u64,
}

impl Tally {
    /// The length of [`words`](Self::words).
    pub const WORDS: usize = 10;

    /// The tally of two parts of one search.
    pub fn merge(self, other: Self) -> Self {
        Self {
            floor: self.floor.min(other.floor),
            proved: self.proved.max(other.proved),
            stuck: self.stuck.min(other.stuck),
            open_lower: self.open_lower.min(other.open_lower),
            upper: self.upper.min(other.upper),
            unproved: self.unproved.min(other.unproved),
            boxes: self.boxes + other.boxes,
            open: self.open + other.open,
            finished: self.finished + other.finished,
            busy: self.busy + other.busy,
        }
    }

    /// A lower bound on the optimum, once every part is counted.
    pub fn lower(&self) -> f64 {
        self.plain_lower().max(self.proved).min(self.upper)
    }

    /// The lower bound that the boxes alone give.
    pub fn plain_lower(&self) -> f64 {
        self.floor.min(self.open_lower)
    }

    /// Whether more splitting cannot close the gap: a box with too low a bound was given up, the
    /// bound has reached a point whose feasibility cannot be proved, or the values overflow.
    pub fn is_stuck(&self, settings: &Settings) -> bool {
        let lower = self.plain_lower();
        let given_up = self.stuck < self.upper
            && match settings.question {
                Question::Optimum => !settings.closes(self.stuck, self.upper),
                Question::Claim(_) => true,
                Question::Solutions => false,
            };
        let unprovable =
            self.unproved.is_finite() && (lower - self.unproved).abs() <= settings.tolerance(lower);
        let overflows = self.lower() == f64::NEG_INFINITY && self.upper < NEAR_OVERFLOW;
        let cutoff = || Incumbent { value: self.upper, ..Default::default() }.cutoff(settings);
        given_up || overflows || unprovable && lower.is_finite() && lower < cutoff()
    }

    /// The result of a search that ends with this tally. `point` is its incumbent's.
    pub fn outcome(
        &self,
        status: Status,
        point: Vec<f64>,
        candidates: Vec<Finished>,
        counts: Counts,
    ) -> Outcome {
        Outcome {
            status,
            lower: self.lower(),
            upper: self.upper,
            point: self.upper.is_finite().then_some(point),
            boxes: self.boxes,
            counts,
            candidates,
            checkpoint_error: None,
        }
    }

    pub fn words(&self) -> [u64; Self::WORDS] {
        let [a, b, c, d, e, f] =
            [self.floor, self.proved, self.stuck, self.open_lower, self.upper, self.unproved]
                .map(f64::to_bits);
        [a, b, c, d, e, f, self.boxes, self.open, self.finished, self.busy]
    }

    pub fn from_words(words: &[u64]) -> Self {
        let [floor, proved, stuck, open_lower, upper, unproved] =
            std::array::from_fn(|k| f64::from_bits(words[k]));
        let [boxes, open, finished, busy] = std::array::from_fn(|k| words[6 + k]);
        Self { floor, proved, stuck, open_lower, upper, unproved, boxes, open, finished, busy }
    }
}
