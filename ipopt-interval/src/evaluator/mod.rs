//! One thread's means of sweeping a tape.

mod cone;
mod sums;

use std::marker::PhantomData;

use crate::arithmetic::{Arithmetic, Lanes};
use crate::form::{Form, Kernel};
use crate::program::{Op, Tape};
use crate::simd::LANES;
use crate::sweep::{
    Backward, Calls, Entry, Findings, Forward, Gradient, Hessian, Labeling, Leaves, MakeHandlers,
    Pass, Side, Sir, Sources, Step, Sweep, Workspace,
};

pub use cone::Cone;
pub use sums::TiledSum;

/// Evaluates a tape on up to [`LANES`] boxes at once.
///
/// Write the variables into the first slots of [`values_mut`](Self::values_mut) and call
/// [`forward`](Self::forward). The other sweeps build on that one. Each allocates once, when it is
/// first used.
pub struct Evaluator<'t> {
    tape: &'t Tape,
    form: Form,
    work: Workspace<'t>,
    /// Every operation of the tape.
    steps: Vec<Step>,
    /// The operations under the latest seeds.
    part: Part,
    /// The objective and constraints that are constants, which a caller may have narrowed.
    constant_roots: Vec<(usize, Lanes)>,
    /// Whether a constant is undefined.
    void: bool,
    totals: sums::Totals,
}

/// What an [`Evaluator`] had allocated.
#[derive(Default)]
pub struct Memory([Vec<Lanes>; 4]);

/// The operations that some seeds depend on.
#[derive(Default)]
struct Part {
    /// Whether the latest gradient swept the whole tape instead.
    whole: bool,
    steps: Vec<Step>,
    /// A bit for each slot that is still to be listed.
    pending: Vec<u64>,
}

impl Part {
    fn find(&mut self, tape: &Tape, seeds: &[(u32, Lanes)]) {
        let nodes = tape.nodes();
        self.steps.clear();
        self.pending.resize(nodes.len().div_ceil(64), 0);
        for &(slot, _) in seeds {
            self.pending[slot as usize / 64] |= 1 << (slot % 64);
        }
        for word in (0..self.pending.len()).rev() {
            while let Some(bit) = self.pending[word].checked_ilog2() {
                self.pending[word] ^= 1 << bit;
                let slot = word * 64 + bit as usize;
                self.steps.extend(Step::new(slot, &nodes[slot]));
                for &operand in nodes[slot].operands() {
                    self.pending[operand as usize / 64] |= 1 << (operand % 64);
                }
            }
        }
        self.steps.reverse();
    }

    /// Zeroes the entries that a sweep over this part writes.
    fn clear(&self, slots: &mut [Lanes], variables: usize) {
        if self.whole {
            return slots.fill(Lanes::ZERO);
        }
        slots[..variables].fill(Lanes::ZERO);
        for step in &self.steps {
            slots[step.slot()] = Lanes::ZERO;
        }
    }
}

/// Adds weights to the adjoints of the nodes that vary.
struct Seed<'a> {
    tape: &'a Tape,
    seeds: &'a [(u32, Lanes)],
    adjoints: &'a mut [Lanes],
    count: usize,
}

impl Kernel for Seed<'_> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self) {
        for (slot, weight) in self.seeds {
            if self.tape.nodes()[*slot as usize].varies() {
                let adjoint = &mut self.adjoints[*slot as usize];
                for first in (0..self.count).step_by(A::WIDTH) {
                    (A::load(adjoint, first) + A::load(weight, first)).store(adjoint, first);
                }
            }
        }
    }
}

impl<'t> Evaluator<'t> {
    /// An evaluator with all lanes in use.
    pub fn new(tape: &'t Tape, form: Form) -> Self {
        Self::reusing(tape, form, Memory::default())
    }

    /// Ends the borrow of the tape, and keeps the large allocations for the next evaluator.
    pub fn into_memory(self) -> Memory {
        let Workspace { values, adjoints, tangents, products, .. } = self.work;
        let mut vectors = [values, adjoints, tangents, products];
        vectors.iter_mut().for_each(Vec::clear);
        Memory(vectors)
    }

    /// A new evaluator, in the memory of an earlier one.
    pub fn reusing(tape: &'t Tape, form: Form, memory: Memory) -> Self {
        let (nodes, [mut values, adjoints, tangents, products]) = (tape.nodes(), memory.0);
        let mut steps = Vec::with_capacity(nodes.len());
        steps.extend(nodes.iter().enumerate().filter_map(|(slot, node)| Step::new(slot, node)));
        let mut void = false;
        values.extend(nodes.iter().map(|node| match node.op {
            Op::Constant(index) => {
                let constant = tape.constants()[index as usize];
                void |= constant.is_empty();
                Lanes::splat(constant)
            }
            _ => Lanes::ZERO,
        }));
        let constant_roots = (tape.constraints().iter().map(|c| c.slot as usize))
            .chain([tape.objective()])
            .filter(|&slot| nodes.get(slot).is_some_and(|node| !node.varies()))
            .map(|slot| (slot, values[slot]))
            .collect();
        let work = Workspace {
            count: LANES,
            values,
            adjoints,
            tangents,
            products,
            sources: Vec::new(),
            calls: Calls::new(nodes, &steps, form.run(MakeHandlers)),
        };
        Self {
            tape,
            form,
            work,
            steps,
            part: Part::default(),
            constant_roots,
            void,
            totals: sums::Totals::default(),
        }
    }

    /// The tape that it sweeps.
    #[inline]
    pub fn tape(&self) -> &'t Tape {
        self.tape
    }

    /// The arithmetic that it was asked to use.
    #[inline]
    pub fn form(&self) -> Form {
        self.form
    }

    /// Uses only the first `count` lanes from the next forward sweep on. The rest hold garbage.
    #[inline]
    pub fn set_count(&mut self, count: usize) {
        self.work.count = count.min(LANES);
    }

    /// The value of each slot.
    #[inline]
    pub fn values(&self) -> &[Lanes] {
        &self.work.values
    }

    /// The values, for writing variables and narrowing results. No lane in use may be left empty.
    #[inline]
    pub fn values_mut(&mut self) -> &mut [Lanes] {
        &mut self.work.values
    }

    /// What [`gradient`](Self::gradient) found for each slot. A constant's entry is zero.
    #[inline]
    pub fn adjoints(&self) -> &[Lanes] {
        &self.work.adjoints
    }

    fn in_use(&self) -> u8 {
        ((1_u32 << self.work.count) - 1) as u8
    }

    fn sweep<S: Sweep>(&mut self, compiled: Option<Entry>, whole: bool) {
        if whole && compiled.is_some_and(|run| run(&mut self.work, self.form, &self.tape.rows)) {
            return;
        }
        let route = if whole { &self.steps[..] } else { &self.part.steps[..] };
        self.form.run(Pass { work: &mut self.work, route, sweep: PhantomData::<S> });
    }

    /// Encloses the range of every node.
    pub fn forward(&mut self) -> Findings {
        for &(slot, constant) in &self.constant_roots {
            self.work.values[slot] = constant;
        }
        let in_use = self.in_use();
        let live = if self.void { 0 } else { in_use };
        self.work.calls.status =
            Findings { empty: !live, defined: live, continuous: live, smooth: live };
        if !self.tape.streams().is_empty() {
            self.work.calls.status = self.fill_leaves().and(self.work.calls.status);
        }
        self.sweep::<Forward>(self.tape.code().forward, true);
        let Findings { empty, defined, continuous, smooth } = self.work.calls.status;
        let counts = if self.tape.defined() { !empty } else { 0 };
        Findings {
            empty: empty & in_use,
            defined: defined & counts,
            continuous: continuous & counts,
            smooth: smooth & counts,
        }
    }

    /// Narrows every operand, down to the variables, to what is consistent with the values and
    /// with the domains. Returns the lanes proved empty, by this sweep or the forward one.
    ///
    /// Derivatives taken afterward hold only at the points that remain, so a mean-value form needs
    /// a new forward sweep.
    pub fn backward(&mut self) -> u8 {
        self.sweep::<Backward>(self.tape.code().backward, true);
        self.work.calls.status.empty & self.in_use()
    }

    /// Encloses the derivatives of the sum of each seed's weight times its node, in
    /// [`adjoints`](Self::adjoints). The cost follows the part of the tape under the seeds.
    pub fn gradient(&mut self, seeds: &[(u32, Lanes)]) {
        let Workspace { adjoints, values, count, .. } = &mut self.work;
        adjoints.resize(values.len(), Lanes::ZERO);
        self.part.clear(adjoints, self.tape.variables());
        self.totals.leaves.iter().for_each(|&leaf| adjoints[leaf] = Lanes::ZERO);
        self.part.whole = seeds.len() > self.tape.constraints().len();
        if !self.part.whole {
            self.part.find(self.tape, seeds);
        }
        self.form.run(Seed { tape: self.tape, seeds, adjoints, count: *count });
        self.sweep::<Gradient>(self.tape.code().gradient, self.part.whole);
        if !self.totals.leaves.is_empty() {
            self.pass_adjoints_on();
        }
    }

    /// The Hessian of the latest gradient's function, times `direction`. Both have an entry for
    /// each variable. It is valid in the lanes that are [`smooth`](Findings::smooth).
    pub fn hessian_product(&mut self, direction: &[Lanes]) -> &[Lanes] {
        let (work, variables) = (&mut self.work, self.tape.variables());
        if work.tangents.is_empty() {
            for slots in [&mut work.adjoints, &mut work.tangents, &mut work.products] {
                slots.resize(work.values.len(), Lanes::ZERO);
            }
            work.calls.allocate_curvatures();
        }
        work.tangents[..variables].copy_from_slice(&direction[..variables]);
        self.part.clear(&mut work.products, variables);
        if self.totals.leaves.is_empty() {
            self.sweep::<Hessian>(self.tape.code().hessian, self.part.whole);
        } else {
            self.fill_leaf_tangents(direction);
            self.sweep::<Hessian>(None, self.part.whole);
            self.pass_products_on(direction);
        }
        &self.work.products[..variables]
    }

    /// Replaces `out` with the first and second source variable of each root, in each lane.
    /// `open` has, for each variable, a bit for each lane where it may be chosen.
    pub fn sources(
        &mut self,
        rule: Sir,
        roots: &[(u32, Side)],
        open: &[u8],
        out: &mut Vec<[[Option<u32>; 2]; LANES]>,
    ) {
        let sources = &mut self.work.sources;
        sources.resize(self.work.values.len(), Sources::CONSTANT);
        self.form.run(Leaves { variables: &mut sources[..self.tape.variables()], open });
        match rule {
            Sir::Bounds => self.sweep::<Labeling<false>>(self.tape.code().by_bounds, true),
            Sir::Widths => self.sweep::<Labeling<true>>(self.tape.code().by_widths, true),
        }
        out.clear();
        out.extend(roots.iter().map(|&(slot, side)| self.work.sources[slot as usize].read(side)));
    }
}
