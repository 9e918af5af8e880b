//! The progress callback.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, TryLockError};
use std::time::Duration;

use crate::Error;
use crate::float_mode::Monitor;

/// A call that is this late is made from inside a step, with the last bounds published: fresher
/// bounds against a steadier beat.
const OVERDUE: Duration = Duration::from_millis(40);

/// How far a running search has come. See [`Settings::progress`](crate::Settings::progress).
#[derive(Clone, Debug)]
pub struct Progress {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) point: Option<Vec<f64>>,
    pub(crate) boxes: u64,
    pub(crate) open_boxes: u64,
    pub(crate) seconds: f64,
    pub(crate) checkpoint_error: Option<Error>,
}

impl Progress {
    const NONE: Self = Self {
        lower: f64::NEG_INFINITY,
        upper: f64::INFINITY,
        point: None,
        boxes: 0,
        open_boxes: 1,
        seconds: 0.0,
        checkpoint_error: None,
    };

    /// A number proved to be at most the optimum.
    #[must_use]
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// A number proved to be at least the optimum.
    #[must_use]
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// The best point proved feasible so far, if there is one.
    #[must_use]
    pub fn point(&self) -> Option<&[f64]> {
        self.point.as_deref()
    }

    /// How many boxes have been bounded, those before a resumed checkpoint included.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.boxes
    }

    /// How many boxes wait to be split or dropped.
    #[must_use]
    pub fn open_boxes(&self) -> u64 {
        self.open_boxes
    }

    /// The time since this solve began.
    #[must_use]
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Why the latest checkpoint was not written. The search goes on, and tries again.
    #[must_use]
    pub fn checkpoint_error(&self) -> Option<&Error> {
        self.checkpoint_error.as_ref()
    }
}

type Callback = dyn FnMut(&Progress) -> ControlFlow<()> + Send;

/// A progress callback, and its state during one solve.
pub struct Watch {
    pub interval: Duration,
    callback: Arc<Mutex<Callback>>,
    latest: Mutex<Progress>,
    /// The solve's age at the last call, in microseconds.
    called: AtomicU64,
    stopped: AtomicBool,
    /// The callback is the only foreign code that runs on a solve's threads.
    pub modes: Monitor,
}

impl Watch {
    pub fn new(interval: Duration, callback: Arc<Mutex<Callback>>) -> Self {
        Self {
            interval,
            callback,
            latest: Mutex::new(Progress::NONE),
            called: 0.into(),
            stopped: false.into(),
            modes: Monitor::default(),
        }
    }

    /// The same callback, for a new solve.
    pub fn renewed(&self) -> Self {
        Self::new(self.interval, Arc::clone(&self.callback))
    }

    /// Takes new bounds, and makes the call if it is due.
    pub fn publish(&self, progress: Progress, elapsed: Duration) {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = progress;
        self.call_after(self.interval, elapsed);
    }

    /// Makes the call if it is overdue. Returns whether any call has asked for a stop.
    pub fn poll(&self, elapsed: Duration) -> bool {
        self.call_after(self.interval.saturating_add(OVERDUE), elapsed);
        self.stopped.load(Ordering::Relaxed)
    }

    fn call_after(&self, wait: Duration, elapsed: Duration) {
        let is_due = || {
            let called = Duration::from_micros(self.called.load(Ordering::Relaxed));
            elapsed >= called.saturating_add(wait) && !self.stopped.load(Ordering::Relaxed)
        };
        if !is_due() {
            return;
        }
        // Waiting for a call under way could deadlock: one that uses rayon may be running this step.
        let mut callback = match self.callback.try_lock() {
            Ok(callback) => callback,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return,
        };
        if is_due() {
            self.called.store(elapsed.as_micros() as u64, Ordering::Relaxed);
            let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let verdict = callback(&Progress { seconds: elapsed.as_secs_f64(), ..latest });
            let stops = !self.modes.admits_this_thread() || verdict.is_break();
            self.stopped.store(stops, Ordering::Relaxed);
        }
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").field("interval", &self.interval).finish_non_exhaustive()
    }
}
