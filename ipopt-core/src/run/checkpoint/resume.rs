//! Going on from a checkpoint.

use std::path::Path;

use super::file::{Reader, Seal};
use super::{Fingerprint, Summary, Version, by_leader};
use crate::run::cluster::Cluster;
use crate::run::encoding;
use crate::run::memory::Budget;
use crate::run::team::Team;
use crate::{CheckpointFault, Error, Problem, Settings};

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
    pub fn open(path: &'i Path, problem: &Problem, cluster: Cluster<'i>) -> Result<Self, Error> {
        let (reader, words) = by_leader(cluster, path, || Reader::open(path))?.unzip();
        let mut words = words.unwrap_or_default();
        words.extend(reader.iter().flat_map(|reader| [reader.version as u64, reader.left]));
        cluster.announce(&mut words);
        let left = words.pop().unwrap_or_default();
        let version = Version::numbered(words.pop().unwrap_or_default());
        let version = version.map_err(|fault| fault.at(path))?;
        let fingerprint = Fingerprint::new(problem, cluster.instance.settings, version);
        let invalid = |cause: &str| CheckpointFault::invalid(cause).at(path);
        let summary =
            Summary::from_words(&words).ok_or_else(|| invalid("its summary is too short"))?;
        if let Some(what) = fingerprint.difference(&summary.fingerprint) {
            return Err(CheckpointFault::Mismatch { what }.at(path));
        }
        let (dimension, settings) = (cluster.instance.dimension(), cluster.instance.settings);
        let length = encoding::length(dimension) as u64;
        if left % length != 0 {
            return Err(invalid("its last box is incomplete"));
        } else if let Some(fault) = summary.fault(&cluster.instance.domains) {
            return Err(invalid(&fault));
        }
        let saved = Self { path, cluster, summary, stored: left / length, reader };
        if saved.starts_over(settings) {
            let is_same = |new: &Path| new.canonicalize().ok() == path.canonicalize().ok();
            by_leader(cluster, path, || match settings.checkpoint.as_deref() {
                Some(new) if is_same(new) => Err(CheckpointFault::WouldStartOver),
                _ => Ok(()),
            })?;
        }
        Ok(saved)
    }

    /// A tighter tolerance needs boxes that are gone. Then only the two bounds carry over.
    fn starts_over(&self, settings: &Settings) -> bool {
        settings.abs_tol < self.summary.abs_tol || settings.rel_tol < self.summary.rel_tol
    }

    /// Its seal, if this solve's checkpoints will hold all its work. A looser tolerance drops boxes.
    pub fn superseded(&self) -> Option<Seal> {
        let (settings, summary) = (self.cluster.instance.settings, &self.summary);
        let goes_on = (settings.abs_tol, settings.rel_tol) == (summary.abs_tol, summary.rel_tol);
        self.reader.as_ref().filter(|_| goes_on).map(|reader| reader.seal)
    }

    /// The boxes bounded so far.
    pub fn boxes(&self) -> u64 {
        self.summary.boxes
    }

    /// Hands over the incumbent and the lower bound, which hold under any tolerance.
    pub fn teach(&self, team: &mut Team) {
        let incumbent = encoding::incumbent(&self.summary.incumbent, self.cluster.instance);
        team.learn(&incumbent, self.summary.lower);
    }

    /// Puts the stored boxes in the place of those of a search that has just begun.
    pub fn restore(mut self, team: &mut Team) -> Result<(), Error> {
        let instance = self.cluster.instance;
        self.teach(team);
        if self.starts_over(instance.settings) {
            return Ok(());
        }
        team.set_budget(self.budget(team.budget)?);
        team.workers[0].take_lists();
        let search = &mut team.workers[0].search;
        search.finished.clear();
        (search.floor, search.stuck) = (self.summary.floor, self.summary.stuck);
        if self.stored >= BOXES_FOR_THREADS {
            team.grow();
        }
        let (cluster, mut failure) = (self.cluster, None);
        let next = || self.next_parcel().map_err(|fault| failure = Some(fault)).ok();
        cluster.deal(team, std::iter::from_fn(next).take_while(|parcel| !parcel.is_empty()));
        by_leader(cluster, self.path, || failure.map_or(Ok(()), Err)).map(drop)
    }

    /// Some further boxes, or none at the end of the file.
    fn next_parcel(&mut self) -> Result<Vec<u64>, CheckpointFault> {
        let Some(reader) = &mut self.reader else { return Ok(Vec::new()) };
        let domains = &self.cluster.instance.domains;
        let length = encoding::length(domains.len());
        let first = self.stored - reader.left / length as u64 + 1;
        let parcel =
            reader.read(encoding::parcel_length(domains.len())).map_err(CheckpointFault::read)?;
        for (number, record) in (first..).zip(parcel.chunks_exact(length)) {
            if let Some(fault) = encoding::box_fault(record, domains) {
                return Err(CheckpointFault::invalid(format!("box {number} {fault}")));
            }
        }
        Ok(parcel)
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
