//! Sets of numbers that are only ever joined.

pub struct Disjoint {
    /// For each number, a member of its set that is nearer to the least.
    leaders: Vec<usize>,
}

impl Disjoint {
    /// Each number below `count` alone.
    pub fn new(count: usize) -> Self {
        Self { leaders: (0..count).collect() }
    }

    /// The least member of the set that holds `member`.
    pub fn leader(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.leaders[a.max(b)] = a.min(b);
    }
}
