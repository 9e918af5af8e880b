//! Saving a search, and going on from what was saved.
//!
//! A checkpoint is a [`Summary`] and the boxes that still matter, inside the
//! envelope that [`mod@file`] describes. It says nothing about threads, ranks or methods, so any of
//! them may differ when it is resumed. Only the leading rank touches the file.

mod claim;
mod file;
mod fingerprint;
mod occupant;
mod resume;
mod summary;

use std::io;
use std::path::Path;
use std::time::Duration;

use super::cluster::Cluster;
use super::team::Team;
use super::{Tally, Tell, encoding};
use crate::{CheckpointFault, Error, Problem, output_file};
use claim::Claim;
pub use file::Version;
use file::{Seal, Writer};
pub use fingerprint::Fingerprint;
pub use resume::Saved;
use summary::Summary;

/// The speed that is assumed for the disk until it is measured: 100 MB a second.
const SECONDS_PER_WORD: f64 = 8.0 / 100e6;

/// Writes of fewer words show the disk's latency and not its pace.
const WORDS_TO_MEASURE: u64 = 1 << 20;

/// The last write may run this far past the time limit, so that small ones take no time from the search.
const LEEWAY: Duration = Duration::from_millis(30);

/// Writes checkpoints at intervals.
pub struct Saver<'i> {
    path: &'i Path,
    /// Only the leader has one.
    claim: Option<Claim>,
    /// The checkpoint that the next one goes on from.
    superseded: Option<Seal>,
    problem: &'i Problem,
    tell: Option<Tell<'i>>,
    fingerprint: Fingerprint,
    cluster: Cluster<'i>,
    /// The solve's age at which the next write is due.
    due: Duration,
    seconds_per_word: f64,
    /// Why the latest write failed.
    pub failure: Option<Error>,
}

impl<'i> Saver<'i> {
    /// Fails now, and not hours later, if the file cannot be made.
    pub fn new(
        path: &'i Path,
        problem: &'i Problem,
        resumed: Option<&Saved>,
        cluster: Cluster<'i>,
        tell: Option<Tell<'i>>,
    ) -> Result<Self, Error> {
        Ok(Self {
            path,
            claim: by_leader(cluster, path, || Claim::new(path).map_err(CheckpointFault::write))?,
            superseded: resumed.and_then(Saved::superseded),
            problem,
            tell,
            fingerprint: Fingerprint::new(problem, cluster.instance.settings, Version::LATEST),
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
        let length = encoding::length(self.cluster.instance.dimension()) as u64;
        let words = if self.cluster.leads() { (tally.open + tally.finished) * length } else { 0 };
        Duration::from_secs_f64(words as f64 * self.seconds_per_word).saturating_sub(LEEWAY)
    }

    /// Writes a checkpoint. Every rank must call it, with the tally that they agreed on.
    pub fn save(&mut self, team: &Team, tally: &Tally) {
        let instance = self.cluster.instance;
        let cutoff = team.incumbent().cutoff(instance.settings);
        let Some(claim) = &self.claim else {
            return self.cluster.collect(team, cutoff, |_| {});
        };
        let began = instance.started.elapsed();
        let summary = Summary::new(self.fingerprint, tally, team.incumbent(), instance);
        let mut writer = Writer::new(claim.create_partial(), &summary.words());
        encoding::pack(team, cutoff, |parcel| writer.write(parcel));
        self.cluster.collect(team, cutoff, |parcel| writer.write(parcel));
        let written = writer.finish().and_then(|seal| self.commit(claim).map(|()| seal));
        let ended = instance.started.elapsed();
        if let Ok(seal) = written {
            self.superseded = Some(seal);
            if let words @ WORDS_TO_MEASURE.. = seal.bytes / 8 {
                self.seconds_per_word = (ended - began).as_secs_f64() / words as f64;
            }
        } else {
            claim.discard_partial();
        }
        self.failure = written.err().map(|error| CheckpointFault::write(error).at(self.path));
        // However short the interval, the search keeps half of the time.
        self.due = ended.saturating_add(instance.settings.checkpoint_interval.max(ended - began));
    }

    /// Puts the new checkpoint in its place. Whatever of value is there gets another name.
    fn commit(&self, claim: &Claim) -> io::Result<()> {
        let settings = self.cluster.instance.settings;
        if !occupant::is_expendable(&claim.target, self.superseded, self.problem, settings)? {
            let note = output_file::set_aside(&claim.target)?;
            self.tell.inspect(|tell| tell(&note));
        }
        claim.commit()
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
            Err(CheckpointFault::read(io::Error::other("rank 0 could not use it")).at(path))
        }
        result => result.map_err(|fault| fault.at(path)),
    }
}
