//! How the memory limit is divided.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Lanes;

use crate::instance::Instance;
use crate::search::Finished;
use crate::select::Header;

/// With the threads' workspaces and the program itself, this stays under 200 MB.
const DEFAULT_LIMIT: usize = 144 << 20;

/// The share of the memory that the first list may fill. With more, the lower bound rises for
/// longer, and the dives that follow have less room.
const FIRST_LIST: f64 = 0.6;

/// Each list is this many times smaller than the one before, so together they take 80%.
const SHRINK: f64 = 4.0;

/// The length of the deepest lists. Two batches fit, so that no lane idles.
const SHORTEST_LIST: usize = 16;

/// The deepest lists need about this many boxes for each variable. That room is set aside first,
/// up to the share of the memory that follows.
const DEEP_BOXES: usize = 128;
const DEEP_SHARE: f64 = 0.75;

/// What a queue or the allocator adds to each box.
const OVERHEAD: usize = 24;

/// What any order but the default adds to each open box.
const ORDERED: usize = 240;

/// About how many values a thread keeps for each node of the tape.
const VALUES_PER_NODE: usize = 4;

/// The memory for the boxes of one process, or of one thread.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub bytes: usize,
    per_open: usize,
    per_finished: usize,
    deep_boxes: usize,
}

impl Budget {
    pub fn new(instance: &Instance) -> Self {
        let bounds = instance.dimension() * size_of::<Interval>() + OVERHEAD;
        let per_finished = bounds + size_of::<Finished>();
        // A box that may hold a minimizer is copied into the result, and then into a cluster.
        let (copy, cluster) =
            if instance.settings.all_minimizers { (per_finished, per_finished) } else { (0, 0) };
        let order = if instance.settings.methods.keeps_notes() { ORDERED } else { 0 };
        let bytes = instance.settings.memory_limit.unwrap_or(DEFAULT_LIMIT);
        Self {
            bytes,
            per_open: bounds + size_of::<Header>() + order + copy,
            per_finished: per_finished + cluster,
            deep_boxes: DEEP_BOXES * instance.dimension(),
        }
    }

    /// One of `parts` equal parts.
    pub fn divided(self, parts: usize) -> Self {
        Self { bytes: self.bytes / parts, ..self }
    }

    /// The bytes that so many boxes take.
    pub fn cost(&self, open: usize, finished: usize) -> usize {
        open.saturating_mul(self.per_open)
            .saturating_add(finished.saturating_mul(self.per_finished))
    }

    /// How many boxes the list at this level may hold.
    pub fn list_length(&self, level: usize) -> usize {
        let boxes = (self.bytes / self.per_open) as f64;
        let first = FIRST_LIST * (boxes - (self.deep_boxes as f64).min(DEEP_SHARE * boxes));
        ((first / SHRINK.powi(level.min(32) as i32)) as usize)
            .clamp(SHORTEST_LIST, i32::MAX as usize)
    }

    /// How many threads have workspaces that add no more than a quarter to the limit.
    pub fn most_threads(&self, instance: &Instance) -> usize {
        let workspace = instance.tape.nodes().len().max(1) * VALUES_PER_NODE * size_of::<Lanes>();
        1 + self.bytes / 4 / workspace
    }
}
