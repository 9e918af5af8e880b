//! Which tuples to cut, and the tables that follow.

use ipopt_interval::lanes::Evaluator;

use super::link::Message;
use super::partition::{Region, halves};
use super::table::{Labelled, Tabulator, Tuple};
use super::{Branch, Prospect, Tree};
use crate::search::Search;

/// A cell's *blame* is the part of the bound's error that halving it would remove. It is worth cutting
/// if that is this share of the gap over the number of variables. Less means fewer, larger rounds.
const BLAME_SHARE: f64 = 0.5;

/// If no cell has that much blame, this share of the largest is enough.
const FALLBACK_SHARE: f32 = 1.0 / 8.0;

/// The share of the tuples worth cutting that a round cuts, best first. Fewer spares tuples that a
/// better bound would drop; more spares passes over the tables.
const CUT_SHARE: f64 = 0.25;

/// Up to this many tuples for each bag, a round is so cheap that it cuts all that are worth it.
const FEW_TUPLES: usize = 64;

/// What the tables, the messages and the scratch space may hold. Vectors reserve somewhat more.
const MEMORY: usize = 112 << 20;

/// How many new tuples are gathered before they are bounded, so that the lanes are full.
const WANTED_AT_ONCE: usize = 1024;

/// Why the tables cannot be refined.
pub enum Limit {
    Precision,
    Memory,
}

impl<const W: usize> Tree<W> {
    /// Chooses the cells that each tuple cuts, after [`descend`](Self::descend).
    pub(super) fn choose(&mut self, gap: f64) -> Result<(), Limit> {
        let mut least_blame = (BLAME_SHARE * gap / self.ranges.len() as f64) as f32;
        let mut lowers = Vec::new();
        while lowers.is_empty() {
            least_blame = least_blame.clamp(f32::MIN_POSITIVE, f32::MAX);
            let mut most_blame = 0.0_f32;
            for Branch { table, prospects, .. } in &mut self.branches {
                for (tuple, prospect) in table.iter().zip(prospects).filter(|(_, it)| it.is_live())
                {
                    for (k, &blame) in tuple.blame.iter().enumerate() {
                        prospect.cuts |= u8::from(blame >= least_blame) << k;
                        most_blame = most_blame.max(blame);
                    }
                    prospect.cuts &= tuple.divisible;
                    if prospect.cuts != 0 {
                        lowers.push(prospect.lower);
                    }
                }
            }
            if lowers.is_empty() && most_blame < f32::MIN_POSITIVE {
                return Err(Limit::Precision);
            }
            least_blame = most_blame * FALLBACK_SHARE;
        }
        let rank =
            ((lowers.len() as f64 * CUT_SHARE) as usize).max(FEW_TUPLES * self.branches.len());
        let rank = rank.min(lowers.len() - 1);
        let threshold = *lowers.select_nth_unstable_by(rank, f64::total_cmp).1;
        let prospects = self.branches.iter_mut().flat_map(|branch| &mut branch.prospects);
        prospects.filter(|it| it.lower > threshold).for_each(|it| it.cuts = 0);
        if self.memory() > MEMORY { Err(Limit::Memory) } else { Ok(()) }
    }

    /// Roughly the bytes that the next round will need.
    fn memory(&self) -> usize {
        let (mut total, mut largest) = (0, 0);
        let per_region = size_of::<Region<W>>() + 2 * size_of::<Message<W>>();
        for (k, branch) in self.branches.iter().enumerate() {
            let (next, ends) = (branch.next_length(), branch.bag.children.len() + 1);
            largest = largest.max(next);
            total +=
                next * (size_of::<Tuple<W>>() + size_of::<Prospect>() + ends * size_of::<u32>());
            let regions = self.links.get(k).map_or(0, |link| link.partition.regions.len());
            total += 2 * regions * per_region;
        }
        total + largest * (2 * size_of::<Message<W>>() + size_of::<Tuple<W>>())
    }

    /// Replaces each live tuple of one bag by its parts, after the bag's children. Returns how many
    /// tuples were bounded.
    pub(super) fn rebuild(&mut self, k: usize, bag: &mut Evaluator, search: &Search) -> usize {
        let branch = &mut self.branches[k];
        let length = branch.next_length();
        let old = std::mem::replace(&mut branch.table, Vec::with_capacity(length));
        let (mut origins, mut wanted) = (Vec::with_capacity(length), Vec::new());
        let mut bounded = 0;
        for (place, tuple) in old.iter().enumerate() {
            let prospect = branch.prospects[place];
            if prospect.cuts != 0 {
                branch.divide((tuple.cells, place as u32), prospect.cuts, &mut wanted);
            } else if prospect.is_live() {
                branch.table.push(*tuple);
                origins.push(place as u32);
            }
            if wanted.len() >= WANTED_AT_ONCE || place + 1 == old.len() {
                branch.tabulate(&wanted, &mut origins, bag, search);
                bounded += wanted.len();
                wanted.clear();
            }
        }
        self.follow(k, &origins);
        bounded
    }

    /// Finds the regions of one bag's new tuples, after its children's.
    pub(super) fn follow(&mut self, k: usize, origins: &[u32]) {
        let Branch { bag, table, .. } = &self.branches[k];
        if let Some(link) = self.links.get_mut(k) {
            link.child.follow(&mut link.partition, table, origins);
        }
        for &child in &bag.children {
            let link = &mut self.links[child];
            link.parent.follow(&mut link.partition, table, origins);
            link.partition.compact([&mut link.child.keys, &mut link.parent.keys]);
        }
    }
}

impl<const W: usize> Branch<W> {
    /// The most tuples that the next table can have.
    fn next_length(&self) -> usize {
        let live = self.prospects.iter().filter(|prospect| prospect.is_live());
        live.map(|prospect| 1 << prospect.cuts.count_ones()).sum()
    }

    /// Appends the parts of a tuple to `wanted`.
    fn divide(&self, whole: Labelled<W>, cuts: u8, wanted: &mut Vec<Labelled<W>>) {
        let first = wanted.len();
        wanted.push(whole);
        for (k, domain) in self.domains.iter().enumerate().filter(|(k, _)| cuts >> k & 1 == 1) {
            let Some([low, high]) = halves(domain, whole.0[k]) else { continue };
            for part in first..wanted.len() {
                wanted[part].0[k] = high;
                wanted.push(wanted[part]);
                wanted[part].0[k] = low;
            }
        }
    }

    /// Bounds the `wanted` tuples, and adds those that may be feasible to the table.
    pub(super) fn tabulate(
        &mut self,
        wanted: &[Labelled<W>],
        origins: &mut Vec<u32>,
        evaluator: &mut Evaluator,
        search: &Search,
    ) {
        evaluator.form().run(Tabulator {
            objective: evaluator.tape().objective(),
            evaluator,
            restrictions: &self.restrictions,
            multipliers: &search.incumbent.multipliers,
            domains: &self.domains,
            wanted,
            table: &mut self.table,
            origins,
        });
    }
}
