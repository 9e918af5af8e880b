//! Runs a Rust function on symbols.
//!
//! The [`Interpreter`] executes the syntax tree once. What is known at build time (indices, loop
//! bounds, closures) is simply computed, so loops unroll and calls inline. Arithmetic on real
//! numbers adds nodes to the graph, and reads of run-time data add steps to the plan. Both sides of
//! a branch on a variable are run and merged. rustc checks the types of the same function, so the
//! interpreter may assume that it is well typed.

mod arithmetic;
mod branch;
mod call;
mod cast;
mod compare;
pub mod constants;
mod expr;
mod hygiene;
mod iterate;
mod list_methods;
mod loops;
mod macros;
mod names;
mod number_methods;
mod outside;
mod pattern;
mod place;
mod rows;
mod sequence;
mod stop;
mod value;
mod whole;

use std::collections::HashMap;

use ipopt_interval::program::Relation;
use syn::Expr;
use typed_arena::Arena;

use super::plan::Plan;
use super::request::Answer;
use crate::graph::{Graph, Id, LoopId};
use branch::{Frame, Path};
use hygiene::Expansions;
use names::{Binding, Scope};

pub use stop::{Outcome, Stop, refuse};
pub use value::{Shape, Value};
pub use whole::Kind;

/// How many expressions one function may evaluate: size of models against time to refuse one.
const MAX_WORK: usize = 3_000_000;
/// How many nodes a graph, or elements a list, may have: size of models against rustc's time.
pub const MAX_SIZE: usize = 200_000;
/// How deep expressions and calls may nest: depth of formulas against the compiler's stack.
const MAX_DEPTH: usize = 400;

#[derive(Clone)]
pub struct Interpreter<'a> {
    pub graph: Graph,
    pub plan: Plan,
    pub constraints: Vec<(Id, Relation)>,
    /// The expression that first made each node.
    pub origins: Vec<Option<&'a Expr>>,
    /// Paths taken for one of `std::f64::consts` by their name. Generated code checks each.
    pub assumed: Vec<syn::Path>,
    /// Roots added only to make the function undefined where Rust would panic.
    pub implicit: Vec<Id>,
    /// What is known of the items outside the function.
    answers: &'a [Answer],
    /// Whether run-time data is refused.
    bare: bool,
    /// Whether a name may be a local variable from around the macro call.
    pub captures: bool,
    /// Whether the text is that of an attribute, whose types rustc does not check.
    pub unchecked: bool,
    /// Holds the parsed arguments of macro calls.
    arena: &'a Arena<Expr>,
    macro_arguments: HashMap<*const syn::Macro, &'a [Expr]>,
    literals: HashMap<*const syn::Lit, Id>,
    /// The values of the `const` items read so far.
    constants: HashMap<*const Expr, Value<'a>>,
    /// The nodes of those of `std::f64::consts` read so far.
    standard: HashMap<String, Id>,
    bindings: Vec<Binding<'a>>,
    scope: Scope,
    expansions: Expansions,
    /// The mutable bindings in scope, in this function and its callers.
    live: Vec<usize>,
    path: Path<'a>,
    frames: Vec<Frame<'a>>,
    /// The open loop over run-time rows, and how many frames lie outside it.
    rows: Option<(LoopId, usize)>,
    site: Option<&'a Expr>,
    work: usize,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    pub fn new(answers: &'a [Answer], arena: &'a Arena<Expr>, bare: bool) -> Self {
        Self {
            graph: Graph::default(),
            plan: Plan::default(),
            constraints: Vec::new(),
            origins: Vec::new(),
            assumed: Vec::new(),
            implicit: Vec::new(),
            answers,
            bare,
            captures: false,
            unchecked: false,
            arena,
            macro_arguments: HashMap::new(),
            literals: HashMap::new(),
            constants: HashMap::new(),
            standard: HashMap::new(),
            bindings: Vec::new(),
            scope: Scope::default(),
            expansions: Expansions::default(),
            live: Vec::new(),
            path: Path::ALWAYS,
            frames: Vec::new(),
            rows: None,
            site: None,
            work: 0,
            depth: 0,
        }
    }

    /// The value of `expr`, which may be a `&mut` reference.
    pub fn eval(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        self.at(expr, |this| this.dispatch(expr))
    }

    /// The value of `expr`, seen through references.
    pub fn read(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        self.at(expr, |this| {
            let value = this.dispatch(expr)?;
            this.load(value)
        })
    }

    /// Runs `work`, laying its nodes and its refusal at `expr`.
    fn at<T>(&mut self, expr: &'a Expr, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.origins.resize(self.graph.len(), self.site);
        let outer = self.site.replace(expr);
        let outcome = self.nested(work);
        self.origins.resize(self.graph.len(), self.site);
        self.site = outer;
        outcome.map_err(|stop| stop.at(expr))
    }

    /// Runs `work` one level deeper.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.spend(1)?;
        if self.depth == MAX_DEPTH {
            return refuse(format!(
                "expressions and calls nest more than {MAX_DEPTH} deep here; name some parts with \
                 `let`, and end any recursion on a condition that is known at build time"
            ));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// Counts `work` against the limits.
    fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work = self.work.saturating_add(work);
        let work = self.work.saturating_add(self.bindings.len() + self.graph.effort());
        if work > MAX_WORK || self.graph.len() + self.plan.len() + self.constraints.len() > MAX_SIZE
        {
            return too_large();
        }
        Ok(())
    }
}

fn too_large<T>() -> Outcome<T> {
    refuse(format!(
        "the function is too large once its loops are unrolled (the limits are {MAX_SIZE} \
         operations and {MAX_WORK} steps); loop over a `#[param]` slice or count, which is not \
         unrolled"
    ))
}
