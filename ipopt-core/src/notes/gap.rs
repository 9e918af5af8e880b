//! Why a bound is infinite, or the gap stays open.

use ipopt_interval::Interval;
use ipopt_interval::program::Regularity;

use super::case::{Note, Scene};
use crate::Status;

/// A side beyond this counts as having run off to infinity.
const FAR: f64 = 1e15;

/// A relative gap above this is not put down to rounding.
const WIDE: f64 = 1e-4;
const LOOSEN: &str =
    "Offer a start, or loosen the constraints with `ineq_tol` or `eq_tol`: they may leave no room.";

impl Scene<'_> {
    pub fn gap(&self) -> Option<Note> {
        let (result, is_stuck) = (self.result, self.is(Status::PrecisionLimit));
        let is_decided = matches!(
            result.status,
            Status::Optimal
                | Status::Proved
                | Status::Refuted
                | Status::Complete
                | Status::Feasible
        );
        let (kind, text) = match result.status {
            _ if is_decided || !(self.case.seeks_optimum || is_stuck) => return None,
            Status::Infeasible => ("infeasible", self.infeasible()),
            Status::Unbounded => ("unbounded", self.unbounded()),
            _ if result.upper == f64::INFINITY && self.case.seeks_optimum => {
                let cause = (result.lower <= f64::MIN).then(|| self.cause()).flatten();
                (
                    "gap",
                    self.without_point()
                        + &cause.map_or_else(String::new, |cause| format!(" {cause}")),
                )
            }
            _ if is_stuck => ("gap", self.cause().unwrap_or_else(|| self.rounding())),
            _ if result.lower <= f64::MIN => {
                let early = "The search stopped before it had a finite bound. Give it more time, or narrower bounds.";
                ("gap", self.cause().unwrap_or_else(|| early.to_owned()))
            }
            _ => ("gap", self.free_variables(&self.domain())?),
        };
        Some(Note { kind, text })
    }

    fn infeasible(&self) -> String {
        match self.written().constraints.is_empty() {
            true => "No point within the bounds counts.".to_owned(),
            false => "No point meets every constraint. Ask for a conflict (`--conflict`) to see which of them clash.".to_owned(),
        }
    }

    fn unbounded(&self) -> String {
        let point = Vec::from_iter(self.result.point.iter().flatten().map(|&x| Interval::point(x)));
        let (slot, way) =
            (self.written().objective as usize, if self.case.maximize { "rises" } else { "falls" });
        let place = self.place(slot, &point);
        format!(
            "{} {way} without limit, as it has begun to at {place}. A bound or a constraint may be missing.",
            self.name(slot)
        )
    }

    fn without_point(&self) -> String {
        let advice = match self.written().constraints.is_empty() {
            true => "Offer a start at which the function is defined.",
            false => LOOSEN,
        };
        format!("No point was proved feasible. {advice}")
    }

    fn rounding(&self) -> String {
        let (name, gap) =
            (self.name(self.written().objective as usize), self.result.upper - self.result.lower);
        let scale = self.result.upper.abs().max(1.0);
        if !self.written().constraints.is_empty() && gap > WIDE * scale {
            return format!(
                "The bound on {name} is reached only by points that could not be proved feasible. {LOOSEN}"
            );
        }
        let advice = match gap.is_finite() && self.case.seeks_optimum {
            true => format!("Ask for a tolerance above {gap:.1e}, or scale"),
            false => "Scale".to_owned(),
        };
        format!(
            "Rounding, uncertain data or the least box width keeps {name} from being bounded more tightly. \
             {advice} the variables so that less cancels."
        )
    }

    fn free_variables(&self, place: &[Interval]) -> Option<String> {
        let domain = self.domain();
        let names =
            self.list(|i| (!domain[i].is_bounded() && place[i].mag() > FAR).then(String::new));
        (!names.is_empty()).then(|| format!("The gap may stay open for lack of bounds on {names}. Give finite ones, however wide."))
    }

    /// What is amiss in the lowest box that was given up, or else in the whole domain.
    fn cause(&self) -> Option<String> {
        let place = self
            .case
            .evidence
            .stuck
            .as_ref()
            .map_or_else(|| self.domain(), |stuck| stuck.1.clone());
        let seen = self.survey(&place);
        let first = |test: &dyn Fn(usize) -> bool| {
            (place.len()..seen.len())
                .find(|&slot| self.written().nodes[slot].varies() && test(slot))
        };
        let at = |slot: usize| (self.name(slot), self.place(slot, &place));
        let is_partial = |slot: usize| seen[slot].regularity == Regularity::Partial;
        let overflows = |slot: usize| !seen[slot].range.is_bounded();
        if let Some(text) = self.free_variables(&place) {
            Some(first(&overflows).map_or(text.clone(), |slot| {
                format!("No finite bound is found on {}. {text}", self.name(slot))
            }))
        } else if let Some((name, place)) =
            first(&|slot| is_partial(slot) && overflows(slot)).or(first(&is_partial)).map(at)
        {
            Some(format!(
                "No tight bound is found on {name} at {place}, where it may be undefined. Keep the variables away \
                 from there by a bound or a constraint, or write the term so that nothing divides by zero."
            ))
        } else if let Some((name, place)) = first(&overflows).map(at) {
            Some(format!(
                "{name} overflows at {place}. Narrow the bounds, or work with its logarithm."
            ))
        } else {
            let (name, place) =
                first(&|slot| seen[slot].regularity == Regularity::Defined).map(at)?;
            Some(format!(
                "{name} jumps at {place}, and the optimum may lie on the jump. Solve each side of it apart."
            ))
        }
    }
}
