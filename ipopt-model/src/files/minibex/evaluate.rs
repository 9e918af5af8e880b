//! Lowers expressions to the graph.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Unary};

use super::super::fault::{Fault, Result, quoted, refuse};
use super::super::limits::{self, Budget};
use super::lexer::blame_comma;
use super::syntax::{Counter, Expr, Form, Function, Name};
use super::value::{Cell, Intervals, Matrix, describe};
use crate::graph::{Graph, Id, Number};

/// What a name stands for.
#[derive(Clone)]
pub enum Meaning<'a> {
    Value(Matrix),
    Function(&'a Function<'a>),
}

pub type Scope<'a> = HashMap<&'a str, Meaning<'a>>;

#[derive(Default)]
pub struct Evaluator<'a> {
    pub graph: Graph,
    pub budget: Budget,
    /// Where the nodes that need a line were written.
    pub offsets: Vec<(Id, usize)>,
    /// Constants, variables and functions, each with the offset of its declaration.
    globals: HashMap<&'a str, (usize, Meaning<'a>)>,
    /// Counters, and the parameters and temporaries of the current call.
    pub locals: Scope<'a>,
    /// The offset of the function being called, which sees only the globals above it.
    pub horizon: Option<usize>,
    pub intervals: Intervals,
    /// The offsets of the names that appear for the last time, in order.
    last_mentions: &'a [usize],
    literals: HashMap<&'a str, Id>,
    text: &'a str,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(text: &'a str, last_mentions: &'a [usize]) -> Self {
        Self { text, last_mentions, ..Self::default() }
    }

    /// Whether the name at this offset appears again later in the file.
    pub fn is_used_again(&self, at: usize) -> bool {
        self.last_mentions.binary_search(&at).is_err()
    }

    pub fn declare(&mut self, name: Name<'a>, meaning: Meaning<'a>) -> Result<()> {
        match self.globals.insert(name.text, (name.at, meaning)) {
            Some(_) => refuse(name.at, format!("{} is declared twice", quoted(name.text))),
            None => Ok(()),
        }
    }

    pub fn look_up(&self, name: &str) -> Option<Meaning<'a>> {
        let visible = |(at, _): &&(usize, _)| self.horizon.is_none_or(|horizon| *at < horizon);
        let global = || self.globals.get(name).filter(visible).map(|(_, meaning)| meaning);
        self.locals.get(name).or_else(global).cloned()
    }

    /// The fault that nothing visible has this name.
    pub fn unknown(&self, at: usize, name: &str) -> Fault {
        let similar = self.globals.keys().filter(|known| known.eq_ignore_ascii_case(name)).min();
        let hint = match (similar, name.to_ascii_lowercase().as_str()) {
            _ if self.globals.contains_key(name) => {
                "; a function sees only what is declared above it".to_owned()
            }
            (Some(known), _) => format!("; names keep their letter case, as in {}", quoted(known)),
            (_, "log") => "; write `ln` for the natural logarithm".to_owned(),
            (_, "inf" | "infinity") => "; write `oo` for infinity".to_owned(),
            _ => String::new(),
        };
        Fault::new(at, format!("{} is not declared{hint}", quoted(name)))
    }

    /// A fault about a shape or a count, which a decimal comma may have caused.
    pub fn misshapen(&self, at: usize, cause: String) -> Fault {
        blame_comma(self.text, Fault::new(at, cause))
    }

    pub fn evaluate(&mut self, expr: &'a Expr<'a>) -> Result<Matrix> {
        self.depth += 1;
        // One bracket in the text can hold a sum of products of powers: three levels here.
        limits::check_depth(expr.at, self.depth / 3)?;
        self.budget.spend(expr.at, 1)?;
        let value = self.evaluate_form(expr.at, &expr.form);
        self.depth -= 1;
        value
    }

    fn evaluate_form(&mut self, at: usize, form: &'a Form<'a>) -> Result<Matrix> {
        match form {
            Form::Number(text) => self.literal(at, text).map(Matrix::from),
            Form::Name(name) => self.named(at, name),
            Form::Negated(operand) => self.evaluate(operand).and_then(|a| self.negate(at, &a)),
            Form::Transposed(operand) => {
                self.evaluate(operand).and_then(|a| self.transpose(at, &a))
            }
            Form::Chain(first, links) => links.iter().try_fold(self.evaluate(first)?, |a, link| {
                let b = self.evaluate(&link.operand)?;
                self.combine(link.at, link.op, &a, &b)
            }),
            Form::Interval(ends) => self.interval(at, ends).map(Matrix::from),
            Form::Ball(parts) => {
                let (center, radius) = (self.evaluate(&parts[0])?, self.scalar(&parts[1])?);
                Matrix::from_fn(center.shape(), |i, j| self.ball(at, center.get(i, j), radius))
            }
            Form::Beside(items) => self.stack(at, items, false),
            Form::Above(items) => self.stack(at, items, true),
            Form::Apply(target, arguments) => self.call_or_index(target, arguments),
            Form::Subscript(target, indices) => {
                self.evaluate(target).and_then(|a| self.index(at, &a, indices, 0))
            }
            Form::Sum(counter, term) => self.sum(at, counter, term),
        }
    }

    /// The value of an expression that must be one number.
    pub fn scalar(&mut self, expr: &'a Expr<'a>) -> Result<Id> {
        let cell = self.cell(expr)?;
        self.real(expr.at, cell)
    }

    pub fn cell(&mut self, expr: &'a Expr<'a>) -> Result<Cell> {
        let value = self.evaluate(expr)?;
        if !value.is_number() {
            let cause = format!("expected a number, found {}", describe(value.shape()));
            return Err(self.misshapen(expr.at, cause));
        }
        Ok(value.cells[0])
    }

    /// The value of an expression that must be a whole constant.
    pub fn whole(&mut self, expr: &'a Expr<'a>, role: &str) -> Result<i64> {
        let id = self.scalar(expr)?;
        let whole = self.graph.value(id).and_then(Number::as_whole);
        whole.ok_or_else(|| Fault::new(expr.at, format!("{role} must be a constant whole number")))
    }

    /// A cell as an operand. An interval stands for an unknown number in it.
    pub fn real(&mut self, at: usize, cell: Cell) -> Result<Id> {
        match cell {
            Cell::Real(id) => Ok(id),
            Cell::Interval([Some(lower), Some(upper)]) if lower == upper => Ok(lower),
            Cell::Interval(ends) => Ok(self.uncertain(ends)),
            Cell::Infinite { .. } => {
                refuse(at, "`oo` is no number; it can only be an end of an interval")
            }
        }
    }

    /// What is known of a node's value at build time.
    pub fn range(&self, id: Id) -> Interval {
        self.graph.value(id).map_or(Interval::ENTIRE, Number::range)
    }

    /// Refuses a node that is not a defined constant.
    pub fn check_constant(&self, at: usize, id: Id) -> Result<()> {
        match self.graph.value(id) {
            Some(number) if !number.range().is_empty() => Ok(()),
            Some(_) => refuse(at, "this constant is undefined"),
            None if self.graph.varies(id) => {
                refuse(at, "expected a constant, but this holds a variable")
            }
            None => refuse(at, "this constant cannot be proved defined"),
        }
    }

    pub fn apply(&mut self, at: usize, op: Op, operands: &[Id]) -> Result<Id> {
        let id = self.graph.apply(op, operands);
        self.trace(id, op, operands);
        self.locate(at, id);
        self.budget.spend_on(at, &self.graph, id)
    }

    pub fn unary(&mut self, at: usize, op: Unary, a: Id) -> Result<Id> {
        self.apply(at, Op::Unary(op), &[a])
    }

    pub fn binary(&mut self, at: usize, op: Binary, a: Id, b: Id) -> Result<Id> {
        let id = self.graph.binary(op, a, b);
        let whole = self.graph.value(b).and_then(Number::as_whole).map(i32::try_from);
        match (op, whole) {
            (Binary::Pow, Some(Ok(n))) => self.trace(id, Op::Unary(Unary::Powi(n)), &[a]),
            _ => self.trace(id, Op::Binary(op), &[a, b]),
        }
        self.locate(at, id);
        self.budget.spend_on(at, &self.graph, id)
    }

    fn locate(&mut self, at: usize, id: Id) {
        if id.index() + 1 == self.graph.len() && self.graph.needs_line(id) {
            self.offsets.push((id, at));
        }
    }

    /// Runs `body` for each value of a counter.
    pub fn repeat(
        &mut self,
        counter: &'a Counter<'a>,
        mut body: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (name, values) = (counter.name.text, self.count(counter)?);
        let hidden = self.locals.remove(name);
        for value in values {
            self.locals.insert(name, Meaning::Value(self.graph.whole(value).into()));
            body(self)?;
        }
        self.locals.remove(name);
        self.locals.extend(hidden.map(|meaning| (name, meaning)));
        Ok(())
    }

    fn count(&mut self, counter: &'a Counter<'a>) -> Result<RangeInclusive<i64>> {
        let role = "the limit of a counter";
        let values = self.whole(&counter.first, role)?..=self.whole(&counter.last, role)?;
        // Paying in advance refuses a hopeless loop before it runs.
        self.budget.spend(counter.name.at, values.size_hint().0.saturating_mul(2))?;
        Ok(values)
    }

    fn sum(&mut self, at: usize, counter: &'a Counter<'a>, term: &'a Expr<'a>) -> Result<Matrix> {
        let mut total = None;
        self.repeat(counter, |this| {
            let term = this.evaluate(term)?;
            total = Some(match &total {
                Some(total) => this.combine(at, Binary::Add, total, &term)?,
                None => term,
            });
            Ok(())
        })?;
        Ok(total.unwrap_or_else(|| self.graph.whole(0).into()))
    }

    fn literal(&mut self, at: usize, text: &'a str) -> Result<Id> {
        if let Some(&id) = self.literals.get(text) {
            return Ok(id);
        }
        let number = text.strip_prefix('#').map_or_else(|| Number::decimal(text), double_in_hex);
        let malformed = || Fault::new(at, format!("{} is not a finite number", quoted(text)));
        let number = number.ok_or_else(malformed)?;
        self.budget.spend(at, 1 + number.cost())?;
        let id = self.graph.number(number);
        self.literals.insert(text, id);
        Ok(id)
    }

    fn named(&mut self, at: usize, name: &str) -> Result<Matrix> {
        match self.look_up(name) {
            Some(Meaning::Value(value)) => Ok(value),
            Some(Meaning::Function(_)) => {
                refuse(at, format!("{} is a function, and needs arguments", quoted(name)))
            }
            None if name.eq_ignore_ascii_case("pi") => Ok(self.graph.pi().into()),
            None if name.eq_ignore_ascii_case("oo") => {
                Ok(Cell::Infinite { negative: false }.into())
            }
            None => Err(self.unknown(at, name)),
        }
    }

    fn negate(&mut self, at: usize, a: &Matrix) -> Result<Matrix> {
        Matrix::from_fn(a.shape(), |i, j| {
            let mut negated = |id| self.unary(at, Unary::Neg, id);
            Ok(match a.get(i, j) {
                Cell::Real(id) => Cell::Real(negated(id)?),
                Cell::Infinite { negative } => Cell::Infinite { negative: !negative },
                Cell::Interval([lower, upper]) => Cell::Interval([
                    upper.map(&mut negated).transpose()?,
                    lower.map(&mut negated).transpose()?,
                ]),
            })
        })
    }
}

/// The double that has these bits.
fn double_in_hex(digits: &str) -> Option<Number> {
    let value = f64::from_bits(u64::from_str_radix(digits, 16).ok()?);
    value.is_finite().then(|| Number::within(Interval::point(value + 0.0)))
}
