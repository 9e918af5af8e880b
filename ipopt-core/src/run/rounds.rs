//! A search that lasts: rounds of work, with pauses in which the whole state stands still.

use std::time::Duration;

use super::beat::Beat;
use super::checkpoint::{self, Fingerprint, Keeper};
use super::cluster::{Agreement, Cluster, Wish};
use super::limits::{End, Limits};
use super::team::{SHORTEST_ROUND, Team};
use super::{Host, Observer, SHORT, Share, Tally, alone, coarse, record};
use crate::instance::Instance;
use crate::problem::as_asked;
use crate::search::Outcome;
use crate::{Error, Problem, Progress, Status};

/// Threads start once this many boxes are open. With fewer, they would only wait.
const BOXES_FOR_THREADS: u64 = 16;

pub struct Rounds<'i, 'h> {
    problem: &'i Problem,
    instance: &'i Instance<'i>,
    team: Team<'i>,
    cluster: Cluster<'i>,
    limits: Limits<'i>,
    beat: Beat,
    observer: Option<&'h mut dyn Observer>,
    keeper: Option<Keeper<'i>>,
    /// The boxes bounded before the checkpoint that this solve resumed.
    earlier_boxes: u64,
}

impl<'i, 'h: 'i> Rounds<'i, 'h> {
    pub fn new(problem: &'i Problem, share: Share<'i>, limits: Limits<'i>, host: Host<'h>) -> Self {
        let instance = share.search.instance;
        let cluster = Cluster { link: host.link, instance };
        Self {
            problem,
            instance,
            team: Team::new(share),
            cluster,
            limits,
            beat: Beat::default(),
            observer: host.observer,
            keeper: None,
            earlier_boxes: 0,
        }
    }

    /// Starts from the whole domain or from a checkpoint.
    pub fn begin(&mut self) -> Result<(), Error> {
        let (settings, cluster) = (self.instance.settings, self.cluster);
        let fingerprint = Fingerprint::new(self.problem, settings);
        if !cluster.all_equal(fingerprint.digest(settings)) {
            let expected = "the same problem, bounds, data, tolerances and limits";
            return Err(Error::Setting {
                name: "ranks",
                value: "a mix of different runs".into(),
                expected,
            });
        }
        let saved = settings
            .resume
            .as_deref()
            .map(|path| checkpoint::Saved::open(path, &fingerprint, cluster))
            .transpose()?;
        if let Some(path) = &settings.checkpoint {
            self.keeper = Some(Keeper::new(path, fingerprint, cluster)?);
        }
        if let Some(saved) = &saved {
            saved.teach(&mut self.team);
            self.earlier_boxes = saved.boxes();
        }
        if cluster.leads() {
            self.team.shares[0].begin(self.problem.start.as_deref());
        }
        saved.map_or(Ok(()), |saved| saved.restore(&mut self.team))
    }

    pub fn run(mut self) -> Outcome {
        let mut agreement = self.pause(None);
        let end = loop {
            let Agreement { tally, wish, .. } = agreement;
            if let Some(end) = self.limits.judge(&tally).or(wish.stop.map(End::Limit)) {
                break end;
            } else if wish.save {
                self.save(&tally);
            }
            let planned_end = self.work(&agreement);
            agreement = self.pause(Some(&tally));
            self.beat.note_wait(self.instance.started.elapsed().saturating_sub(planned_end));
        };
        self.save(&agreement.tally);
        self.conclude(end, &agreement.tally)
    }

    /// Takes stock after a round, given the tally before it.
    fn pause(&mut self, before: Option<&Tally>) -> Agreement {
        let settings = self.instance.settings;
        self.team.confer();
        let elapsed = self.instance.started.elapsed();
        // The last checkpoint and the minimizers must be ready within the time limit too.
        let writing =
            self.keeper.as_ref().zip(before).map(|(keeper, tally)| keeper.time_to_write(tally));
        let writing = writing.unwrap_or_default();
        let own = self.team.tally();
        let candidates = if settings.all_minimizers { own.open + own.finished } else { 0 };
        let ending = writing + coarse::time_needed(candidates, self.instance.dimension());
        let left = settings
            .time_limit
            .map_or(Duration::MAX, |limit| limit.saturating_sub(elapsed + ending));
        let stop = settings.stop(elapsed).or(left.is_zero().then_some(Status::TimeLimit)).or(self
            .team
            .free_bytes()
            .is_none()
            .then_some(Status::MemoryLimit));
        let save =
            left > writing && self.keeper.as_ref().is_some_and(|keeper| keeper.is_due(elapsed));
        let length = self.beat.length(settings, elapsed).min(left.saturating_sub(if save {
            writing
        } else {
            Duration::ZERO
        }));
        let agreement = self.cluster.agree(&mut self.team, Wish { stop, save, length });
        self.report(&agreement.tally, elapsed);
        agreement
    }

    fn report(&mut self, tally: &Tally, elapsed: Duration) {
        let [lower, upper] = as_asked(self.problem.model, [tally.lower(), tally.upper]);
        let progress = Progress {
            lower,
            upper,
            boxes: self.with_earlier(tally).boxes,
            open_boxes: tally.open,
            seconds: elapsed.as_secs_f64(),
            checkpoint_error: self.keeper.as_ref().and_then(|keeper| keeper.failure.clone()),
        };
        if let Some(observer) = &mut self.observer {
            let open = self.team.shares.iter().flat_map(Share::open_boxes);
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
        let ripe = instance.started.elapsed() >= SHORT && !self.team.shares[0].awaits_structure();
        if ripe && self.team.tally().open >= BOXES_FOR_THREADS {
            self.team.grow();
        }
        if ranks > 1 || self.team.shares.len() > 1 {
            self.team.shares[0].shared_lower = Some(agreement.tally.plain_lower());
        }
        self.team.balance();
        let (elapsed, length) = (instance.started.elapsed(), agreement.wish.length);
        if let ([share], 1) = (&mut self.team.shares[..], ranks) {
            // The next pause sees the same end, if there is one.
            alone(share, &mut self.limits, elapsed + length);
        } else {
            let quota = self.limits.quota(&agreement.tally).div_ceil(ranks as u64);
            self.team.round(elapsed + length.max(SHORTEST_ROUND), quota);
        }
        elapsed + length
    }

    fn save(&mut self, tally: &Tally) {
        let tally = self.with_earlier(tally);
        if let Some(keeper) = &mut self.keeper {
            keeper.save(&self.team, &tally);
        }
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
                self.team.shares.iter_mut().for_each(Share::coarsen);
            }
            let length = record::length(self.instance.dimension());
            let keep = |parcel: &[u64]| {
                candidates.extend(parcel.chunks_exact(length).map(record::candidate))
            };
            self.cluster.collect(&self.team, tally.upper, keep);
            self.team
                .shares
                .iter_mut()
                .for_each(|share| candidates.append(&mut share.take_candidates()));
        }
        let point = self.team.incumbent().point.clone();
        let outcome = self.with_earlier(tally).outcome(
            end.status(tally, settings),
            point,
            candidates,
            self.cluster.counts(&self.team),
        );
        Outcome {
            checkpoint_error: self.keeper.and_then(|keeper| keeper.failure).map(Box::new),
            ..outcome
        }
    }
}
