//! Work, in the units of the literature.

/// The work of a search. A box counts once, however many were evaluated beside it.
///
/// These are the measures by which the papers compare methods. They leave out the sweeps inside
/// shaving, relaxations and descents, so they do not measure the time of the default search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Enclosures of the objective and the constraints on a box.
    pub functions: u64,
    /// Enclosures of the gradient on a box.
    pub gradients: u64,
    /// Enclosures of the Hessian on a box, for the concavity test and interval Newton.
    pub hessians: u64,
    /// Boxes that were split, into however many parts. Peeling does not count.
    pub splits: u64,
    /// The most boxes that were open in memory at once, on one thread.
    pub longest_list: u64,
    /// Stages of the stage tree that were begun.
    pub stages: u64,
    /// Local searches.
    pub local_searches: u64,
    /// Boxes that were rejected to disk.
    pub rejected: u64,
}

impl Counts {
    /// Each count with its name, for JSON and for messages between ranks.
    pub(crate) fn fields(&mut self) -> [(&'static str, &mut u64); 8] {
        [
            ("functions", &mut self.functions),
            ("gradients", &mut self.gradients),
            ("hessians", &mut self.hessians),
            ("splits", &mut self.splits),
            ("longest_list", &mut self.longest_list),
            ("stages", &mut self.stages),
            ("local_searches", &mut self.local_searches),
            ("rejected", &mut self.rejected),
        ]
    }

    /// Notes a step that bounded so many boxes, and left so many open.
    pub(crate) fn note_step(&mut self, bounded: usize, open: usize) {
        self.functions += bounded as u64;
        self.longest_list = self.longest_list.max(open as u64);
    }

    /// The work of two searches together.
    pub(crate) fn merge(self, other: Self) -> Self {
        Self {
            functions: self.functions + other.functions,
            gradients: self.gradients + other.gradients,
            hessians: self.hessians + other.hessians,
            splits: self.splits + other.splits,
            longest_list: self.longest_list.max(other.longest_list),
            stages: self.stages.max(other.stages),
            local_searches: self.local_searches + other.local_searches,
            rejected: self.rejected + other.rejected,
        }
    }
}
