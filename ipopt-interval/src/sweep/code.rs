//! Sweeps that were compiled for one template.

use std::fmt;
use std::marker::PhantomData;

use super::backward::Backward;
use super::forward::Forward;
use super::gradient::Gradient;
use super::hessian::Hessian;
use super::pass::{Pass, Sweep, Workspace};
use super::route::{Route, Visitor};
use super::sources::Labeling;
use crate::form::Form;

/// A template's operations as straight-line calls, which the macros write.
///
/// The calls must be those that [`visit`](super::visit) makes for the nodes of the bound tape.
/// `rows` has each loop's number of rows, and none is zero.
pub trait Generated {
    /// How many nodes the bound tape has.
    fn slots(rows: &[usize]) -> usize;
    /// Visits the operations, operands first.
    fn up<V: Visitor>(visitor: &mut V, rows: &[usize]);
    /// Visits them in reverse.
    fn down<V: Visitor>(visitor: &mut V, rows: &[usize]);
}

struct Straight<'a, G> {
    rows: &'a [usize],
    generated: PhantomData<G>,
}

impl<G> Clone for Straight<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Straight<'_, G> {}

impl<G: Generated> Route for Straight<'_, G> {
    #[inline(always)]
    fn slots(self, _: usize) -> usize {
        G::slots(self.rows)
    }

    #[inline(always)]
    fn up<V: Visitor>(self, visitor: &mut V) {
        G::up(visitor, self.rows);
    }

    #[inline(always)]
    fn down<V: Visitor>(self, visitor: &mut V) {
        G::down(visitor, self.rows);
    }
}

/// Runs a sweep, and tells whether it was compiled for that form.
pub(crate) type Entry = fn(&mut Workspace<'_>, Form, &[usize]) -> bool;

fn entry<S: Sweep, G: Generated>(work: &mut Workspace<'_>, form: Form, rows: &[usize]) -> bool {
    let route = Straight::<G> { rows, generated: PhantomData };
    form.run_simd(Pass { work, route, sweep: PhantomData::<S> }).is_ok()
}

/// The sweeps that a template brings with it. The loop in this crate does those that it lacks.
#[derive(Clone, Copy)]
pub struct Code {
    pub(crate) forward: Option<Entry>,
    pub(crate) backward: Option<Entry>,
    pub(crate) gradient: Option<Entry>,
    pub(crate) hessian: Option<Entry>,
    pub(crate) by_bounds: Option<Entry>,
    pub(crate) by_widths: Option<Entry>,
}

impl Code {
    /// No sweep.
    pub const NONE: Self = Self {
        forward: None,
        backward: None,
        gradient: None,
        hessian: None,
        by_bounds: None,
        by_widths: None,
    };

    /// Adds the sweep for ranges.
    pub const fn range<G: Generated>(self) -> Self {
        Self { forward: Some(entry::<Forward, G>), ..self }
    }

    /// Adds the sweep for gradients.
    pub const fn gradient<G: Generated>(self) -> Self {
        Self { gradient: Some(entry::<Gradient, G>), ..self }
    }

    /// Adds backward propagation.
    pub const fn backward<G: Generated>(self) -> Self {
        Self { backward: Some(entry::<Backward, G>), ..self }
    }

    /// Adds the sweep for Hessian products.
    pub const fn hessian<G: Generated>(self) -> Self {
        Self { hessian: Some(entry::<Hessian, G>), ..self }
    }

    /// Adds the sweeps for both rules of SIR.
    pub const fn sources<G: Generated>(self) -> Self {
        Self {
            by_bounds: Some(entry::<Labeling<false>, G>),
            by_widths: Some(entry::<Labeling<true>, G>),
            ..self
        }
    }

    /// Whether it has no sweep.
    pub fn is_none(&self) -> bool {
        let Self { forward, backward, gradient, hessian, by_bounds, by_widths } = self;
        [forward, backward, gradient, hessian, by_bounds, by_widths].iter().all(|it| it.is_none())
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_none() { "Code::NONE" } else { "Code { .. }" })
    }
}
