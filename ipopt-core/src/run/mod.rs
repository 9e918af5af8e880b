//! Drives searches until the proof ends or a limit is reached.
//!
//! A solve starts as one [`Worker`] on the calling thread, and most end that way within
//! microseconds. One that lasts goes on in [`rounds`]: a [`team`] of threads, in each process of a
//! [`cluster`], works for a slice of time and then stands still. Everything that needs the whole
//! state happens in those pauses, so no box is ever in flight: sharing the incumbent, balancing,
//! reporting progress, writing a [`checkpoint`], and deciding from the [`Tally`] whether to go on.

mod balance;
mod checkpoint;
mod cluster;
mod coarse;
mod encoding;
mod limits;
mod memory;
mod round_timer;
mod rounds;
mod tally;
mod team;
mod worker;

use std::time::Duration;

use ipopt_interval::Interval;

use crate::instance::Instance;
use crate::search::Outcome;
use crate::{Error, Problem, Progress, Status, float_mode};
pub use cluster::Link;
use limits::{End, Limits};
use tally::Tally;
use worker::Worker;

/// A solve this short starts no thread, because they would cost more than they gain.
const SHORT: Duration = Duration::from_millis(4);

/// Sees the progress and this process's open boxes after every round.
pub trait Observer {
    fn observe(&mut self, now: &Progress, open: &mut dyn Iterator<Item = &[Interval]>);
}

/// What its caller adds to a search.
#[derive(Default)]
pub struct Host<'h> {
    /// The other processes that work on the problem.
    pub link: Option<&'h dyn Link>,
    pub observer: Option<&'h mut dyn Observer>,
    pub tell: Option<Tell<'h>>,
    /// Turns a point of the instance into one of the problem, if they differ.
    pub restore: Option<Restore<'h>>,
    /// A lower bound from an earlier search, and the point to start from. Not with a checkpoint, a link or an
    /// observer.
    pub known: Option<(f64, &'h [f64])>,
}

pub type Restore<'h> = &'h dyn Fn(&[f64]) -> Option<Vec<f64>>;

/// Shows the user a sentence about a file.
pub type Tell<'h> = &'h dyn Fn(&str);

/// Fails on every rank if the floating-point mode was found wrong on any.
pub fn agree_on_mode(own: Result<(), Error>, link: Option<&dyn Link>) -> Result<(), Error> {
    let anywhere = link.is_some_and(|link| link.all_gather(&[own.is_err().into()]).contains(&1));
    own.and(if anywhere { Err(float_mode::refusal("changed on another rank")) } else { Ok(()) })
}

/// Minimizes over the whole domain.
pub fn run(problem: &Problem, instance: &Instance, host: Host) -> Result<Outcome, Error> {
    let settings = instance.settings;
    let (mut worker, mut limits) = (Worker::new(instance), Limits::new(instance));
    let has_files = settings.checkpoint.is_some() || settings.resume.is_some();
    if has_files || host.link.is_some() || host.observer.is_some() {
        return rounds::run(problem, worker, limits, host, false);
    }
    worker.begin(host.known.map(|known| known.1).or(problem.start.as_deref()));
    if let Some((lower, _)) = host.known {
        worker.search.proved = worker.search.proved.max(lower);
    }
    let short = settings.watch.as_ref().map_or(SHORT, |watch| SHORT.min(watch.interval));
    match alone(&mut worker, &mut limits, short) {
        Some(end) => Ok(conclude(&mut worker, end)),
        None => rounds::run(problem, worker, limits, host, true),
    }
}

/// Minimizes a part of another solve, on this thread alone and without checkpoints. With a clone
/// of that solve's settings and its starting time, it stops when that solve must.
fn nested(instance: &Instance, start: Option<&[f64]>) -> Outcome {
    let mut worker = Worker::new(instance);
    worker.begin(start);
    let end = alone(&mut worker, &mut Limits::new(instance), Duration::MAX);
    conclude(&mut worker, end.unwrap_or(End::Limit(Status::TimeLimit)))
}

/// Steps the only worker until the search ends, or else until the solve is `until` old. The clock
/// decides only when it pauses, so the same steps are taken on every run.
fn alone(worker: &mut Worker, limits: &mut Limits, until: Duration) -> Option<End> {
    let instance = worker.search.instance;
    let mut paused = false;
    loop {
        let tally = worker.tally();
        if let Some(end) = limits.judge(&tally) {
            return Some(end);
        }
        let elapsed = instance.started.elapsed();
        if let Some(status) = instance.settings.stop(elapsed) {
            return Some(End::Limit(status));
        } else if worker.is_full() {
            return Some(End::Limit(Status::MemoryLimit));
        } else if paused {
            return None;
        }
        paused = elapsed >= until;
        worker.step();
    }
}

fn conclude(worker: &mut Worker, end: End) -> Outcome {
    let (tally, settings) = (worker.tally(), worker.search.instance.settings);
    let (candidates, counts) = (worker.take_candidates(), worker.search.counts());
    let point = std::mem::take(&mut worker.search.incumbent.point);
    tally.outcome(end.status(&tally, settings), point, candidates, counts)
}
