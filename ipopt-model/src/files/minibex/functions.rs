//! Calls, and the file's own functions.

use std::mem;

use super::super::fault::{Fault, Result, quoted, refuse};
use super::builtins::Builtin;
use super::evaluate::{Evaluator, Meaning, Scope};
use super::syntax::{Argument, Expr, Form, Function};
use super::value::{Matrix, describe};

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
                    let builtin = Builtin::named(name).ok_or_else(|| self.unknown(at, name))?;
                    return self.builtin(at, name, builtin, &operands(at, arguments)?);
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

    pub fn miscounted(&self, at: usize, name: &str, expected: &str, operands: &[&Expr]) -> Fault {
        let plural = if expected == "1" { "" } else { "s" };
        let (name, given) = (quoted(name), operands.len());
        self.misshapen(at, format!("{name} takes {expected} argument{plural}, not {given}"))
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
