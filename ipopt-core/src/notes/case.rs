//! What the notes are made from, and how they name things.

use std::fmt;

use ipopt_interval::Interval;
use ipopt_interval::program::{Sighting, Template};

use crate::formula::Formulas;
use crate::instance::Evidence;
use crate::printable::Printable;
use crate::search::Outcome;
use crate::{Problem, Status};

/// The most variables that a note lists.
const LISTED: usize = 6;

/// A remark on a result: why its gap is open, what was left out, or that a tolerance decided it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about: `gap`, `unbounded`, `infeasible`, `undefined`, `tolerance`, `no_rows` or `start`.
    /// Later releases may add kinds.
    pub kind: &'static str,
    /// Whole sentences, which name the expression and say what to try. Their wording may change.
    pub text: String,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(&self.text).fmt(f)
    }
}

/// A solve, apart from its outcome.
#[derive(Clone, Debug)]
pub struct Case {
    pub problem: Problem,
    pub evidence: Evidence,
    pub abs_tol: f64,
    pub eq_tol: f64,
    pub ineq_tol: f64,
    pub seconds: f64,
    /// Whether the search was to maximize, and whether it was for the optimum.
    pub maximize: bool,
    pub seeks_optimum: bool,
}

pub struct Scene<'a> {
    pub case: &'a Case,
    pub result: &'a Outcome,
}

impl Scene<'_> {
    pub fn written(&self) -> &Template {
        &self.case.problem.model.written
    }

    pub fn is(&self, status: Status) -> bool {
        self.result.status == status
    }

    pub fn domain(&self) -> Vec<Interval> {
        self.case
            .problem
            .variables
            .iter()
            .map(|it| Interval::new(it.lower[0], it.upper[1]))
            .collect()
    }

    pub fn survey(&self, bounds: &[Interval]) -> Vec<Sighting> {
        self.written().survey(&self.case.problem.data, bounds)
    }

    /// The nodes that a node reads, and itself.
    pub fn under(&self, slot: usize) -> Vec<bool> {
        let mut read = Vec::from_iter((0..self.written().nodes.len()).map(|other| other == slot));
        for (slot, node) in self.written().nodes[..=slot].iter().enumerate().rev() {
            let is_read = read[slot];
            node.operands().iter().for_each(|&operand| read[operand as usize] |= is_read);
        }
        read
    }

    /// A node's formula, and its line or else the constraint that it is in.
    pub fn name(&self, slot: usize) -> String {
        let (written, problem) = (self.written(), &self.case.problem);
        let formula = Formulas {
            nodes: &written.nodes,
            constants: &written.constants,
            variables: &problem.variables,
        }
        .show(slot);
        // Whether each node reads this one.
        let mut reads = Vec::new();
        for (other, node) in written.nodes.iter().enumerate() {
            reads.push(
                other == slot || node.operands().iter().any(|&operand| reads[operand as usize]),
            );
        }
        let line = |slot: u32| {
            problem.model.lines.iter().find(|it| it.0 == slot).map(|it| format!(" (line {})", it.1))
        };
        let row = || {
            let row = written.constraints.iter().find(|row| reads[row.slot as usize])?;
            Some(format!(" (in {})", problem.model.constraint_names.get(row.origin as usize)?))
        };
        let place = line(slot as u32)
            .or_else(|| line(written.objective).filter(|_| reads[written.objective as usize]))
            .or_else(row);
        format!("`{formula}`{}", place.unwrap_or_default())
    }

    /// The variables for which `describe` has something to add to their names.
    pub fn list(&self, describe: impl Fn(usize) -> Option<String>) -> String {
        let named = self.case.problem.variables.iter().enumerate();
        let mut all =
            named.filter_map(|(i, variable)| Some(format!("{}{}", variable.name, describe(i)?)));
        let mut listed = Vec::from_iter(all.by_ref().take(LISTED));
        listed.extend(
            Some(all.count()).filter(|&more| more > 0).map(|more| format!("and {more} more")),
        );
        listed.join(", ")
    }

    /// Where the variables of a node are.
    pub fn place(&self, slot: usize, bounds: &[Interval]) -> String {
        let short = |x: f64| {
            format!("{x:.3e}").parse::<f64>().map_or(x, |x| if x.abs() < 1e-300 { 0.0 } else { x })
        };
        let side = |x: Interval| match x.is_bounded() && short(x.lo()) == short(x.hi()) {
            true => format!(" = {:?}", short(x.lo())),
            false => format!(" in {x:.4}"),
        };
        let read = self.under(slot);
        self.list(|i| read[i].then(|| side(bounds[i])))
    }
}
