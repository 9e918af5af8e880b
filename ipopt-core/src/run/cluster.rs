//! The processes that work on one problem. Each is a *rank*, and rank 0 leads.
//!
//! All ranks make the same calls in the same order, between rounds. So no message is in flight
//! when they count what is left, and all reach the same verdict.

use std::time::Duration;

use super::balance::{self, Load};
use super::team::Team;
use super::{Tally, encoding};
use crate::Status;
use crate::instance::Instance;
use crate::method::Counts;

/// Carries words between ranks.
pub trait Link {
    fn rank(&self) -> usize;
    fn ranks(&self) -> usize;
    /// The words of every rank, in order. All give equally many.
    fn all_gather(&self, words: &[u64]) -> Vec<u64>;
    /// Replaces `words` with those of rank `from`.
    fn broadcast(&self, from: usize, words: &mut Vec<u64>);
    fn send(&self, to: usize, words: &[u64]);
    fn receive(&self, from: usize) -> Vec<u64>;
    /// Whether this rank may have threads beside the one that sends.
    #[cfg(feature = "cli")]
    fn allows_threads(&self) -> bool;
    /// How many messages this rank has handed over, and their bytes.
    #[cfg(feature = "cli")]
    fn sent(&self) -> [u64; 2];
}

/// The stops that one rank may call for, by their number in a message. The first prevails.
const STOPS: [Status; 3] = [Status::Interrupted, Status::TimeLimit, Status::MemoryLimit];

/// What a rank wants to happen next.
#[derive(Clone, Copy)]
pub struct Request {
    pub stop: Option<Status>,
    /// Whether to write a checkpoint now.
    pub save: bool,
    /// The length of the next round.
    pub length: Duration,
}

impl Request {
    const WORDS: usize = 3;

    /// Requests are merged by taking the least of each word.
    fn words(self) -> [u64; Self::WORDS] {
        let stop =
            STOPS.iter().position(|&status| Some(status) == self.stop).unwrap_or(STOPS.len());
        [stop as u64, (!self.save).into(), self.length.as_micros() as u64]
    }

    fn from_words([stop, no_save, length]: [u64; Self::WORDS]) -> Self {
        let stop = STOPS.get(stop as usize).copied();
        Self { stop, save: no_save == 0, length: Duration::from_micros(length) }
    }
}

/// What the ranks agree on after a round.
pub struct Agreement {
    pub tally: Tally,
    pub request: Request,
    loads: Vec<Load>,
}

/// Without a link, this process is the only rank.
#[derive(Clone, Copy)]
pub struct Cluster<'h> {
    pub link: Option<&'h dyn Link>,
    pub instance: &'h Instance<'h>,
}

impl Cluster<'_> {
    pub fn ranks(&self) -> usize {
        self.link.map_or(1, Link::ranks)
    }

    pub fn leads(&self) -> bool {
        self.link.is_none_or(|link| link.rank() == 0)
    }

    /// Whether every rank gave the same word.
    pub fn all_equal(&self, word: u64) -> bool {
        self.link.is_none_or(|link| link.all_gather(&[word]).iter().all(|&other| other == word))
    }

    /// Replaces `words` with the leader's.
    pub fn announce(&self, words: &mut Vec<u64>) {
        if let Some(link) = self.link {
            link.broadcast(0, words);
        }
    }

    /// Adds up the tallies and shares the incumbent. One rank's request to stop or save binds all.
    pub fn agree(&self, team: &mut Team, mut request: Request) -> Agreement {
        const ROOM: usize = Request::WORDS + Tally::WORDS;
        let own = team.tally();
        let Some(link) = self.link else {
            return Agreement { tally: own, request, loads: Vec::new() };
        };
        if own.busy == 0 {
            // It can get boxes only in a pause.
            request.length = Duration::ZERO;
        }
        let room = team.roomiest().room() as u64;
        let gathered = link.all_gather(&[&request.words()[..], &own.words(), &[room]].concat());
        let reports = gathered.as_chunks::<{ ROOM + 1 }>().0;
        let tallies: Vec<_> =
            reports.iter().map(|report| Tally::from_words(&report[Request::WORDS..])).collect();
        let tally = tallies.iter().copied().reduce(Tally::merge).unwrap_or(own);

        let mut incumbent = team.incumbent().clone();
        if tallies.iter().any(|other| other.upper > tally.upper) {
            let finder = tallies.iter().position(|other| other.upper == tally.upper).unwrap_or(0);
            let mut words = Vec::new();
            encoding::write_incumbent(&mut words, &incumbent, self.instance.dimension());
            link.broadcast(finder, &mut words);
            incumbent = encoding::incumbent(&words, self.instance);
        }
        incumbent.unproved = tally.unproved;
        team.learn(&incumbent, tally.proved);

        let least = |k: usize| reports.iter().map(|report| report[k]).min().unwrap_or(0);
        let load = |k: usize| Load::new(&tallies[k], reports[k][ROOM] as usize);
        let request = Request::from_words(std::array::from_fn(least));
        Agreement { tally, request, loads: (0..reports.len()).map(load).collect() }
    }

    /// The work of every thread of every rank.
    pub fn counts(&self, team: &Team) -> Counts {
        let each = team.workers.iter().map(|worker| worker.search.counts());
        let mut own = each.fold(Counts::default(), Counts::merge);
        let Some(link) = self.link else { return own };
        let words = own.fields().map(|(_, count)| *count);
        let read = |words: &[u64]| {
            let mut counts = Counts::default();
            counts.fields().into_iter().zip(words).for_each(|((_, count), &word)| *count = word);
            counts
        };
        let all = link.all_gather(&words);
        all.chunks_exact(words.len()).map(read).fold(Counts::default(), Counts::merge)
    }

    pub fn balance(&self, team: &mut Team, agreement: &Agreement) {
        let Some(link) = self.link else { return };
        for transfer in balance::transfers(&agreement.loads, self.instance.dimension()) {
            if transfer.from == link.rank() {
                let mut parcel = Vec::new();
                team.richest().give(transfer.most, |header, bounds| {
                    encoding::write_open(&mut parcel, 0, &header, bounds)
                });
                link.send(transfer.to, &parcel);
            } else if transfer.to == link.rank() {
                let taker = team.roomiest();
                taker.drop_done();
                encoding::unpack(&link.receive(transfer.from), std::slice::from_mut(taker));
                taker.settle();
            }
        }
    }

    /// Shows the leader the other ranks' boxes whose bound is at most `cutoff`, a parcel at a time.
    pub fn collect(&self, team: &Team, cutoff: f64, mut deliver: impl FnMut(&[u64])) {
        let Some(link) = self.link else { return };
        if self.leads() {
            for from in 1..link.ranks() {
                link.send(from, &[]);
                parcels(link, from).for_each(|parcel| deliver(&parcel));
            }
        } else {
            // Waiting for its turn keeps the leader from having to buffer every rank's parcels.
            link.receive(0);
            encoding::pack(team, cutoff, |parcel| link.send(0, parcel));
            link.send(0, &[]);
        }
    }

    /// Deals the leader's parcels, which are not empty, among all ranks.
    pub fn deal(&self, team: &mut Team, from_leader: impl Iterator<Item = Vec<u64>>) {
        match self.link {
            Some(link) if !self.leads() => {
                parcels(link, 0).for_each(|parcel| encoding::unpack(&parcel, &mut team.workers))
            }
            link => {
                for (k, parcel) in from_leader.enumerate() {
                    match (link, k % self.ranks()) {
                        (Some(link), to @ 1..) => link.send(to, &parcel),
                        _ => encoding::unpack(&parcel, &mut team.workers),
                    }
                }
                link.inspect(|link| (1..link.ranks()).for_each(|to| link.send(to, &[])));
            }
        }
    }
}

/// The parcels from one rank, up to the empty one that ends them.
fn parcels(link: &dyn Link, from: usize) -> impl Iterator<Item = Vec<u64>> {
    std::iter::repeat_with(move || link.receive(from)).take_while(|parcel| !parcel.is_empty())
}
