//! The sums of a [`Tiling`] with their derivatives. All sweeps finish one tile before the next begins,
//! and tiles of one shape share a workspace, which stays in the cache.

use super::Evaluator;
use crate::arithmetic::{Arithmetic, Lanes};
use crate::form::{Form, Kernel};
use crate::program::Tiling;
use crate::sweep::Findings;

/// One sum over all tiles.
#[derive(Clone, Debug, Default)]
pub struct TiledSum {
    /// Its range.
    pub value: Lanes,
    /// From order 1: its derivative by each variable.
    pub gradient: Vec<Lanes>,
    /// At order 2: its Hessian, row by row.
    pub hessian: Vec<Lanes>,
}

/// Adds the second slice to the first, in so many lanes.
struct Accumulate<'a>(&'a mut [Lanes], &'a [Lanes], usize);

impl Kernel for Accumulate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self) {
        for (sum, term) in self.0.iter_mut().zip(self.1) {
            for first in (0..self.2).step_by(A::WIDTH) {
                (A::load(sum, first) + A::load(term, first)).store(sum, first);
            }
        }
    }
}

impl Tiling {
    /// Encloses each of its `sums`, and their derivatives up to `order`, on the first `count` boxes.
    pub fn sum(
        &self,
        form: Form,
        boxes: &[Lanes],
        count: usize,
        order: usize,
        sums: &mut [TiledSum],
    ) -> Findings {
        let (n, add) = (boxes.len(), |to: &mut [Lanes], terms: &[Lanes]| {
            form.run(Accumulate(to, terms, count))
        });
        let zeros = |wanted: bool, length| vec![Lanes::ZERO; if wanted { length } else { 0 }];
        sums.fill(TiledSum {
            value: Lanes::ZERO,
            gradient: zeros(order > 0, n),
            hessian: zeros(order > 1, n * n),
        });
        let (mut all, mut direction) = (Findings::SMOOTH, zeros(order > 1, n));
        for run in self.runs() {
            let mut tile = Evaluator::new(&run.tape, form);
            tile.set_count(count);
            tile.values_mut()[..n].copy_from_slice(boxes);
            // A constant that is a total must not be restored to the first tile's.
            tile.constant_roots.clear();
            for cells in run.cells() {
                for (&slot, &cell) in run.slots.iter().zip(cells) {
                    tile.values_mut()[slot as usize] = Lanes::splat(cell);
                }
                all = all.and(tile.forward());
                for (sum, &total) in sums.iter_mut().zip(&run.totals) {
                    add(std::slice::from_mut(&mut sum.value), &tile.values()[total as usize..]);
                    if order > 0 {
                        tile.gradient(&[(total, Lanes::ONE)]);
                        add(&mut sum.gradient, tile.adjoints());
                    }
                    for (j, row) in sum.hessian.chunks_exact_mut(n.max(1)).enumerate() {
                        direction[j] = Lanes::ONE;
                        add(row, tile.hessian_product(&direction));
                        direction[j] = Lanes::ZERO;
                    }
                }
            }
        }
        all
    }
}

/// What an evaluator knows of its tape's streams, since its last forward sweep.
#[derive(Default)]
pub(super) struct Totals {
    boxes: Vec<Lanes>,
    /// One for each leaf, with its slot.
    sums: Vec<TiledSum>,
    pub leaves: Vec<usize>,
    order: usize,
}

/// Adds a product to `sum`. There are few of these, so they are not worth a kernel.
fn add_product(sum: &mut Lanes, a: &Lanes, b: &Lanes, count: usize) {
    (0..count).for_each(|lane| sum.set(lane, sum.get(lane) + a.get(lane) * b.get(lane)));
}

/// The chain rule through the leaves.
impl Evaluator<'_> {
    fn sum_streams(&mut self, order: usize) -> Findings {
        let (totals, mut all) = (&mut self.totals, Findings::SMOOTH);
        totals.order = order;
        let mut rest = &mut totals.sums[..];
        for stream in self.tape.streams() {
            let own;
            (own, rest) = rest.split_at_mut(stream.leaves.len());
            all = all.and(stream.tiling.sum(self.form, &totals.boxes, self.work.count, order, own));
        }
        all
    }

    /// Comes before the forward sweep.
    #[cold]
    pub(super) fn fill_leaves(&mut self) -> Findings {
        let totals = &mut self.totals;
        totals.leaves =
            self.tape.streams().iter().flat_map(|it| &it.leaves).map(|&it| it as usize).collect();
        totals.sums.resize(totals.leaves.len(), TiledSum::default());
        self.work.values[..self.tape.variables()].clone_into(&mut totals.boxes);
        let findings = self.sum_streams(0);
        for (&leaf, sum) in self.totals.leaves.iter().zip(&self.totals.sums) {
            self.work.values[leaf] = sum.value;
        }
        findings
    }

    /// Comes after the gradient's sweep.
    #[cold]
    pub(super) fn pass_adjoints_on(&mut self) {
        let is_read = |&leaf: &usize| self.work.adjoints[leaf] != Lanes::ZERO;
        if self.totals.order == 0 && self.totals.leaves.iter().any(is_read) {
            self.sum_streams(1);
        }
        for (&leaf, sum) in self.totals.leaves.iter().zip(&self.totals.sums) {
            let weight = self.work.adjoints[leaf];
            for (adjoint, slope) in self.work.adjoints.iter_mut().zip(&sum.gradient) {
                add_product(adjoint, &weight, slope, self.work.count);
            }
        }
    }

    /// Comes before the Hessian's sweep.
    #[cold]
    pub(super) fn fill_leaf_tangents(&mut self, direction: &[Lanes]) {
        if self.totals.order < 2 {
            self.sum_streams(2);
        }
        for (&leaf, sum) in self.totals.leaves.iter().zip(&self.totals.sums) {
            (self.work.tangents[leaf], self.work.products[leaf]) = (Lanes::ZERO, Lanes::ZERO);
            for (slope, step) in sum.gradient.iter().zip(direction) {
                add_product(&mut self.work.tangents[leaf], slope, step, self.work.count);
            }
        }
    }

    /// Comes after that sweep.
    #[cold]
    pub(super) fn pass_products_on(&mut self, direction: &[Lanes]) {
        let (work, n) = (&mut self.work, self.tape.variables());
        for (&leaf, sum) in self.totals.leaves.iter().zip(&self.totals.sums) {
            let (weight, change) = (work.adjoints[leaf], work.products[leaf]);
            for (i, product) in work.products[..n].iter_mut().enumerate() {
                let mut bend = Lanes::ZERO;
                for (entry, step) in sum.hessian[i * n..][..n].iter().zip(direction) {
                    add_product(&mut bend, entry, step, work.count);
                }
                add_product(product, &weight, &bend, work.count);
                add_product(product, &change, &sum.gradient[i], work.count);
            }
        }
    }
}
