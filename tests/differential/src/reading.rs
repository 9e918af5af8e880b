//! What a tape proves at a point, and whether that contradicts rustc's code.

use ipopt_core::__private::interval::lanes::{Evaluator, Lanes};
use ipopt_core::__private::interval::program::Relation;
use ipopt_core::Interval;

use crate::native::Native;

/// The rounding that is allowed to a native value of this size.
pub fn slack(value: f64) -> f64 {
    1e-9 * value.abs().max(1.0)
}

/// The result of sweeping a tape at a point.
pub struct Reading {
    /// The objective's enclosure, which is empty if the point is proved to have no value.
    pub range: Interval,
    /// Whether the point is proved to be defined and feasible.
    counts: bool,
    /// Whether a constraint is proved to fail by more than rounding.
    is_infeasible: bool,
}

impl Reading {
    pub fn at(evaluator: &mut Evaluator, point: &[f64]) -> Self {
        evaluator.set_count(1);
        for (slot, &coordinate) in evaluator.values_mut().iter_mut().zip(point) {
            *slot = Lanes::splat(Interval::point(coordinate));
        }
        let status = evaluator.forward();
        if status.empty & 1 == 1 {
            return Self { range: Interval::EMPTY, counts: false, is_infeasible: false };
        }
        let value = |slot: usize| evaluator.values()[slot].get(0);
        let (mut counts, mut is_infeasible) = (status.defined & 1 == 1, false);
        for constraint in evaluator.tape().constraints() {
            let difference = value(constraint.slot as usize);
            let excess = match constraint.relation {
                Relation::AtMost => difference,
                Relation::AtLeast => -difference,
                Relation::Equal => difference.abs(),
            };
            counts &= excess.hi() <= 0.0;
            is_infeasible |= excess.lo() > slack(0.0);
        }
        Self { range: value(evaluator.tape().objective()), counts, is_infeasible }
    }

    /// Whether the enclosure is so narrow that rounding has decided no jump.
    pub fn is_sharp(&self) -> bool {
        let width = self.range.hi() - self.range.lo();
        self.range.is_empty() || width.is_finite() && width <= slack(self.range.lo())
    }

    /// How this contradicts the direct call, if it does.
    pub fn contradiction(&self, native: &Native, is_total: bool) -> Option<String> {
        let range = self.range;
        match *native {
            Native::Overflow => None,
            // A double may overflow where the real number exists.
            Native::Excluded(ref reason) => (self.counts && self.is_sharp())
                .then(|| format!("Rust {reason}, but the tape proves the value {range}")),
            Native::Value { value, is_feasible } if range.is_empty() => (is_total && is_feasible)
                .then(|| format!("Rust gives {value}, but the tape is undefined")),
            Native::Value { value, is_feasible } => {
                if value < range.lo() - slack(value) || range.hi() + slack(value) < value {
                    Some(format!("Rust gives {value}, but the tape gives {range}"))
                } else if is_feasible && self.is_infeasible {
                    Some("the constraints hold in Rust, but one fails on the tape".to_owned())
                } else if !is_feasible && self.counts {
                    Some("a constraint fails in Rust, but all hold on the tape".to_owned())
                } else {
                    None
                }
            }
        }
    }
}
