//! The methods of `f64` and of the integer types.

use ipopt_interval::program::{Binary, Unary};

use super::arithmetic::Operator;
use super::compare::Comparison;
use super::whole::{Whole, kind_of};
use super::{Interpreter, Outcome, Value, refuse};
use crate::graph::Id;

/// The methods that are one operation of the graph.
const DIRECT: [(&str, Unary); 23] = [
    ("abs", Unary::Abs),
    ("sqrt", Unary::Sqrt),
    ("cbrt", Unary::Cbrt),
    ("exp", Unary::Exp),
    ("exp_m1", Unary::ExpM1),
    ("ln", Unary::Ln),
    ("ln_1p", Unary::Ln1p),
    ("log2", Unary::Log2),
    ("log10", Unary::Log10),
    ("sin", Unary::Sin),
    ("cos", Unary::Cos),
    ("tan", Unary::Tan),
    ("asin", Unary::Asin),
    ("acos", Unary::Acos),
    ("atan", Unary::Atan),
    ("sinh", Unary::Sinh),
    ("cosh", Unary::Cosh),
    ("tanh", Unary::Tanh),
    ("asinh", Unary::Asinh),
    ("acosh", Unary::Acosh),
    ("atanh", Unary::Atanh),
    ("floor", Unary::Floor),
    ("ceil", Unary::Ceil),
];

impl<'a> Interpreter<'a> {
    /// A method of a number, or `None` if there is none of that name.
    pub(super) fn number_method(
        &mut self,
        name: &str,
        x: &Value<'a>,
        args: &[Value<'a>],
    ) -> Outcome<Option<Value<'a>>> {
        let x = self.scalar(x.clone())?;
        let args = args.iter().map(|arg| self.scalar(arg.clone())).collect::<Outcome<Vec<_>>>()?;
        Ok(Some(match (name, &args[..], Operator::named(name)) {
            (_, [y], Some(op)) => self.arithmetic(op, x, y.clone())?,
            ("cmp" | "total_cmp" | "partial_cmp", [y], _) => {
                let order = Value::Order([x, y.clone()].into());
                if name == "partial_cmp" { Value::maybe(Some(order)) } else { order }
            }
            ("neg", [], _) => self.negate(x)?,
            ("clamp", [lo, hi], _) => {
                let ordered = self.compare(Comparison::AtMost, lo.clone(), hi.clone())?;
                self.assert(ordered, "the lower limit of `clamp` exceeds the upper")?;
                let raised = self.arithmetic(Operator::Max, x, lo.clone())?;
                self.arithmetic(Operator::Min, raised, hi.clone())?
            }
            ("mul_add", [a, b], _) => {
                let product = self.arithmetic(Operator::Mul, x, a.clone())?;
                self.arithmetic(Operator::Add, product, b.clone())?
            }
            ("pow" | "saturating_sub" | "abs_diff", ..) => {
                return self.whole_method(name, x, &args);
            }
            _ if x.is_whole()
                || x.is_untyped() && name != "powi" && args.iter().any(Value::is_whole) =>
            {
                return self.whole_method(name, x, &args);
            }
            ("powi", [n], _) => {
                let (x, n) = (self.real(x)?, self.integer(n.clone())?);
                Value::Real(self.graph.binary(Binary::Pow, x, n))
            }
            _ => {
                let is_number = |it: &Value| {
                    it.is_untyped()
                        || matches!(it, Value::Real(_) | Value::Running(_) | Value::Infinite { .. })
                };
                if !is_number(&x) || !args.iter().all(is_number) {
                    return Ok(None);
                }
                let x = self.real(x)?;
                let args =
                    args.into_iter().map(|arg| self.real(arg)).collect::<Outcome<Vec<_>>>()?;
                return Ok(self.real_method(name, x, &args));
            }
        }))
    }

    fn real_method(&mut self, name: &str, x: Id, args: &[Id]) -> Option<Value<'a>> {
        if let (Some(&(_, op)), []) = (DIRECT.iter().find(|(known, _)| *known == name), args) {
            return Some(Value::Real(self.graph.unary(op, x)));
        }
        let (half, graph) = (self.half(), &mut self.graph);
        let [one, two] = [1, 2].map(|value| graph.whole(value));
        Some(Value::Real(match (name, args) {
            ("powf", &[y]) => graph.binary(Binary::Pow, x, y),
            ("atan2", &[y]) => graph.binary(Binary::Atan2, x, y),
            ("recip", []) => graph.binary(Binary::Div, one, x),
            ("exp2", []) => graph.binary(Binary::Pow, two, x),
            ("log", &[base]) => {
                let [top, bottom] = [x, base].map(|it| graph.unary(Unary::Ln, it));
                graph.binary(Binary::Div, top, bottom)
            }
            ("hypot", &[y]) => {
                let [a, b] = [x, y].map(|it| graph.unary(Unary::Sqr, it));
                let sum = graph.binary(Binary::Add, a, b);
                graph.unary(Unary::Sqrt, sum)
            }
            ("midpoint", &[y]) => {
                let sum = graph.binary(Binary::Add, x, y);
                graph.binary(Binary::Mul, half, sum)
            }
            ("to_radians" | "to_degrees", []) => {
                let (pi, straight) = (graph.pi(), graph.whole(180));
                let (top, bottom) =
                    if name == "to_radians" { (pi, straight) } else { (straight, pi) };
                let factor = graph.binary(Binary::Div, top, bottom);
                graph.binary(Binary::Mul, x, factor)
            }
            ("sin_cos", []) => {
                let both = [Unary::Sin, Unary::Cos].map(|op| Value::Real(graph.unary(op, x)));
                return Some(Value::tuple(both.to_vec()));
            }
            ("signum", []) => self.with_sign(one, x),
            ("copysign", &[sign]) => {
                let size = graph.unary(Unary::Abs, x);
                self.with_sign(size, sign)
            }
            ("trunc", []) => self.truncate(x),
            ("fract", []) => {
                let whole = self.truncate(x);
                self.graph.binary(Binary::Sub, x, whole)
            }
            ("round", []) => {
                let size = graph.unary(Unary::Abs, x);
                let shifted = graph.binary(Binary::Add, size, half);
                let rounded = graph.unary(Unary::Floor, shifted);
                self.with_sign(rounded, x)
            }
            ("div_euclid" | "rem_euclid", &[y]) => {
                let size = graph.unary(Unary::Abs, y);
                let ratio = graph.binary(Binary::Div, x, size);
                let times = graph.unary(Unary::Floor, ratio);
                if name == "div_euclid" {
                    return Some(Value::Real(self.with_sign(times, y)));
                }
                let multiple = graph.binary(Binary::Mul, size, times);
                graph.binary(Binary::Sub, x, multiple)
            }
            ("is_sign_negative", []) => {
                let negative = graph.unary(Unary::IsNegative, x);
                return Some(self.truth(negative));
            }
            ("is_sign_positive", []) => {
                let opposite = graph.unary(Unary::Neg, x);
                let positive = graph.unary(Unary::IsNonPositive, opposite);
                return Some(self.truth(positive));
            }
            _ => return None,
        }))
    }

    /// `value` where `sign` is 0 or more, and its negative elsewhere.
    fn with_sign(&mut self, value: Id, sign: Id) -> Id {
        let negative = self.graph.unary(Unary::IsNegative, sign);
        let negated = self.graph.unary(Unary::Neg, value);
        self.graph.select(negative, negated, value)
    }

    fn whole_method(
        &mut self,
        name: &str,
        x: Value<'a>,
        args: &[Value<'a>],
    ) -> Outcome<Option<Value<'a>>> {
        Ok(Some(match (name, args) {
            ("abs" | "unsigned_abs", []) => self.magnitude(x)?,
            ("abs_diff", [y]) => {
                let (x, y) = (self.offset(x, 0)?, self.offset(y.clone(), 0)?);
                let difference = self.arithmetic(Operator::Sub, x, y)?;
                self.magnitude(difference)?
            }
            ("signum", []) => {
                let raised = self.arithmetic(Operator::Max, x, Value::whole(-1))?;
                self.arithmetic(Operator::Min, raised, Value::whole(1))?
            }
            ("pow", [n]) => match (x, n) {
                (Value::Whole(x), Value::Whole(n)) => {
                    let power = u32::try_from(n.value).ok().and_then(|n| x.value.checked_pow(n));
                    Whole::checked(power, x.kind)?
                }
                (x, n) => match (self.count(&x), self.count(n)) {
                    (Some(a), Some(b)) => Value::Count(self.plan.call("pow", &[a, b]), kind_of(&x)),
                    _ => {
                        let (x, n) = (self.integer(x)?, self.integer(n.clone())?);
                        Value::Integer(self.graph.binary(Binary::Pow, x, n))
                    }
                },
            },
            ("saturating_sub", [y]) => match kind_of(&x).or(kind_of(y)) {
                Some(kind) if !kind.signed => self.excess(x, y.clone())?,
                _ => {
                    return refuse(
                        "`saturating_sub` needs a number that is visibly unsigned; write `(n as usize)`",
                    );
                }
            },
            ("rem_euclid", [y]) => self.natural_remainder(x, y.clone())?,
            ("div_euclid", [y]) => {
                let remainder = self.natural_remainder(x.clone(), y.clone())?;
                let multiple = self.arithmetic(Operator::Sub, x, remainder)?;
                self.arithmetic(Operator::Div, multiple, y.clone())?
            }
            ("is_multiple_of", [y]) => {
                // Only 0 is a multiple of 0, and asking does not panic.
                let by_zero = self.compare(Comparison::Equal, y.clone(), Value::whole(0))?;
                let divide = |this: &mut Self| this.arithmetic(Operator::Rem, x.clone(), y.clone());
                let remainder = self.branch(by_zero, |_| Ok(x.clone()), divide)?;
                self.compare(Comparison::Equal, remainder, Value::whole(0))?
            }
            _ => return Ok(None),
        }))
    }

    fn magnitude(&mut self, x: Value<'a>) -> Outcome<Value<'a>> {
        if let Value::Integer(id) = x {
            return Ok(Value::Integer(self.graph.unary(Unary::Abs, id)));
        }
        let x = self.offset(x, 0)?;
        let negated = self.negate(x.clone())?;
        self.arithmetic(Operator::Max, x, negated)
    }

    fn natural_remainder(&mut self, x: Value<'a>, y: Value<'a>) -> Outcome<Value<'a>> {
        let size = self.magnitude(y)?;
        let remainder = self.arithmetic(Operator::Rem, x, size.clone())?;
        let negative = self.compare(Comparison::Less, remainder.clone(), Value::whole(0))?;
        let raised = self.arithmetic(Operator::Add, size, remainder.clone())?;
        self.merge(&negative, raised, remainder)
    }
}

/// What to write in place of a method that is not supported.
pub fn advice(name: &str, on_list: bool) -> &'static str {
    match name {
        "is_nan" | "is_finite" | "is_infinite" | "is_normal" => {
            "every value here is a real number, and a point where one is undefined does not count, \
             so drop the test"
        }
        "next" | "nth" | "peekable" | "scan" | "take_while" | "skip_while" | "find"
        | "position" => "write a `for` loop, or use an index",
        "pow2" | "square" | "sqr" | "pow" => "write `powi(n)` or `powf(y)`",
        _ if on_list => "write it as a `for` loop, or with `map` and `fold`",
        _ => {
            "write it with the methods of `f64`, or as a free function marked `#[ipopt_core::helper]`"
        }
    }
}
