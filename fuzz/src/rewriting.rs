//! Holds the rewritten form of a model against the written one, at a few points.

use ipopt_interval::Interval;
use ipopt_interval::program::Regularity;
use ipopt_model::{Id, Model, Number, tune};

/// Larger models are not rewritten: their coverage against executions per second.
const MOST_NODES: usize = 300;

/// Point `k` gives variable `i` the value `k + i` of these, in a circle.
const VALUES: [f64; 7] = [0.0, 1.0, -1.0, 0.5, 2.0, 0.75, -3.0];

/// The two forms must have one domain and one objective. A constraint may have been scaled.
pub fn check(written: &Model) {
    if written.graph.len() + written.variables.len() > MOST_NODES {
        return;
    }
    let (tuned, _) = tune(written);
    for point in 0..VALUES.len() {
        let ((a, a_defined), (b, b_defined)) = (evaluate(written, point), evaluate(&tuned, point));
        if !a_defined && !b_defined {
            continue;
        }
        assert!(a.iter().chain(&b).all(|value| !value.is_empty()), "the domains differ");
        let (f, g) = (a[written.objective.index()], b[tuned.objective.index()]);
        assert!(f.lo() <= g.hi() && g.lo() <= f.hi(), "the objectives are {f} and {g}");
        for ((c, _), (d, _)) in written.constraints.iter().zip(&tuned.constraints) {
            let (c, d) = (a[c.index()], b[d.index()]);
            let can_agree = |sign: fn(Interval) -> bool| sign(c) && sign(d);
            assert!(
                can_agree(|x| x.lo() < 0.0)
                    || can_agree(|x| x.hi() > 0.0)
                    || can_agree(|x| x.contains(0.0)),
                "a constraint is {c} and {d}"
            );
        }
    }
}

/// The value of every node, and whether all are proved defined.
fn evaluate(Model { graph, .. }: &Model, point: usize) -> (Vec<Interval>, bool) {
    let (mut values, mut defined) = (Vec::<Interval>::new(), true);
    for id in graph.ids() {
        let entry = graph.entry(id);
        let operand =
            |k| entry.operands().get(k).map_or(Interval::ZERO, |it: &Id| values[it.index()]);
        let operands = std::array::from_fn(operand);
        let variable =
            entry.variable().map(|i| Interval::point(VALUES[(point + i) % VALUES.len()]));
        let leaf = variable.or(graph.value(id).map(Number::range));
        let value = leaf.unwrap_or_else(|| entry.op.range(operands));
        defined &= !value.is_empty() && entry.op.regularity(operands) >= Regularity::Defined;
        values.push(value);
    }
    (values, defined)
}
