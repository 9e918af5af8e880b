//! Walks over a tape that handle a batch of boxes at once.
//!
//! A [`Route`] calls a [`Visitor`] for each operation, upward or downward. Each [`Sweep`] is a
//! visitor, in its own file. Cheap operations are inlined into the route. The others go through
//! [`Calls`] to functions that are compiled once, in this crate. The sweeps
//! fill a [`Workspace`], which an [`Evaluator`](crate::lanes::Evaluator) owns.

mod backward;
mod calls;
mod code;
mod forward;
mod gradient;
mod hessian;
mod route;
mod sources;

pub use backward::Backward;
pub use calls::Calls;
pub(crate) use code::Entry;
pub use code::{Code, Generated};
pub use forward::{Forward, Status};
pub use gradient::Gradient;
pub use hessian::Hessian;
pub use route::{Site, Step, Visitor, visit};
pub use sources::{Labeling, Leaves, Side, Sir, Sources};

use std::marker::PhantomData;

use route::Route;

use crate::arithmetic::{Arithmetic, Lanes};
use crate::form::Kernel;

/// What the sweeps read and write. Each vector has an entry for each slot, once it is needed.
pub struct Workspace<'t> {
    /// How many lanes are in use.
    pub count: usize,
    pub values: Vec<Lanes>,
    pub adjoints: Vec<Lanes>,
    /// The derivatives of the values along a direction.
    pub tangents: Vec<Lanes>,
    /// The derivatives of the adjoints along that direction.
    pub products: Vec<Lanes>,
    pub sources: Vec<Sources>,
    pub calls: Calls<'t>,
}

/// One kind of walk.
pub trait Sweep {
    /// Walks the route for the lanes from `first` that one value of `A` holds.
    fn run<A: Arithmetic>(work: &mut Workspace<'_>, route: impl Route, first: usize);
}

/// A sweep over all the lanes in use.
pub struct Pass<'a, 't, S, R> {
    pub work: &'a mut Workspace<'t>,
    pub route: R,
    pub sweep: PhantomData<S>,
}

impl<S: Sweep, R: Route> Kernel for Pass<'_, '_, S, R> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self) {
        let mut first = 0;
        while first < self.work.count {
            S::run::<A>(self.work, self.route, first);
            if A::WIDTH == crate::simd::LANES {
                break;
            }
            first += A::WIDTH;
        }
    }
}

/// The lanes from `first` of a vector that has an entry for each slot.
struct Column<'a, A> {
    slots: &'a mut [Lanes],
    first: usize,
    arithmetic: PhantomData<A>,
}

impl<'a, A: Arithmetic> Column<'a, A> {
    #[inline(always)]
    fn new(slots: &'a mut [Lanes], first: usize) -> Self {
        Self { slots, first, arithmetic: PhantomData }
    }

    #[inline(always)]
    fn get(&self, slot: usize) -> A {
        A::load(&self.slots[slot], self.first)
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, x: A) {
        x.store(&mut self.slots[slot], self.first);
    }

    #[inline(always)]
    fn add(&mut self, slot: usize, x: A) {
        self.set(slot, self.get(slot) + x);
    }

    #[inline(always)]
    fn subtract(&mut self, slot: usize, x: A) {
        self.set(slot, self.get(slot) - x);
    }
}
