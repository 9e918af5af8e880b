//! The number that records what is computed with it.

use std::fmt;
use std::panic::Location;

use ipopt_interval::program::{Binary, Relation, Unary};

use super::facts::Comparison;
use super::recorder::{self, RELATIONS, Recorder, record};
use super::value::Value;
use crate::graph::{Graph, Id};

/// A number that depends on the variables of `Problem::trace`, or a plain constant.
///
/// It has the operators and methods of `f64`, and mixes with it. It is a `num_traits::Float`, and
/// with the feature `nalgebra` a `RealField`, so generic code takes it unchanged. Constants are
/// computed in `f64`, and count as exactly the doubles that they come to.
///
/// A comparison of a variable is followed both ways, in separate runs of the function. Turning a
/// variable into a plain number, as by `to_f64`, is an error.
#[derive(Clone, Copy)]
pub struct Expr(pub(super) Value);

const NAN: Expr = Expr(Value::Plain(f64::NAN));

macro_rules! methods {
    ($($name:ident($($arg:ident)*))*) => {$(
        #[doc = concat!("As [`f64::", stringify!($name), "`].")]
        #[must_use]
        #[track_caller]
        pub fn $name(self $(, $arg: impl Into<Self>)*) -> Self {
            $(let $arg = $arg.into();)*
            let plain = || Some(self.plain()?.$name($($arg.plain()?),*).into());
            // A fault inside a closure would name this line, and not the caller's.
            match plain() {
                Some(plain) => plain,
                None => Self::build([self $(, $arg)*], |graph, [x $(, $arg)*]| {
                    graph.method(stringify!($name), x, &[$($arg),*]).expect("the graph has it")
                }),
            }
        }
    )*};
}

macro_rules! special_functions {
    ($($name:ident $op:ident)*) => {$(
        #[doc = concat!("As `ipopt_core::special::", stringify!($name), "`.")]
        #[must_use]
        #[track_caller]
        pub fn $name(self) -> Self {
            self.unary(Unary::$op)
        }
    )*};
}

/// The functions.
impl Expr {
    methods! {
        abs() sqrt() cbrt() recip() exp() exp2() exp_m1() ln() ln_1p() log2() log10() log(base)
        sin() cos() tan() asin() acos() atan() sinh() cosh() tanh() asinh() acosh() atanh()
        to_degrees() to_radians() floor() ceil() round() trunc() fract() signum() copysign(sign)
        powf(exponent) atan2(other) hypot(other) div_euclid(divisor) rem_euclid(divisor)
    }

    special_functions!(erf Erf erfc Erfc gamma Gamma ln_gamma LnGamma);

    /// As [`f64::powi`].
    #[must_use]
    #[track_caller]
    pub fn powi(self, n: i32) -> Self {
        match self.plain() {
            Some(plain) => plain.powi(n).into(),
            None => self.powf(f64::from(n)),
        }
    }

    /// As [`f64::min`]. It does not branch.
    #[must_use]
    #[track_caller]
    pub fn min(self, other: impl Into<Self>) -> Self {
        self.binary(Binary::Min, other.into(), f64::min)
    }

    /// As [`f64::max`]. It does not branch.
    #[must_use]
    #[track_caller]
    pub fn max(self, other: impl Into<Self>) -> Self {
        self.binary(Binary::Max, other.into(), f64::max)
    }

    /// The nearest number from `least` to `most`. It does not branch.
    #[must_use]
    #[track_caller]
    pub fn clamp(self, least: impl Into<Self>, most: impl Into<Self>) -> Self {
        if self.plain().is_some_and(f64::is_nan) { self } else { self.max(least).min(most) }
    }
}

/// Constraints. One that is stated in a branch holds where that branch is taken.
impl Expr {
    /// Constrains it to be at most `limit`.
    #[track_caller]
    pub fn require_at_most(self, limit: impl Into<Self>) {
        self.require(Relation::AtMost, limit.into(), Location::caller());
    }

    /// Constrains it to be at least `limit`.
    #[track_caller]
    pub fn require_at_least(self, limit: impl Into<Self>) {
        self.require(Relation::AtLeast, limit.into(), Location::caller());
    }

    /// Constrains it to equal `other`, to within the tolerance for equalities.
    #[track_caller]
    pub fn require_equal(self, other: impl Into<Self>) {
        self.require(Relation::Equal, other.into(), Location::caller());
    }

    /// Makes a variable take whole values only. It must be one of the function's arguments.
    #[track_caller]
    pub fn require_integer(self) {
        record(&[self.0], (), |recorder| {
            let id = recorder.node(self.0)?;
            let index = recorder.graph.entry(id).variable();
            recorder.stated.integers.push(index.ok_or("only a variable itself can be an integer")?);
            Ok(())
        });
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn require(self, relation: Relation, limit: Self, name: &dyn fmt::Display) {
        let [lesser, greater] =
            if relation == Relation::AtMost { [self, limit] } else { [limit, self] };
        let is_void =
            lesser.plain() == Some(f64::NEG_INFINITY) || greater.plain() == Some(f64::INFINITY);
        if is_void && relation != Relation::Equal {
            return;
        }
        record(&[self.0, limit.0], (), |recorder| {
            let (a, b) = (recorder.node(self.0)?, recorder.node(limit.0)?);
            let is_zero = limit.plain() == Some(0.0);
            let excess = if is_zero { a } else { recorder.graph.binary(Binary::Sub, a, b) };
            let lists = recorder.stated.constraints.iter_mut().zip(RELATIONS);
            lists
                .filter(|it| it.1 == relation)
                .for_each(|it| it.0.push((excess, name.to_string())));
            Ok(())
        });
    }
}

/// What the bindings to other languages need.
#[doc(hidden)]
impl Expr {
    /// Its value, if it depends on no variable.
    pub fn plain(self) -> Option<f64> {
        self.0.plain()
    }

    /// The side of a comparison that this run takes.
    #[track_caller]
    pub fn decide(self, test: Comparison, other: Self) -> bool {
        match self.settled(test, other) {
            Some(outcome) => outcome,
            None => record(&[self.0, other.0], false, |recorder| {
                let (test, subject, limit) = question(recorder, test, self.0, other.0)?;
                recorder.decide(test, subject, limit)
            }),
        }
    }

    /// 1 where a comparison holds and 0 elsewhere, without a branch.
    #[must_use]
    pub fn truth(self, test: Comparison, other: Self) -> Self {
        self.settled(test, other).map(|outcome| f64::from(outcome).into()).unwrap_or_else(|| {
            record(&[self.0, other.0], NAN, |recorder| {
                let (test, subject, limit) = question(recorder, test, self.0, other.0)?;
                let (truth, is_opposite) = recorder.truth(test, subject, limit)?;
                let truth = if is_opposite { recorder.graph.not(truth) } else { truth };
                Ok(Self(recorder.value(truth)))
            })
        })
    }

    /// `yes` where this truth value is 1, and `no` where it is 0.
    #[must_use]
    pub fn select(self, yes: Self, no: Self) -> Self {
        let is_real = |side: Self| side.plain().is_none_or(f64::is_finite);
        if self.plain().is_some() || !is_real(yes) || !is_real(no) {
            return if self > 0.5 { yes } else { no };
        }
        Self::build([self, yes, no], |graph, [truth, yes, no]| graph.select(truth, yes, no))
    }

    /// Whether it is neither infinite nor NaN. It is a fault if that is not certain.
    #[track_caller]
    pub fn is_real(self) -> bool {
        match self.0 {
            Value::Plain(plain) => plain.is_finite(),
            Value::Node { id, .. } => {
                record(&[self.0], false, |it| it.check_defined(id).map(|()| true))
            }
        }
    }

    /// Ends this thread's trace with a fault.
    #[track_caller]
    pub fn fail(cause: &str) {
        record(&[], (), |_| Err(cause.to_owned()));
    }

    /// The fault of this thread's trace, if it has one.
    pub fn fault() -> Option<String> {
        recorder::fault()
    }
}

impl Expr {
    /// Its value as a double. It is a fault if it has none.
    #[track_caller]
    pub(super) fn to_plain(self) -> f64 {
        let cause = "a value that depends on a variable is turned into a plain number; \
             keep it in the generic type, or make that quantity a variable of its own";
        match self.plain() {
            Some(plain) => plain,
            None => record(&[self.0], f64::NAN, |_| Err(cause.to_owned())),
        }
    }

    #[track_caller]
    fn build<const N: usize>(
        operands: [Self; N],
        make: impl FnOnce(&mut Graph, [Id; N]) -> Id,
    ) -> Self {
        record(&operands.map(|operand| operand.0), NAN, |recorder| {
            let mut ids = [recorder.node(operands[0].0)?; N];
            for (id, operand) in ids.iter_mut().zip(operands) {
                *id = recorder.node(operand.0)?;
            }
            let id = make(&mut recorder.graph, ids);
            Ok(Self(recorder.value(id)))
        })
    }

    #[track_caller]
    pub(super) fn unary(self, op: Unary) -> Self {
        match self.plain().and_then(|plain| op.in_f64(plain)) {
            Some(plain) => plain.into(),
            None => Self::build([self], |graph, [x]| graph.unary(op, x)),
        }
    }

    #[track_caller]
    pub(super) fn binary(self, op: Binary, other: Self, in_f64: fn(f64, f64) -> f64) -> Self {
        let (plain, varying) = match (self.plain(), other.plain()) {
            (Some(a), Some(b)) => return in_f64(a, b).into(),
            (Some(a), None) => (a, other),
            (None, b) => (b.unwrap_or(1.0), self),
        };
        // With an infinity these give what they give for any finite number, such as 0.
        let with_zero = in_f64(self.plain().unwrap_or(0.0), other.plain().unwrap_or(0.0));
        match op {
            Binary::Add if plain == 0.0 => varying,
            Binary::Add | Binary::Sub if plain.is_infinite() => with_zero.into(),
            Binary::Min | Binary::Max if plain.is_infinite() => {
                if with_zero == 0.0 {
                    varying
                } else {
                    plain.into()
                }
            }
            _ => Self::build([self, other], |graph, [a, b]| graph.binary(op, a, b)),
        }
    }

    /// The outcome of a comparison that no variable can change.
    #[track_caller]
    fn settled(self, test: Comparison, other: Self) -> Option<bool> {
        match (self.0, other.0) {
            (Value::Plain(a), Value::Plain(b)) => Some(test.holds(a, b)),
            (Value::Plain(plain), _) | (_, Value::Plain(plain)) if plain.is_finite() => None,
            (Value::Plain(a), _) => Some(other.is_real() && test.holds(a, 0.0)),
            (_, Value::Plain(b)) => Some(self.is_real() && test.holds(0.0, b)),
            (Value::Node { id, trace }, Value::Node { id: b, trace: of_b }) => {
                if (id, trace) != (b, of_b) {
                    return None;
                }
                Some(test.holds(0.0, 0.0) && self.is_real())
            }
        }
    }
}

/// A comparison as one of a node with a number. Two nodes have one difference, in either order.
fn question(
    recorder: &mut Recorder,
    test: Comparison,
    a: Value,
    b: Value,
) -> Result<(Comparison, Id, f64), String> {
    let (first, second) = (recorder.node(a)?, recorder.node(b)?);
    Ok(match (a.plain(), b.plain()) {
        (_, Some(limit)) => (test, first, limit),
        (Some(limit), _) => (test.reversed(), second, limit),
        _ if first < second => (test, recorder.graph.binary(Binary::Sub, first, second), 0.0),
        _ => (test.reversed(), recorder.graph.binary(Binary::Sub, second, first), 0.0),
    })
}

impl Default for Expr {
    fn default() -> Self {
        0.0.into()
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self(Value::Plain(value))
    }
}

/// For a value that depends on a variable, this is an error of the trace.
impl From<Expr> for f64 {
    #[track_caller]
    fn from(value: Expr) -> Self {
        value.to_plain()
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.plain() {
            Some(plain) => plain.fmt(f),
            None => f.write_str("<varies>"),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
