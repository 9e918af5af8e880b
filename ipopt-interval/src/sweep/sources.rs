//! The source variables of SIR (Pedamallu, Özdamar and Csendes 2007), for all lanes in one walk.
//!
//! The paper descends from the root to a leaf, closes that variable, and backtracks for the next.
//! That finds the first two open variables in depth-first order, where each node puts its preferred
//! child first. So a node's two sources follow from its children's, and the walk can go upward.

use super::calls::Calls;
use super::pass::{Column, Sweep, Workspace};
use super::ranking::{NONE, Sir, Sources};
use super::route::{Route, Site, Visitor};
use crate::arithmetic::{Arithmetic, Lanes, MaskOf, unit};
use crate::operation::Op;
use crate::rules::label::{self, Label, monotone};
use crate::rules::range::decided;
use crate::simd::{Mask, Pack};

/// The first and second source.
type Ranked<A> = [<A as Arithmetic>::Pack; 2];

#[inline(always)]
fn choose<P: Pack>(mask: P::Mask, yes: [P; 2], no: [P; 2]) -> [P; 2] {
    [P::select(mask, yes[0], no[0]), P::select(mask, yes[1], no[1])]
}

/// The first two distinct variables of `ahead` followed by `behind`.
#[inline(always)]
fn merge<P: Pack>(ahead: [P; 2], behind: [P; 2]) -> [P; 2] {
    unit!(P, {
        let none = P::splat(NONE);
        let next = P::select(behind[0].eq(ahead[0]), behind[1], behind[0]);
        choose(ahead[0].eq(none), behind, [ahead[0], P::select(ahead[1].eq(none), next, ahead[1])])
    })
}

/// The lanes from `first` of every node's sources.
struct Found<'a> {
    slots: &'a mut [Sources],
    first: usize,
}

impl Found<'_> {
    #[inline(always)]
    fn get<A: Arithmetic>(&self, slot: usize, upper: MaskOf<A>) -> Ranked<A> {
        let ([lo, hi], first) = (&self.slots[slot].0, self.first);
        unit!(A::Pack, {
            let lo = [Pack::load(&lo[0], first), Pack::load(&lo[1], first)];
            choose(upper, [Pack::load(&hi[0], first), Pack::load(&hi[1], first)], lo)
        })
    }

    #[inline(always)]
    fn set<A: Arithmetic>(&mut self, slot: usize, [lower, upper]: [Ranked<A>; 2]) {
        let ([lo, hi], first) = (&mut self.slots[slot].0, self.first);
        unit!(A::Pack, {
            lower[0].store(&mut lo[0], first);
            lower[1].store(&mut lo[1], first);
            upper[0].store(&mut hi[0], first);
            upper[1].store(&mut hi[1], first);
        });
    }

    /// Gives a node the sources of its one varying operand.
    #[inline(always)]
    fn inherit<A: Arithmetic>(&mut self, slot: usize, operand: usize, label: Label<A>) {
        self.set::<A>(slot, [self.get::<A>(operand, label[0]), self.get::<A>(operand, label[1])]);
    }

    /// The sources of one bound, which comes from these bounds of two operands.
    #[inline(always)]
    fn contest<A: Arithmetic>(
        &self,
        rule: Sir,
        at: Site,
        [a, b]: [A; 2],
        upper: [MaskOf<A>; 2],
    ) -> Ranked<A> {
        let left = unit!(A::Pack, {
            let larger = label::bound(a, upper[0]).abs().ge(label::bound(b, upper[1]).abs());
            let (a, b) = (a.hi() - a.lo(), b.hi() - b.lo());
            if rule == Sir::Widths { a.gt(b) | a.eq(b) & larger } else { larger }
        });
        let (a, b) = (self.get::<A>(at.a, upper[0]), self.get::<A>(at.b, upper[1]));
        unit!(A::Pack, merge(choose(left, a, b), choose(left, b, a)))
    }

    #[inline(always)]
    fn join<A: Arithmetic>(&mut self, rule: Sir, at: Site, values: [A; 2], [a, b]: [Label<A>; 2]) {
        if !at.varies[1] {
            self.inherit::<A>(at.slot, at.a, a);
        } else if !at.varies[0] {
            self.inherit::<A>(at.slot, at.b, b);
        } else {
            let lower = self.contest(rule, at, values, [a[0], b[0]]);
            self.set::<A>(at.slot, [lower, self.contest(rule, at, values, [a[1], b[1]])]);
        }
    }
}

/// The sweep for [`Sir::Widths`] or, if not, for [`Sir::Bounds`].
pub struct Labeling<const WIDTHS: bool>;

impl<const WIDTHS: bool> Sweep for Labeling<WIDTHS> {
    #[inline(always)]
    fn run<A: Arithmetic>(work: &mut Workspace<'_>, route: impl Route, first: usize) {
        let length = route.slots(work.values.len());
        route.up(&mut Labels::<A> {
            rule: if WIDTHS { Sir::Widths } else { Sir::Bounds },
            values: Column::new(&mut work.values[..length], first),
            found: Found { slots: &mut work.sources[..length], first },
            calls: &work.calls,
        });
    }
}

struct Labels<'a, 't, A> {
    rule: Sir,
    values: Column<'a, A>,
    found: Found<'a>,
    calls: &'a Calls<'t>,
}

impl<A: Arithmetic> Labels<'_, '_, A> {
    #[inline(always)]
    fn operands(&self, at: Site) -> [A; 2] {
        [self.values.get(at.a), self.values.get(at.b)]
    }
}

impl<A: Arithmetic> Visitor for Labels<'_, '_, A> {
    #[inline(always)]
    fn add(&mut self, at: Site) {
        self.found.join(self.rule, at, self.operands(at), [monotone(Mask::splat(true)); 2]);
    }

    #[inline(always)]
    fn sub(&mut self, at: Site) {
        let labels = [monotone(Mask::splat(true)), monotone(Mask::splat(false))];
        self.found.join(self.rule, at, self.operands(at), labels);
    }

    #[inline(always)]
    fn mul(&mut self, at: Site) {
        let [a, b] = self.operands(at);
        self.found.join(self.rule, at, [a, b], label::product(a, b));
    }

    #[inline(always)]
    fn div(&mut self, at: Site) {
        let [a, b] = self.operands(at);
        self.found.join(self.rule, at, [a, b], label::quotient(a, b));
    }

    #[inline(always)]
    fn neg(&mut self, at: Site) {
        self.found.inherit::<A>(at.slot, at.a, monotone(Mask::splat(false)));
    }

    #[inline(always)]
    fn sqr(&mut self, at: Site) {
        self.found.inherit::<A>(at.slot, at.a, label::even(self.values.get(at.a)));
    }

    #[inline(always)]
    fn powi(&mut self, at: Site, n: i32) {
        self.found.inherit::<A>(at.slot, at.a, label::powi(self.values.get(at.a), n));
    }

    #[inline(always)]
    fn binary(&mut self, at: Site) {
        let Self { rule, values, found, calls } = self;
        (calls.handlers.sources)(calls, values.slots, found.slots, *rule, at.slot, found.first);
    }
}

/// Finds the sources of a costly node.
#[inline(always)]
pub fn call<A: Arithmetic>(
    calls: &Calls<'_>,
    values: &[Lanes],
    slots: &mut [Sources],
    rule: Sir,
    slot: usize,
    first: usize,
) {
    let node = &calls.nodes[slot];
    let [a, b, c] = node.args.map(|arg| arg as usize);
    let at = Site { slot, a, b, varies: [node.operand_varies(0), node.operand_varies(1)] };
    let operands = [A::load(&values[a], first), A::load(&values[b], first)];
    let mut found = Found { slots, first };
    match node.op {
        Op::Unary(op) => {
            let slope = A::load(&calls.memo(slot).slopes[0], first);
            let label = op.shape().label(operands[0], A::load(&values[slot], first), slope);
            found.inherit::<A>(slot, a, label);
        }
        Op::Binary(op) => {
            found.join(rule, at, operands, op.labels(operands[0], operands[1]));
        }
        op => {
            // An undecided condition comes first, since only splitting it removes the jump.
            let condition = if op == Op::Select { c } else { b };
            let (yes, no) = decided(A::load(&values[condition], first));
            let mut sides = [[Pack::splat(NONE); 2]; 2];
            for (side, ranked) in sides.iter_mut().enumerate() {
                let upper = Mask::splat(side == 1);
                let either = found.contest(rule, at, operands, [upper; 2]);
                let taken = choose(yes, found.get::<A>(a, upper), found.get::<A>(b, upper));
                let deciding = found.get::<A>(condition, upper);
                *ranked = merge(choose(yes | no, taken, deciding), merge(either, deciding));
            }
            found.set::<A>(slot, sides);
        }
    }
}
