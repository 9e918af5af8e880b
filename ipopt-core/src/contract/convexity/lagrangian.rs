//! The bound that the tangent of a Lagrangian gives.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES};
use ipopt_interval::program::Tape;

use crate::convex::Request;
use crate::improve::{probe, stationary};
use crate::step::Workspace;

/// The share of the tolerance that the remainders may lose, and that the slopes may.
const BUDGET: f64 = 0.25;

/// A lower bound on a weighted node over the feasible points of `bounds`. The node is in the problem's tape,
/// or in one `derived` from it by adding nodes. It changes `scale` times as fast as the objective.
pub fn lower(
    derived: Option<&Tape>,
    goal: (usize, Interval),
    scale: f64,
    bounds: &[Interval],
    work: &mut Workspace,
) -> f64 {
    let (instance, mut point) = (work.instance, work.incumbent.point.clone());
    let budget = BUDGET * instance.settings.tolerance(work.incumbent.value) * scale;
    let (mut seeds, mut offset) = (vec![goal], Interval::ZERO);
    for (row, &multiplier) in instance.rows.iter().zip(&work.incumbent.multipliers) {
        let weight = Interval::point(row.usable(multiplier * scale));
        seeds.push((row.slot, weight));
        offset -= weight * row.allowed;
    }
    // The least value of the tangent at a point, and how far its slopes take that below its value there.
    let by_tangent = |point: &[f64]| {
        let point = Vec::from_iter(point.iter().map(|&x| Interval::point(x)));
        let bounds = Vec::from_iter(bounds.iter().zip(&point).map(|(side, &x)| side.hull(x)));
        let request =
            Request { point: &point, bounds: &bounds, budget, is_late: &|| instance.out_of_time() };
        let found = request.tangent(derived.unwrap_or(&instance.tape), &seeds)?;
        let lower =
            found.lower(&Vec::from_iter(bounds.iter().zip(&point).map(|(&side, &x)| side - x)));
        Some((lower, found.value.lo() - lower))
    };
    let Some((mut lower, loss)) = by_tangent(&point) else { return f64::NEG_INFINITY };
    if loss > budget {
        let (evaluator, incumbent, _) = work.scratch();
        match derived {
            None => stationary::approach(instance, evaluator, &seeds, &mut point),
            Some(tape) => stationary::approach(
                instance,
                &mut Evaluator::new(tape, instance.settings.form),
                &seeds,
                &mut point,
            ),
        }
        evaluator.set_count(1);
        probe(instance, evaluator, 1, |i| [point[i]; LANES], incumbent);
        lower = by_tangent(&point).map_or(lower, |it| it.0.max(lower));
    }
    (Interval::new(lower, f64::INFINITY) + offset).lo().min(f64::MAX)
}
