//! The name of a node.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// A node of a [`Graph`](super::Graph).
///
/// `0.3` and `0.1 + 0.2` are one node, but two doubles to Rust. So an `Id` also tells by which way
/// a constant was reached, which no comparison of two of them sees.
#[derive(Clone, Copy, Debug)]
pub struct Id {
    index: u32,
    /// Which of the graph's drifted doubles Rust has for it, counted from 1.
    pub(super) double: Option<std::num::NonZeroU32>,
}

impl Id {
    pub(super) fn new(index: u32) -> Self {
        Self { index, double: None }
    }

    /// Its position among the graph's nodes.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

impl PartialEq for Id {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Id {}

impl PartialOrd for Id {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Id {
    fn cmp(&self, other: &Self) -> Ordering {
        self.index.cmp(&other.index)
    }
}

impl Hash for Id {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
