//! Joins neighbouring groups unless a *barrier* parts them: a point between them that is infeasible,
//! or worse than both. This is the hill-valley test of Ursem (1999), and proves nothing.

use std::collections::BTreeSet;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES, Lanes};

use super::group::{Group, widen};
use crate::disjoint::Disjoint;
use crate::instance::Instance;
use crate::point::middle;

/// A group looks for its nearest neighbour among this many that follow it along each variable.
const WINDOW: usize = 16;

/// How many boxes of a group are looked at for the one nearest to another group.
const SAMPLED: usize = 256;

/// Once the time is up, at most this many more groups look for a neighbour.
const OVERTIME: usize = 4096;

/// Where a segment is sampled: its ends, then shares that no regular row of minimizers matches.
const SHARES: [f64; LANES] = [0.0, 1.0, 0.0917, 0.2361, 0.3819, 0.5137, 0.6781, 0.8541];

/// A constraint parts two boxes if it is violated between them by this much more than at them. A
/// chord across a short gap in a curved constraint violates it by less.
const VIOLATED: f64 = 1e-6;

/// The hull of each cluster. `upper` is the incumbent's value.
pub fn join(instance: &Instance, groups: &[Group], upper: f64) -> Vec<Vec<Interval>> {
    let (mut clusters, mut order) = (Disjoint::new(groups.len()), Vec::from_iter(0..groups.len()));
    let (mut tested, mut overtime) = (BTreeSet::new(), 0);
    let mut evaluator = instance.evaluator();
    'variables: for variable in 0..instance.dimension() {
        let start = |group: usize| groups[group].hull[variable].lo();
        order.sort_by(|&a, &b| start(a).total_cmp(&start(b)));
        for (k, &a) in order.iter().enumerate() {
            overtime += usize::from(instance.out_of_time());
            if overtime > OVERTIME {
                break 'variables;
            }
            let own = clusters.leader(a);
            let nearest = (order[k + 1..].iter().take(WINDOW))
                .filter(|&&b| clusters.leader(b) != own)
                .map(|&b| (distance(instance, &groups[a].hull, &groups[b].hull), b))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((gap, b)) = nearest
                && gap.is_finite()
                && tested.insert(a.min(b) * groups.len() + a.max(b))
            {
                let near = closest(instance, &groups[a], &groups[b].hull);
                let ends = [near, closest(instance, &groups[b], near)];
                if !is_barred(instance, &mut evaluator, ends, upper) {
                    clusters.join(a, b);
                }
            }
        }
    }
    let mut hulls = vec![None; groups.len()];
    for (k, group) in groups.iter().enumerate() {
        let hull: &mut Vec<_> = hulls[clusters.leader(k)].get_or_insert_with(|| group.hull.clone());
        widen(hull, &group.hull);
    }
    hulls.into_iter().flatten().collect()
}

/// The sum of the gaps between two boxes. Different integers are infinitely far apart.
fn distance(instance: &Instance, a: &[Interval], b: &[Interval]) -> f64 {
    let gaps = a.iter().zip(b).map(|(a, b)| (a.lo() - b.hi()).max(b.lo() - a.hi()).max(0.0));
    let gaps = gaps.zip(&instance.domains);
    gaps.map(|(gap, domain)| if domain.integer && gap > 0.0 { f64::INFINITY } else { gap }).sum()
}

fn closest<'g>(instance: &Instance, group: &'g Group, target: &[Interval]) -> &'g [Interval] {
    let sample = group.members.iter().step_by(group.members.len().div_ceil(SAMPLED));
    let distances = sample.map(|member| (distance(instance, &member.bounds, target), member));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(&group.hull, |nearest| &nearest.1.bounds)
}

/// Whether a point between the midpoints of two boxes is undefined, or clearly worse than both.
fn is_barred(
    instance: &Instance,
    evaluator: &mut Evaluator,
    [a, b]: [&[Interval]; 2],
    upper: f64,
) -> bool {
    for (i, (domain, slot)) in instance.domains.iter().zip(evaluator.values_mut()).enumerate() {
        let (a, b) = (middle(domain, a[i]), middle(domain, b[i]));
        let point = SHARES.map(|share| domain.nearest((1.0 - share) * a + share * b));
        *slot = Lanes { lo: point, hi: point };
    }
    let empty = evaluator.forward().empty;
    let rises = |heights: [f64; LANES], level: f64, slack: f64| {
        let ends = (0..2).filter(|end| empty >> end & 1 == 0).map(|end| heights[end]);
        let level = ends.fold(level, f64::max) + slack;
        heights[2..].iter().any(|&height| height > level)
    };
    let values = evaluator.values();
    let objective = &values[instance.tape.objective()];
    let level = if upper.is_finite() { upper } else { objective.hi[0] };
    empty >> 2 != 0
        || rises(objective.lo, level, instance.settings.tolerance(level))
        || instance.rows.iter().any(|row| {
            let range = &values[row.slot];
            let excess =
                |k: usize| (range.lo[k] - row.allowed.hi()).max(row.allowed.lo() - range.hi[k]);
            rises(std::array::from_fn(excess), 0.0, VIOLATED)
        })
}
