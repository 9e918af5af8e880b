//! Calls of built-in functions and of the file's own.

use std::mem;

use ipopt_interval::program::{Binary, Unary};

use super::super::fault::{Fault, Result, quoted, refuse};
use super::evaluate::{Evaluator, Meaning, Scope};
use super::matrix::{Matrix, describe};
use super::syntax::{Argument, Expr, Form, Function};
use crate::graph::{Id, Number};

#[derive(Clone, Copy)]
enum Builtin {
    Unary(Unary),
    Binary(Binary),
    /// `min` or `max`, of two or more numbers.
    Extreme(Binary),
    Sign,
    Chi,
}

fn builtin(name: &str) -> Option<Builtin> {
    Some(Builtin::Unary(match name.to_ascii_lowercase().as_str() {
        "abs" => Unary::Abs,
        "sqr" => Unary::Sqr,
        "sqrt" => Unary::Sqrt,
        "exp" => Unary::Exp,
        "ln" => Unary::Ln,
        "sin" => Unary::Sin,
        "cos" => Unary::Cos,
        "tan" => Unary::Tan,
        "asin" | "arcsin" => Unary::Asin,
        "acos" | "arccos" => Unary::Acos,
        "atan" | "arctan" => Unary::Atan,
        "sinh" => Unary::Sinh,
        "cosh" => Unary::Cosh,
        "tanh" => Unary::Tanh,
        "asinh" | "arcsinh" => Unary::Asinh,
        "acosh" | "arccosh" => Unary::Acosh,
        "atanh" | "arctanh" => Unary::Atanh,
        "floor" => Unary::Floor,
        "ceil" => Unary::Ceil,
        "pow" => return Some(Builtin::Binary(Binary::Pow)),
        "atan2" => return Some(Builtin::Binary(Binary::Atan2)),
        "min" => return Some(Builtin::Extreme(Binary::Min)),
        "max" => return Some(Builtin::Extreme(Binary::Max)),
        "sign" => return Some(Builtin::Sign),
        "chi" => return Some(Builtin::Chi),
        _ => return None,
    }))
}

impl<'a> Evaluator<'a> {
    /// `target(arguments)`.
    pub fn call_or_index(
        &mut self,
        target: &'a Expr<'a>,
        arguments: &'a [Argument<'a>],
    ) -> Result<Matrix> {
        let at = target.at;
        if let Form::Name(name) = target.form {
            match self.look_up(name) {
                Some(Meaning::Function(function)) => {
                    return self.call(at, function, &operands(at, arguments)?);
                }
                Some(Meaning::Value(_)) => {}
                None => {
                    let builtin = builtin(name).ok_or_else(|| self.unknown(at, name))?;
                    return self
                        .builtin(at, name, builtin, &operands(at, arguments)?)
                        .map(Matrix::from);
                }
            }
        }
        let value = self.evaluate(target)?;
        self.index(at, &value, arguments, 1).map_err(|mut fault| {
            if value.is_number() {
                fault.cause += "; write a product with `*`";
            }
            fault
        })
    }

    fn builtin(
        &mut self,
        at: usize,
        name: &str,
        builtin: Builtin,
        operands: &[&'a Expr<'a>],
    ) -> Result<Id> {
        match (builtin, operands) {
            (Builtin::Unary(op), &[a]) => self.scalar(a).and_then(|a| self.unary(at, op, a)),
            (Builtin::Binary(op), &[first, ref rest @ ..]) if rest.len() == 1 => {
                self.fold(at, op, first, rest)
            }
            (Builtin::Extreme(op), &[first, ref rest @ ..]) if !rest.is_empty() => {
                self.fold(at, op, first, rest)
            }
            (Builtin::Sign, &[a]) => self.scalar(a).and_then(|a| self.sign(at, a)),
            (Builtin::Chi, &[condition, yes, no]) => self.chi(at, condition, yes, no),
            (Builtin::Unary(_) | Builtin::Sign, _) => Err(self.miscounted(at, name, "1", operands)),
            (Builtin::Binary(_), _) => Err(self.miscounted(at, name, "2", operands)),
            (Builtin::Extreme(_), _) => Err(self.miscounted(at, name, "2 or more", operands)),
            (Builtin::Chi, _) => Err(self.miscounted(at, name, "3", operands)),
        }
    }

    fn miscounted(&self, at: usize, name: &str, expected: &str, operands: &[&Expr]) -> Fault {
        let plural = if expected == "1" { "" } else { "s" };
        let (name, given) = (quoted(name), operands.len());
        self.misshapen(at, format!("{name} takes {expected} argument{plural}, not {given}"))
    }

    fn fold(
        &mut self,
        at: usize,
        op: Binary,
        first: &'a Expr<'a>,
        rest: &[&'a Expr<'a>],
    ) -> Result<Id> {
        rest.iter().try_fold(self.scalar(first)?, |a, b| {
            let b = self.scalar(b)?;
            self.binary(at, op, a, b)
        })
    }

    /// −1, 0 or 1.
    fn sign(&mut self, at: usize, a: Id) -> Result<Id> {
        let opposite = self.unary(at, Unary::Neg, a)?;
        let positive = self.unary(at, Unary::IsNegative, opposite)?;
        let negative = self.unary(at, Unary::IsNegative, a)?;
        self.binary(at, Binary::Sub, positive, negative)
    }

    /// `yes` where `condition <= 0`, else `no`. Only the branch taken need be defined.
    fn chi(
        &mut self,
        at: usize,
        condition: &'a Expr<'a>,
        yes: &'a Expr<'a>,
        no: &'a Expr<'a>,
    ) -> Result<Id> {
        let condition = self.scalar(condition)?;
        let holds = self.unary(at, Unary::IsNonPositive, condition)?;
        if let Some(known) = self.graph.value(holds).and_then(Number::as_whole) {
            return self.scalar(if known == 1 { yes } else { no });
        }
        let fails = self.graph.not(holds);
        let (yes, no) = (self.branch(holds, yes)?, self.branch(fails, no)?);
        Ok(self.graph.select(holds, yes, no))
    }

    fn branch(&mut self, truth: Id, expr: &'a Expr<'a>) -> Result<Id> {
        let path = self.graph.narrowed_path(truth);
        let outer = self.graph.set_path(Some(path));
        let value = self.scalar(expr);
        self.graph.set_path(outer);
        value
    }

    fn call(
        &mut self,
        at: usize,
        function: &'a Function<'a>,
        operands: &[&'a Expr<'a>],
    ) -> Result<Matrix> {
        let Function { name, parameters, locals, result } = function;
        if operands.len() != parameters.len() {
            return Err(self.miscounted(at, name.text, &parameters.len().to_string(), operands));
        }
        let values =
            operands.iter().map(|operand| self.evaluate(operand)).collect::<Result<Vec<_>>>()?;
        let caller = (mem::take::<Scope>(&mut self.locals), self.horizon.replace(name.at));
        for ((parameter, value), operand) in parameters.iter().zip(values).zip(operands) {
            let (shape, text) = (self.shape(parameter)?, parameter.name.text);
            if value.shape() != shape {
                let (wanted, given) = (describe(shape), describe(value.shape()));
                let cause = format!("{} must be {wanted}, but this is {given}", quoted(text));
                return Err(self.misshapen(operand.at, cause));
            }
            if self.locals.insert(text, Meaning::Value(value)).is_some() {
                return refuse(parameter.name.at, format!("{} is declared twice", quoted(text)));
            }
        }
        for (local, expr) in locals {
            let value = self.evaluate(expr)?;
            self.locals.insert(local.text, Meaning::Value(value));
        }
        let value = self.evaluate(result);
        (self.locals, self.horizon) = caller;
        value
    }
}

fn operands<'a>(at: usize, arguments: &'a [Argument<'a>]) -> Result<Vec<&'a Expr<'a>>> {
    let operand = |argument: &'a Argument<'a>| match argument {
        Argument::One(expr) => Ok(expr),
        _ => refuse(at, "`:` belongs in an index, not in the argument of a function"),
    };
    arguments.iter().map(operand).collect()
}
