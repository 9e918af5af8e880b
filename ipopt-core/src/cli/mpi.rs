//! The link between ranks that `mpirun` started.

use std::cell::Cell;

use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Root, Source};

use crate::run::Link;

/// Every rank. Dropping it ends MPI.
pub struct World {
    ranks: SimpleCommunicator,
    granted: Threading,
    sent: Cell<[u64; 2]>,
    _universe: Universe,
}

impl World {
    /// Starts MPI, unless something else in this process has.
    pub fn join() -> Option<Self> {
        let (universe, granted) = mpi::initialize_with_threading(Threading::Funneled)?;
        Some(Self { ranks: universe.world(), granted, sent: Cell::default(), _universe: universe })
    }

    fn count(&self, words: &[u64]) {
        self.sent.update(|[messages, bytes]| [messages + 1, bytes + size_of_val(words) as u64]);
    }
}

impl Drop for World {
    /// Ending MPI in good order would wait for ranks that wait for this one.
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.ranks.abort(101);
        }
    }
}

impl Link for World {
    fn rank(&self) -> usize {
        self.ranks.rank() as usize
    }

    fn ranks(&self) -> usize {
        self.ranks.size() as usize
    }

    fn all_gather(&self, words: &[u64]) -> Vec<u64> {
        self.count(words);
        let mut all = vec![0; words.len() * self.ranks()];
        self.ranks.all_gather_into(words, &mut all[..]);
        all
    }

    fn broadcast(&self, from: usize, words: &mut Vec<u64>) {
        let (root, mut length) = (self.ranks.process_at_rank(from as i32), words.len() as u64);
        if from == self.rank() {
            self.count(words);
        }
        root.broadcast_into(&mut length);
        words.resize(length as usize, 0);
        root.broadcast_into(&mut words[..]);
    }

    fn send(&self, to: usize, words: &[u64]) {
        self.count(words);
        self.ranks.process_at_rank(to as i32).send(words);
    }

    fn receive(&self, from: usize) -> Vec<u64> {
        self.ranks.process_at_rank(from as i32).receive_vec().0
    }

    fn allows_threads(&self) -> bool {
        self.granted >= Threading::Funneled
    }

    fn sent(&self) -> [u64; 2] {
        self.sent.get()
    }
}
