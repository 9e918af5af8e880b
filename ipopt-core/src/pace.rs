//! Runs a costly contractor only while it pays.

use ipopt_interval::Interval;

/// Skips a contractor for longer after each failure, and not at all after a success.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    /// Chances to pass over after the next failure.
    pause: f32,
    /// Chances left to pass over.
    wait: f32,
}

/// How fast pauses grow and shrink.
const GROWTH: f32 = 1.5;

/// What a failure adds to the pause beyond that, and what a success takes off: fewer wasted runs
/// against fewer missed ones.
const PENALTY: f32 = 0.3;
const REWARD: f32 = 0.5;

impl Pace {
    /// Starts with `wait` chances to pass over.
    pub fn after(wait: f32) -> Self {
        Self { pause: 0.0, wait }
    }

    /// Counts one chance, and says whether to take it.
    pub fn is_due(&mut self) -> bool {
        self.wait = (self.wait - 1.0).max(-1.0);
        self.wait < 0.0
    }

    /// Notes how a run went. `longest` bounds the pauses, and so the share of time that is wasted.
    pub fn note(&mut self, paid: bool, longest: f32) {
        self.pause = if paid {
            self.pause / (GROWTH * GROWTH) - REWARD
        } else {
            self.pause * GROWTH + PENALTY
        }
        .clamp(0.0, longest);
        self.wait = if paid { 0.0 } else { self.pause.floor() };
    }
}

/// The share of its width that an interval lost.
pub fn shrinkage(old: Interval, new: Interval) -> f64 {
    let kept = (new.hi() - new.lo()) / (old.hi() - old.lo());
    if kept < 1.0 { 1.0 - kept } else { 0.0 }
}
