//! Writes a model as JSON, so that the comparison with other solvers needs no reader of its own.

use std::path::Path;
use std::process::ExitCode;

use ipopt_core::Problem;
use ipopt_interval::program::{Model, Node, Op, Template, Unary};
use serde_json::{Value, json};

pub fn print(path: &Path) -> ExitCode {
    match Problem::read(path) {
        Ok(problem) => println!("{}", line(problem.compiled_parts().0)),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// The model as its author wrote it. It minimizes, and an infinite bound is `null`.
fn line(model: &Model) -> String {
    let template = &*model.written;
    let variables = model.variables.iter().map(|v| json!([v.lower[0], v.upper[1], v.integer]));
    let nodes = template.nodes[template.variables..].iter().map(|n| node(n, template));
    let constraints =
        template.constraints.iter().map(|c| json!([c.slot, format!("{:?}", c.relation)]));
    let model = json!({
        "maximize": model.maximize,
        "variables": Value::from_iter(variables),
        "nodes": Value::from_iter(nodes),
        "objective": template.objective,
        "constraints": Value::from_iter(constraints),
    });
    model.to_string()
}

/// The operation's name, its operands' slots, and its constant if it has one.
fn node(node: &Node, template: &Template) -> Value {
    let (name, constant) = match node.op {
        Op::Constant(k) => {
            let range = template.constants[k as usize];
            ("Constant".to_owned(), Some(range.lo().midpoint(range.hi())))
        }
        Op::Unary(Unary::Powi(n)) => ("Powi".to_owned(), Some(f64::from(n))),
        Op::Unary(op) => (format!("{op:?}"), None),
        Op::Binary(op) => (format!("{op:?}"), None),
        op => (format!("{op:?}"), None),
    };
    json!([name, node.operands(), constant])
}
