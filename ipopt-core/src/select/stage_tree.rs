//! The adaptive stage-wise tree (Pedamallu, Özdamar, Csendes and Vinkó 2008, Algorithm 2).
//!
//! Children join their parent's stage, so that a subtree can grow, until splitting stalls. From
//! then on they wait for the next stage.

use crate::batch::Batch;
use crate::instance::Instance;

/// More fruitless splits than this in a row are a stall, as in the paper.
const PATIENCE: u32 = 2;

/// A split is fruitless unless it adds this share to the deleted volume. The paper gives no value.
/// With 0, a dive that deletes ever tinier boxes would never start a local search.
const LEAST_GAIN: f64 = 1e-3;

#[derive(Debug)]
pub struct Stages {
    /// The paper's s.
    pub current: u32,
    /// The stage that children join: the paper's r.
    pub future: u32,
    /// The paper's nc.
    fruitless: u32,
    /// The total area deleted: the paper's TAD.
    deleted: f64,
    /// The area that the split under way has deleted.
    pending: f64,
    /// Whether the batch holds that split's last children.
    pub split_ends: bool,
}

impl Stages {
    pub const FIRST: Self =
        Self { current: 1, future: 1, fruitless: 0, deleted: 0.0, pending: 0.0, split_ends: false };

    /// Notes the stage of the selected box.
    pub fn enter(&mut self, stage: u32) {
        if stage > self.current {
            (self.current, self.future) = (stage, stage);
        }
    }

    /// Notes the share of the domain that was dropped from a batch. Returns whether the search has
    /// stalled.
    pub fn judge(&mut self, instance: &Instance, batch: &Batch) -> bool {
        for lane in (0..batch.count).filter(|lane| batch.alive >> lane & 1 == 0) {
            let sides =
                instance.domains.iter().zip(batch.lane(lane)).filter(|(_, x)| x.lo() < x.hi());
            self.pending += sides.map(|(domain, x)| domain.relative_width(x)).product::<f64>();
        }
        std::mem::take(&mut self.split_ends) && {
            let volume = std::mem::take(&mut self.pending);
            self.record(volume)
        }
    }

    fn record(&mut self, volume: f64) -> bool {
        self.deleted += volume;
        self.fruitless = if volume > LEAST_GAIN * self.deleted { 0 } else { self.fruitless + 1 };
        let stalled = self.fruitless > PATIENCE;
        if stalled {
            (self.fruitless, self.future) = (0, self.current.saturating_add(1));
        }
        stalled
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_fruitless_splits_defer_children_to_the_next_stage() {
        let mut stages = Stages::FIRST;
        let stalls = [0.0, 0.0, 0.5, 0.0, 1e-9, 0.0].map(|d| stages.record(d));
        assert_eq!(stalls, [false, false, false, false, false, true]);
        stages.enter(1);
        assert_eq!((stages.current, stages.future), (1, 2));
        stages.enter(2);
        assert_eq!((stages.current, stages.future), (2, 2));
    }
}
