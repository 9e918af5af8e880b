//! AMPL's `.nl` format, in its text form (Gay 2005).
//!
//! `lines` cuts the text into fields. `header` and `segments` parse them, with `operators` for the
//! operation codes. `integers` finds the integer variables, and `expression` lowers to the graph.

mod expression;
mod header;
mod integers;
mod lines;
mod operators;
mod segments;

use std::collections::HashSet;

use ipopt_interval::program::{Binary, Relation};

use super::fault::{Result, quoted, refuse};
use crate::graph::Number;
use crate::model::{Model, Variable};
use expression::Lowering;
use segments::Limits;

/// Whether `text` starts as an `.nl` file does, and as no Minibex file can.
pub fn recognizes(text: &str) -> bool {
    matches!(text.trim_start().as_bytes(), [b'g' | b'b', b'0'..=b'9', ..])
}

/// The model that `text` states. Its variables are `v0`, `v1` and so on.
pub fn read(text: &str) -> Result<Model> {
    let mut lines = lines::Lines::new(text);
    let header = header::read(&mut lines)?;
    let file = segments::read(&mut lines, &header)?;
    let mut variables: Vec<_> = file.bounds.iter().enumerate().map(variable).collect();
    integers::mark(&header, &file, &mut variables)?;

    let mut lowering = Lowering::new(&file, lines.budget);
    let objective = match file.objectives.first() {
        Some(objective) => lowering.row(objective)?,
        None => lowering.graph.whole(0),
    };
    let mut constraints = Vec::new();
    for (row, limits) in file.constraints.iter().zip(&file.ranges) {
        let sides = sides(limits);
        // A row without limits constrains nothing, so it need not be defined.
        if sides.is_empty() {
            continue;
        }
        let body = lowering.row(row)?;
        for (relation, side) in sides {
            let graph = &mut lowering.graph;
            let limit = graph.number(side.clone());
            let excess = if side.is(0.0) { body } else { graph.binary(Binary::Sub, body, limit) };
            constraints.push((excess, relation));
        }
    }
    let (graph, maximize) = (lowering.graph, file.maximize);
    Ok(Model { name: String::new(), graph, variables, objective, maximize, constraints })
}

/// Takes the variables' names from the text of a `.col` file, one on each line.
pub fn name_variables(variables: &mut [Variable], text: &str) -> Result<()> {
    let (mut names, mut at) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        names.extend(Some((at, line.trim())).filter(|(_, name)| !name.is_empty()));
        at += line.len();
    }
    // AMPL may list defined variables after the others, so further names are no fault.
    if names.len() < variables.len() {
        let (found, wanted) = (names.len(), variables.len());
        let cause =
            format!("{found} names for {wanted} variables; write this file again, or delete it");
        return refuse(text.trim_end().len(), cause);
    }
    let mut seen = HashSet::new();
    for (variable, (at, name)) in variables.iter_mut().zip(names) {
        if !seen.insert(name) {
            return refuse(at, format!("two variables are named {}", quoted(name)));
        }
        name.clone_into(&mut variable.name);
    }
    Ok(())
}

fn variable((index, limits): (usize, &Limits)) -> Variable {
    let free = Variable::free(format!("v{index}"));
    let lower = limits.lower.as_ref().map_or(free.lower, Number::ends);
    let upper = limits.upper.as_ref().map_or(free.upper, Number::ends);
    Variable { lower, upper, ..free }
}

fn sides(limits: &Limits) -> Vec<(Relation, &Number)> {
    match (&limits.lower, &limits.upper) {
        (Some(value), _) if limits.equal => vec![(Relation::Equal, value)],
        (lower, upper) => {
            let lower = lower.iter().map(|lower| (Relation::AtLeast, lower));
            lower.chain(upper.iter().map(|upper| (Relation::AtMost, upper))).collect()
        }
    }
}
