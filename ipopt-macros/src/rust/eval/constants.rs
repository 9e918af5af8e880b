//! The constants of the standard library, as the real numbers that they name.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Unary};
use ipopt_model::{Id, Number};

use super::kind::{Kind, Whole};
use super::{Interpreter, Outcome, Value, refuse};
use crate::rust::syntax::is_capital;

/// The names in `std::f64::consts`.
#[rustfmt::skip]
pub const NAMES: [&str; 19] = [
    "PI", "TAU", "E", "SQRT_2", "LN_2", "LN_10", "LOG2_E", "LOG2_10", "LOG10_E", "LOG10_2",
    "FRAC_PI_2", "FRAC_PI_3", "FRAC_PI_4", "FRAC_PI_6", "FRAC_PI_8",
    "FRAC_1_PI", "FRAC_2_PI", "FRAC_2_SQRT_PI", "FRAC_1_SQRT_2",
];

/// Whether the name alone is taken for the standard constant. Engineers have their own `E` and
/// `TAU`, so those two are told apart by value when the data is bound.
pub fn is_reserved(name: &str) -> bool {
    NAMES.contains(&name) && !["E", "TAU"].contains(&name)
}

impl<'a> Interpreter<'a> {
    /// One of [`NAMES`].
    pub(super) fn standard_constant(&mut self, name: &str) -> Value<'a> {
        let id = self.standard.get(name).copied().unwrap_or_else(|| self.formula(name));
        self.standard.insert(name.to_owned(), id);
        Value::Real(id)
    }

    fn formula(&mut self, name: &str) -> Id {
        let graph = &mut self.graph;
        let (pi, one, two) = (graph.pi(), graph.whole(1), graph.whole(2));
        if let Some(divisor) = name.strip_prefix("FRAC_PI_").and_then(|n| n.parse().ok()) {
            let divisor = graph.whole(divisor);
            return graph.binary(Binary::Div, pi, divisor);
        }
        let (ten, e) = (graph.whole(10), graph.unary(Unary::Exp, one));
        match name {
            "TAU" => graph.binary(Binary::Mul, two, pi),
            "E" => e,
            "SQRT_2" => graph.unary(Unary::Sqrt, two),
            "LN_2" => graph.unary(Unary::Ln, two),
            "LN_10" => graph.unary(Unary::Ln, ten),
            "LOG2_E" => graph.unary(Unary::Log2, e),
            "LOG2_10" => graph.unary(Unary::Log2, ten),
            "LOG10_E" => graph.unary(Unary::Log10, e),
            "LOG10_2" => graph.unary(Unary::Log10, two),
            "FRAC_1_PI" => graph.binary(Binary::Div, one, pi),
            "FRAC_2_PI" => graph.binary(Binary::Div, two, pi),
            "FRAC_2_SQRT_PI" => {
                let root = graph.unary(Unary::Sqrt, pi);
                graph.binary(Binary::Div, two, root)
            }
            "FRAC_1_SQRT_2" => {
                let half = graph.binary(Binary::Div, one, two);
                graph.unary(Unary::Sqrt, half)
            }
            _ => pi,
        }
    }

    /// A constant such as `f64::MAX`, or `None` if `name` is a method's.
    pub(super) fn associated_constant(
        &mut self,
        ty: &str,
        name: &str,
    ) -> Outcome<Option<Value<'a>>> {
        let whole = |value, kind| Ok(Some(Value::Whole(Whole::new(value, Some(kind)))));
        let double = match (Kind::named(ty), name) {
            (_, _) if !is_capital(name) => return Ok(None),
            (Some(kind), "MIN") => return whole(kind.min(), kind),
            (Some(kind), "MAX") => return whole(kind.max(), kind),
            (None, "INFINITY") => return Ok(Some(Value::Infinite { negative: false })),
            (None, "NEG_INFINITY") => return Ok(Some(Value::Infinite { negative: true })),
            (None, "MAX") => f64::MAX,
            (None, "MIN") => f64::MIN,
            (None, "EPSILON") => f64::EPSILON,
            (None, "MIN_POSITIVE") => f64::MIN_POSITIVE,
            (None, "NAN") => {
                return refuse("NaN is not a real number; rule points out with `subject_to!`");
            }
            _ => return refuse(format!("`{ty}::{name}` is not supported; write its value")),
        };
        Ok(Some(Value::Real(self.graph.number(Number::within(Interval::point(double))))))
    }
}
