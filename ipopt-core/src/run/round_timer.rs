//! How long a round lasts.

use std::time::Duration;

use crate::Settings;

/// The usual length. Longer rounds pause less, but threads wait longer for incumbents and boxes.
const USUAL: Duration = Duration::from_millis(20);

/// Where steps or pauses are slow, a round lasts this many times the wait at its end.
const ROUNDS_PER_WAIT: u32 = 40;

/// No round lasts longer than this, so that ranks still hear of each other.
const LONGEST: Duration = Duration::from_secs(1);

/// No round lasts longer than the solve's age over this, because the incumbent changes fast at first.
const ROUNDS_PER_AGE: u32 = 16;

/// The wait is averaged over about this many rounds.
const MEMORY: u32 = 8;

#[derive(Default)]
pub struct RoundTimer {
    /// How long after its planned end a round is over for everyone, on average.
    wait: Duration,
}

impl RoundTimer {
    pub fn note_wait(&mut self, wait: Duration) {
        self.wait = (self.wait * (MEMORY - 1) + wait) / MEMORY;
    }

    /// The length of the next round, for a solve of this age.
    pub fn length(&self, settings: &Settings, elapsed: Duration) -> Duration {
        let fresh_for_callback = settings.watch.as_ref().map_or(LONGEST, |watch| watch.interval);
        (self.wait * ROUNDS_PER_WAIT)
            .clamp(USUAL, LONGEST)
            .min(fresh_for_callback)
            .min(elapsed / ROUNDS_PER_AGE)
    }
}
