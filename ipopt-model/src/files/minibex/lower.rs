//! Lowers a file and its declarations to a model.

use ipopt_interval::program::Relation;

use super::super::fault::{Result, quoted, refuse};
use super::super::limits;
use super::evaluate::{Evaluator, Meaning};
use super::strict;
use super::syntax::{Declaration, Definition, Expr, File};
use super::value::{Cell, Ends, Matrix, describe};
use crate::graph::Id;
use crate::model::{Model, Variable, constraint_name};

/// The parts of a model that grow as the file is read.
#[derive(Default)]
pub struct Parts {
    pub variables: Vec<Variable>,
    pub constraints: Vec<(Id, Relation)>,
    /// The offsets of the text of each constraint.
    pub texts: Vec<std::ops::Range<usize>>,
    /// The positions of the constraints written with `<` or `>`.
    pub strict: Vec<usize>,
}

pub fn lower<'a>(text: &'a str, file: &'a File<'a>, budget: limits::Budget) -> Result<Model> {
    let (mut evaluator, mut parts) = (Evaluator::new(text, &file.last_mentions), Parts::default());
    evaluator.budget = budget;
    for definition in &file.definitions {
        let (name, meaning) = match definition {
            Definition::Constant(constant) => {
                (constant.name, Meaning::Value(evaluator.constant(constant)?))
            }
            Definition::Variable(variable) => {
                (variable.name, Meaning::Value(evaluator.variable(variable, &mut parts.variables)?))
            }
            Definition::Function(function) => (function.name, Meaning::Function(function)),
        };
        evaluator.declare(name, meaning)?;
    }
    let objective = match &file.objective {
        Some(objective) => evaluator.scalar(objective)?,
        None => evaluator.graph.whole(0),
    };
    evaluator.constrain(&file.constraints, &mut parts)?;
    let Parts { variables, constraints, texts, strict } = parts;
    let breaks: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line = |at: usize| breaks.partition_point(|&end| end < at) + 1;
    let constraint_names = texts
        .into_iter()
        .map(|span| constraint_name(&text[span.clone()], line(span.start)))
        .collect();
    let offsets = evaluator
        .offsets
        .iter()
        .copied()
        .chain(file.objective.as_ref().map(|it| (objective, it.at)));
    evaluator.graph.lines = offsets.map(|(id, at)| (id, line(at) as u32)).collect();
    let mut model = Model {
        name: String::new(),
        graph: evaluator.graph,
        variables,
        objective,
        maximize: file.maximize,
        constraints,
        constraint_names,
    };
    strict::tighten(&mut model, &strict);
    Ok(model)
}

impl<'a> Evaluator<'a> {
    /// The declared shape: `x[n]` is a column.
    pub fn shape(&mut self, declaration: &'a Declaration<'a>) -> Result<(usize, usize)> {
        let mut size = |expr: &'a Expr<'a>| match usize::try_from(self.whole(expr, "a size")?) {
            Ok(size @ 1..) => Ok(size),
            _ => refuse(expr.at, "a size must be at least 1"),
        };
        match &declaration.sizes[..] {
            [] => Ok((1, 1)),
            [rows] => Ok((size(rows)?, 1)),
            [rows, columns] => Ok((size(rows)?, size(columns)?)),
            [_, _, third, ..] => refuse(third.at, "an array has at most two dimensions"),
        }
    }

    /// The value of `expr` in a given shape. One number or interval serves for every entry.
    fn spread(&mut self, expr: &'a Expr<'a>, shape: (usize, usize)) -> Result<Matrix> {
        let value = self.evaluate(expr)?;
        self.budget.spend(expr.at, shape.0.saturating_mul(shape.1))?;
        if value.is_number() {
            Matrix::from_fn(shape, |_, _| Ok(value.cells[0]))
        } else if value.shape() == shape {
            Ok(value)
        } else {
            let (wanted, given) = (describe(shape), describe(value.shape()));
            let hint = if value.shape() == (shape.1, shape.0) {
                "; `;` separates rows and `,` columns"
            } else {
                ""
            };
            Err(self.misshapen(expr.at, format!("expected {wanted}, found {given}{hint}")))
        }
    }

    fn constant(&mut self, constant: &'a Declaration<'a>) -> Result<Matrix> {
        let Some(expr) = &constant.value else {
            return refuse(
                constant.name.at,
                format!("{} has no value", quoted(constant.name.text)),
            );
        };
        let value = if constant.sizes.is_empty() {
            self.evaluate(expr)?
        } else {
            self.shape(constant).and_then(|shape| self.spread(expr, shape))?
        };
        self.budget.spend(expr.at, value.cells.len())?;
        for cell in value.cells.iter() {
            if let &Cell::Real(id) = cell {
                self.check_constant(expr.at, id)?;
            }
        }
        Ok(value)
    }

    fn variable(
        &mut self,
        declared: &'a Declaration<'a>,
        all: &mut Vec<Variable>,
    ) -> Result<Matrix> {
        let (name, shape) = (declared.name, self.shape(declared)?);
        let count = shape.0.saturating_mul(shape.1);
        self.budget.check_variables(name.at, count.saturating_add(all.len()))?;
        self.budget.spend(name.at, count * (1 + name.text.len() / limits::NAME_BYTES_PER_STEP))?;
        let bounds = declared.value.as_ref().map(|expr| self.all_ends(expr, shape)).transpose()?;
        Matrix::from_fn(shape, |i, j| {
            let mut variable = Variable::free(match declared.sizes.len() {
                0 => name.text.to_owned(),
                1 => format!("{}({})", name.text, i + 1),
                _ => format!("{}({},{})", name.text, i + 1, j + 1),
            });
            let [lower, upper] = bounds.as_ref().map_or([None; 2], |all| all[i * shape.1 + j]);
            let doubles = |id| [self.range(id).lo(), self.range(id).hi()];
            variable.lower = lower.map_or(variable.lower, doubles);
            variable.upper = upper.map_or(variable.upper, doubles);
            all.push(variable);
            Ok(Cell::Real(self.graph.variable(all.len() - 1)))
        })
    }

    /// The ends of the intervals after `in`, row by row.
    pub fn all_ends(&mut self, expr: &'a Expr<'a>, shape: (usize, usize)) -> Result<Vec<Ends>> {
        let intervals = self.spread(expr, shape)?;
        intervals.cells.iter().map(|&cell| self.ends(expr.at, cell)).collect()
    }
}
