//! AMPL's `.nl` format (Gay 2005).
//!
//! `lines` cuts the text form into fields, and `binary` the binary form. Both are an `input`.
//! `header` and `segments` parse the fields into a `file`, with `operators` for the operation codes.
//! `integers` finds the integer variables, and `names` their names. `expression` lowers the rows to
//! the graph, with `formulas` for each operator.

mod binary;
mod expression;
mod file;
mod formulas;
mod header;
mod input;
mod integers;
mod lines;
mod names;
mod operators;
mod segments;

use ipopt_interval::program::{Binary, Relation};

use super::fault::{Fault, Result, refuse};
use super::limits::Budget;
use crate::graph::Number;
use crate::model::{Model, Variable};
use expression::Lowering;
use file::Limits;
use header::Header;
use input::Input;

/// What a file states. The model's variables are `v0`, `v1` and so on, until they are named.
pub struct Reading {
    pub model: Model,
    pub warning: Option<Fault>,
    pub facts: NlFacts,
    header: Header,
}

/// What a solver that AMPL calls must know of an `.nl` file, beside its model.
#[derive(Clone, Debug)]
pub struct NlFacts {
    /// The words that follow the file's first letter.
    pub options: Vec<String>,
    /// How many constraints the file counts.
    pub constraints: usize,
    /// For each constraint of the model, which of those it is a side of.
    pub rows: Vec<usize>,
    /// Whether it has an objective.
    pub has_objective: bool,
    /// The variables that have an initial guess, each with its value. Neither is checked.
    pub guesses: Vec<(usize, f64)>,
}

/// Whether `text` starts as an `.nl` file does, and as no Minibex file can.
pub fn recognizes(text: &str) -> bool {
    matches!(text.trim_start().as_bytes(), [b'g' | b'b', b'0'..=b'9', ..])
}

/// Whether `bytes` start as the binary form does.
pub fn is_binary(bytes: &[u8]) -> bool {
    matches!(bytes, [b'b' | b'B' | b'z' | b'Z', b'0'..=b'9' | b'\t' | b'\r' | b'\n', ..])
}

/// Reads the text form.
pub fn read(text: &str, budget: Budget) -> Result<Reading> {
    let mut lines = lines::Lines::new(text);
    let header = header::read(&mut lines, budget)?;
    if header.form != 'g' {
        return refuse(0, "this .nl file is binary, but it was saved as text; write it again");
    }
    lower(&mut lines, header, budget)
}

/// Reads the binary form. A fault's offset counts `bytes`.
pub fn read_binary(bytes: &[u8], budget: Budget) -> Result<Reading> {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').take(header::LINES);
    let text: String =
        lines.flatten().map(|&byte| if byte.is_ascii() { byte.into() } else { '?' }).collect();
    let header = header::read(&mut lines::Lines::new(&text), budget)?;
    lower(&mut binary::Bytes::new(bytes, text.len(), &header)?, header, budget)
}

fn lower(input: &mut dyn Input, header: Header, budget: Budget) -> Result<Reading> {
    let file = segments::read(input, &header, budget)?;
    let mut variables: Vec<_> = file.bounds.iter().enumerate().map(variable).collect();
    integers::mark(&header, &file, &mut variables)?;

    let mut lowering = Lowering::new(&file);
    lowering.formulas.budget = budget;
    let objective = match file.objectives.first() {
        Some(objective) => lowering.row(objective)?,
        None => lowering.formulas.graph.whole(0),
    };
    let (mut constraints, mut rows) = (Vec::new(), Vec::new());
    for (index, (row, limits)) in file.constraints.iter().zip(&file.ranges).enumerate() {
        let sides = sides(limits);
        // A row without limits constrains nothing, so it need not be defined.
        if sides.is_empty() {
            continue;
        }
        let body = lowering.row(row)?;
        for (relation, side) in sides {
            let graph = &mut lowering.formulas.graph;
            let limit = graph.number(side.clone());
            let excess = if side.is(0.0) { body } else { graph.binary(Binary::Sub, body, limit) };
            constraints.push((excess, relation));
            rows.push(index);
        }
    }
    let (graph, maximize) = (lowering.formulas.graph, file.maximize);
    let constraint_names = rows.iter().map(|index| format!("c{index}")).collect();
    let mut model = Model {
        name: String::new(),
        graph,
        variables,
        objective,
        maximize,
        constraints,
        constraint_names,
    };
    let warning = contradict_reversed_bounds(&mut model, &file.bounds);
    let facts = NlFacts {
        options: header.options.clone(),
        constraints: header.constraints,
        has_objective: header.objectives > 0,
        guesses: file.guesses,
        rows,
    };
    Ok(Reading { model, warning, facts, header })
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

/// In this format, reversed bounds state an infeasible model. Where they are too close for their
/// enclosures to show that, the constraint `1 <= 0` keeps their meaning.
fn contradict_reversed_bounds(model: &mut Model, bounds: &[Limits]) -> Option<Fault> {
    let mut first = None;
    for (variable, limits) in model.variables.iter().zip(bounds) {
        let exact = [&limits.lower, &limits.upper].map(|end| end.as_ref().and_then(Number::exact));
        if variable.lower[0] <= variable.upper[1]
            && matches!(exact, [Some(lower), Some(upper)] if lower > upper)
        {
            first.get_or_insert(limits.at);
        }
    }
    let cause = "these bounds hold no value, so the model is infeasible, \
                 also if they are replaced at run time";
    let warning = Fault::new(first?, cause);
    model.constraints.push((model.graph.whole(1), Relation::AtMost));
    model.constraint_names.push("the bounds of a variable are reversed".to_owned());
    Some(warning)
}
