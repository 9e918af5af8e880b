//! Runs a function once for each path through its comparisons, and joins the results.

use std::any::Any;
use std::mem::take;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Shape, Unary};

use super::demand::Demand;
use super::expr::Expr;
use super::recorder::{OnFault, RELATIONS, Recorder, Stated, UNREPEATABLE};
use super::value::Value;
use crate::graph::{Id, Number};
use crate::model::{Model, Variable};

/// The most runs of the function: independent branches against the time to refuse too many.
const MOST_PATHS: usize = 4_096;

/// What a function was seen to compute.
pub struct Traced {
    /// The model. Its name is left to the caller.
    pub model: Model,
    /// Whether the bounds decided a comparison. The model is then wrong outside them.
    pub used_bounds: bool,
}

/// The joined result of some paths, on which at least one point may count.
struct Branch {
    objective: Id,
    /// The truth value that says where a point counts.
    counts: Id,
    stated: Stated,
}

/// The model of `function`, or why there is none. No variable's bounds may be empty.
pub fn trace(
    mut variables: Vec<Variable>,
    maximize: bool,
    on_fault: OnFault,
    function: &dyn Fn(&[Expr]) -> Expr,
) -> Result<Traced, String> {
    let bounds = variables.iter().map(|it| Interval::new(it.lower[0], it.upper[1])).collect();
    let mut recorder = Recorder::new(bounds, on_fault);
    let ids: Vec<_> = (0..variables.len()).map(|k| recorder.graph.variable(k)).collect();
    let arguments: Vec<_> = ids.into_iter().map(|id| Expr(recorder.value(id))).collect();
    recorder.analyse()?;
    let (recorder, all) = explore(recorder, maximize, || function(&arguments))?;

    let mut demand = Demand::new(&recorder.graph, &recorder.partial);
    let (objective, counts) = (demand.copy(all.objective)?, demand.copy(all.counts)?);
    let Stated { constraints: lists, integers } = all.stated;
    let (mut constraints, mut constraint_names) = (Vec::new(), Vec::new());
    for (list, relation) in lists.into_iter().zip(RELATIONS) {
        for (id, name) in list {
            constraints.push((demand.copy(id)?, relation));
            constraint_names.push(name);
        }
    }
    let mut graph = demand.graph;
    // This root is undefined where the truth value is 0.
    let half = graph.number(Number::half());
    let margin = graph.binary(Binary::Sub, counts, half);
    graph.unary(Unary::Sqrt, margin);
    integers.into_iter().for_each(|index| variables[index].integer = true);
    let model = Model {
        name: String::new(),
        graph,
        variables,
        objective,
        maximize,
        constraints,
        constraint_names,
    };
    Ok(Traced { model, used_bounds: recorder.used_bounds })
}

/// Searches the tree of comparisons depth first, with the true side before the false one.
fn explore(
    mut recorder: Recorder,
    maximize: bool,
    function: impl Fn() -> Expr,
) -> Result<(Recorder, Branch), String> {
    // The true side of each fork whose false side is being explored.
    let (mut finished, mut excuse) = (Vec::new(), None);
    for _ in 0..MOST_PATHS {
        let outcome;
        (recorder, outcome) = recorder.run(|| catch_unwind(AssertUnwindSafe(&function)));
        if let Some(fault) = recorder.fault.take() {
            return Err(fault);
        }
        if take(&mut recorder.passed) < recorder.forks.len() {
            return Err(UNREPEATABLE.to_owned());
        }
        recorder.facts.clear();
        let mut branch = leaf(&mut recorder, outcome, maximize, &mut excuse)?;
        loop {
            match recorder.forks.pop() {
                Some((truth, true)) => {
                    recorder.forks.push((truth, false));
                    break finished.push(branch);
                }
                Some((truth, false)) => {
                    branch = join(&mut recorder, truth, finished.pop().flatten(), branch)?;
                }
                None => {
                    recorder.analyse()?;
                    return Ok((recorder, branch.ok_or_else(|| excuse.unwrap_or_default())?));
                }
            }
        }
    }
    Err(format!(
        "its comparisons of variables make more than {MOST_PATHS} paths; \
         write them with a minimum, a maximum or an absolute value, which do not branch"
    ))
}

/// The result of one run, or `None` if its points do not count. `excuse` then says why.
fn leaf(
    recorder: &mut Recorder,
    outcome: Result<Expr, Box<dyn Any + Send>>,
    maximize: bool,
    excuse: &mut Option<String>,
) -> Result<Option<Branch>, String> {
    let mut stated = take(&mut recorder.stated);
    let best = if maximize { f64::INFINITY } else { f64::NEG_INFINITY };
    let reason = match outcome.map(|result| result.0) {
        Ok(Value::Node { trace, .. }) if trace != recorder.serial => {
            return Err("the function returns a value from another trace".to_owned());
        }
        Ok(Value::Plain(value)) if value == best => {
            return Err(format!("the function may return {best}, which is no real optimum"));
        }
        Ok(Value::Plain(value)) if !value.is_finite() => format!("it returns {value}"),
        Ok(value) => {
            stated.integers.sort_unstable();
            stated.integers.dedup();
            let (objective, counts) = (recorder.node(value)?, recorder.graph.whole(1));
            return Ok(Some(Branch { objective, counts, stated }));
        }
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            format!("it panics: {text}")
        }
    };
    excuse.get_or_insert(format!("the function has no value at any point, as {reason}"));
    Ok(None)
}

fn join(
    recorder: &mut Recorder,
    truth: Id,
    yes: Option<Branch>,
    no: Option<Branch>,
) -> Result<Option<Branch>, String> {
    recorder.analyse()?;
    let [zero, one] = [0, 1].map(|value| recorder.graph.whole(value));
    let is_unread = yes.as_ref().zip(no.as_ref()).is_some_and(|(a, b)| a.objective == b.objective);
    let counts = match [&yes, &no].map(|side| side.as_ref().map_or(zero, |side| side.counts)) {
        [a, b] if [a, b] == [one, zero] => truth,
        [a, b] if [a, b] == [zero, one] => recorder.graph.not(truth),
        // Neither side stands for a comparison of NaN, so the result must still need its value.
        [a, b] if a == b && is_unread && recorder.partial[truth.index()] => {
            let either = recorder.graph.binary(Binary::Max, truth, one);
            recorder.graph.binary(Binary::Min, a, either)
        }
        [a, b] => recorder.graph.select(truth, a, b),
    };
    let (yes, no) = match (yes, no) {
        (Some(yes), Some(no)) => (yes, no),
        (yes, no) => return Ok(yes.or(no).map(|only| Branch { counts, ..only })),
    };
    if yes.stated.integers != no.stated.integers {
        return Err("a variable must be an integer on every path, or on none".to_owned());
    }
    let objective = choose(recorder, truth, yes.objective, no.objective);
    let mut stated = yes.stated;
    for (ours, theirs) in stated.constraints.iter_mut().zip(no.stated.constraints) {
        // A side that has fewer constraints gets ones that always hold.
        ours.extend(theirs.iter().skip(ours.len()).map(|(_, name)| (zero, name.clone())));
        for (k, (id, name)) in ours.iter_mut().enumerate() {
            let (other, other_name) = theirs.get(k).map_or((zero, &*name), |it| (it.0, &it.1));
            if !name.contains(other_name.as_str()) {
                *name = format!("{name} or {other_name}");
            }
            *id = choose(recorder, truth, *id, other);
        }
    }
    Ok(Some(Branch { objective, counts, stated }))
}

/// `yes` or `no`, with the choice moved inside the operations that they share. So a sum of terms
/// that each branch becomes a sum of choices again, and not a tree with a sum for each path.
fn choose(recorder: &mut Recorder, truth: Id, mut yes: Id, mut no: Id) -> Id {
    let (graph, mut shared) = (&mut recorder.graph, Vec::new());
    while yes != no {
        let (a, b) = (graph.entry(yes), graph.entry(no));
        // The range of these on the hull of two operands is the hull of their two ranges.
        let is_monotone = match a.op {
            Op::Unary(op) => matches!(op.shape(), Shape::Rising | Shape::Falling),
            Op::Binary(Binary::Div) => b.operands().get(1) == a.operands().get(1),
            op => matches!(op, Op::Binary(Binary::Add | Binary::Sub | Binary::Mul)),
        };
        let mut differing =
            (0..a.op.arity()).filter(|&k| b.operands().get(k) != a.operands().get(k));
        let (true, Some(k), None) =
            (is_monotone && a.op == b.op, differing.next(), differing.next())
        else {
            break;
        };
        shared.push((a, k));
        (yes, no) = (a.operands()[k], b.operands()[k]);
    }
    shared.into_iter().rev().fold(graph.select(truth, yes, no), |inner, (entry, k)| {
        let mut operands = entry.operands().to_vec();
        operands[k] = inner;
        graph.apply(entry.op, &operands)
    })
}
