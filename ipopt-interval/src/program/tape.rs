//! A template bound to its data.

use std::borrow::Cow;

use super::{Constraint, Node};
use crate::Interval;
use crate::sweep::Code;

/// A flat list of nodes, with loops laid out row after row and no template-only operation. Every
/// node that depends on no variable is a constant.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) variables: usize,
    pub(super) nodes: Cow<'static, [Node]>,
    pub(super) constants: Cow<'static, [Interval]>,
    pub(super) objective: u32,
    pub(super) constraints: Cow<'static, [Constraint]>,
    pub(super) defined: bool,
    /// How many rows each of the template's loops has.
    pub(crate) rows: Vec<usize>,
    pub(super) code: &'static Code,
}

impl Tape {
    /// How many of the first nodes are variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The nodes, operands first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// What [`Op::Constant`](super::Op::Constant) reads.
    pub fn constants(&self) -> &[Interval] {
        &self.constants
    }

    /// The slot of the objective.
    pub fn objective(&self) -> usize {
        self.objective as usize
    }

    /// The constraints.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Whether every constant is proved defined. If not, no point can be proved to count.
    pub fn defined(&self) -> bool {
        self.defined
    }

    /// The template's compiled sweeps, unless binding changed the shape that they assume.
    pub fn code(&self) -> &'static Code {
        self.code
    }
}
