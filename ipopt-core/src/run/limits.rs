//! When a search ends, and with which status.

use super::Tally;
use crate::instance::Instance;
use crate::settings::Question;
use crate::{Settings, Status};

/// Once the gap cannot close, the search doubles its work, and adds this many boxes, to improve
/// the incumbent before it answers.
const GRACE_BOXES: u64 = 4000;

/// Where no finite bound can be proved, an incumbent below this is taken as a sign that there is
/// none. Without a sign, the status blames the arithmetic.
const FALLEN: f64 = -1e6;

/// A region of solutions is paved with about this many boxes, unless their width is given: a thin
/// boundary against the size of the answer.
const PAVING_BOXES: u64 = 20_000;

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
        match (self, settings.question) {
            (_, Question::Claim(claim)) if tally.upper < claim.refuted_below => Status::Refuted,
            (_, Question::Claim(claim)) if lower >= claim.proved_at => Status::Proved,
            (Self::Limit(status), _) => status,
            (_, Question::Claim(_)) => Status::PrecisionLimit,
            (_, Question::Solutions) => Status::Complete,
            _ if settings.closes(lower, tally.upper) => Status::Optimal,
            _ if lower == f64::INFINITY => Status::Infeasible,
            _ if lower <= f64::MIN && falls => Status::Unbounded,
            _ => Status::PrecisionLimit,
        }
    }
}

/// The ends that follow from the tally alone, and so are the same in every process.
pub struct Limits<'s> {
    settings: &'s Settings,
    /// The count of boxes at which a stuck search ends.
    give_up: Option<u64>,
    /// How many boxes may be kept before the search has all that was asked.
    enough: u64,
}

impl<'s> Limits<'s> {
    pub fn new(instance: &Instance<'s>) -> Self {
        let settings = instance.settings;
        let paves = settings.question == Question::Solutions
            && settings.methods.box_width.is_none()
            && !instance.is_square();
        Self { settings, give_up: None, enough: if paves { PAVING_BOXES } else { u64::MAX } }
    }

    /// Judging one tally twice changes nothing.
    pub fn judge(&mut self, tally: &Tally) -> Option<End> {
        if tally.busy == 0 || tally.open + tally.finished >= self.enough {
            return Some(End::Exhausted);
        }
        let give_up = self.give_up.unwrap_or(2 * tally.boxes + GRACE_BOXES);
        self.give_up = tally.is_stuck(self.settings).then_some(give_up);
        if self.give_up.is_some_and(|limit| tally.boxes >= limit) {
            return Some(End::Exhausted);
        }
        (tally.boxes >= self.settings.box_limit?).then_some(End::Limit(Status::BoxLimit))
    }

    /// How many more boxes may be bounded before the next judgement.
    pub fn quota(&self, tally: &Tally) -> u64 {
        let limit = self.settings.box_limit.into_iter().chain(self.give_up).min();
        limit.unwrap_or(u64::MAX).saturating_sub(tally.boxes).min(self.enough)
    }
}
