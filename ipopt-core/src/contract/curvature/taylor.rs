//! Builds the quadratic `L(c) + ∇L(c)·d + ½ dᵀHd`, where `d = x − c` and `H` encloses the Hessian of
//! the Lagrangian `L` between the centre `c` and the box. By Taylor's theorem it encloses `L(x)`.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Evaluator, LANES, Lanes};

use super::quadratic::{Quadratic, at};
use crate::batch::{Batch, mask};
use crate::derivatives::Lagrangian;
use crate::improve::{Incumbent, probe};
use crate::instance::Instance;

/// The incumbent is near a box if on every side it is within this many widths, plus this share of
/// its own magnitude: more boxes that end at once against wider hulls.
const NEAR: f64 = 1.0;
const ALWAYS_NEAR: f64 = 1e-3;

/// The living lanes whose box is near the incumbent.
#[inline]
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

pub struct Taylor {
    lagrangian: Lagrangian,
    pub(super) quadratic: Quadratic,
    /// The boxes, stretched to hold their centres.
    pub(super) hulls: Vec<Lanes>,
    centres: Vec<[f64; LANES]>,
    direction: Vec<Lanes>,
    /// The value of each row at the centres.
    pub(super) at_centre: Vec<Lanes>,
}

impl Taylor {
    pub fn new(instance: &Instance) -> Self {
        let n = instance.dimension();
        Self {
            lagrangian: Lagrangian::new(instance),
            quadratic: Quadratic::new(n),
            hulls: vec![Lanes::ZERO; n],
            centres: vec![[0.0; LANES]; n],
            direction: vec![Lanes::ZERO; n],
            at_centre: vec![Lanes::ZERO; instance.rows.len()],
        }
    }

    /// Raises the bounds of the batch's boxes, and drops those that pass the cutoff. Far from the
    /// incumbent, multipliers would only lower the bound of a box that is `feasible` throughout.
    #[inline(always)]
    pub fn bound<A: Arithmetic>(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        batch: &mut Batch,
        incumbent: &mut Incumbent,
        feasible: u8,
    ) {
        let near = near(batch, incumbent);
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
        self.lagrangian.weigh_all(instance, &incumbent.multipliers, near | !feasible);
        evaluator.gradient(self.lagrangian.seeds());
        self.expand_at_centres::<A>(instance, evaluator, batch);
        evaluator.values_mut()[..self.hulls.len()].copy_from_slice(&self.hulls);
        valid &= evaluator.forward().smooth;
        if valid == 0 {
            return;
        }
        evaluator.gradient(self.lagrangian.seeds());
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
        batch: &Batch,
    ) {
        let (quadratic, values) = (&mut self.quadratic, evaluator.values());
        quadratic.slope.copy_from_slice(&evaluator.adjoints()[..self.hulls.len()]);
        self.at_centre
            .iter_mut()
            .zip(&instance.rows)
            .for_each(|(value, row)| *value = values[row.slot]);
        for first in (0..batch.count).step_by(A::WIDTH) {
            self.lagrangian.value::<A>(values, first).store(&mut quadratic.value, first);
            for (i, x) in batch.bounds.iter().enumerate() {
                A::load(x, first).hull(A::load(&values[i], first)).store(&mut self.hulls[i], first);
            }
        }
        quadratic.place::<A>(&self.hulls, values, batch.count);
    }
}
