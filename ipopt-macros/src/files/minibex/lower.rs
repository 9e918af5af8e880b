//! Lowers declarations and constraints to a model.

use ipopt_interval::program::{Binary, Relation, Unary};

use super::super::fault::{Result, quoted, refuse};
use super::super::limits;
use super::evaluate::{Evaluator, Meaning};
use super::matrix::{Cell, Matrix, describe};
use super::strict;
use super::syntax::{Constraint, Declaration, Definition, Expr, File};
use crate::graph::Id;
use crate::model::{Model, Variable};

/// The parts of a model that grow as the file is read.
#[derive(Default)]
struct Parts {
    variables: Vec<Variable>,
    constraints: Vec<(Id, Relation)>,
    /// The positions of the constraints written with `<` or `>`.
    strict: Vec<usize>,
}

pub fn lower<'a>(text: &'a str, file: &'a File<'a>) -> Result<Model> {
    let (mut evaluator, mut parts) = (Evaluator::new(text), Parts::default());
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
    let objective = evaluator.scalar(&file.objective)?;
    evaluator.constrain(&file.constraints, &mut parts)?;
    let Parts { variables, constraints, strict } = parts;
    let mut model = Model {
        name: String::new(),
        graph: evaluator.graph,
        variables,
        objective,
        maximize: file.maximize,
        constraints,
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
        limits::check_variables(name.at, count.saturating_add(all.len()))?;
        self.budget.spend(name.at, count * (1 + name.text.len() / limits::NAME_BYTES_PER_STEP))?;
        let bounds = declared.value.as_ref().map(|expr| self.ends(expr, shape)).transpose()?;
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
    fn ends(&mut self, expr: &'a Expr<'a>, shape: (usize, usize)) -> Result<Vec<[Option<Id>; 2]>> {
        let intervals = self.spread(expr, shape)?;
        let ends = intervals.cells.iter().map(|cell| match *cell {
            Cell::Interval(ends) => Ok(ends),
            _ => refuse(expr.at, "expected an interval in square brackets, such as `[0, 1]`"),
        });
        ends.collect()
    }

    fn constrain(&mut self, list: &'a [Constraint<'a>], parts: &mut Parts) -> Result<()> {
        list.iter().try_for_each(|constraint| match constraint {
            Constraint::For(counter, body) => {
                self.repeat(counter, |this| this.constrain(body, parts))
            }
            Constraint::Integer(expr) => self.integer(expr, parts),
            Constraint::Within(expr, intervals) => {
                let value = self.evaluate(expr)?;
                let ends = self.ends(intervals, value.shape())?;
                let mut entries = value.cells.iter().zip(ends);
                entries.try_for_each(|(&cell, ends)| self.within(expr.at, cell, ends, parts))
            }
            Constraint::Compare { at, left, relation, strict, right } => {
                let first = parts.constraints.len();
                self.compare(*at, left, *relation, right, parts)?;
                parts.strict.extend((first..parts.constraints.len()).filter(|_| *strict));
                Ok(())
            }
        })
    }

    fn compare(
        &mut self,
        at: usize,
        left: &'a Expr<'a>,
        relation: Relation,
        right: &'a Expr<'a>,
        parts: &mut Parts,
    ) -> Result<()> {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        if left.shape() != right.shape() {
            let (left, right) = (describe(left.shape()), describe(right.shape()));
            return Err(self.misshapen(at, format!("cannot compare {left} with {right}")));
        }
        left.cells.iter().zip(right.cells.iter()).try_for_each(|sides| match (sides, relation) {
            ((&cell, &Cell::Interval(ends)) | (&Cell::Interval(ends), &cell), Relation::Equal) => {
                self.within(at, cell, ends, parts)
            }
            ((&a, &b), _) => {
                let (a, b) = (self.real(at, a)?, self.real(at, b)?);
                self.require(at, a, relation, b, parts)
            }
        })
    }

    fn within(
        &mut self,
        at: usize,
        cell: Cell,
        ends: [Option<Id>; 2],
        parts: &mut Parts,
    ) -> Result<()> {
        let id = self.real(at, cell)?;
        match ends {
            [Some(lower), Some(upper)] if lower == upper => {
                self.require(at, id, Relation::Equal, lower, parts)
            }
            [lower, upper] => {
                lower.map_or(Ok(()), |lower| {
                    self.require(at, id, Relation::AtLeast, lower, parts)
                })?;
                upper.map_or(Ok(()), |upper| self.require(at, id, Relation::AtMost, upper, parts))
            }
        }
    }

    fn integer(&mut self, expr: &'a Expr<'a>, parts: &mut Parts) -> Result<()> {
        let value = self.evaluate(expr)?;
        self.budget.spend(expr.at, value.cells.len())?;
        for &cell in value.cells.iter() {
            let id = self.real(expr.at, cell)?;
            if let Some(index) = self.graph.entry(id).variable() {
                parts.variables[index].integer = true;
            } else {
                // e <= floor(e) holds exactly where e is whole.
                let floor = self.unary(expr.at, Unary::Floor, id)?;
                self.require(expr.at, id, Relation::AtMost, floor, parts)?;
            }
        }
        Ok(())
    }

    fn require(
        &mut self,
        at: usize,
        a: Id,
        relation: Relation,
        b: Id,
        parts: &mut Parts,
    ) -> Result<()> {
        self.budget.spend(at, 1)?;
        let against_zero = self.graph.value(b).is_some_and(|number| number.is(0.0));
        let excess = if against_zero { a } else { self.binary(at, Binary::Sub, a, b)? };
        parts.constraints.push((excess, relation));
        Ok(())
    }
}
