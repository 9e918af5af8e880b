//! The result as one line of JSON.

use serde_json::{Value, json};

use crate::{Minimizer, Solution};

/// Numbers have the shortest digits that read back exactly. Those that are not finite are `null`.
/// In a cluster, `traffic` has the messages and the bytes of each rank in turn.
pub fn line(solution: &Solution, traffic: Option<Vec<u64>>) -> String {
    let model = solution.model;
    let mut fields: Vec<(&str, Value)> = vec![
        ("status", json!(solution.status().to_string())),
        ("lower", json!(solution.lower())),
        ("upper", json!(solution.upper())),
        ("point", json!(solution.point())),
        ("seconds", json!(solution.seconds())),
        ("boxes", json!(solution.boxes())),
        ("problem", json!(model.name)),
        ("maximize", json!(model.maximize)),
        ("variables", model.variables.iter().map(|variable| variable.name).collect()),
        ("eq_tol", json!(solution.eq_tol())),
        ("minimizers", solution.minimizers().iter().map(minimizer).collect()),
        ("counts", solution.counts().fields().map(|(name, n)| (name, *n)).into_iter().collect()),
    ];
    if let Some(traffic) = traffic {
        let ranks =
            traffic.chunks_exact(2).map(|sent| json!({"messages": sent[0], "bytes": sent[1]}));
        fields.push(("ranks", ranks.collect()));
    }
    let fields: Vec<_> = fields.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    format!("{{{}}}", fields.join(","))
}

fn minimizer(minimizer: &Minimizer) -> Value {
    let bounds: Vec<_> = minimizer.bounds().iter().map(|x| [x.lo(), x.hi()]).collect();
    json!({ "bounds": bounds, "one_stationary_point": minimizer.has_one_stationary_point() })
}
