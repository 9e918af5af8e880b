//! All that a checkpoint holds besides its boxes.

use super::Fingerprint;
use crate::Settings;
use crate::improve::Incumbent;
use crate::instance::{Domain, Instance};
use crate::run::{Tally, encoding};

/// The words that come before the incumbent.
const FIXED: usize = Fingerprint::WORDS + 7;

/// A larger count of boxes could overflow, and then no box limit would hold.
const MOST_BOXES: u64 = u64::MAX / 4;

/// Stored in the order of its fields.
pub struct Summary {
    pub fingerprint: Fingerprint,
    /// The tolerances with which boxes were dropped.
    pub abs_tol: f64,
    pub rel_tol: f64,
    /// A lower bound on all that is not in a stored open box.
    pub floor: f64,
    pub stuck: f64,
    /// A lower bound on the optimum.
    pub lower: f64,
    pub boxes: u64,
    /// About how many of the stored boxes are finished ones.
    pub finished: u64,
    /// As [`encoding::write_incumbent`] gives it.
    pub incumbent: Vec<u64>,
}

impl Summary {
    /// For a checkpoint that leaves out the boxes above the incumbent's cutoff.
    pub fn new(
        fingerprint: Fingerprint,
        tally: &Tally,
        incumbent: &Incumbent,
        instance: &Instance,
    ) -> Self {
        let settings = instance.settings;
        let mut words = Vec::new();
        encoding::write_incumbent(&mut words, incumbent, instance.dimension());
        Self {
            fingerprint,
            abs_tol: settings.abs_tol,
            rel_tol: settings.rel_tol,
            floor: tally.floor.min(incumbent.cutoff(settings)),
            stuck: tally.stuck,
            lower: tally.lower(),
            boxes: tally.boxes,
            finished: tally.finished,
            incumbent: words,
        }
    }

    pub fn words(&self) -> Vec<u64> {
        let numbers =
            [self.abs_tol, self.rel_tol, self.floor, self.stuck, self.lower].map(f64::to_bits);
        [&self.fingerprint.0[..], &numbers, &[self.boxes, self.finished], &self.incumbent].concat()
    }

    /// Gives nothing if there are too few words.
    pub fn from_words(words: &[u64]) -> Option<Self> {
        let (fixed, incumbent) = words.split_at_checked(FIXED)?;
        let (fingerprint, fixed) = fixed.split_first_chunk()?;
        let [abs_tol, rel_tol, floor, stuck, lower] =
            std::array::from_fn(|k| f64::from_bits(fixed[k]));
        let (fingerprint, incumbent) = (Fingerprint(*fingerprint), incumbent.to_vec());
        let (boxes, finished) = (fixed[5], fixed[6]);
        Some(Self {
            fingerprint,
            abs_tol,
            rel_tol,
            floor,
            stuck,
            lower,
            boxes,
            finished,
            incumbent,
        })
    }

    /// Whether its bounds prove optimality, by its own tolerances.
    pub fn is_closed(&self) -> bool {
        let goal = Settings::default().abs_tol(self.abs_tol).rel_tol(self.rel_tol);
        self.incumbent.first().is_some_and(|&upper| goal.closes(self.lower, f64::from_bits(upper)))
    }

    /// What in it no search of this domain writes, if anything.
    pub fn fault(&self, domains: &[Domain]) -> Option<String> {
        if ![self.abs_tol, self.rel_tol].iter().all(|x| (0.0..f64::INFINITY).contains(x)) {
            Some("a tolerance is negative or not finite".into())
        } else if [self.floor, self.stuck, self.lower].iter().any(|x| x.is_nan()) {
            Some("a lower bound is NaN".into())
        } else if self.boxes > MOST_BOXES {
            Some("its count of boxes is more than a search can reach".into())
        } else {
            encoding::incumbent_fault(&self.incumbent, domains)
                .map(|fault| format!("the best point {fault}"))
        }
    }
}
