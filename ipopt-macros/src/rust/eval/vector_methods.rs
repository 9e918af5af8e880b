//! The methods of the vectors and matrices of `ndarray` and `nalgebra`. The twin checks that the
//! receiver is one.

use syn::Member;

use super::operator::{Comparison, Operator};
use super::value::Sequence;
use super::{Interpreter, Kind, Outcome, Shape, Value, refuse};
use crate::rust::plan::{Action, Step};

/// The position of the element that a field such as `.y` names.
pub fn coordinate(member: &Member) -> Option<usize> {
    let Member::Named(name) = member else { return None };
    ["x", "y", "z", "w"].iter().position(|axis| name == axis)
}

impl<'a> Interpreter<'a> {
    pub(super) fn vector_method(
        &mut self,
        name: &str,
        vector: &Value<'a>,
        args: &[Value<'a>],
    ) -> Outcome<Option<Value<'a>>> {
        Ok(Some(match (name, args, vector) {
            ("dot", [other], _) => {
                let (a, b) = (self.finite_length(vector)?, self.finite_length(other)?);
                let is_even = self.compare(Comparison::Equal, a, b)?;
                self.demand(is_even, "the two vectors of `dot` differ in length")?;
                self.dot(vector, other)?
            }
            ("norm_squared", [], _) => self.dot(vector, vector)?,
            ("norm", [], _) => {
                let square = self.dot(vector, vector)?;
                return self.number_method("sqrt", &square, &[]);
            }
            ("mapv", [f], _) => self.stored(Sequence::Map(vector.clone(), f.clone()).into())?,
            ("nrows" | "ncols", [], &Value::Outside(matrix, _)) => {
                let extent = Action::Extent { matrix, is_rows: name == "nrows" };
                Value::Count(self.plan.step(extent), Some(Kind::USIZE))
            }
            _ => return Ok(None),
        }))
    }

    fn dot(&mut self, a: &Value<'a>, b: &Value<'a>) -> Outcome<Value<'a>> {
        let (pairs, zero) = (Sequence::Zip(a.clone(), self.load(b.clone())?), self.graph.whole(0));
        self.fold(&pairs.into(), Value::Real(zero), |this, total, pair| {
            let (a, b) = (this.field(pair.clone(), &0.into())?, this.field(pair, &1.into())?);
            let (a, b) = (this.real(a)?, this.real(b)?);
            let product = this.real_arithmetic(Operator::Mul, a, b);
            this.arithmetic(Operator::Add, total, Value::Real(product))
        })
    }

    /// `matrix[(i, j)]` or `matrix[[i, j]]`.
    pub(super) fn matrix_entry(
        &mut self,
        matrix: Step,
        position: &[Value<'a>],
        by_tuple: bool,
    ) -> Outcome<Value<'a>> {
        let mut steps = Vec::new();
        for index in position {
            let index = self.scalar(index.clone())?;
            steps.push(self.count(&index));
        }
        let [Some(row), Some(column)] = steps[..] else {
            return refuse("a matrix takes a row and a column, which cannot depend on a variable");
        };
        let entry = Action::Entry { matrix, position: [row, column], by_tuple };
        Ok(Value::Outside(self.plan.step(entry), Shape::Unknown))
    }
}
