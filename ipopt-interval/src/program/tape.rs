//! A template bound to its data.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Constraint, Node, Op};
use crate::Interval;
use crate::sweep::Code;

/// A flat list of nodes, with loops laid out row after row and no template-only operation. Every
/// node that depends on no variable is a constant.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) variables: usize,
    pub(super) nodes: Cow<'static, [Node]>,
    pub(super) constants: Cow<'static, [Interval]>,
    pub(super) tails: Cow<'static, [f64]>,
    pub(super) streams: Option<Arc<[Stream]>>,
    pub(super) objective: u32,
    pub(super) constraints: Cow<'static, [Constraint]>,
    pub(super) defined: bool,
    /// How many rows each of the template's loops has.
    pub(crate) rows: Vec<usize>,
    pub(super) code: &'static Code,
}

impl Tape {
    /// How many of the first nodes are variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The nodes, operands first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// What [`Op::Constant`] reads.
    pub fn constants(&self) -> &[Interval] {
        &self.constants
    }

    /// An enclosure of a constant less the lower end of its own, if that is known.
    pub fn tail(&self, constant: u32) -> Option<Interval> {
        let tail = self.tails.get(constant as usize).filter(|tail| tail.is_finite())?;
        Some(Interval::new(tail.next_down(), tail.next_up()))
    }

    /// The loops that are not laid out. Only a [`streamed`](Self::streamed) tape has any.
    pub fn streams(&self) -> &[Stream] {
        self.streams.as_deref().unwrap_or(&[])
    }

    /// How many nodes a sweep visits.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.streams().iter().map(|stream| stream.tiling.size).sum::<usize>()
    }

    /// The slot of the objective.
    pub fn objective(&self) -> usize {
        self.objective as usize
    }

    /// The constraints.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Whether every constant is proved defined. If not, no point can be proved to count.
    pub fn defined(&self) -> bool {
        self.defined
    }

    /// The template's compiled sweeps, unless binding changed the shape that they assume.
    pub fn code(&self) -> &'static Code {
        self.code
    }
}

/// A loop whose rows are swept a tile at a time.
#[derive(Debug)]
pub struct Stream {
    /// Its rows.
    pub tiling: Tiling,
    /// The slots of the tape that take its totals. They hold [`Op::Variable`], but are no variables.
    pub leaves: Vec<u32>,
}

/// Sums that are cut into tiles, each a tape over the same variables.
#[derive(Debug, Default)]
pub struct Tiling {
    runs: Vec<Run>,
    size: usize,
}

/// Tiles that differ only in their constants.
#[derive(Debug)]
pub struct Run {
    /// The first tile.
    pub tape: Tape,
    /// The nodes that are a tile's parts of the sums.
    pub totals: Vec<u32>,
    /// The constants that something reads, and their values in each tile in turn.
    pub slots: Vec<u32>,
    cells: Vec<Interval>,
    count: usize,
}

impl Run {
    /// For each tile, the values of the `slots`.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &[Interval]> {
        (0..self.count).map(|k| &self.cells[k * self.slots.len()..][..self.slots.len()])
    }

    /// Each tile as a tape.
    pub fn tiles(&self) -> impl Iterator<Item = Tape> {
        self.cells().map(|cells| {
            let mut tile = self.tape.clone();
            for (&slot, &cell) in self.slots.iter().zip(cells) {
                tile.constants.to_mut()[self.tape.constant_at(slot)] = cell;
            }
            tile
        })
    }
}

impl Tiling {
    /// Adds a tile, whose nodes `totals` are its parts of the sums. Its constants must be defined.
    pub fn push(&mut self, tile: &Tape, totals: &[u32]) {
        self.size += tile.nodes.len();
        let is_alike = |run: &Run| run.tape.nodes == tile.nodes && run.totals == totals;
        let place = self.runs.iter().rposition(is_alike).unwrap_or_else(|| {
            let read = tile.nodes.iter().flat_map(Node::operands).chain(totals).copied();
            let mut slots =
                Vec::from_iter(read.filter(|&slot| !tile.nodes[slot as usize].varies()));
            slots.sort_unstable();
            slots.dedup();
            let (tape, totals) = (tile.clone(), totals.to_vec());
            self.runs.push(Run { tape, totals, slots, cells: Vec::new(), count: 0 });
            self.runs.len() - 1
        });
        let run = &mut self.runs[place];
        run.cells.extend(run.slots.iter().map(|&slot| tile.constants[tile.constant_at(slot)]));
        run.count += 1;
    }

    /// Its tiles, by their shape.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }
}

impl Tape {
    fn constant_at(&self, slot: u32) -> usize {
        match self.nodes[slot as usize].op {
            Op::Constant(index) => index as usize,
            _ => unreachable!("a tape's nodes are constants or vary"),
        }
    }
}
