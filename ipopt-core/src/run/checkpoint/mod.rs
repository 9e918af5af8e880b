//! Saving a search, and going on from what was saved.
//!
//! A checkpoint is a [`Summary`] and the boxes that still matter, inside the
//! envelope that [`mod@file`] describes. It says nothing about threads, ranks or methods, so any of
//! them may differ when it is resumed. Only the leading rank touches the file.

mod file;
mod fingerprint;
mod resume;
mod summary;

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::cluster::Cluster;
use super::team::Team;
use super::{Tally, record};
use crate::{CheckpointFault, Error};
pub use fingerprint::Fingerprint;
pub use resume::Saved;
use summary::Summary;

/// The pace of a disk until it is measured: a stop in time against a stop too early.
const SECONDS_PER_WORD: f64 = 8.0 / 100e6;

/// Writes of fewer words show the disk's latency and not its pace.
const WORDS_TO_MEASURE: u64 = 1 << 20;

/// The last write may run this far past the time limit, so that small ones take no time from the search.
const LEEWAY: Duration = Duration::from_millis(30);

/// Writes checkpoints at intervals.
pub struct Keeper<'i> {
    path: &'i Path,
    /// The file itself, where `path` is a link.
    target: PathBuf,
    fingerprint: Fingerprint,
    cluster: Cluster<'i>,
    /// The solve's age at which the next write is due.
    due: Duration,
    seconds_per_word: f64,
    /// Why the latest write failed.
    pub failure: Option<Error>,
}

impl<'i> Keeper<'i> {
    /// Fails now, and not hours later, if the file cannot be made.
    pub fn new(
        path: &'i Path,
        fingerprint: Fingerprint,
        cluster: Cluster<'i>,
    ) -> Result<Self, Error> {
        let target =
            by_leader(cluster, path, || file::writable(path).map_err(CheckpointFault::write))?
                .unwrap_or_default();
        Ok(Self {
            path,
            target,
            fingerprint,
            cluster,
            due: Duration::ZERO,
            seconds_per_word: SECONDS_PER_WORD,
            failure: None,
        })
    }

    pub fn is_due(&self, elapsed: Duration) -> bool {
        self.cluster.leads() && elapsed >= self.due
    }

    /// How long before the time limit a write must start.
    pub fn time_to_write(&self, tally: &Tally) -> Duration {
        let seconds = if self.cluster.leads() {
            self.words(tally) as f64 * self.seconds_per_word
        } else {
            0.0
        };
        Duration::from_secs_f64(seconds).saturating_sub(LEEWAY)
    }

    fn words(&self, tally: &Tally) -> u64 {
        (tally.open + tally.finished) * record::length(self.cluster.instance.dimension()) as u64
    }

    /// Writes a checkpoint. Every rank must call it, with the tally that they agreed on.
    pub fn save(&mut self, team: &Team, tally: &Tally) {
        let instance = self.cluster.instance;
        let cutoff = team.incumbent().cutoff(instance.settings);
        if !self.cluster.leads() {
            return self.cluster.collect(team, cutoff, |_| {});
        }
        let began = instance.started.elapsed();
        let summary = Summary::new(self.fingerprint, tally, team.incumbent(), instance);
        let mut writer = file::Writer::new(&self.target, &summary.words());
        record::pack(team, cutoff, |parcel| writer.write(parcel));
        self.cluster.collect(team, cutoff, |parcel| writer.write(parcel));
        let written = writer.commit();
        let ended = instance.started.elapsed();
        if let Ok(words @ WORDS_TO_MEASURE..) = written {
            self.seconds_per_word = (ended - began).as_secs_f64() / words as f64;
        }
        self.failure = written.err().map(|error| CheckpointFault::write(error).at(self.path));
        // However short the interval, the search keeps half of the time.
        self.due = ended.saturating_add(instance.settings.checkpoint_interval.max(ended - began));
    }
}

/// Has the leader do something with the file, and fails on every rank if that fails.
fn by_leader<T>(
    cluster: Cluster,
    path: &Path,
    act: impl FnOnce() -> Result<T, CheckpointFault>,
) -> Result<Option<T>, Error> {
    let result = cluster.leads().then(act).transpose();
    let agreed = cluster.all_equal(result.is_ok().into());
    match result {
        Ok(_) if !agreed => {
            Err(CheckpointFault::read(std::io::Error::other("rank 0 could not use it")).at(path))
        }
        result => result.map_err(|fault| fault.at(path)),
    }
}
