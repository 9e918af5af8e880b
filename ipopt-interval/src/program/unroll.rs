//! Runs through a template with its data, row after row.
//!
//! This is the one place that says what loops, folds and carried values mean. What is made of each
//! operation is up to a [`Machine`]: a node of a tape, or an enclosure at one point.

use std::ops::Range;

use super::{Data, Loop, Node, Op};
use crate::Interval;

/// Gives a value to each operation that a template unrolls to.
pub(super) trait Machine {
    type Value: Copy + Default;

    /// Tells which node of the template the next value is for.
    fn enter(&mut self, _slot: usize) {}
    /// The value of variable `index`.
    fn variable(&mut self, index: usize) -> Self::Value;
    /// The value of entry `index` of the constants.
    fn constant(&mut self, index: u32) -> Self::Value;
    /// The value of a parameter or a cell.
    fn datum(&mut self, value: Interval) -> Self::Value;
    /// The value of an operation that a tape may hold. Operands past its arity mean nothing.
    fn operation(&mut self, op: Op, operands: [Self::Value; 3]) -> Self::Value;
}

/// What a run through a template leaves.
pub(super) struct Unrolled<V> {
    /// The last value of each node.
    pub last: Vec<V>,
    /// Every value that a watched node took, by its slot and then by its row.
    watched: Vec<(u32, V)>,
}

impl<V: Copy> Unrolled<V> {
    /// The values of a watched node: one for each row, or of a total each final one.
    pub fn values(&self, slot: u32) -> impl Iterator<Item = V> {
        let first = self.watched.partition_point(|it| it.0 < slot);
        self.watched[first..].iter().take_while(move |it| it.0 == slot).map(|it| it.1)
    }
}

/// Runs `machine` through the nodes. A number that `data` lacks counts as undefined, and a table
/// that it lacks has no rows.
pub(super) fn unroll<M: Machine>(
    machine: &mut M,
    nodes: &[Node],
    loops: &[Loop],
    data: &Data,
    watch: impl Iterator<Item = u32>,
) -> Unrolled<M::Value> {
    let mut is_watched = vec![false; nodes.len()];
    watch.for_each(|slot| is_watched[slot as usize] = true);
    let mut run = Run {
        machine,
        nodes,
        data,
        is_watched,
        taken: vec![Taken::default(); data.tables.len()],
        handed: vec![M::Value::default(); if loops.is_empty() { 0 } else { nodes.len() }],
        result: Unrolled { last: vec![M::Value::default(); nodes.len()], watched: Vec::new() },
    };
    run.block(0..nodes.len(), loops, &[]);
    run.result.watched.sort_by_key(|it| it.0);
    run.result
}

/// How much of a table has been used.
#[derive(Clone, Copy, Default)]
struct Taken {
    runs: usize,
    rows: usize,
}

struct Run<'a, M: Machine> {
    machine: &'a mut M,
    nodes: &'a [Node],
    data: &'a Data,
    is_watched: Vec<bool>,
    taken: Vec<Taken>,
    /// What each carried node is to be in the next row.
    handed: Vec<M::Value>,
    result: Unrolled<M::Value>,
}

impl<M: Machine> Run<'_, M> {
    /// Runs the nodes of `slots`, among which lie `loops`, on one row.
    fn block(&mut self, slots: Range<usize>, loops: &[Loop], row: &[Interval]) {
        let mut next = slots.start;
        for (repeat, inner) in outermost(loops) {
            (next..repeat.start as usize).for_each(|slot| self.node(slot, row));
            self.repeat(repeat, inner);
            next = repeat.end as usize;
        }
        (next..slots.end).for_each(|slot| self.node(slot, row));
    }

    fn repeat(&mut self, repeat: Loop, inner: &[Loop]) {
        let is_own = |slot: &u32| inner.iter().all(|it| !(it.start..it.end).contains(slot));
        let own = || (repeat.start..repeat.end).filter(is_own).map(|slot| slot as usize);
        for slot in own() {
            let (Node { op, args: [a, b, _], .. }, last) =
                (self.nodes[slot], &mut self.result.last);
            match op {
                Op::Fold(_) => last[slot] = last[b as usize],
                Op::Carried(_) => self.handed[slot] = last[a as usize],
                Op::Carry => last[slot] = self.handed[b as usize],
                _ => {}
            }
        }
        if let Some(table) = self.data.tables.get(repeat.table as usize) {
            let taken = &mut self.taken[repeat.table as usize];
            let rows = match table.runs.get(taken.runs) {
                Some(&count) => taken.rows..taken.rows + count,
                None => 0..table.rows,
            };
            *taken = Taken { runs: taken.runs + 1, rows: rows.end };
            let columns = table.cells.len().checked_div(table.rows).unwrap_or(0);
            for row in rows {
                let body = repeat.start as usize..repeat.end as usize;
                self.block(body, inner, &table.cells[row * columns..][..columns]);
            }
        }
        for slot in own().filter(|&slot| self.is_watched[slot] && self.nodes[slot].op.is_total()) {
            self.result.watched.push((slot as u32, self.result.last[slot]));
        }
    }

    fn node(&mut self, slot: usize, row: &[Interval]) {
        let cell = |cells: &[Interval], k: u32| *cells.get(k as usize).unwrap_or(&Interval::EMPTY);
        let (node, last) = (self.nodes[slot], &mut self.result.last);
        let [a, b, c] = node.args.map(|arg| last[arg as usize]);
        self.machine.enter(slot);
        last[slot] = match node.op {
            Op::Variable => self.machine.variable(slot),
            Op::Constant(k) => self.machine.constant(k),
            Op::Parameter(k) => self.machine.datum(cell(&self.data.parameters, k)),
            Op::Column(k) => self.machine.datum(cell(row, k)),
            Op::Fold(op) => self.machine.operation(Op::Binary(op), [last[slot], a, c]),
            Op::Carried(_) => self.handed[slot],
            Op::Carry => {
                self.handed[node.args[1] as usize] = a;
                a
            }
            Op::Unary(_) | Op::Binary(_) | Op::Select | Op::Guard(_) => {
                self.machine.operation(node.op, [a, b, c])
            }
        };
        if self.is_watched[slot] && !node.op.is_total() {
            self.result.watched.push((slot as u32, last[slot]));
        }
    }
}

/// The loops that lie in no other, each with those that lie in it.
fn outermost(mut loops: &[Loop]) -> impl Iterator<Item = (Loop, &[Loop])> {
    std::iter::from_fn(move || {
        let (&first, rest) = loops.split_first()?;
        let inner;
        (inner, loops) = rest.split_at(rest.partition_point(|it| it.start < first.end));
        Some((first, inner))
    })
}
