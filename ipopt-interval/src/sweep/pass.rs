//! What all sweeps share: their memory, and the loop over the registers of a batch.

use std::marker::PhantomData;

use super::calls::Calls;
use super::ranking::Sources;
use super::route::Route;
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
pub struct Column<'a, A> {
    pub slots: &'a mut [Lanes],
    pub first: usize,
    arithmetic: PhantomData<A>,
}

impl<'a, A: Arithmetic> Column<'a, A> {
    #[inline]
    pub fn new(slots: &'a mut [Lanes], first: usize) -> Self {
        Self { slots, first, arithmetic: PhantomData }
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> A {
        A::load(&self.slots[slot], self.first)
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, x: A) {
        x.store(&mut self.slots[slot], self.first);
    }

    #[inline(always)]
    pub fn add(&mut self, slot: usize, x: A) {
        self.set(slot, self.get(slot) + x);
    }

    #[inline(always)]
    pub fn subtract(&mut self, slot: usize, x: A) {
        self.set(slot, self.get(slot) - x);
    }
}
