//! What the readers make of each form, judged by the model's values at points.

mod intervals;
mod loading;
mod minibex;
mod nl;
mod nl_binary;
mod nl_writers;
mod refusals;

use std::path::Path;

use ipopt_interval::Interval;
use ipopt_interval::program::Relation;

use super::fault::Result;
use super::limits::{self, Budget};
use crate::graph::Number;
use crate::model::Model;

/// Runs a reader on the stack that `load` gives it, and writes out a refusal.
fn run(
    reader: fn(&str, Budget) -> Result<Model>,
    text: &str,
) -> std::result::Result<Model, String> {
    let read =
        || reader(text, Budget::default()).map_err(|fault| fault.report(Path::new("m"), text));
    let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
    std::thread::scope(|scope| thread.spawn_scoped(scope, read).unwrap().join().unwrap())
}

/// The value of every node at `point`, or `None` if one is undefined.
fn values(Model { graph, .. }: &Model, point: &[f64]) -> Option<Vec<Interval>> {
    let mut values: Vec<Interval> = Vec::new();
    for id in graph.ids() {
        let entry = graph.entry(id);
        let operand = |k| {
            entry
                .operands()
                .get(k)
                .map_or(Interval::ZERO, |id: &crate::graph::Id| values[id.index()])
        };
        let leaf = entry
            .variable()
            .map(|k| Interval::point(point[k]))
            .or(graph.value(id).map(Number::range));
        values.push(leaf.unwrap_or_else(|| entry.op.range(std::array::from_fn(operand))));
    }
    values.iter().all(|value| !value.is_empty()).then_some(values)
}

#[track_caller]
fn assert_objective(model: &Model, point: &[f64], expected: f64) {
    let value = values(model, point).expect("the model is defined")[model.objective.index()];
    let close = |end: f64| (end - expected).abs() <= 1e-13 * expected.abs().max(1.0);
    assert!(close(value.lo()) && close(value.hi()), "{value:?} is not {expected}");
}

/// Whether `point` is proved to meet the constraints.
fn feasible(model: &Model, point: &[f64]) -> bool {
    values(model, point).is_some_and(|values| {
        model.constraints.iter().all(|&(id, relation)| {
            let value = values[id.index()];
            (relation == Relation::AtLeast || value.hi() <= 0.0)
                && (relation == Relation::AtMost || value.lo() >= 0.0)
        })
    })
}

#[track_caller]
fn assert_refused(outcome: std::result::Result<Model, String>, expected: &str) {
    match outcome {
        Ok(_) => panic!("accepted, but expected: {expected}"),
        Err(message) => assert!(message.contains(expected), "`{message}` lacks `{expected}`"),
    }
}
