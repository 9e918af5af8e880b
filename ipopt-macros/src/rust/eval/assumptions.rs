//! Records what the interpreter takes values to be, for the twin to check.

use syn::{BinOp, Expr};

use super::value::Sequence;
use super::{Interpreter, Value};
use crate::rust::facts::{Fact, Facts};

/// The bits besides the sign that the integer types have.
const WIDTHS: [u32; 9] = [7, 8, 15, 16, 31, 32, 63, 64, 127];

/// The methods that are lazy on an iterator, and not on an `Option` or an array.
const LAZY: [&str; 5] = ["map", "filter", "zip", "flatten", "take"];

impl<'a> Interpreter<'a> {
    pub(super) fn note(&mut self, expr: &'a Expr, value: &Value<'a>) {
        let fact = match (expr, value) {
            // A shift drops the bits that its type has no room for.
            (Expr::Binary(shift), Value::Whole(whole)) if matches!(shift.op, BinOp::Shl(_)) => {
                let needed = i128::BITS - whole.size().leading_zeros();
                Fact::Integer(WIDTHS.into_iter().find(|&bits| bits >= needed).unwrap_or(127))
            }
            (Expr::MethodCall(call), Value::Sequence(sequence))
                if LAZY.iter().any(|name| call.method == name)
                    && !matches!(**sequence, Sequence::Collected(..)) =>
            {
                Fact::Lazy
            }
            (Expr::Binary(_) | Expr::MethodCall(_) | Expr::Call(_), _) => match value {
                Value::Real(_) => Fact::Real,
                _ if value.is_whole() => Fact::Integer(WIDTHS[0]),
                _ => return,
            },
            _ => return,
        };
        self.facts.note(expr, fact);
    }

    pub fn into_facts(mut self) -> Facts {
        let places = |all: &[Expr]| all.iter().map(std::ptr::from_ref).collect();
        let arguments = self.macro_arguments.into_iter().map(|(call, all)| (call, places(all)));
        self.facts.arguments = arguments.collect();
        self.facts
    }
}
