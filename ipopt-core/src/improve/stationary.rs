//! Newton's method with conjugate gradients, toward a point where a convex sum of nodes is stationary.
//!
//! A local search stops when the value is good. A tangent needs the slope to vanish too, since that is
//! multiplied by the width of the whole domain.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Lanes};

use crate::instance::Instance;
use crate::linalg::{add_multiple, dot};

/// The most Newton steps, and the most halvings of one.
const STEPS: usize = 10;
const HALVINGS: usize = 4;
/// Conjugate gradients stop at this share of the squared residual, or after so many iterations.
const CONVERGED: f64 = 1e-16;
const MOST_ITERATIONS: usize = 300;

/// Moves `x` while the slope falls. The evaluator's tape may be any over the instance's variables.
pub fn approach(
    instance: &Instance,
    evaluator: &mut Evaluator,
    seeds: &[(usize, Interval)],
    x: &mut Vec<f64>,
) {
    let seeds =
        Vec::from_iter(seeds.iter().map(|&(slot, weight)| (slot as u32, Lanes::splat(weight))));
    evaluator.set_count(1);
    // The descent direction, which is 0 where a bound is in its way, and whether it is not.
    let descent = |evaluator: &mut Evaluator, x: &[f64]| -> Option<(Vec<f64>, Vec<bool>)> {
        evaluator.values_mut().iter_mut().zip(x).for_each(|(to, &x)| *to = Lanes::splat(x.into()));
        (x.iter().all(|x| x.is_finite()) && evaluator.forward().defined & 1 == 1).then_some(())?;
        evaluator.gradient(&seeds);
        let each = |((&x, slope), domain): ((&f64, &Lanes), &crate::instance::Domain)| {
            let down = -slope.get(0).mid();
            let is_free = domain.is_unknown() && x != domain.inner[usize::from(down > 0.0)];
            (if is_free { down } else { 0.0 }, is_free)
        };
        Some(x.iter().zip(evaluator.adjoints()).zip(&instance.domains).map(each).unzip())
    };
    let Some((mut down, mut free)) = descent(evaluator, x) else { return };
    for _ in 0..STEPS {
        let (step, before) = (newton_step(instance, evaluator, &down, &free), dot(&down, &down));
        let better =
            (0..=HALVINGS as i32).take_while(|_| !instance.out_of_time()).find_map(|halvings| {
                let moved = x.iter().zip(&step).map(|(x, step)| x + step * 0.5f64.powi(halvings));
                let trial = Vec::from_iter(
                    moved.zip(&instance.domains).map(|(x, domain)| domain.nearest(x)),
                );
                descent(evaluator, &trial)
                    .filter(|it| dot(&it.0, &it.0) < 0.9 * before)
                    .map(|it| (trial, it))
            });
        let Some(better) = better else { return };
        (*x, (down, free)) = better;
    }
}

fn newton_step(
    instance: &Instance,
    evaluator: &mut Evaluator,
    down: &[f64],
    free: &[bool],
) -> Vec<f64> {
    let (mut step, mut residual, mut direction) =
        (vec![0.0; down.len()], down.to_vec(), down.to_vec());
    let (first, mut square) = (dot(down, down), dot(down, down));
    for _ in 0..MOST_ITERATIONS.min(2 * down.len()) {
        let along = Vec::from_iter(direction.iter().map(|&d| Lanes::splat(d.into())));
        let products = evaluator.hessian_product(&along).iter().zip(free);
        let product =
            Vec::from_iter(products.map(|(it, &free)| if free { it.get(0).mid() } else { 0.0 }));
        let length = square / dot(&direction, &product);
        if !(length > 0.0 && length.is_finite()) || instance.out_of_time() {
            break;
        }
        add_multiple(&mut step, length, &direction);
        add_multiple(&mut residual, -length, &product);
        let before = std::mem::replace(&mut square, dot(&residual, &residual));
        if !(CONVERGED * first..f64::MAX).contains(&square) {
            break;
        }
        direction.iter_mut().zip(&residual).for_each(|(d, r)| *d = r + square / before * *d);
    }
    step
}
