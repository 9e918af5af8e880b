//! The interpreter's state, and the limits on its work.

use std::collections::{BTreeMap, HashMap};

use ipopt_interval::program::Relation;
use ipopt_model::{Graph, Id};
use syn::Expr;
use typed_arena::Arena;

use super::context::{Binding, Frame, OpenLoop, Path};
use super::hygiene::Expansions;
use super::kind::Kind;
use super::stop::{Outcome, refuse};
use super::value::{Scope, Value};
use crate::rust::facts::Facts;
use crate::rust::plan::{Plan, Step};
use crate::rust::request::Answer;

/// How many expressions one function may evaluate: size of models against time to refuse one.
pub const MAX_WORK: usize = 3_000_000;
/// How many nodes a graph, or elements a list, may have: size of models against rustc's time.
pub const MAX_SIZE: usize = 200_000;
/// How deep expressions and calls may nest: depth of formulas against the compiler's stack.
const MAX_DEPTH: usize = 400;

#[derive(Clone)]
pub struct Interpreter<'a> {
    pub graph: Graph,
    pub plan: Plan,
    pub constraints: Vec<(Id, Relation)>,
    pub constraint_names: Vec<String>,
    /// The expression that first made each node.
    pub origins: Vec<Option<&'a Expr>>,
    /// Paths taken for one of `std::f64::consts` by their name. Generated code checks each.
    pub assumed: Vec<syn::Path>,
    /// Roots added only to make the function undefined where Rust would panic.
    pub implicit: Vec<Id>,
    /// The results of arithmetic on integers that only the graph knows, each with its type. The
    /// graph does not overflow where Rust does.
    pub integers: BTreeMap<Id, Kind>,
    /// What the values of expressions were taken to be.
    pub(super) facts: Facts,
    /// What is known of the items outside the function.
    pub(super) answers: &'a [Answer],
    /// Whether run-time data is refused.
    pub(super) bare: bool,
    /// Whether a name may be a local variable from around the macro call.
    pub captures: bool,
    /// Whether the text is that of an attribute, whose types rustc does not check.
    pub unchecked: bool,
    /// Holds the parsed arguments of macro calls.
    pub(super) arena: &'a Arena<Expr>,
    pub(super) macro_arguments: HashMap<*const syn::Macro, &'a [Expr]>,
    pub(super) literals: HashMap<*const syn::Lit, Id>,
    /// The values of the `const` items read so far.
    pub(super) constants: HashMap<*const Expr, Value<'a>>,
    /// The nodes of those of `std::f64::consts` read so far.
    pub(super) standard: HashMap<String, Id>,
    pub(super) bindings: Vec<Binding<'a>>,
    pub(super) scope: Scope,
    pub(super) expansions: Expansions,
    /// The mutable bindings in scope, in this function and its callers.
    pub(super) live: Vec<usize>,
    pub(super) path: Path<'a>,
    pub(super) frames: Vec<Frame<'a>>,
    /// Whether the objective is maximized, once its body is being read.
    pub(super) maximize: Option<bool>,
    /// The open loops over run-time rows, outermost first.
    pub(super) rows: Vec<OpenLoop>,
    /// Whether any was opened.
    pub has_rows: bool,
    /// Whether they may carry any value, and not only totals.
    pub carries: bool,
    /// The constants that stand for the infinite start of a total.
    pub(super) infinite_starts: Vec<Id>,
    /// The integers that may be 2⁶³ or more.
    pub(super) huge_integers: Vec<Id>,
    /// Those that were wrapped into `u64`, each with what it was before.
    pub(super) wrapped: HashMap<Id, Id>,
    /// The tests of the data under which the two sides of a merge were reached.
    pub(super) reached: [Option<Step>; 2],
    /// Whether each expression that was tried changes a variable.
    pub(super) effects: HashMap<*const Expr, bool>,
    /// Whether an `array::from_fn` with side effects waits for its type, and nothing else may run.
    pub(super) is_waiting: bool,
    pub(super) site: Option<&'a Expr>,
    pub(super) work: usize,
    pub(super) depth: usize,
}

impl<'a> Interpreter<'a> {
    pub fn new(answers: &'a [Answer], arena: &'a Arena<Expr>, bare: bool) -> Self {
        Self {
            graph: Graph::default(),
            plan: Plan::default(),
            constraints: Vec::new(),
            constraint_names: Vec::new(),
            origins: Vec::new(),
            assumed: Vec::new(),
            implicit: Vec::new(),
            integers: BTreeMap::new(),
            facts: Facts::default(),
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
            maximize: None,
            rows: Vec::new(),
            has_rows: false,
            carries: false,
            infinite_starts: Vec::new(),
            huge_integers: Vec::new(),
            wrapped: HashMap::new(),
            reached: [None; 2],
            effects: HashMap::new(),
            is_waiting: false,
            site: None,
            work: 0,
            depth: 0,
        }
    }

    /// The value of `expr`, which may be a `&mut` reference.
    pub fn eval(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        self.at(expr, |this| this.dispatch(expr)).inspect(|value| self.note(expr, value))
    }

    /// The value of `expr`, seen through references.
    pub fn read(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        self.at(expr, |this| {
            let value = this.dispatch(expr)?;
            this.note(expr, &value);
            this.load(value)
        })
    }

    /// Runs `work`, laying its nodes and its refusal at `expr`.
    pub(super) fn at<T>(
        &mut self,
        expr: &'a Expr,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.is_waiting {
            return refuse(
                "a `from_fn` just before this changes a variable, so give its array a `let` of its \
                 own, as in `let a: [f64; 3] = from_fn(..)`",
            )
            .map_err(|stop| stop.at(expr));
        }
        self.origins.resize(self.graph.len(), self.site);
        let outer = self.site.replace(expr);
        let outcome = self.nested(work);
        self.origins.resize(self.graph.len(), self.site);
        self.site = outer;
        outcome.map_err(|stop| stop.at(expr))
    }

    /// Gives the graph the source lines of its nodes. The objective stands at the function's `name`.
    pub fn note_lines(&mut self, objective: ipopt_model::Id, name: proc_macro2::Span) {
        if !proc_macro::is_available() {
            return;
        }
        let line = |span: proc_macro2::Span| span.unwrap().line() as u32;
        // An expression's span costs a walk over its tokens, and a loop meets the same one often.
        let (mut known, mut lines) = (std::collections::HashMap::new(), Vec::new());
        for (id, origin) in self.graph.ids().zip(&self.origins) {
            if let Some(expr) = origin.filter(|_| self.graph.needs_line(id)) {
                let found = known.entry(std::ptr::from_ref(expr));
                lines.push((id, *found.or_insert_with(|| line(syn::spanned::Spanned::span(expr)))));
            }
        }
        lines.push((objective, line(name)));
        self.graph.lines = lines;
    }

    /// Runs `work` one level deeper.
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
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
    pub(super) fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work = self.work.saturating_add(work);
        let work = self.work.saturating_add(self.bindings.len() + self.graph.effort());
        if work > MAX_WORK || self.graph.len() + self.plan.len() + self.constraints.len() > MAX_SIZE
        {
            return too_large();
        }
        Ok(())
    }
}

pub fn too_large<T>() -> Outcome<T> {
    refuse(format!(
        "the function is too large once its loops are unrolled (the limits are {MAX_SIZE} \
         operations and {MAX_WORK} steps); loop over a `#[param]` slice or count, which is not \
         unrolled"
    ))
}
