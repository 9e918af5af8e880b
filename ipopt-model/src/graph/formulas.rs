//! The methods of `f64` that are not operations, in terms of those that are.
//!
//! Checkpoints depend on the shape of each formula.

use ipopt_interval::program::{Binary, InRust, Unary};

use super::{Graph, Id, Number};

impl Graph {
    /// `x.name(args)`, if `f64` has such a method that gives a number or a truth value.
    pub fn method(&mut self, name: &str, x: Id, args: &[Id]) -> Option<Id> {
        let is_named = |op: &&Unary| op.in_rust() == InRust::Method && op.name() == name;
        if let (Some(&op), []) = (Unary::ALL.iter().find(is_named), args) {
            return Some(self.unary(op, x));
        }
        let half = self.number(Number::half());
        let [one, two] = [1, 2].map(|value| self.whole(value));
        Some(match (name, args) {
            ("powf", &[y]) => self.binary(Binary::Pow, x, y),
            ("atan2", &[y]) => self.binary(Binary::Atan2, x, y),
            ("recip", []) => self.binary(Binary::Div, one, x),
            ("exp2", []) => self.binary(Binary::Pow, two, x),
            ("log", &[base]) => {
                let [top, bottom] = [x, base].map(|it| self.unary(Unary::Ln, it));
                self.binary(Binary::Div, top, bottom)
            }
            ("hypot", &[y]) => {
                let [a, b] = [x, y].map(|it| self.unary(Unary::Sqr, it));
                let sum = self.binary(Binary::Add, a, b);
                self.unary(Unary::Sqrt, sum)
            }
            ("midpoint", &[y]) => {
                let sum = self.binary(Binary::Add, x, y);
                self.binary(Binary::Mul, half, sum)
            }
            ("to_radians" | "to_degrees", []) => {
                let (pi, straight) = (self.pi(), self.whole(180));
                let (top, bottom) =
                    if name == "to_radians" { (pi, straight) } else { (straight, pi) };
                let factor = self.binary(Binary::Div, top, bottom);
                self.binary(Binary::Mul, x, factor)
            }
            ("signum", []) => self.with_sign(one, x),
            ("copysign", &[sign]) => {
                let size = self.unary(Unary::Abs, x);
                self.with_sign(size, sign)
            }
            ("trunc", []) => self.truncate(x),
            ("fract", []) => {
                let whole = self.truncate(x);
                self.binary(Binary::Sub, x, whole)
            }
            ("round", []) => {
                let size = self.unary(Unary::Abs, x);
                let shifted = self.binary(Binary::Add, size, half);
                let rounded = self.unary(Unary::Floor, shifted);
                self.with_sign(rounded, x)
            }
            ("div_euclid" | "rem_euclid", &[y]) => {
                let size = self.unary(Unary::Abs, y);
                let ratio = self.binary(Binary::Div, x, size);
                let times = self.unary(Unary::Floor, ratio);
                if name == "div_euclid" {
                    return Some(self.with_sign(times, y));
                }
                let multiple = self.binary(Binary::Mul, size, times);
                self.binary(Binary::Sub, x, multiple)
            }
            ("is_sign_negative", []) => self.unary(Unary::IsNegative, x),
            ("is_sign_positive", []) => {
                let opposite = self.unary(Unary::Neg, x);
                self.unary(Unary::IsNonPositive, opposite)
            }
            _ => return None,
        })
    }

    /// `x` rounded toward zero.
    pub fn truncate(&mut self, x: Id) -> Id {
        let negative = self.unary(Unary::IsNegative, x);
        let (up, down) = (self.unary(Unary::Ceil, x), self.unary(Unary::Floor, x));
        self.select(negative, up, down)
    }

    /// `value` where `sign` is 0 or more, and its negative elsewhere.
    fn with_sign(&mut self, value: Id, sign: Id) -> Id {
        let negative = self.unary(Unary::IsNegative, sign);
        let negated = self.unary(Unary::Neg, value);
        self.select(negative, negated, value)
    }
}
