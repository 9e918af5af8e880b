//! A second-order bound: Taylor's theorem on the Lagrangian, with an interval Hessian.
//!
//! A box near the incumbent is expanded around it. There the gradient vanishes, so the box is
//! dropped as soon as the Lagrangian is proved convex along the active constraints. That ends a
//! convex problem at its first box, and keeps boxes from piling up round any regular minimizer.
//! Other boxes are expanded around their midpoints.

mod penalty;
mod quadratic;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Evaluator, LANES, Lanes};

use super::dispatch::in_form;
use super::lagrangian::Lagrangian;
use crate::batch::{Batch, mask};
use crate::improve::{Incumbent, probe};
use crate::instance::Instance;
pub use quadratic::{Quadratic, at};

/// Larger problems go without: the work grows with the cube of the dimension.
pub const MOST_VARIABLES: usize = 64;

/// The incumbent is near a box if on every side it is within this many widths, plus this share of
/// its own magnitude: more boxes that end at once against wider hulls.
const NEAR: f64 = 1.0;
const ALWAYS_NEAR: f64 = 1e-3;

pub struct Curvature {
    quadratic: Quadratic,
    /// The boxes, stretched to hold their centres.
    hulls: Vec<Lanes>,
    centres: Vec<[f64; LANES]>,
    direction: Vec<Lanes>,
    /// The value of each row at the centres.
    at_centre: Vec<Lanes>,
}

impl Curvature {
    pub fn new(instance: &Instance) -> Self {
        let n = instance.dimension();
        Self {
            quadratic: Quadratic::new(n),
            hulls: vec![Lanes::ZERO; n],
            centres: vec![[0.0; LANES]; n],
            direction: vec![Lanes::ZERO; n],
            at_centre: vec![Lanes::ZERO; instance.rows.len()],
        }
    }

    /// The living lanes whose box is near the incumbent.
    #[inline(always)]
    pub fn near(batch: &Batch, incumbent: &Incumbent) -> u8 {
        let mut near = if incumbent.point.is_empty() { 0 } else { batch.alive };
        for (x, &best) in batch.bounds.iter().zip(&incumbent.point) {
            near &= mask(|lane| {
                let reach = NEAR * (x.hi[lane] - x.lo[lane]) + ALWAYS_NEAR * (1.0 + best.abs());
                (best >= x.lo[lane] - reach) & (best <= x.hi[lane] + reach)
            });
        }
        near
    }

    /// Raises the bounds of the batch's boxes, and drops those that pass the cutoff.
    pub fn bound(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        lagrangian: &mut Lagrangian,
        batch: &mut Batch,
        incumbent: &mut Incumbent,
    ) {
        let (form, this) = (instance.settings.form, self);
        in_form!(form, |this: &mut Curvature,
                        instance: &Instance<'_>,
                        evaluator: &mut Evaluator<'_>,
                        lagrangian: &mut Lagrangian,
                        batch: &mut Batch,
                        incumbent: &mut Incumbent| {
            this.expand::<A>(instance, evaluator, lagrangian, batch, incumbent)
        });
    }

    #[inline(always)]
    fn expand<A: Arithmetic>(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        lagrangian: &mut Lagrangian,
        batch: &mut Batch,
        incumbent: &mut Incumbent,
    ) {
        let near = Self::near(batch, incumbent);
        for (i, (centre, x)) in self.centres.iter_mut().zip(&batch.bounds).enumerate() {
            *centre = std::array::from_fn(|lane| {
                if near >> lane & 1 == 1 { incumbent.point[i] } else { x.get(lane).mid() }
            });
        }
        evaluator.set_count(batch.count);
        let mut valid = batch.alive
            & probe(instance, evaluator, batch.alive, |i| self.centres[i], incumbent).smooth;
        if valid == 0 {
            return;
        }
        lagrangian.weigh_all(instance, &incumbent.multipliers);
        evaluator.gradient(lagrangian.seeds());
        self.expand_at_centres::<A>(instance, evaluator, lagrangian, batch);
        evaluator.values_mut()[..self.hulls.len()].copy_from_slice(&self.hulls);
        valid &= evaluator.forward().smooth;
        if valid == 0 {
            return;
        }
        evaluator.gradient(lagrangian.seeds());
        for j in 0..self.hulls.len() {
            if instance.out_of_time() {
                return;
            }
            self.direction[j] = Lanes::splat(Interval::ONE);
            let column = evaluator.hessian_product(&self.direction);
            column
                .iter()
                .enumerate()
                .skip(j)
                .for_each(|(i, entry)| self.quadratic.matrix[at(i, j)] = *entry);
            self.direction[j] = Lanes::ZERO;
        }
        let cutoff = incumbent.cutoff(instance.settings);
        let may_penalize = valid & near != 0 && !instance.rows.is_empty();
        // Penalties cost convexity elsewhere, so the plain Lagrangian is tried first.
        for penalized in [false, true] {
            if penalized {
                if !may_penalize || valid & near & batch.alive == 0 {
                    break;
                }
                self.add_penalties::<A>(
                    instance,
                    evaluator,
                    &incumbent.multipliers,
                    near,
                    batch.count,
                );
            }
            // Where that fails, the coefficients are left as garbage.
            valid = self.quadratic.raise::<A>(valid, batch, cutoff);
        }
    }

    /// Takes the value and the gradient from the evaluator, which has swept the centres.
    #[inline(always)]
    fn expand_at_centres<A: Arithmetic>(
        &mut self,
        instance: &Instance,
        evaluator: &Evaluator,
        lagrangian: &Lagrangian,
        batch: &Batch,
    ) {
        let (quadratic, values) = (&mut self.quadratic, evaluator.values());
        quadratic.slope.copy_from_slice(&evaluator.adjoints()[..self.hulls.len()]);
        self.at_centre
            .iter_mut()
            .zip(&instance.rows)
            .for_each(|(value, row)| *value = values[row.slot]);
        for first in (0..batch.count).step_by(A::WIDTH) {
            lagrangian.value::<A>(values, first).store(&mut quadratic.value, first);
            for (i, x) in batch.bounds.iter().enumerate() {
                A::load(x, first).hull(A::load(&values[i], first)).store(&mut self.hulls[i], first);
            }
        }
        quadratic.place::<A>(&self.hulls, values, batch.count);
    }
}
