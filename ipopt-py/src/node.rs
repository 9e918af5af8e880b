//! The traced number, with its operations by name. Python gives it operators and NumPy's functions.

use ipopt_core::__private::interval::program::Relation;
use ipopt_model::{Comparison, Expr};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(
    ipsolve,
    TraceError,
    PyTypeError,
    "The function does something that cannot be traced. The message says what to write instead."
);

#[pyclass(frozen, module = "ipsolve._native")]
pub struct Node(pub Expr);

/// `result`, unless the trace has met a fault.
fn checked<T>(result: T) -> PyResult<T> {
    Expr::fault().map_or(Ok(result), |cause| Err(TraceError::new_err(cause)))
}

fn unknown(name: &str) -> PyErr {
    PyValueError::new_err(format!("no operation is named {name:?}"))
}

fn comparison(name: &str) -> PyResult<Comparison> {
    Ok(match name {
        "<" => Comparison::Less,
        "<=" => Comparison::AtMost,
        "==" => Comparison::Equal,
        ">=" => Comparison::AtLeast,
        ">" => Comparison::Greater,
        _ => return Err(unknown(name)),
    })
}

/// Calls the method of `Expr` that has this name.
macro_rules! by_name {
    ($name:ident, $x:expr, $arguments:tt: $($method:ident)*) => {
        match $name {
            $(stringify!($method) => checked(Node($x.$method $arguments)),)*
            _ => Err(unknown($name)),
        }
    };
}

#[pymethods]
impl Node {
    #[new]
    fn new(value: f64) -> Self {
        Self(value.into())
    }

    fn plain(&self) -> Option<f64> {
        self.0.plain()
    }

    fn unary(&self, name: &str) -> PyResult<Self> {
        use std::ops::Neg;
        by_name!(name, self.0, (): neg abs sqrt cbrt exp exp2 exp_m1 ln ln_1p log2 log10 sin cos tan
            asin acos atan sinh cosh tanh asinh acosh atanh floor ceil trunc erf erfc gamma ln_gamma)
    }

    fn binary(&self, name: &str, other: &Self) -> PyResult<Self> {
        use std::ops::{Add, Div, Mul, Rem, Sub};
        by_name!(name, self.0, (other.0): add sub mul div rem powf min max atan2 hypot copysign)
    }

    fn decide(&self, test: &str, other: &Self) -> PyResult<bool> {
        checked(self.0.decide(comparison(test)?, other.0))
    }

    fn truth(&self, test: &str, other: &Self) -> PyResult<Self> {
        checked(Self(self.0.truth(comparison(test)?, other.0)))
    }

    fn select(&self, yes: &Self, no: &Self) -> PyResult<Self> {
        checked(Self(self.0.select(yes.0, no.0)))
    }

    fn is_real(&self) -> PyResult<bool> {
        checked(self.0.is_real())
    }

    fn require(&self, test: &str, limit: &Self, name: &str) -> PyResult<()> {
        let relation = match test {
            "<=" => Relation::AtMost,
            ">=" => Relation::AtLeast,
            "==" => Relation::Equal,
            _ => return Err(unknown(test)),
        };
        self.0.require(relation, limit.0, &name);
        checked(())
    }

    fn require_integer(&self) -> PyResult<()> {
        self.0.require_integer();
        checked(())
    }
}
