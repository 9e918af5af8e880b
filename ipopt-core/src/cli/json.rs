//! The result as one line of JSON.

use serde_json::{Value, json};

use crate::printable::is_control;
use crate::solution::Answer;
use crate::{Constraint, Enclosure, Interval, Minimizer, Solution, Status};

/// Numbers have the shortest digits that read back exactly. Those that are not finite are `null`.
/// In a cluster, `traffic` has the messages and the bytes of each rank in turn.
/// The `solutions` are one, or the two ends of a range.
pub fn line(solutions: &[Solution], traffic: Option<Vec<u64>>) -> String {
    let (solution, last) = (&solutions[0], &solutions[solutions.len() - 1]);
    let (model, counts) = (&solution.model, solutions.iter().map(Solution::counts));
    let counts =
        counts.reduce(|a, b| a.merge(b)).unwrap_or_default().fields().map(|(name, n)| (name, *n));
    let mut fields: Vec<(&str, Value)> = vec![
        ("status", json!(status(solutions).to_string())),
        ("lower", json!(solution.lower())),
        ("upper", json!(last.upper())),
        ("point", json!(solution.point())),
        ("seconds", json!(solutions.iter().map(Solution::seconds).sum::<f64>())),
        ("boxes", json!(solutions.iter().map(Solution::boxes).sum::<u64>())),
        ("problem", json!(model.name)),
        ("maximize", json!(solution.maximize)),
        ("variables", model.variables.iter().map(|variable| variable.name).collect()),
        ("eq_tol", json!(solution.eq_tol())),
        ("ineq_tol", json!(solution.ineq_tol())),
        ("minimizers", solution.minimizers().iter().map(minimizer).collect()),
        ("counts", counts.into_iter().collect()),
        ("notes", notes(solutions)),
        ("constraints", solution.constraints().iter().map(constraint).collect()),
    ];
    match &solution.answer {
        Answer::Optimum if solutions.len() == 1 => {}
        Answer::Optimum => fields.extend([
            ("minimum", json!([solution.lower(), solution.upper()])),
            ("maximum", json!([last.lower(), last.upper()])),
            ("maximum_point", json!(last.point())),
            ("maximizers", last.minimizers().iter().map(minimizer).collect()),
        ]),
        Answer::Claim { is_undefined, .. } => fields.push(("undefined", json!(is_undefined))),
        Answer::Solutions(set) => {
            let [inner, boundary] = solution.volumes().map(Value::from);
            let all = set.enclosures.iter().map(enclosure).collect();
            fields.extend([("solutions", all), ("inner", inner), ("boundary", boundary)]);
        }
        Answer::Conflict(names) => fields.push(("conflict", json!(names))),
    }
    if let Some(traffic) = traffic {
        let ranks =
            traffic.chunks_exact(2).map(|sent| json!({"messages": sent[0], "bytes": sent[1]}));
        fields.push(("ranks", ranks.collect()));
    }
    let fields: Vec<_> = fields.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    // JSON need not escape every character that a terminal obeys, but it may.
    let escape = |c| if is_control(c) { format!("\\u{:04x}", c as u32) } else { String::from(c) };
    format!("{{{}}}", fields.join(",")).chars().map(escape).collect()
}

/// A range is optimal only if both its ends are.
pub fn status(solutions: &[Solution]) -> Status {
    let mut all = solutions.iter().map(Solution::status);
    all.clone()
        .find(|&it| it == Status::Interrupted)
        .or(all.find(|&it| it != Status::Optimal))
        .unwrap_or(Status::Optimal)
}

/// The two ends of a range share some of their notes.
fn notes(solutions: &[Solution]) -> Value {
    let mut all = Vec::from_iter(solutions[0].notes());
    all.extend(
        solutions[1..]
            .iter()
            .flat_map(Solution::notes)
            .filter(|it| !solutions[0].notes().contains(it)),
    );
    all.iter().map(|note| json!({ "kind": note.kind, "text": note.text })).collect()
}

fn pairs(bounds: &[Interval]) -> Value {
    bounds.iter().map(|x| json!([x.lo(), x.hi()])).collect()
}

fn minimizer(it: &Minimizer) -> Value {
    json!({ "bounds": pairs(it.bounds()), "one_stationary_point": it.has_one_stationary_point() })
}

fn enclosure(it: &Enclosure) -> Value {
    json!({ "bounds": pairs(it.bounds()), "unique": it.is_unique() })
}

fn constraint(it: &Constraint) -> Value {
    let Constraint { name, value, slack, is_active, multiplier } = it;
    json!({ "name": name, "value": value, "slack": slack, "active": is_active, "multiplier": multiplier })
}
