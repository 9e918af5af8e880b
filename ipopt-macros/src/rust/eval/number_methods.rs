//! The methods of `f64` and of the integer types.

use ipopt_interval::program::{Binary, Unary};
use ipopt_model::Id;

use super::kind::Whole;
use super::operator::{Comparison, Operator};
use super::value::kind_of;
use super::{Interpreter, Outcome, Value, refuse};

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
            ("is_finite" | "is_infinite", [], _) if matches!(x, Value::Infinite { .. }) => {
                Value::Bool(name == "is_infinite")
            }
            // The standard library has no `pow` of a real number. That of `num-traits` is the power.
            ("pow", [n], _) if matches!(x, Value::Real(_)) => {
                let n =
                    if n.is_untyped() { self.number(n.clone())? } else { self.real(n.clone())? };
                let x = self.real(x)?;
                Value::Real(self.graph.binary(Binary::Pow, x, n))
            }
            ("abs", [], _) | ("pow", [_], _) if matches!(x, Value::Neutral(_)) => {
                let whole = Value::Integer(self.real(x)?, None);
                let result = self.whole_method(name, whole, &args)?;
                return result.map(|it| self.real(it).map(Value::Neutral)).transpose();
            }
            ("signum" | "rem_euclid" | "div_euclid", ..)
                if matches!(x, Value::Neutral(_))
                    && args.iter().all(|it| matches!(it, Value::Neutral(_))) =>
            {
                return refuse(
                    "the macro cannot see whether this is an integer; write its type, as in `sum::<f64>()`",
                );
            }
            ("pow" | "saturating_sub" | "abs_diff", ..) => {
                return self.whole_method(name, x, &args);
            }
            _ if x.is_whole()
                || (x.is_untyped() || matches!(x, Value::Neutral(_)))
                    && name != "powi"
                    && args.iter().any(Value::is_whole) =>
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
                        || matches!(it, Value::Real(_) | Value::Neutral(_) | Value::Running(_))
                        || matches!(it, Value::Infinite { .. } | Value::Partly(_))
                };
                if !is_number(&x) || !args.iter().all(is_number) {
                    return Ok(None);
                }
                let x = self.real(x)?;
                let args =
                    args.into_iter().map(|arg| self.real(arg)).collect::<Outcome<Vec<_>>>()?;
                if let ("div_euclid" | "rem_euclid", &[y]) = (name, &args[..]) {
                    self.wraps_as_in_rust(x, y)?;
                }
                return Ok(match (name, self.real_method(name, x, &args)) {
                    ("is_sign_negative" | "is_sign_positive", Some(Value::Real(id))) => {
                        Some(self.truth(id)?)
                    }
                    ("floor" | "ceil" | "round" | "trunc" | "signum", Some(Value::Real(id))) => {
                        Some(Value::Real(self.as_in_rust(id)?))
                    }
                    ("fract", found) => {
                        let whole = self.graph.truncate(x);
                        self.as_in_rust(whole).map(|_| found)?
                    }
                    (_, found) => found,
                });
            }
        }))
    }

    fn real_method(&mut self, name: &str, x: Id, args: &[Id]) -> Option<Value<'a>> {
        if let ("sin_cos", []) = (name, args) {
            let both = [Unary::Sin, Unary::Cos].map(|op| Value::Real(self.graph.unary(op, x)));
            return Some(Value::tuple(both.to_vec()));
        }
        self.graph.method(name, x, args).map(Value::Real)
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
                    Whole::checked(power, x.kind, x.shifted)?
                }
                (x, n) => match (self.count(&x), self.count(n)) {
                    (Some(a), Some(b)) => Value::Count(self.plan.call("pow", &[a, b]), kind_of(&x)),
                    _ => {
                        let (kind, x, n) =
                            (kind_of(&x), self.integer(x)?, self.integer(n.clone())?);
                        let power = self.graph.binary(Binary::Pow, x, n);
                        self.computed_integer(power, kind)
                    }
                },
            },
            ("saturating_sub", [y]) => match kind_of(&x).or(kind_of(y)) {
                Some(kind) if !kind.signed => match self.excess(x, y.clone())? {
                    Value::Whole(whole) => {
                        Whole::checked(Some(whole.value), Some(kind), whole.shifted)?
                    }
                    other => other,
                },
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
        if let Value::Integer(id, kind) = x {
            let size = self.graph.unary(Unary::Abs, id);
            return Ok(self.computed_integer(size, kind));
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
        "next" | "nth" | "peekable" | "scan" | "take_while" | "skip_while" => {
            "write a `for` loop, or use an index"
        }
        "partition_point" | "binary_search_by" => "write `iter().position(..)`",
        "pow2" | "square" | "sqr" | "pow" => "write `powi(n)` or `powf(y)`",
        _ if on_list => "write it as a `for` loop, or with `map` and `fold`",
        _ => {
            "write it with the methods of `f64`, or as a free function marked `#[ipopt_core::helper]`"
        }
    }
}
