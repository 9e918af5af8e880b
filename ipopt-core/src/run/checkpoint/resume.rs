//! Going on from a checkpoint.

use std::path::Path;

use super::file::Reader;
use super::{Fingerprint, Summary, by_leader};
use crate::run::cluster::Cluster;
use crate::run::memory::Budget;
use crate::run::record;
use crate::run::team::Team;
use crate::{CheckpointFault, Error, Settings};

/// Threads start before the boxes are dealt if there are this many: moving them later would need
/// their memory twice.
const BOXES_FOR_THREADS: u64 = 256;

/// A checkpoint that is intact and belongs to the problem.
pub struct Saved<'i> {
    path: &'i Path,
    cluster: Cluster<'i>,
    summary: Summary,
    /// How many boxes it holds.
    stored: u64,
    /// Only the leader has one.
    reader: Option<Reader>,
}

impl<'i> Saved<'i> {
    pub fn open(
        path: &'i Path,
        fingerprint: &Fingerprint,
        cluster: Cluster<'i>,
    ) -> Result<Self, Error> {
        let (reader, mut words) = by_leader(cluster, path, || Reader::open(path))?.map_or(
            (None, Vec::new()),
            |(reader, mut words)| {
                words.push(reader.left);
                (Some(reader), words)
            },
        );
        cluster.announce(&mut words);
        let left = words.pop().unwrap_or_default();
        let summary =
            Summary::from_words(&words).ok_or_else(|| CheckpointFault::Damaged.at(path))?;
        if let Some(what) = fingerprint.difference(&summary.fingerprint) {
            return Err(CheckpointFault::Mismatch { what }.at(path));
        }
        let (dimension, settings) = (cluster.instance.dimension(), cluster.instance.settings);
        let length = record::length(dimension) as u64;
        if left % length != 0 || summary.incumbent.len() < 2 + dimension {
            return Err(CheckpointFault::Damaged.at(path));
        }
        let saved = Self { path, cluster, summary, stored: left / length, reader };
        let overwritten = || {
            settings
                .checkpoint
                .as_ref()
                .is_some_and(|new| new.canonicalize().ok() == path.canonicalize().ok())
        };
        if saved.starts_over(settings) {
            by_leader(cluster, path, || {
                if overwritten() { Err(CheckpointFault::WouldStartOver) } else { Ok(()) }
            })?;
        }
        Ok(saved)
    }

    /// A tighter tolerance needs boxes that are gone. Then only the two bounds carry over.
    fn starts_over(&self, settings: &Settings) -> bool {
        settings.abs_tol < self.summary.abs_tol || settings.rel_tol < self.summary.rel_tol
    }

    /// The boxes bounded so far.
    pub fn boxes(&self) -> u64 {
        self.summary.boxes
    }

    /// Hands over the incumbent and the lower bound, which hold under any tolerance.
    pub fn teach(&self, team: &mut Team) {
        team.learn(
            &record::incumbent(&self.summary.incumbent, self.cluster.instance),
            self.summary.lower,
        );
    }

    /// Puts the stored boxes in the place of those of a search that has just begun.
    pub fn restore(mut self, team: &mut Team) -> Result<(), Error> {
        let instance = self.cluster.instance;
        self.teach(team);
        if self.starts_over(instance.settings) {
            return Ok(());
        }
        team.set_budget(self.budget(team.budget)?);
        team.shares[0].take_lists();
        let search = &mut team.shares[0].search;
        search.finished.clear();
        (search.floor, search.stuck) = (self.summary.floor, self.summary.stuck);
        if self.stored >= BOXES_FOR_THREADS {
            team.grow();
        }
        let (length, mut failure) = (record::parcel_length(instance.dimension()), None);
        let next =
            || self.reader.as_mut()?.read(length).map_err(|error| failure = Some(error)).ok();
        self.cluster.deal(team, std::iter::from_fn(next).take_while(|parcel| !parcel.is_empty()));
        by_leader(self.cluster, self.path, || {
            failure.map(CheckpointFault::read).map_or(Ok(()), Err)
        })
        .map(drop)
    }

    /// The default limit grows to hold the boxes. One that the user gave does not.
    fn budget(&self, mut budget: Budget) -> Result<Budget, Error> {
        let each = |boxes: u64| {
            usize::try_from(boxes).unwrap_or(usize::MAX).div_ceil(self.cluster.ranks())
        };
        let finished = self.summary.finished.min(self.stored);
        let bytes = budget.cost(each(self.stored - finished), each(finished));
        let needed = bytes.saturating_mul(2);
        if bytes > budget.bytes {
            if self.cluster.instance.settings.memory_limit.is_some() {
                return Err(CheckpointFault::Memory { needed }.at(self.path));
            }
            budget.bytes = needed;
        }
        Ok(budget)
    }
}
