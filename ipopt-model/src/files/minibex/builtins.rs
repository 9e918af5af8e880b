//! The built-in functions.

use ipopt_interval::program::{Binary, Unary};

use super::super::fault::{Result, quoted, refuse};
use super::evaluate::Evaluator;
use super::syntax::Expr;
use super::value::{Cell, Matrix, describe};
use crate::graph::{Id, Number};

#[derive(Clone, Copy)]
pub enum Builtin {
    Unary(Unary),
    Binary(Binary),
    /// `min` or `max`, of two or more numbers.
    Extreme(Binary),
    Sign,
    Chi,
    Sinc,
    Atanhc,
    /// `inf` or `sup`.
    End {
        is_lower: bool,
    },
    Mid,
    Trace,
    Cross,
    Diff,
    /// One that Ibex has, and this reader does not.
    Unsupported,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Some(match name.as_str() {
            "pow" => Self::Binary(Binary::Pow),
            "atan2" => Self::Binary(Binary::Atan2),
            "min" => Self::Extreme(Binary::Min),
            "max" => Self::Extreme(Binary::Max),
            "sign" => Self::Sign,
            "chi" => Self::Chi,
            "sinc" => Self::Sinc,
            "atanhc" => Self::Atanhc,
            "inf" => Self::End { is_lower: true },
            "sup" => Self::End { is_lower: false },
            "mid" => Self::Mid,
            "trace" => Self::Trace,
            "cross" => Self::Cross,
            "diff" => Self::Diff,
            "atanhccc" => Self::Unsupported,
            name => Self::Unary(*Unary::ALL.iter().find(|op| op.in_minibex().contains(&name))?),
        })
    }

    /// How many arguments it takes, in words.
    fn arguments(self) -> &'static str {
        match self {
            Self::Binary(_) | Self::Cross => "2",
            Self::Extreme(_) | Self::Diff => "2 or more",
            Self::Chi => "3",
            _ => "1",
        }
    }
}

impl<'a> Evaluator<'a> {
    pub fn builtin(
        &mut self,
        at: usize,
        name: &str,
        builtin: Builtin,
        operands: &[&'a Expr<'a>],
    ) -> Result<Matrix> {
        let id = match (builtin, operands) {
            (Builtin::Unary(op), &[a]) => self.scalar(a).and_then(|a| self.unary(at, op, a)),
            (Builtin::Binary(op), &[a, b]) => self.fold(at, op, a, &[b]),
            (Builtin::Extreme(op), &[first, _, ..]) => self.fold(at, op, first, &operands[1..]),
            (Builtin::Sign, &[a]) => self.scalar(a).and_then(|a| self.sign(at, a)),
            (Builtin::Chi, &[condition, yes, no]) => {
                let condition = self.scalar(condition)?;
                self.chi(at, condition, |this| this.scalar(yes), |this| this.scalar(no))
            }
            (Builtin::Sinc, &[a]) => self.scalar(a).and_then(|a| self.sinc(at, a)),
            (Builtin::Atanhc, &[a]) => self.scalar(a).and_then(|a| self.atanhc(at, a)),
            (Builtin::End { is_lower }, &[a]) => {
                let ends = self.cell(a).and_then(|cell| self.ends(a.at, cell))?;
                let end = ends[usize::from(!is_lower)];
                return Ok(end.map_or(Cell::Infinite { negative: is_lower }, Cell::Real).into());
            }
            (Builtin::Mid, &[a]) => self.midpoint(at, a),
            (Builtin::Trace, &[a]) => self.evaluate(a).and_then(|a| self.diagonal_sum(at, &a)),
            (Builtin::Cross, &[a, b]) => return self.cross(at, a, b),
            (Builtin::Diff, &[function, _, ..]) => {
                return self.jacobian(at, function, &operands[1..]);
            }
            (Builtin::Unsupported, _) => {
                refuse(at, format!("the function {} is not supported", quoted(name)))
            }
            _ => Err(self.miscounted(at, name, builtin.arguments(), operands)),
        };
        id.map(Matrix::from)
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
        condition: Id,
        yes: impl FnOnce(&mut Self) -> Result<Id>,
        no: impl FnOnce(&mut Self) -> Result<Id>,
    ) -> Result<Id> {
        let holds = self.unary(at, Unary::IsNonPositive, condition)?;
        if let Some(known) = self.graph.value(holds).and_then(Number::as_whole) {
            return if known == 1 { yes(self) } else { no(self) };
        }
        let fails = self.graph.not(holds);
        let (yes, no) = (self.branch(holds, yes)?, self.branch(fails, no)?);
        Ok(self.graph.select(holds, yes, no))
    }

    fn branch(&mut self, truth: Id, value: impl FnOnce(&mut Self) -> Result<Id>) -> Result<Id> {
        let path = self.graph.narrowed_path(truth);
        let outer = self.graph.set_path(Some(path));
        let value = value(self);
        self.graph.set_path(outer);
        value
    }

    /// `sin(a)/a`, which lies between `1 - a^2/6` and 1.
    fn sinc(&mut self, at: usize, a: Id) -> Result<Id> {
        let (one, six) = (self.graph.whole(1), self.graph.whole(6));
        let square = self.unary(at, Unary::Sqr, a)?;
        let drop = self.binary(at, Binary::Div, square, six)?;
        let least = self.binary(at, Binary::Sub, one, drop)?;
        self.over_argument(at, Unary::Sin, a, [least, one])
    }

    /// `atanh(a)/a`, which lies between 1 and `1/(1 - a^2)`.
    fn atanhc(&mut self, at: usize, a: Id) -> Result<Id> {
        let one = self.graph.whole(1);
        let square = self.unary(at, Unary::Sqr, a)?;
        let room = self.binary(at, Binary::Sub, one, square)?;
        let most = self.binary(at, Binary::Div, one, room)?;
        self.over_argument(at, Unary::Atanh, a, [one, most])
    }

    /// `op(a)/a`, and 1 at 0. Clamping it between two bounds that it obeys changes no value, and
    /// gives it a narrow enclosure around 0, where that of the quotient is unbounded.
    fn over_argument(&mut self, at: usize, op: Unary, a: Id, [least, most]: [Id; 2]) -> Result<Id> {
        let (size, numerator) = (self.unary(at, Unary::Abs, a)?, self.unary(at, op, a)?);
        let quotient = |this: &mut Self| this.binary(at, Binary::Div, numerator, a);
        let value = self.chi(at, size, |this| Ok(this.graph.whole(1)), quotient)?;
        let raised = self.binary(at, Binary::Max, value, least)?;
        self.binary(at, Binary::Min, raised, most)
    }

    fn midpoint(&mut self, at: usize, interval: &'a Expr<'a>) -> Result<Id> {
        let ends = self.cell(interval).and_then(|cell| self.ends(interval.at, cell))?;
        match ends.map(|end| end.filter(|&end| self.range(end).mag().is_finite())) {
            [Some(lower), Some(upper)] => {
                let (sum, two) = (self.binary(at, Binary::Add, lower, upper)?, self.graph.whole(2));
                self.binary(at, Binary::Div, sum, two)
            }
            _ => refuse(at, "an unbounded interval has no midpoint"),
        }
    }

    fn diagonal_sum(&mut self, at: usize, a: &Matrix) -> Result<Id> {
        if a.rows != a.columns {
            return refuse(
                at,
                format!("`trace` takes a square matrix, not {}", describe(a.shape())),
            );
        }
        (1..a.rows).try_fold(self.real(at, a.get(0, 0))?, |total, k| {
            self.on_cells(at, Binary::Add, Cell::Real(total), a.get(k, k))
        })
    }

    fn cross(&mut self, at: usize, a: &'a Expr<'a>, b: &'a Expr<'a>) -> Result<Matrix> {
        let (a, b) = (self.evaluate(a)?, self.evaluate(b)?);
        if a.cells.len() != 3 || a.shape() != b.shape() {
            let (a, b) = (describe(a.shape()), describe(b.shape()));
            let cause = format!("`cross` takes two columns or two rows of 3, not {a} and {b}");
            return refuse(at, cause);
        }
        Matrix::from_fn(a.shape(), |i, j| {
            let (next, last) = ((i + j + 1) % 3, (i + j + 2) % 3);
            let forward = self.on_cells(at, Binary::Mul, a.cells[next], b.cells[last])?;
            let backward = self.on_cells(at, Binary::Mul, a.cells[last], b.cells[next])?;
            self.binary(at, Binary::Sub, forward, backward).map(Cell::Real)
        })
    }
}
