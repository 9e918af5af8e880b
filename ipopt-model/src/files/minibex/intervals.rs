//! Intervals as values, and arithmetic on them.
//!
//! As an operand, an interval is a constant of unknown value, and a result holds for each value.
//! After `in` and in an equality its ends matter instead. They are found by interval arithmetic on
//! nodes of the graph, so that they are as exact as any other expression.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Regularity, Shape};

use super::super::fault::{Result, refuse};
use super::evaluate::Evaluator;
use super::syntax::Expr;
use super::value::{Cell, Ends, Origin};
use crate::graph::{Id, Number};

/// An equality absorbs a constant of at most this width in its default tolerance. It then holds for
/// each value of the constant, and need not become two inequalities with next to no room between.
const NARROW: f64 = 1e-8;

impl<'a> Evaluator<'a> {
    /// `[lower, upper]`.
    pub fn interval(&mut self, at: usize, [lower, upper]: &'a [Expr<'a>; 2]) -> Result<Cell> {
        let ends = [self.end(lower, true)?, self.end(upper, false)?];
        if let [Some(lower), Some(upper)] = ends {
            let width = self.binary(at, Binary::Sub, upper, lower)?;
            if self.range(width).hi() < 0.0 {
                return refuse(at, "this interval is empty: its lower end is above its upper end");
            }
        }
        Ok(Cell::Interval(ends))
    }

    fn end(&mut self, expr: &'a Expr<'a>, is_lower: bool) -> Result<Option<Id>> {
        match self.cell(expr)? {
            Cell::Infinite { negative } if negative == is_lower => Ok(None),
            Cell::Infinite { .. } => {
                refuse(expr.at, "this interval is empty: `oo` has the wrong sign")
            }
            cell => {
                let id = self.real(expr.at, cell)?;
                self.check_constant(expr.at, id).map(|()| Some(id))
            }
        }
    }

    /// The numbers within `radius` of a constant or of an interval.
    pub fn ball(&mut self, at: usize, center: Cell, radius: Id) -> Result<Cell> {
        let [_, radius] = self.extremes(at, radius)?.unwrap_or([radius; 2]);
        self.check_constant(at, radius)?;
        if self.range(radius).lo() < 0.0 {
            return refuse(at, "the radius of a ball must not be negative");
        }
        let [lower, upper] = self.ends(at, center)?;
        let mut moved = |op, end: Option<Id>| end.map(|end| self.binary(at, op, end, radius));
        let lower = moved(Binary::Sub, lower).transpose()?;
        Ok(Cell::Interval([lower, moved(Binary::Add, upper).transpose()?]))
    }

    /// A new constant of unknown value between `ends`.
    pub fn uncertain(&mut self, ends: Ends) -> Id {
        let lo = ends[0].map_or(f64::NEG_INFINITY, |lower| self.range(lower).lo());
        let hi = ends[1].map_or(f64::INFINITY, |upper| self.range(upper).hi());
        let id = self.graph.number(Number::within(Interval::new(lo, hi)));
        self.remember(id, Origin::Interval(ends));
        id
    }

    /// Notes that `id` is `op` of `operands`, in case that folded an interval away.
    pub fn trace(&mut self, id: Id, op: Op, operands: &[Id]) {
        if operands.iter().any(|operand| self.intervals.origins.contains_key(operand)) {
            self.remember(id, Origin::Operation(op, operands.to_vec()));
        }
    }

    fn remember(&mut self, id: Id, origin: Origin) {
        if self.graph.value(id).is_some_and(|number| number.exact().is_none()) {
            self.intervals.origins.entry(id).or_insert(origin);
        }
    }

    /// The ends of a constant cell. A number is an interval of one point.
    pub fn ends(&mut self, at: usize, cell: Cell) -> Result<Ends> {
        if let Cell::Interval(ends) = cell {
            return Ok(ends);
        }
        let id = self.real(at, cell)?;
        self.check_constant(at, id)?;
        Ok(self.extremes(at, id)?.unwrap_or([id; 2]).map(Some))
    }

    /// The least and the greatest value of a side of an equality, if it holds a wide interval.
    pub fn thickness(&mut self, at: usize, id: Id) -> Result<Option<[Id; 2]>> {
        if self.intervals.origins.is_empty() || self.is_narrow(id) {
            return Ok(None);
        }
        self.extremes(at, id)
    }

    fn is_narrow(&self, id: Id) -> bool {
        self.graph.value(id).is_some_and(|number| number.range().width() <= NARROW)
    }

    /// The least and the greatest value of `root` as its intervals vary, if it holds any.
    fn extremes(&mut self, at: usize, root: Id) -> Result<Option<[Id; 2]>> {
        let mut work = vec![root];
        while let Some(&id) = work.last() {
            if self.intervals.extremes.contains_key(&id) {
                work.pop();
                continue;
            }
            let entry = self.graph.entry(id);
            let (op, operands) = match self.intervals.origins.get(&id) {
                Some(&Origin::Interval(ends)) => {
                    let ends = self.as_numbers(ends);
                    self.intervals.extremes.insert(id, Some(ends));
                    continue;
                }
                Some(Origin::Operation(op, operands)) => (*op, operands.clone()),
                None => (entry.op, entry.operands().to_vec()),
            };
            let is_constant = self.graph.value(id).is_some();
            let known = |&operand: &Id| match self.intervals.extremes.get(&operand) {
                _ if !is_constant && self.is_narrow(operand) => Some(None),
                found => found.copied(),
            };
            let Some(thick) = operands.iter().map(known).collect::<Option<Vec<_>>>() else {
                work.extend(operands.iter().filter(|operand| known(operand).is_none()));
                continue;
            };
            let ends: Vec<_> =
                thick.iter().zip(&operands).map(|(ends, &id)| ends.unwrap_or([id; 2])).collect();
            let is_thick = thick.iter().any(Option::is_some);
            let found = is_thick.then(|| self.operate_on_ends(at, op, &ends)).transpose()?;
            self.intervals.extremes.insert(id, found);
        }
        Ok(self.intervals.extremes[&root])
    }

    /// An infinite end becomes an unknown number beyond the largest double.
    fn as_numbers(&mut self, [lower, upper]: Ends) -> [Id; 2] {
        let huge = Number::within(Interval::new(f64::MAX, f64::INFINITY));
        let lower = lower.unwrap_or_else(|| self.graph.number(huge.negated()));
        [lower, upper.unwrap_or_else(|| self.graph.number(huge))]
    }

    /// The ends of the range of `op`. It must be continuous between the ends of its operands, and
    /// monotone in each, except that a function of one operand may turn at 0.
    fn operate_on_ends(&mut self, at: usize, op: Op, operands: &[[Id; 2]]) -> Result<[Id; 2]> {
        use Binary::{Add, Div, Max, Min, Mul, Pow, Sub};
        // This is everything for an operand that holds a variable.
        let hull = |k: usize| self.range(operands[k][0]).hull(self.range(operands[k][1]));
        let is_known = match op {
            Op::Binary(Add | Sub | Mul | Min | Max) => true,
            Op::Binary(Div) => operands[1][0] == operands[1][1] || !hull(1).contains(0.0),
            Op::Binary(Pow) => hull(0).lo() > 0.0 || hull(0).lo() == 0.0 && hull(1).lo() > 0.0,
            Op::Unary(op) => {
                matches!(op.shape(), Shape::Rising | Shape::Falling | Shape::Even | Shape::Power(_))
                    && op.regularity(hull(0)) >= Regularity::Continuous
            }
            _ => false,
        };
        let values = match (op, operands) {
            (Op::Binary(op @ (Add | Min | Max)), &[a, b]) => {
                return Ok([self.binary(at, op, a[0], b[0])?, self.binary(at, op, a[1], b[1])?]);
            }
            (Op::Binary(Sub), &[a, b]) => {
                return Ok([self.binary(at, Sub, a[0], b[1])?, self.binary(at, Sub, a[1], b[0])?]);
            }
            (Op::Binary(op), &[a, b]) if is_known => {
                let corners = a.into_iter().flat_map(|a| b.map(|b| (a, b)));
                corners.map(|(a, b)| self.binary(at, op, a, b)).collect::<Result<Vec<_>>>()?
            }
            (Op::Unary(op), &[[lower, upper]]) if is_known => {
                let mut points = vec![lower, upper];
                if matches!(op.shape(), Shape::Even | Shape::Power(1..)) {
                    let zero = self.graph.whole(0);
                    let above = self.binary(at, Max, lower, zero)?;
                    points.push(self.binary(at, Min, above, upper)?);
                }
                points.into_iter().map(|a| self.unary(at, op, a)).collect::<Result<_>>()?
            }
            _ => {
                let cause = "cannot tell the exact range that an interval gives this expression; \
                             write its two ends, or declare the interval as a variable";
                return refuse(at, cause);
            }
        };
        self.least_and_greatest(at, values)
    }

    fn least_and_greatest(&mut self, at: usize, mut values: Vec<Id>) -> Result<[Id; 2]> {
        values.sort();
        values.dedup();
        let mut extreme = |op| {
            values[1..].iter().try_fold(values[0], |so_far, &it| self.binary(at, op, so_far, it))
        };
        Ok([extreme(Binary::Min)?, extreme(Binary::Max)?])
    }
}
