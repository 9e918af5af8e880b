//! The Hessian times a direction: the gradient sweep, differentiated along that direction.
//!
//! An upward walk finds each value's *tangent*. A downward walk then finds each adjoint's tangent,
//! its *product*. A product passes to the operands just as an adjoint does, and each nonlinear
//! operation adds its adjoint times the tangent of its own derivative.

use super::calls::{Calls, span};
use super::forward::times;
use super::gradient::Adjoints;
use super::pass::{Column, Sweep, Workspace};
use super::route::{Route, Site, Visitor};
use crate::arithmetic::{Arithmetic, Lanes};
use crate::operation::Op;
use crate::rules::derivative::{self, power_slope};

pub struct Hessian;

impl Sweep for Hessian {
    #[inline(always)]
    fn run<A: Arithmetic>(work: &mut Workspace<'_>, route: impl Route, first: usize) {
        let length = route.slots(work.values.len());
        route.up(&mut Tangents::<A> {
            values: Column::new(&mut work.values[..length], first),
            tangents: Column::new(&mut work.tangents[..length], first),
            calls: &mut work.calls,
        });
        route.down(&mut Products::<A> {
            linear: Adjoints {
                values: Column::new(&mut work.values[..length], first),
                adjoints: Column::new(&mut work.products[..length], first),
                calls: &mut work.calls,
            },
            adjoints: Column::new(&mut work.adjoints[..length], first),
            tangents: Column::new(&mut work.tangents[..length], first),
        });
    }
}

/// The tangent of a constant is zero from the start, and stays so.
struct Tangents<'a, 't, A> {
    values: Column<'a, A>,
    tangents: Column<'a, A>,
    calls: &'a mut Calls<'t>,
}

impl<A: Arithmetic> Visitor for Tangents<'_, '_, A> {
    #[inline(always)]
    fn add(&mut self, at: Site) {
        let a = self.tangents.get(at.a);
        self.tangents.set(at.slot, if at.varies[1] { a + self.tangents.get(at.b) } else { a });
    }

    #[inline(always)]
    fn sub(&mut self, at: Site) {
        let a = self.tangents.get(at.a);
        self.tangents.set(at.slot, if at.varies[1] { a - self.tangents.get(at.b) } else { a });
    }

    #[inline(always)]
    fn mul(&mut self, at: Site) {
        let mut sum = times(self.tangents.get(at.a), self.values.get(at.b), at.varies[1]);
        if at.varies[1] {
            sum = sum + self.tangents.get(at.b) * self.values.get(at.a);
        }
        self.tangents.set(at.slot, sum);
    }

    #[inline(always)]
    fn div(&mut self, at: Site) {
        let mut sum = self.tangents.get(at.a);
        if at.varies[1] {
            sum = sum - self.tangents.get(at.b) * self.values.get(at.slot);
        }
        self.tangents.set(at.slot, sum / self.values.get(at.b));
    }

    #[inline(always)]
    fn neg(&mut self, at: Site) {
        self.tangents.set(at.slot, -self.tangents.get(at.a));
    }

    #[inline(always)]
    fn sqr(&mut self, at: Site) {
        let half = self.tangents.get(at.a) * self.values.get(at.a);
        self.tangents.set(at.slot, half + half);
    }

    #[inline(always)]
    fn powi(&mut self, at: Site, n: i32) {
        self.tangents.set(at.slot, self.tangents.get(at.a) * power_slope(self.values.get(at.a), n));
    }

    #[inline(always)]
    fn binary(&mut self, at: Site) {
        let first = self.values.first;
        let [by_a, by_b] = self.calls.slopes(self.values.slots, at.slot, first);
        self.tangents.set(at.slot, along(&self.tangents, at, by_a, by_b));
    }
}

/// The sum of each varying operand's tangent times its coefficient.
#[inline(always)]
fn along<A: Arithmetic>(tangents: &Column<'_, A>, at: Site, by_a: &Lanes, by_b: &Lanes) -> A {
    let mut sum = A::number(0.0);
    if at.varies[0] {
        sum = tangents.get(at.a) * A::load(by_a, tangents.first);
    }
    if at.varies[1] {
        sum = sum + tangents.get(at.b) * A::load(by_b, tangents.first);
    }
    sum
}

struct Products<'a, 't, A> {
    /// The gradient's visitor, with the products in place of the adjoints.
    linear: Adjoints<'a, 't, A>,
    adjoints: Column<'a, A>,
    tangents: Column<'a, A>,
}

impl<A: Arithmetic> Products<'_, '_, A> {
    /// Adds the node's adjoint times `change` to an operand's product.
    #[inline(always)]
    fn bend(&mut self, at: Site, operand: usize, change: A) {
        self.linear.adjoints.add(operand, self.adjoints.get(at.slot) * change);
    }
}

impl<A: Arithmetic> Visitor for Products<'_, '_, A> {
    #[inline(always)]
    fn add(&mut self, at: Site) {
        self.linear.add(at);
    }

    #[inline(always)]
    fn sub(&mut self, at: Site) {
        self.linear.sub(at);
    }

    #[inline(always)]
    fn mul(&mut self, at: Site) {
        self.linear.mul(at);
        if at.varies[1] {
            self.bend(at, at.a, self.tangents.get(at.b));
            self.bend(at, at.b, self.tangents.get(at.a));
        }
    }

    /// With y = a/b and w = adjoint/b, the operands get w and −wy, and w′ = (product − wb′)/b.
    #[inline(always)]
    fn div(&mut self, at: Site) {
        if !at.varies[1] {
            return self.linear.div(at);
        }
        let (values, products) = (&self.linear.values, &mut self.linear.adjoints);
        let weight = self.adjoints.get(at.slot) / values.get(at.b);
        let change = (products.get(at.slot) - weight * self.tangents.get(at.b)) / values.get(at.b);
        if at.varies[0] {
            products.add(at.a, change);
        }
        products.subtract(at.b, change * values.get(at.slot) + weight * self.tangents.get(at.slot));
    }

    #[inline(always)]
    fn neg(&mut self, at: Site) {
        self.linear.neg(at);
    }

    #[inline(always)]
    fn sqr(&mut self, at: Site) {
        self.linear.sqr(at);
        let tangent = self.tangents.get(at.a);
        self.bend(at, at.a, tangent + tangent);
    }

    #[inline(always)]
    fn powi(&mut self, at: Site, n: i32) {
        self.linear.powi(at, n);
        let curvature = derivative::power_curvature(self.linear.values.get(at.a), n);
        self.bend(at, at.a, curvature * self.tangents.get(at.a));
    }

    #[inline(always)]
    fn binary(&mut self, at: Site) {
        self.linear.binary(at);
        let Adjoints { values, adjoints: products, calls } = &mut self.linear;
        let [aa, ab, bb] = calls.curvatures(values.slots, at.slot, values.first);
        let weight = self.adjoints.get(at.slot);
        if at.varies[0] {
            products.add(at.a, weight * along(&self.tangents, at, aa, ab));
        }
        if at.varies[1] {
            products.add(at.b, weight * along(&self.tangents, at, ab, bb));
        }
    }
}

/// Computes the second derivatives of a costly node. Those of a selection or a guard stay zero.
#[inline(always)]
pub fn curvatures<A: Arithmetic>(
    calls: &mut Calls<'_>,
    values: &mut [Lanes],
    slot: usize,
    first: usize,
) {
    let node = &calls.nodes[slot];
    let a: A = calls.operand(values, node.args[0], first);
    let [by_a, by_b] = &calls.memo(slot).slopes;
    let slopes = [A::load(by_a, first), A::load(by_b, first)];
    match node.op {
        Op::Unary(op) => {
            let y = calls.operand(values, slot as u32, first);
            let curvature = op.curvature_in(a, y, slopes[0]);
            curvature.store(&mut calls.curvatures_mut(slot)[0], first);
        }
        Op::Binary(op) => {
            let operands = [a, calls.operand(values, node.args[1], first)];
            let wanted = [node.operand_varies(0), node.operand_varies(1)];
            let curvatures = op.curvatures(operands, slopes, wanted);
            for (curvature, to) in curvatures.into_iter().zip(calls.curvatures_mut(slot)) {
                curvature.store(to, first);
            }
        }
        _ => {}
    }
    calls.memo_mut(slot).has_curvatures |= span::<A>(first);
}
