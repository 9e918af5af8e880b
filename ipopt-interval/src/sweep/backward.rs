//! Backward propagation (HC4; Benhamou et al. 1999): narrows operands to what can give each value.

use super::calls::Calls;
use super::forward::times;
use super::pass::{Column, Sweep, Workspace};
use super::route::{Route, Site, Visitor};
use crate::arithmetic::{Arithmetic, Lanes, MaskOf};
use crate::operation::{Op, Unary, branch};
use crate::rules::inverse;
use crate::simd::{Mask, Pack};

pub struct Backward;

impl Sweep for Backward {
    #[inline(always)]
    fn run<A: Arithmetic>(work: &mut Workspace<'_>, route: impl Route, first: usize) {
        let dead = work.calls.dead::<A>(first);
        if dead.all() {
            return;
        }
        let length = route.slots(work.values.len());
        let values = Column::<A>::new(&mut work.values[..length], first);
        let mut visitor = Narrowing { values, dead, calls: &mut work.calls };
        route.down(&mut visitor);
        work.calls.status.empty |= visitor.dead.bits() << first;
    }
}

struct Narrowing<'a, 't, A: Arithmetic> {
    values: Column<'a, A>,
    dead: MaskOf<A>,
    calls: &'a mut Calls<'t>,
}

/// Where `y` leaves out a part of `range`. Elsewhere an inverse would narrow nothing.
#[inline(always)]
fn cuts<A: Arithmetic>(y: A, range: A) -> MaskOf<A> {
    range.lo().lt(y.lo()) | range.hi().gt(y.hi())
}

impl<A: Arithmetic> Narrowing<'_, '_, A> {
    #[inline(always)]
    fn read(&self, at: Site) -> [A; 3] {
        [self.values.get(at.slot), self.values.get(at.a), self.values.get(at.b)]
    }

    /// Stores a subset of a slot's value.
    #[inline(always)]
    fn replace(&mut self, slot: usize, x: A) {
        self.dead = self.dead | x.is_empty();
        self.values.set(slot, x);
    }

    #[inline(always)]
    fn narrow(&mut self, slot: usize, x: A) {
        self.replace(slot, self.values.get(slot).intersect(x));
    }

    #[inline(always)]
    fn any_live(&self, mask: MaskOf<A>) -> bool {
        (mask & !self.dead).any()
    }
}

impl<A: Arithmetic> Visitor for Narrowing<'_, '_, A> {
    #[inline(always)]
    fn add(&mut self, at: Site) {
        let [y, a, b] = self.read(at);
        self.replace(at.a, a.intersect(y - b));
        if at.varies[1] {
            self.narrow(at.b, y - a);
        }
    }

    #[inline(always)]
    fn sub(&mut self, at: Site) {
        let [y, a, b] = self.read(at);
        if at.varies[0] {
            self.replace(at.a, a.intersect(y + b));
        }
        if at.varies[1] {
            self.narrow(at.b, a - y);
        }
    }

    #[inline(always)]
    fn mul(&mut self, at: Site) {
        let [y, a, b] = self.read(at);
        if self.any_live(cuts(y, times(a, b, at.varies[1]))) {
            self.replace(at.a, a.factor(y, b));
            if at.varies[1] {
                self.replace(at.b, self.values.get(at.b).factor(y, a));
            }
        }
    }

    #[inline(always)]
    fn div(&mut self, at: Site) {
        let [y, a, b] = self.read(at);
        if at.varies[0] {
            self.replace(at.a, a.intersect(times(y, b, at.varies[1])));
        }
        if at.varies[1] {
            self.replace(at.b, self.values.get(at.b).factor(a, y));
        }
    }

    #[inline(always)]
    fn neg(&mut self, at: Site) {
        self.narrow(at.a, -self.values.get(at.slot));
    }

    #[inline(always)]
    fn sqr(&mut self, at: Site) {
        let (y, x) = (self.values.get(at.slot), self.values.get(at.a));
        if self.any_live(cuts(y, x.sqr())) {
            self.replace(at.a, inverse::with_magnitude(x, y.sqrt()));
        }
    }

    #[inline(always)]
    fn powi(&mut self, at: Site, n: i32) {
        if self.any_live(cuts(self.values.get(at.slot), self.values.get(at.a).powi(n.into()))) {
            self.binary(at);
        }
    }

    #[inline(always)]
    fn binary(&mut self, at: Site) {
        let first = self.values.first;
        self.calls.status.empty |= self.dead.bits() << first;
        (self.calls.handlers.backward)(self.calls, self.values.slots, at.slot, first);
        self.dead = self.calls.dead::<A>(first);
    }
}

/// Inverts a costly node or a whole power.
#[inline(always)]
pub fn call<A: Arithmetic>(calls: &mut Calls<'_>, values: &mut [Lanes], slot: usize, first: usize) {
    let node = &calls.nodes[slot];
    let y: A = calls.operand(values, slot as u32, first);
    if !matches!(node.op, Op::Unary(Unary::Powi(_))) {
        let memo = calls.memo(slot);
        let partial = !MaskOf::<A>::from_bits(memo.defined >> first);
        if !((cuts(y, A::load(&memo.value, first)) | partial) & !calls.dead::<A>(first)).any() {
            return;
        }
    }
    let a: A = calls.operand(values, node.args[0], first);
    let b: A = calls.operand(values, node.args[1], first);
    let narrowed = match node.op {
        Op::Unary(op) => [op.narrow(a, y), b, b],
        Op::Binary(op) => {
            let [a, b] = op.narrow(a, b, y);
            [a, b, b]
        }
        Op::Guard(_) => [branch::narrow_guard(a, b, y), b, b],
        _ => branch::narrow_selection([a, b, calls.operand(values, node.args[2], first)], y),
    };
    for (k, &operand) in node.operands().iter().enumerate() {
        let target = &mut values[operand as usize];
        let x = A::load(target, first).intersect(narrowed[k]);
        calls.status.empty |= x.is_empty().bits() << first;
        if node.operand_varies(k) {
            x.store(target, first);
        }
    }
}
