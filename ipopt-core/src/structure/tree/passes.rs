//! Min-sum dynamic programming over the tables, up to the root and back down.

use ipopt_interval::Interval;

use super::link::{Link, Message};
use super::minorant::Minorant;
use super::table::Tuple;
use super::{Branch, Prospect, Tree};
use crate::linalg::refill;

impl<const W: usize> Tree<W> {
    /// Sends every bag's message to its parent. Returns a lower bound on the objective over the
    /// tuples, and the root's tuple in the path with the least sum of samples.
    pub(super) fn ascend(&mut self) -> (f64, Option<usize>) {
        let Self { branches, links, scratch: [sums, _, spare], .. } = self;
        let mut root = (f64::INFINITY, None);
        for (k, Branch { bag, table, .. }) in branches.iter().enumerate() {
            start(table, sums);
            bag.children.iter().for_each(|&child| links[child].parent.add(table, sums));
            if let Some(Link { partition, child, parent }) = links.get_mut(k) {
                child.send(table, sums, &partition.regions, parent, spare);
            } else {
                let live = || (0..table.len()).filter(|&k| !sums[k].bound.is_void());
                let lowers = live().map(|k| sums[k].bound.least(&table[k].cells));
                root.0 = lowers.fold(f64::INFINITY, f64::min);
                root.1 = live().min_by(|&a, &b| sums[a].sample.total_cmp(&sums[b].sample));
            }
        }
        root
    }

    /// Sends every bag's messages to its children, after [`ascend`](Self::ascend), and gives each
    /// tuple its prospect.
    pub(super) fn descend(&mut self, cutoff: f64) {
        let Self { branches, links, scratch: [sums, outer, spare], .. } = self;
        for (k, Branch { bag, table, prospects, .. }) in branches.iter_mut().enumerate().rev() {
            start(table, outer);
            if let Some(link) = links.get(k) {
                link.child.add(table, outer);
            }
            sums.clone_from(outer);
            bag.children.iter().for_each(|&child| links[child].parent.add(table, sums));
            prospects.clear();
            for ((Tuple { cells, .. }, sum), outer) in table.iter().zip(&*sums).zip(&mut *outer) {
                let lower = sum.bound.least(cells);
                if lower > cutoff || sum.bound.is_void() {
                    outer.bound = Minorant::VOID;
                    prospects.push(Prospect { lower: f64::INFINITY, cuts: 0 });
                    continue;
                }
                // A message is merged from wide and narrow tuples, and loses up to this much on the
                // narrow ones. Only cutting the wide one helps them.
                let rise = |k: usize| sum.bound.slope[k].abs() * (cells[k].hi() - cells[k].lo());
                let loss: f64 = (0..W).filter(|k| sum.finer >> k & 1 == 1).map(rise).sum();
                prospects.push(Prospect { lower: lower - loss.max(0.0), cuts: sum.finer });
            }
            for &receiver in &bag.children {
                let mut total = &*outer;
                if bag.children.len() > 1 {
                    sums.clone_from(outer);
                    let others = bag.children.iter().filter(|&&other| other != receiver);
                    others.for_each(|&other| links[other].parent.add(table, sums));
                    total = sums;
                }
                let Link { partition, child, parent } = &mut links[receiver];
                parent.send(table, total, &partition.regions, child, spare);
            }
        }
    }

    /// Follows the best samples down from a tuple of the root. Gives each variable's smallest cell
    /// along the path, and the slope of the planes in it.
    pub(super) fn path(&self, root: usize) -> Vec<(Interval, f64)> {
        let mut path: Vec<_> = self.ranges.iter().map(|&range| (range, 0.0)).collect();
        let mut pending = vec![(self.branches.len() - 1, root)];
        while let Some((k, place)) = pending.pop() {
            let Branch { bag, table, .. } = &self.branches[k];
            let Tuple { cells, bound, .. } = table[place];
            for ((&variable, cell), slope) in bag.variables.iter().zip(cells).zip(bound.slope) {
                let (smallest, total) = path[variable];
                path[variable] =
                    (if cell.is_subset(smallest) { cell } else { smallest }, total + slope);
            }
            for &child in &bag.children {
                let end = &self.links[child].parent;
                pending.push((child, end.received[end.keys[place] as usize].tuple as usize));
            }
        }
        path
    }
}

/// Makes each tuple's sum its own terms.
fn start<const W: usize>(table: &[Tuple<W>], sums: &mut Vec<Message<W>>) {
    let own = |(&Tuple { bound, sample, .. }, tuple)| Message { bound, sample, tuple, finer: 0 };
    refill(sums, table.iter().zip(0..).map(own));
}
