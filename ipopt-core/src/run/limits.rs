//! When a search ends, and with which status.

use super::Tally;
use crate::{Settings, Status};

/// Once the gap cannot close, the search doubles its work, and adds this many boxes, to improve
/// the incumbent: a better point against a later answer.
const GRACE_BOXES: u64 = 4000;

/// Where no finite bound can be proved, an incumbent below this is taken as a sign that there is
/// none. Without a sign, the status blames the arithmetic.
const FALLEN: f64 = -1e6;

#[derive(Clone, Copy, Debug)]
pub enum End {
    /// More splitting would gain nothing.
    Exhausted,
    Limit(Status),
}

impl End {
    pub fn status(self, tally: &Tally, settings: &Settings) -> Status {
        let lower = tally.lower();
        let falls = tally.stuck == f64::NEG_INFINITY || tally.upper < FALLEN;
        match self {
            Self::Limit(status) => status,
            Self::Exhausted if settings.closes(lower, tally.upper) => Status::Optimal,
            Self::Exhausted if lower == f64::INFINITY => Status::Infeasible,
            Self::Exhausted if lower <= f64::MIN && falls => Status::Unbounded,
            Self::Exhausted => Status::PrecisionLimit,
        }
    }
}

/// The ends that follow from the tally alone, and so are the same in every process.
pub struct Limits<'s> {
    settings: &'s Settings,
    /// The count of boxes at which a stuck search ends.
    give_up: Option<u64>,
}

impl<'s> Limits<'s> {
    pub fn new(settings: &'s Settings) -> Self {
        Self { settings, give_up: None }
    }

    /// Judging one tally twice changes nothing.
    pub fn judge(&mut self, tally: &Tally) -> Option<End> {
        if tally.busy == 0 {
            return Some(End::Exhausted);
        }
        self.give_up = tally
            .is_stuck(self.settings)
            .then(|| self.give_up.unwrap_or(2 * tally.boxes + GRACE_BOXES));
        if self.give_up.is_some_and(|limit| tally.boxes >= limit) {
            return Some(End::Exhausted);
        }
        self.settings
            .box_limit
            .is_some_and(|limit| tally.boxes >= limit)
            .then_some(End::Limit(Status::BoxLimit))
    }

    /// How many more boxes may be bounded before the next judgement.
    pub fn quota(&self, tally: &Tally) -> u64 {
        let limit = self.settings.box_limit.into_iter().chain(self.give_up).min();
        limit.unwrap_or(u64::MAX).saturating_sub(tally.boxes)
    }
}
