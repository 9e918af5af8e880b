//! The operations that are too costly to inline, and what is remembered about each.

use super::findings::Findings;
use super::ranking::{Sir, Sources};
use super::route::Step;
use crate::Interval;
use crate::arithmetic::{Arithmetic, Lanes, MaskOf};
use crate::operation::{Binary, Node, Op};
use crate::simd::Mask;

/// Handles the node in a slot, for the lanes from a first one.
type Handler = fn(&mut Calls<'_>, &mut [Lanes], usize, usize);

/// The handlers of one form.
#[derive(Clone, Copy)]
pub struct Handlers {
    pub forward: Handler,
    pub backward: Handler,
    pub slopes: Handler,
    pub curvatures: Handler,
    pub sources: fn(&Calls<'_>, &[Lanes], &mut [Sources], Sir, usize, usize),
}

/// What is known of a costly node since the last forward sweep. Each mask has a bit for each lane.
#[derive(Clone, Copy, Default)]
pub struct Memo {
    /// The value that the forward sweep gave it.
    pub value: Lanes,
    /// The derivatives by its first two operands.
    pub slopes: [Lanes; 2],
    pub defined: u8,
    pub has_slopes: u8,
    pub has_curvatures: u8,
    /// For a guard: whether some reader is undefined at negative numbers.
    pub needs_positive: bool,
}

pub struct Calls<'t> {
    pub nodes: &'t [Node],
    pub handlers: Handlers,
    /// The verdict on the nodes swept so far. Lanes that are not in use count as empty.
    pub status: Findings,
    /// For each costly node, its position in `memos` and `curvatures`.
    entries: Vec<u32>,
    memos: Vec<Memo>,
    curvatures: Vec<[Lanes; 3]>,
}

impl<'t> Calls<'t> {
    pub fn new(nodes: &'t [Node], steps: &[Step], handlers: Handlers) -> Self {
        let (mut entries, mut count) = (vec![0; nodes.len()], 0);
        for step in steps.iter().filter(|step| step.is_call()) {
            entries[step.slot()] = count;
            count += 1;
        }
        let mut calls = Self {
            nodes,
            handlers,
            status: Findings::default(),
            entries,
            memos: vec![Memo::default(); count as usize],
            curvatures: Vec::new(),
        };
        for node in nodes {
            let operand = node.args[0] as usize;
            let takes_either_sign = matches!(node.op, Op::Binary(Binary::Div | Binary::Atan2))
                || matches!(node.op, Op::Unary(op) if op.defined_on().takes_either_sign());
            if node.varying & 1 == 1 && matches!(nodes[operand].op, Op::Guard(_)) {
                calls.memo_mut(operand).needs_positive |= !takes_either_sign;
            }
        }
        calls
    }

    #[inline]
    pub fn memo(&self, slot: usize) -> &Memo {
        &self.memos[self.entries[slot] as usize]
    }

    #[inline]
    pub fn memo_mut(&mut self, slot: usize) -> &mut Memo {
        &mut self.memos[self.entries[slot] as usize]
    }

    /// Where there is nothing left to compute.
    #[inline(always)]
    pub fn dead<A: Arithmetic>(&self, first: usize) -> MaskOf<A> {
        Mask::from_bits(self.status.empty >> first)
    }

    /// The value in a slot, emptied in dead lanes so that their garbage takes no slow path.
    #[inline(always)]
    pub fn operand<A: Arithmetic>(&self, values: &[Lanes], slot: u32, first: usize) -> A {
        let value = A::load(&values[slot as usize], first);
        A::select(self.dead::<A>(first), A::splat(Interval::EMPTY), value)
    }

    /// The first derivatives of a costly node, computed on first use.
    #[inline(always)]
    pub fn slopes(&mut self, values: &mut [Lanes], slot: usize, first: usize) -> &[Lanes; 2] {
        if self.memo(slot).has_slopes >> first & 1 == 0 {
            (self.handlers.slopes)(self, values, slot, first);
        }
        &self.memo(slot).slopes
    }

    /// The second derivatives of a costly node, computed on first use, after the first ones.
    #[inline(always)]
    pub fn curvatures(&mut self, values: &mut [Lanes], slot: usize, first: usize) -> &[Lanes; 3] {
        if self.memo(slot).has_curvatures >> first & 1 == 0 {
            (self.handlers.curvatures)(self, values, slot, first);
        }
        &self.curvatures[self.entries[slot] as usize]
    }

    #[inline]
    pub fn curvatures_mut(&mut self, slot: usize) -> &mut [Lanes; 3] {
        &mut self.curvatures[self.entries[slot] as usize]
    }

    pub fn allocate_curvatures(&mut self) {
        self.curvatures.resize(self.memos.len(), [Lanes::ZERO; 3]);
    }
}

/// The bits of the lanes from `first` that one value of `A` holds.
#[inline]
pub fn span<A: Arithmetic>(first: usize) -> u8 {
    (u8::MAX >> (8 - A::WIDTH)) << first
}
