//! Where the interpreter is: the names in sight, the branch taken, and the open frames and loops.

use ipopt_model::{Id, LoopId};
use syn::{Ident, Item, Lifetime};

use super::value::{Place, Scope, Value};
use crate::rust::plan::Step;

#[derive(Clone)]
pub struct Binding<'a> {
    pub name: String,
    pub previous: Option<usize>,
    pub meaning: Meaning<'a>,
    pub value: Value<'a>,
}

#[derive(Clone)]
pub enum Meaning<'a> {
    /// It has the token that declared it, unless it is nameless.
    Local(Option<&'a Ident>),
    Item(&'a Item, Scope),
    /// A name brought in by `use`.
    Alias(syn::Path),
    /// A type of the body, or a type parameter. Its name is spelled by `type_key`.
    Type {
        is_parameter: bool,
    },
}

/// The condition under which the current expression is reached.
#[derive(Clone)]
pub struct Path<'a> {
    pub truth: Value<'a>,
    pub node: Option<Id>,
    /// The part of it that the data decides. No data is read where this is false.
    pub test: Option<Step>,
}

impl Path<'_> {
    pub const ALWAYS: Self = Self { truth: Value::Bool(true), node: None, test: None };
}

/// What an early exit can leave.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Function,
    Loop,
    /// One round of a loop.
    Round,
    /// A labeled block.
    Block,
    /// One row of a loop over run-time data, which an exit from the loop ends.
    Row,
}

#[derive(Clone)]
pub struct Frame<'a> {
    pub target: Target,
    pub label: Option<&'a Lifetime>,
    pub exits: Vec<Arrival<'a>>,
}

/// One way of reaching the end of a branch or a frame.
#[derive(Clone)]
pub struct Arrival<'a> {
    pub path: Path<'a>,
    pub value: Value<'a>,
    pub state: Vec<Value<'a>>,
}

/// A loop whose body is being read.
#[derive(Clone)]
pub struct OpenLoop {
    pub rows: LoopId,
    /// How many frames lie outside it.
    pub frames: usize,
    /// For each of those, the value with which a row has left it, if the loop may end early.
    pub exits: Option<Place>,
}
