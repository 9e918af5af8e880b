//! A solution as a short report. The bounds are rounded outward.

use std::fmt::{self, Formatter};
use std::time::Duration;

use ipopt_interval::decimal;

use super::{Answer, Solution};
use crate::printable::Printable;
use crate::{Status, minimizers};

/// Significant digits beyond those that the two bounds share.
const SPARE_DIGITS: f64 = 4.0;

/// How many active constraints are listed: the usual model against one screen.
const LISTED: usize = 20;

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (label, text) in self.facts() {
            writeln!(f, "{label:8} {}", Printable(text))?;
        }
        for (k, (variable, &x)) in
            self.model.variables.iter().zip(self.point().unwrap_or_default()).enumerate()
        {
            let (label, name) = (if k == 0 { "point" } else { "" }, Printable(variable.name));
            match variable.integer {
                true => writeln!(f, "{label:9}{name} = {}", x + 0.0)?,
                false => writeln!(f, "{label:9}{name} = {:?}", x + 0.0)?,
            }
        }
        self.write_active(f)?;
        minimizers::report(f, &self.model.variables, &self.minimizers, self.maximize)?;
        let remark = |is_unique| if is_unique { "; exactly one" } else { "; unproved" };
        let solutions = self.solutions().iter().map(|it| (it.bounds(), remark(it.is_unique())));
        minimizers::list(f, &self.model.variables, solutions)?;
        self.tolerances().iter().try_for_each(|line| writeln!(f, "{line}"))?;
        self.notes().iter().try_for_each(|note| writeln!(f, "note     {note}"))?;
        write!(f, "work     {}", self.work())
    }
}

impl Solution {
    /// The status and what goes with it, each under a label.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = vec![("status", self.status().to_string())];
        match &self.answer {
            Answer::Optimum if self.status() == Status::Infeasible => {}
            Answer::Optimum => facts.push(self.bounds()),
            Answer::Claim { limit, is_undefined } => {
                let side = if self.maximize { "most" } else { "least" };
                facts.push(("claim", format!("the function is defined and at {side} {limit}")));
                facts.extend(is_undefined.then(|| ("", "it is undefined at the point".to_owned())));
                facts.push(self.bounds());
            }
            Answer::Solutions(set) => {
                let unique = set.enclosures.iter().filter(|it| it.is_unique()).count();
                let others = set.enclosures.len() - unique;
                facts.push((
                    "found",
                    format!("{unique} proved unique in their boxes, {others} unproved"),
                ));
                if !(set.inner.is_empty() && set.boundary.is_empty()) {
                    let [inner, boundary] = self.volumes();
                    facts.push((
                        "inner",
                        format!("volume {inner:.6e} in {} boxes", set.inner.len()),
                    ));
                    facts.push((
                        "boundary",
                        format!("volume {boundary:.6e} in {} boxes", set.boundary.len()),
                    ));
                }
            }
            Answer::Conflict(names) => {
                let label = |k| if k == 0 { "conflict" } else { "" };
                facts.extend(names.iter().enumerate().map(|(k, name)| (label(k), name.clone())));
            }
        }
        facts
    }

    fn bounds(&self) -> (&'static str, String) {
        let (lower, upper) = (self.lower(), self.upper());
        let shared = (lower.abs().max(upper.abs()) / (upper - lower)).log10();
        let digits = ((shared + SPARE_DIGITS) as usize).clamp(6, 17);
        let (lower, upper) = (decimal::down(lower, digits), decimal::up(upper, digits));
        (if self.maximize { "maximum" } else { "minimum" }, format!("in [{lower}, {upper}]"))
    }

    /// A sentence for each tolerance that the result rests on.
    pub(crate) fn tolerances(&self) -> Vec<String> {
        let equalities = self.eq_tol.map(|tolerance| match (tolerance, self.point()) {
            (0.0, None) => "equalities are exact".to_owned(),
            (0.0, _) => {
                "equalities are exact; a point stands for a solution proved to lie next to it"
                    .to_owned()
            }
            _ => format!("equalities hold to within {tolerance:e}"),
        });
        let inequalities = self.ineq_tol.filter(|&tolerance| tolerance > 0.0);
        let inequalities = inequalities.map(|it| format!("inequalities hold to within {it:e}"));
        equalities.into_iter().chain(inequalities).collect()
    }

    pub(crate) fn work(&self) -> String {
        let (boxes, time) = (self.boxes(), Duration::from_secs_f64(self.seconds));
        format!("{boxes} {} in {time:.1?}", if boxes == 1 { "box" } else { "boxes" })
    }

    fn write_active(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let active: Vec<_> = self.constraints().into_iter().filter(|it| it.is_active).collect();
        for (k, constraint) in active.iter().enumerate().take(LISTED) {
            write!(f, "{:9}{}", if k == 0 { "active" } else { "" }, Printable(&constraint.name))?;
            match constraint.multiplier {
                Some(multiplier) => writeln!(f, "; multiplier about {multiplier:.4e}, not proved")?,
                None => writeln!(f)?,
            }
        }
        match active.len().saturating_sub(LISTED) {
            0 => Ok(()),
            more => writeln!(f, "{:9}and {more} more", ""),
        }
    }
}
