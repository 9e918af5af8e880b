//! Lowers the block of constraints.

use ipopt_interval::program::{Binary, Relation, Unary};

use super::super::fault::{Result, quoted, refuse};
use super::evaluate::{Evaluator, Meaning};
use super::lower::Parts;
use super::syntax::{Constraint, Expr, Form, Statement};
use super::value::{Cell, Ends, describe};
use crate::graph::Id;

impl<'a> Evaluator<'a> {
    /// Lowers a block, or one pass of a loop. Its temporaries end with it.
    pub fn constrain(&mut self, list: &'a [Statement<'a>], parts: &mut Parts) -> Result<()> {
        let mut temporaries = Vec::new();
        for (constraint, text) in list {
            match self.temporary(constraint)? {
                Some((name, expr)) => {
                    let value = self.evaluate(expr)?;
                    self.locals.insert(name, Meaning::Value(value));
                    temporaries.push(name);
                }
                None => {
                    self.constraint(constraint, parts)?;
                    parts.texts.resize(parts.constraints.len(), text.clone());
                }
            }
        }
        for name in temporaries {
            self.locals.remove(name);
        }
        Ok(())
    }

    /// The two sides of `name = e`, if the name is new. One that never appears again is more likely
    /// a misspelled variable, so it is left to be refused as such.
    fn temporary(&self, constraint: &'a Constraint<'a>) -> Result<Option<(&'a str, &'a Expr<'a>)>> {
        let Constraint::Compare { left, relation: Relation::Equal, right, .. } = constraint else {
            return Ok(None);
        };
        match left.form {
            Form::Name("pi" | "oo") => Ok(None),
            Form::Name(name) if self.look_up(name).is_none() && self.is_used_again(left.at) => {
                if name.eq_ignore_ascii_case("pi") {
                    let name = quoted(name);
                    let cause = format!("{name} may be π or a new name; write `pi`, or rename it");
                    return refuse(left.at, cause);
                }
                Ok(Some((name, right)))
            }
            _ => Ok(None),
        }
    }

    fn constraint(&mut self, constraint: &'a Constraint<'a>, parts: &mut Parts) -> Result<()> {
        match constraint {
            Constraint::For(counter, body) => {
                self.repeat(counter, |this| this.constrain(body, parts))
            }
            Constraint::Integer(expr) => self.integer(expr, parts),
            Constraint::Within(expr, intervals) => {
                let value = self.evaluate(expr)?;
                let ends = self.all_ends(intervals, value.shape())?;
                value.cells.iter().zip(ends).try_for_each(|(&cell, ends)| {
                    let id = self.real(expr.at, cell)?;
                    self.within(expr.at, id, ends, parts)
                })
            }
            Constraint::Compare { at, left, relation, strict, right } => {
                let first = parts.constraints.len();
                self.compare(*at, left, *relation, right, parts)?;
                parts.strict.extend((first..parts.constraints.len()).filter(|_| *strict));
                Ok(())
            }
        }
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
                let id = self.real(at, cell)?;
                match self.thickness(at, id)? {
                    Some(extremes) => self.overlap(at, extremes, ends, parts),
                    None => self.within(at, id, ends, parts),
                }
            }
            ((&a, &b), _) => {
                let (a, b) = (self.real(at, a)?, self.real(at, b)?);
                self.require(at, a, relation, b, parts)
            }
        })
    }

    fn within(&mut self, at: usize, id: Id, ends: Ends, parts: &mut Parts) -> Result<()> {
        match ends {
            [Some(lower), Some(upper)] if lower == upper => {
                self.require(at, id, Relation::Equal, lower, parts)
            }
            _ => self.overlap(at, [id; 2], ends, parts),
        }
    }

    /// Requires that some value from `least` to `most` lies between the ends.
    fn overlap(
        &mut self,
        at: usize,
        [least, most]: [Id; 2],
        [lower, upper]: Ends,
        parts: &mut Parts,
    ) -> Result<()> {
        lower.map_or(Ok(()), |lower| self.require(at, most, Relation::AtLeast, lower, parts))?;
        upper.map_or(Ok(()), |upper| self.require(at, least, Relation::AtMost, upper, parts))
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
        // An equality that holds an interval is thick: it must hold for some value in the interval.
        if relation == Relation::Equal
            && let Some([least, most]) = self.thickness(at, excess)?
        {
            parts.constraints.extend([(most, Relation::AtLeast), (least, Relation::AtMost)]);
        } else {
            parts.constraints.push((excess, relation));
        }
        Ok(())
    }
}
