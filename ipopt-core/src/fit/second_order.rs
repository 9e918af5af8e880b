//! A second-order enclosure of `u·r`, with the linear variables fixed at a point `b̂`.
//!
//! The columns' forms add up the error of every entry, though these mostly cancel: between the rows, and
//! between the columns of an ill-conditioned fit. As one function `G(θ) = u·r(θ, b̂)` they do cancel in
//!
//! ```text
//! G(θ) ∈ G(c) + ∇G(c)·δ + δᵀ·∇²G(box)·δ / 2,   δ = θ − c.
//! ```

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, LANES, Lanes, Memory};

use super::separable::Separable;
use crate::affine::Numbers;
use crate::batch::lanes;
use crate::dispatch::in_form;
use crate::point::centre;

fn exactly(numbers: Numbers) -> Lanes {
    Lanes { lo: numbers, hi: numbers }
}

/// Encloses `G` on the boxes of `θ` in the `wanted` lanes. Row `k` counts `u[k]·weights[k]` times, and all
/// those numbers and `b̂` must be finite in these lanes.
pub fn enclose(
    form: Form,
    memory: &mut Memory,
    fit: &Separable,
    boxes: &[Lanes],
    wanted: u8,
    [u, weights, linear]: [&[Numbers]; 3],
) -> [Interval; LANES] {
    let (n, mut evaluator) =
        (boxes.len(), Evaluator::reusing(&fit.tape, form, std::mem::take(memory)));
    let mut all = Vec::from_iter(fit.entries.iter().map(|&slot| (slot as u32, Lanes::ZERO)));
    let seeds = &mut all[..];
    in_form!(form, |seeds: &mut [(u32, Lanes)],
                    u: &[Numbers],
                    weights: &[Numbers],
                    linear: &[Numbers]| {
        for ((row, &u), &weight) in seeds.chunks_mut(linear.len() + 1).zip(u).zip(weights) {
            for first in (0..LANES).step_by(A::WIDTH) {
                let factor = A::load(&exactly(u), first) * A::load(&exactly(weight), first);
                for (seed, &b) in row.iter_mut().zip(linear.iter().chain([&[1.0; LANES]])) {
                    (factor * A::load(&exactly(b), first)).store(&mut seed.1, first);
                }
            }
        }
    });
    let centres = boxes.iter().map(|x| exactly(std::array::from_fn(|lane| centre(x.get(lane)))));
    let (seeds, centres) = (&all[..], Vec::from_iter(centres));
    let step = |j: usize, lane: usize| boxes[j].get(lane) - centres[j].get(lane);

    evaluator.values_mut()[..n].copy_from_slice(&centres);
    let mut valid = wanted & evaluator.forward().smooth;
    evaluator.gradient(seeds);
    let values = evaluator.values();
    let at_centre = in_form!(form, |seeds: &[(u32, Lanes)], values: &[Lanes]| -> Lanes {
        let mut total = Lanes::ZERO;
        for first in (0..LANES).step_by(A::WIDTH) {
            let mut sum = A::splat(Interval::ZERO);
            for (slot, seed) in seeds {
                sum = sum + A::load(seed, first) * A::load(&values[*slot as usize], first);
            }
            sum.store(&mut total, first);
        }
        total
    });
    let mut found = [Interval::ENTIRE; LANES];
    for lane in lanes(valid) {
        let slopes = (0..n).map(|j| evaluator.adjoints()[j].get(lane) * step(j, lane));
        found[lane] = at_centre.get(lane) + slopes.sum();
    }

    evaluator.values_mut()[..n].copy_from_slice(boxes);
    valid &= evaluator.forward().smooth;
    evaluator.gradient(seeds);
    for j in 0..n {
        let direction = Vec::from_iter((0..n).map(|l| exactly([f64::from(l == j); LANES])));
        let column = evaluator.hessian_product(&direction);
        for lane in lanes(valid) {
            let mixed = (0..j).map(|l| column[l].get(lane) * step(l, lane) * step(j, lane));
            found[lane] += column[j].get(lane) * step(j, lane).sqr() * 0.5.into() + mixed.sum();
        }
    }
    *memory = evaluator.into_memory();
    std::array::from_fn(|lane| {
        if valid >> lane & 1 == 1 && !found[lane].is_empty() {
            found[lane]
        } else {
            Interval::ENTIRE
        }
    })
}
