//! A search that lasts: rounds of work, with pauses in which the whole state stands still.

use std::time::Duration;

use super::checkpoint::{self, Fingerprint, Saver, Version};
use super::cluster::{Agreement, Cluster, Request};
use super::limits::{End, Limits};
use super::round_timer::RoundTimer;
use super::team::{SHORTEST_ROUND, Team};
use super::{
    Host, Observer, Restore, SHORT, Tally, Tell, Worker, agree_on_mode, alone, coarse, encoding,
};
use crate::instance::Instance;
use crate::problem::as_asked;
use crate::search::Outcome;
use crate::{Error, Problem, Progress, Status};

/// Threads start once this many boxes are open. With fewer, they would only wait.
const BOXES_FOR_THREADS: u64 = 16;

struct Rounds<'i, 'h> {
    problem: &'i Problem,
    instance: &'i Instance<'i>,
    team: Team<'i>,
    cluster: Cluster<'i>,
    limits: Limits<'i>,
    timer: RoundTimer,
    observer: Option<&'h mut dyn Observer>,
    restore: Option<Restore<'h>>,
    saver: Option<Saver<'i>>,
    /// The boxes bounded before the checkpoint that this solve resumed.
    earlier_boxes: u64,
}

/// Carries a solve to its end. Unless the worker has `begun`, it starts or resumes the search first.
#[cold]
#[inline(never)]
pub fn run<'i, 'h: 'i>(
    problem: &'i Problem,
    worker: Worker<'i>,
    limits: Limits<'i>,
    host: Host<'h>,
    begun: bool,
) -> Result<Outcome, Error> {
    let instance = worker.search.instance;
    let mut rounds = Rounds {
        problem,
        instance,
        team: Team::new(worker),
        cluster: Cluster { link: host.link, instance },
        limits,
        timer: RoundTimer::default(),
        observer: host.observer,
        restore: host.restore,
        saver: None,
        earlier_boxes: 0,
    };
    if !begun {
        rounds.begin(host.tell)?;
    }
    rounds.run()
}

impl<'i> Rounds<'i, '_> {
    /// Starts from the whole domain or from a checkpoint.
    fn begin(&mut self, tell: Option<Tell<'i>>) -> Result<(), Error> {
        let (settings, cluster) = (self.instance.settings, self.cluster);
        let fingerprint = Fingerprint::new(self.problem, settings, Version::LATEST);
        if !cluster.all_equal(fingerprint.digest(settings)) {
            let expected = "the same problem, bounds, data, tolerances and limits";
            let value = "a mix of different runs".into();
            return Err(Error::Setting { name: "ranks", value, expected });
        }
        let open = |path| checkpoint::Saved::open(path, self.problem, cluster);
        let saved = settings.resume.as_deref().map(open).transpose()?;
        if let Some(path) = &settings.checkpoint {
            self.saver = Some(Saver::new(path, self.problem, saved.as_ref(), cluster, tell)?);
        }
        if let Some(saved) = &saved {
            saved.teach(&mut self.team);
            self.earlier_boxes = saved.boxes();
        }
        if cluster.leads() {
            self.team.workers[0].begin(self.problem.start.as_deref());
        }
        saved.map_or(Ok(()), |saved| saved.restore(&mut self.team))
    }

    fn run(mut self) -> Result<Outcome, Error> {
        let mut agreement = self.pause(None);
        let end = loop {
            let Agreement { tally, request, .. } = agreement;
            if let Some(end) = self.limits.judge(&tally).or(request.stop.map(End::Limit)) {
                break end;
            } else if request.save {
                self.save(&tally)?;
            }
            let planned_end = self.work(&agreement);
            agreement = self.pause(Some(&tally));
            self.timer.note_wait(self.instance.started.elapsed().saturating_sub(planned_end));
        };
        self.save(&agreement.tally)?;
        Ok(self.conclude(end, &agreement.tally))
    }

    /// Takes stock after a round, given the tally before it.
    fn pause(&mut self, before: Option<&Tally>) -> Agreement {
        let settings = self.instance.settings;
        self.team.synchronize();
        let elapsed = self.instance.started.elapsed();
        // The last checkpoint and the minimizers must be ready within the time limit too.
        let saver = self.saver.as_ref();
        let writing =
            saver.zip(before).map_or(Duration::ZERO, |(it, tally)| it.time_to_write(tally));
        let own = self.team.tally();
        let candidates = if settings.all_minimizers { own.open + own.finished } else { 0 };
        let ending = writing + coarse::time_needed(candidates, self.instance.dimension());
        let left =
            settings.time_limit.map_or(Duration::MAX, |it| it.saturating_sub(elapsed + ending));
        let stop = (settings.stop(elapsed))
            .or(left.is_zero().then_some(Status::TimeLimit))
            .or(self.team.free_bytes().is_none().then_some(Status::MemoryLimit))
            .or(self.team.modes.verdict().is_err().then_some(Status::Interrupted));
        let save = left > writing && saver.is_some_and(|saver| saver.is_due(elapsed));
        let length =
            self.timer.length(settings, elapsed).min(if save { left - writing } else { left });
        let agreement = self.cluster.agree(&mut self.team, Request { stop, save, length });
        self.report(&agreement.tally, elapsed);
        agreement
    }

    fn report(&mut self, tally: &Tally, elapsed: Duration) {
        let settings = self.instance.settings;
        let [lower, upper] = match settings.tells_bounds {
            true => as_asked(settings.maximizes(&self.problem.model), [tally.lower(), tally.upper]),
            false => [f64::NEG_INFINITY, f64::INFINITY],
        };
        let has_point = settings.tells_bounds && tally.upper.is_finite();
        let point = has_point.then(|| &self.team.incumbent().point[..]);
        let progress = Progress {
            lower,
            upper,
            point: point
                .and_then(|it| self.restore.map_or(Some(it.to_vec()), |restore| restore(it))),
            boxes: self.with_earlier(tally).boxes,
            open_boxes: tally.open,
            seconds: elapsed.as_secs_f64(),
            checkpoint_error: self.saver.as_ref().and_then(|saver| saver.failure.clone()),
        };
        if let Some(observer) = &mut self.observer {
            let open = self.team.workers.iter().flat_map(Worker::open_boxes);
            observer.observe(&progress, &mut open.map(|(_, _, bounds)| bounds));
        }
        if let Some(watch) = &self.instance.settings.watch {
            watch.publish(progress, elapsed);
        }
    }

    /// Balances the boxes, and works for one round. Returns the age at which it was to end.
    fn work(&mut self, agreement: &Agreement) -> Duration {
        let (instance, ranks) = (self.instance, self.cluster.ranks());
        self.cluster.balance(&mut self.team, agreement);
        let ripe = instance.started.elapsed() >= SHORT && !self.team.workers[0].awaits_structure();
        if ripe && self.team.tally().open >= BOXES_FOR_THREADS {
            self.team.grow();
        }
        if ranks > 1 || self.team.workers.len() > 1 {
            self.team.workers[0].shared_lower = Some(agreement.tally.plain_lower());
        }
        self.team.balance();
        let (elapsed, length) = (instance.started.elapsed(), agreement.request.length);
        if let ([worker], 1) = (&mut self.team.workers[..], ranks) {
            // The next pause sees the same end, if there is one.
            alone(worker, &mut self.limits, elapsed + length);
        } else {
            let quota = self.limits.quota(&agreement.tally).div_ceil(ranks as u64);
            self.team.round(elapsed + length.max(SHORTEST_ROUND), quota);
        }
        elapsed + length
    }

    /// Fails, and saves nothing, once any thread has had a wrong floating-point mode.
    fn save(&mut self, tally: &Tally) -> Result<(), Error> {
        let mode =
            self.team.modes.verdict().and_then(|()| self.instance.settings.check_float_mode());
        agree_on_mode(mode, self.cluster.link)?;
        let tally = self.with_earlier(tally);
        if let Some(saver) = &mut self.saver {
            saver.save(&self.team, &tally);
        }
        Ok(())
    }

    fn with_earlier(&self, tally: &Tally) -> Tally {
        Tally { boxes: tally.boxes.saturating_add(self.earlier_boxes), ..*tally }
    }

    /// Only the leader's outcome has every candidate.
    fn conclude(mut self, end: End, tally: &Tally) -> Outcome {
        let settings = self.instance.settings;
        let mut candidates = Vec::new();
        if settings.all_minimizers {
            let hurried = matches!(end, End::Limit(Status::TimeLimit | Status::Interrupted));
            if hurried && tally.open + tally.finished > coarse::MOST_CANDIDATES {
                self.team.workers.iter_mut().for_each(Worker::coarsen);
            }
            let length = encoding::length(self.instance.dimension());
            let keep = |parcel: &[u64]| {
                candidates.extend(parcel.chunks_exact(length).map(encoding::candidate))
            };
            self.cluster.collect(&self.team, tally.upper, keep);
            candidates.extend(self.team.workers.iter_mut().flat_map(Worker::take_candidates));
        }
        let (point, counts) =
            (self.team.incumbent().point.clone(), self.cluster.counts(&self.team));
        let status = end.status(tally, settings);
        let checkpoint_error = self.saver.as_mut().and_then(|it| it.failure.take()).map(Box::new);
        let outcome = self.with_earlier(tally).outcome(status, point, candidates, counts);
        Outcome { checkpoint_error, ..outcome }
    }
}
