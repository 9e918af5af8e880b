//! Parses the segments that follow the header, in either form.

use std::collections::HashMap;
use std::iter;

use super::super::fault::{Fault, Result, quoted, refuse};
use super::super::limits::{self, Budget};
use super::file::{File, Item, Limits, Row};
use super::header::Header;
use super::input::{Input, NumberKind};
use super::operators::Operator;
use crate::graph::Number;

/// The suffixes that put variables in special ordered sets, and so change the problem.
const ORDERED_SET_SUFFIXES: [&str; 2] = ["sos", "sosno"];

/// The bit in a suffix's kind that says that its values are real numbers.
const REAL_SUFFIX: usize = 4;

pub fn read(input: &mut dyn Input, header: &Header, budget: Budget) -> Result<File> {
    let rows = |count| iter::repeat_with(Row::default).take(count).collect();
    let file = File {
        defined: rows(header.defined_variables),
        objectives: rows(header.objectives),
        constraints: rows(header.constraints),
        ..File::default()
    };
    let mut reader = Reader { input, header, file, imports: HashMap::new(), budget };
    while reader.input.next_record()? {
        reader.segment()?;
    }
    if let Some(part) = reader.file.missing(header) {
        return refuse(reader.input.end(), format!("the file is cut short: it lacks {part}"));
    }
    Ok(reader.file)
}

struct Reader<'r> {
    input: &'r mut dyn Input,
    header: &'r Header,
    file: File,
    /// The names of the imported functions, by their numbers.
    imports: HashMap<usize, String>,
    /// Bounds what is stored of the expressions. Lowering them has a budget of its own.
    budget: Budget,
}

impl Reader<'_> {
    fn segment(&mut self) -> Result<()> {
        let Header { variables, constraints, objectives, .. } = *self.header;
        let at = self.input.at();
        match self.input.letter()? {
            'C' => {
                let index = self.input.index("constraint", constraints)?;
                let items = self.expression()?;
                self.file.constraints[index].at = at;
                fill(at, &mut self.file.constraints[index].nonlinear, items)
            }
            'O' => {
                let index = self.input.index("objective", objectives)?;
                self.file.maximize = self.input.count("0 to minimize or 1 to maximize")? != 0;
                let items = self.expression()?;
                self.file.objectives[index].at = at;
                fill(at, &mut self.file.objectives[index].nonlinear, items)
            }
            'J' => {
                let index = self.input.index("constraint", constraints)?;
                let terms = self.input.count("a count").and_then(|count| self.terms(count))?;
                fill(at, &mut self.file.constraints[index].linear, terms)
            }
            'G' => {
                let index = self.input.index("objective", objectives)?;
                let terms = self.input.count("a count").and_then(|count| self.terms(count))?;
                fill(at, &mut self.file.objectives[index].linear, terms)
            }
            'V' => self.defined_variable(at),
            // As in AMPL's own library, later limits replace earlier ones.
            'r' => self.limits(constraints).map(|all| self.file.ranges = all),
            'b' => self.limits(variables).map(|all| self.file.bounds = all),
            'x' => self.guesses(),
            // Initial guesses for the multipliers.
            'd' => {
                let count = self.input.count("a count")?;
                self.skip(count, Some(NumberKind::Double))
            }
            // The Jacobian's column counts.
            'k' | 'K' => self.input.count("a count").and_then(|count| self.skip(count, None)),
            'S' => self.suffix(at),
            'L' => refuse(at, "logical constraints are not supported"),
            'F' => self.import(at),
            _ => self.unexpected(at, "the start of a segment"),
        }
    }

    /// The initial guesses for the variables. They change no problem, so a bad one is no fault.
    fn guesses(&mut self) -> Result<()> {
        self.file.guesses.clear();
        for _ in 0..self.input.count("a count")? {
            self.input.expect("an entry")?;
            self.file.guesses.push((self.input.count("an index")?, self.input.guess()?));
        }
        Ok(())
    }

    /// Declares an imported function. Only one that is called need be supported.
    fn import(&mut self, at: usize) -> Result<()> {
        let index = self.input.index("imported function", self.header.functions)?;
        self.input.count("a kind")?;
        self.input.number(NumberKind::Integer)?;
        match self.imports.insert(index, self.input.name()?) {
            Some(_) => refuse(at, "this segment appears twice"),
            None => self.budget.spend(at, 1),
        }
    }

    /// A call of an imported function. One operand follows it.
    fn call(&mut self, at: usize) -> Result<Item> {
        let index = self.input.index("imported function", self.header.functions)?;
        let Some(name) = self.imports.get(&index) else {
            return refuse(at, format!("imported function {index} is used before its declaration"));
        };
        let operator = Operator::imported(name).map_err(|known| {
            let name = quoted(name);
            Fault::new(at, format!("the imported function {name} is not supported, only {known}"))
        })?;
        match self.input.count("a count of operands")? {
            1 => Ok(Item::Operator(operator, 1)),
            count => refuse(at, format!("{} takes 1 argument, not {count}", quoted(name))),
        }
    }

    fn suffix(&mut self, at: usize) -> Result<()> {
        let (kind, count) = (self.input.count("a kind")?, self.input.count("a count")?);
        if ORDERED_SET_SUFFIXES.contains(&self.input.name()?.as_str()) && count > 0 {
            return refuse(at, "special ordered sets (SOS) are not supported");
        }
        let is_real = kind & REAL_SUFFIX != 0;
        self.skip(count, Some(if is_real { NumberKind::Double } else { NumberKind::Integer }))
    }

    fn skip(&mut self, count: usize, value: Option<NumberKind>) -> Result<()> {
        (0..count).try_for_each(|_| {
            self.input.expect("an entry")?;
            self.input.count("an index")?;
            self.input.skip(value)
        })
    }

    fn defined_variable(&mut self, at: usize) -> Result<()> {
        let index =
            self.input.index("variable", self.header.variables + self.file.defined.len())?;
        let Some(index) = index.checked_sub(self.header.variables) else {
            return refuse(at, format!("variable {index} is not a defined variable"));
        };
        let count = self.input.count("a count")?;
        self.input.count("where the variable is used")?;
        let (linear, nonlinear) = (self.terms(count)?, self.expression()?);
        let row = &mut self.file.defined[index];
        (row.at, row.linear) = (at, linear);
        fill(at, &mut row.nonlinear, nonlinear)
    }

    fn unexpected<T>(&self, at: usize, expected: &str) -> Result<T> {
        refuse(at, format!("expected {expected}, found {}", self.input.shown(at)))
    }

    /// A variable that may be used here. A definition precedes its uses, so none is circular.
    fn variable(&mut self) -> Result<usize> {
        let (at, defined) = (self.input.at(), &self.file.defined);
        let index = self.input.index("variable", self.header.variables + defined.len())?;
        if index.checked_sub(self.header.variables).is_some_and(|k| defined[k].nonlinear.is_empty())
        {
            return refuse(at, format!("variable {index} is used before its definition"));
        }
        Ok(index)
    }

    fn number(&mut self, kind: NumberKind) -> Result<Number> {
        let (at, number) = (self.input.at(), self.input.number(kind)?);
        let cost = number.cost().saturating_sub(limits::ORDINARY_NUMBER_COST);
        self.budget.spend(at, cost).map(|()| number)
    }

    /// Goes to the next record, which holds `what`, and pays for storing it.
    fn step(&mut self, what: &str) -> Result<()> {
        self.input.expect(what)?;
        self.budget.spend(self.input.at(), 1)
    }

    fn terms(&mut self, count: usize) -> Result<Vec<(usize, Number)>> {
        let terms = (0..count).map(|_| {
            self.step("a linear term")?;
            Ok((self.variable()?, self.number(NumberKind::Double)?))
        });
        terms.collect::<Result<Box<_>>>().map(Vec::from)
    }

    fn expression(&mut self) -> Result<Vec<Item>> {
        let (mut items, mut wanted) = (Vec::new(), 1_usize);
        while wanted > 0 {
            self.step("the rest of an expression")?;
            let at = self.input.at();
            wanted -= 1;
            match self.input.letter()? {
                'n' => items.push(Item::Number(self.number(NumberKind::Double)?.into())),
                's' => items.push(Item::Number(self.number(NumberKind::Short)?.into())),
                'l' => items.push(Item::Number(self.number(NumberKind::Integer)?.into())),
                'v' => items.push(Item::Variable(self.variable()?)),
                'o' => wanted = wanted.saturating_add(self.operator(at, &mut items)?),
                'f' => {
                    items.push(self.call(at)?);
                    wanted = wanted.saturating_add(1);
                }
                'h' => return refuse(at, "strings are not supported"),
                _ => return self.unexpected(at, "an operand"),
            }
        }
        items.shrink_to_fit();
        Ok(items)
    }

    /// Appends an operator to `items`, and tells how many operands follow it.
    fn operator(&mut self, at: usize, items: &mut Vec<Item>) -> Result<usize> {
        let code = self.input.operation_code()?;
        let operator = Operator::from_code(code).map_err(|name| match name {
            Some(name) => {
                Fault::new(at, format!("the operator `{name}` (o{code}) is not supported"))
            }
            None => Fault::new(at, format!("the operator o{code} is unknown")),
        })?;
        let count = match operator.arity() {
            Some(count) => count,
            None => {
                self.input.expect("a count")?;
                self.input.count("a count of operands")?
            }
        };
        match operator {
            _ if count == 0 => return refuse(at, "this operator has no operands"),
            // The count is that of the slopes. Breakpoints lie between them, and a variable follows.
            Operator::Piecewise => {
                items.push(Item::Operator(operator, count.saturating_mul(2)));
                return Ok(count.saturating_mul(2));
            }
            // As a chain, each operand need be defined only where the earlier ones do not decide.
            Operator::All | Operator::Any if count > 1 => {
                self.budget.spend(at, count)?;
                let link = if operator == Operator::All { Operator::And } else { Operator::Or };
                items.extend((1..count).map(|_| Item::Operator(link, 2)));
            }
            _ => items.push(Item::Operator(operator, count)),
        }
        Ok(count)
    }

    fn limits(&mut self, count: usize) -> Result<Vec<Limits>> {
        let all = (0..count).map(|_| {
            self.input.expect("a line of bounds")?;
            let (at, kind) = (self.input.at(), self.input.bound_kind()?);
            let (lower, upper) = match kind {
                0 => (self.limit(-1.0)?, self.limit(1.0)?),
                1 => (None, self.limit(1.0)?),
                2 => (self.limit(-1.0)?, None),
                3 => (None, None),
                4 => self.number(NumberKind::Double).map(|it| (Some(it.clone()), Some(it)))?,
                5 => return refuse(at, "complementarity constraints are not supported"),
                _ => return refuse(at, format!("the kind of a bound is 0 to 4, not {kind}")),
            };
            let exact = |limit: &Option<Number>| limit.as_ref().and_then(Number::exact).cloned();
            let equal =
                kind == 4 || exact(&lower).is_some_and(|lower| Some(lower) == exact(&upper));
            Ok(Limits { at, lower, upper, equal })
        });
        all.collect()
    }

    /// A number, or `None` for the infinity of this `sign`, which some writers spell out.
    fn limit(&mut self, sign: f64) -> Result<Option<Number>> {
        if self.input.accept_infinity(sign) {
            return Ok(None);
        }
        self.number(NumberKind::Double).map(Some)
    }
}

fn fill<T>(at: usize, place: &mut Vec<T>, content: Vec<T>) -> Result<()> {
    if !place.is_empty() {
        return refuse(at, "this segment appears twice");
    }
    *place = content;
    Ok(())
}
