//! The contents of a file, and the check that nothing of it is missing.

use std::collections::HashSet;

use super::header::Header;
use super::operators::Operator;
use crate::graph::Number;

/// One step of an expression in prefix order.
pub enum Item {
    Number(Box<Number>),
    /// A variable. The defined variables follow the others.
    Variable(usize),
    /// An operator and how many operands follow it.
    Operator(Operator, usize),
}

/// A nonlinear expression plus a linear one.
#[derive(Default)]
pub struct Row {
    pub at: usize,
    /// Empty until its segment is read.
    pub nonlinear: Vec<Item>,
    /// Variables and their coefficients.
    pub linear: Vec<(usize, Number)>,
}

impl Row {
    pub fn nonlinear_variables(&self) -> impl Iterator<Item = usize> {
        self.nonlinear.iter().filter_map(|item| match *item {
            Item::Variable(index) => Some(index),
            _ => None,
        })
    }
}

/// The bounds of a variable or of a constraint.
pub struct Limits {
    pub at: usize,
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    pub equal: bool,
}

#[derive(Default)]
pub struct File {
    pub bounds: Vec<Limits>,
    pub defined: Vec<Row>,
    pub objectives: Vec<Row>,
    pub maximize: bool,
    pub constraints: Vec<Row>,
    pub ranges: Vec<Limits>,
    /// The variables that have an initial guess, each with its value.
    pub guesses: Vec<(usize, f64)>,
}

impl File {
    /// A part that the header promises and the file lacks.
    pub fn missing(&self, header: &Header) -> Option<String> {
        let unread = |rows: &[Row]| rows.iter().position(|row| row.nonlinear.is_empty());
        if let Some(index) = unread(&self.constraints) {
            Some(format!("constraint `C{index}`"))
        } else if unread(&self.objectives).is_some() {
            Some("the objective, `O0`".to_owned())
        } else if self.ranges.len() < header.constraints {
            Some("the limits of the constraints, `r`".to_owned())
        } else if self.bounds.is_empty() {
            Some("the bounds of the variables, `b`".to_owned())
        } else {
            let found = terms(&self.constraints) + terms(&self.objectives);
            let wanted = header.jacobian_terms + header.gradient_terms;
            (found < wanted && !self.is_whole_as_scip_writes_it(header))
                .then(|| format!("{} of the header's {wanted} linear terms", wanted - found))
        }
    }

    /// SCIP counts the variables of a nonlinear constraint as linear terms, but writes no `J`
    /// segment for it. Another writer's file that is cut before its `J` segments must not pass.
    fn is_whole_as_scip_writes_it(&self, header: &Header) -> bool {
        let bare_rows = self.constraints.iter().filter(|row| row.linear.is_empty());
        let unwritten: usize =
            bare_rows.map(|row| row.nonlinear_variables().collect::<HashSet<_>>().len()).sum();
        // The `G` segment comes last. Where there is none, SCIP is known by the bounds before the
        // constraints, and by an end for the objective's nonlinear variables although it has none.
        let is_uncut = if header.gradient_terms > 0 {
            terms(&self.objectives) >= header.gradient_terms
        } else {
            header.nonlinear.objective > 0
                && self.constraints.iter().all(|row| row.at > self.bounds[0].at)
        };
        is_uncut && terms(&self.constraints) + unwritten >= header.jacobian_terms
    }
}

fn terms(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.linear.len()).sum()
}
