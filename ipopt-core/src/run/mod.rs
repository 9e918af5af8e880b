//! Drives searches until the proof ends or a limit is reached.
//!
//! A solve starts as one [`Share`] on the calling thread, and most end that way within
//! microseconds. One that lasts goes on in [`rounds`]: a [`team`] of threads, in each process of a
//! [`cluster`], works for a slice of time and then stands still. Everything that needs the whole
//! state happens in those pauses, so no box is ever in flight: sharing the incumbent, balancing,
//! reporting progress, writing a [`checkpoint`], and deciding from the [`Tally`] whether to go on.

mod balance;
mod beat;
mod checkpoint;
mod cluster;
mod coarse;
mod limits;
mod memory;
mod record;
mod rounds;
mod share;
mod tally;
mod team;

use std::time::Duration;

use ipopt_interval::Interval;

use crate::instance::Instance;
use crate::search::Outcome;
use crate::{Error, Problem, Progress, Status};
pub use cluster::Link;
use limits::{End, Limits};
use rounds::Rounds;
use share::Share;
use tally::Tally;

/// A solve this short starts no thread: their cost against their gain.
const SHORT: Duration = Duration::from_millis(4);

/// Sees the progress and this process's open boxes after every round.
pub trait Observer {
    fn observe(&mut self, now: &Progress, open: &mut dyn Iterator<Item = &[Interval]>);
}

/// What the command line adds to a solve.
#[derive(Default)]
pub struct Host<'h> {
    /// The other processes that work on the problem.
    pub link: Option<&'h dyn Link>,
    pub observer: Option<&'h mut dyn Observer>,
}

/// Minimizes over the whole domain.
pub fn run(problem: &Problem, instance: &Instance, host: Host) -> Result<Outcome, Error> {
    let settings = instance.settings;
    let (mut share, mut limits) = (Share::new(instance), Limits::new(settings));
    if settings.checkpoint.is_some()
        || settings.resume.is_some()
        || host.link.is_some()
        || host.observer.is_some()
    {
        let mut rounds = Rounds::new(problem, share, limits, host);
        rounds.begin()?;
        return Ok(rounds.run());
    }
    share.begin(problem.start.as_deref());
    let short = settings.watch.as_ref().map_or(SHORT, |watch| SHORT.min(watch.interval));
    Ok(match alone(&mut share, &mut limits, short) {
        Some(end) => conclude(share, end),
        None => Rounds::new(problem, share, limits, host).run(),
    })
}

/// Minimizes a part of another solve, on this thread alone and without checkpoints. With a clone
/// of that solve's settings and its starting time, it stops when that solve must.
fn nested(instance: &Instance, start: Option<&[f64]>) -> Outcome {
    let mut share = Share::new(instance);
    share.begin(start);
    let end = alone(&mut share, &mut Limits::new(instance.settings), Duration::MAX);
    conclude(share, end.unwrap_or(End::Limit(Status::TimeLimit)))
}

/// Steps the only share until the search ends, or else until the solve is `until` old. The clock
/// decides only when it pauses, so the same steps are taken on every run.
fn alone(share: &mut Share, limits: &mut Limits, until: Duration) -> Option<End> {
    let instance = share.search.instance;
    let mut paused = false;
    loop {
        let tally = share.tally();
        if let Some(end) = limits.judge(&tally) {
            return Some(end);
        }
        let elapsed = instance.started.elapsed();
        if let Some(status) = instance.settings.stop(elapsed) {
            return Some(End::Limit(status));
        } else if share.is_full() {
            return Some(End::Limit(Status::MemoryLimit));
        } else if paused {
            return None;
        }
        paused = elapsed >= until;
        share.step();
    }
}

fn conclude(mut share: Share, end: End) -> Outcome {
    let (tally, settings) = (share.tally(), share.search.instance.settings);
    let candidates = share.take_candidates();
    tally.outcome(
        end.status(&tally, settings),
        std::mem::take(&mut share.search.incumbent.point),
        candidates,
        share.search.counts(),
    )
}
