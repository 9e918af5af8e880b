//! From a model to the tables of its templates.

use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashSet;
use ipopt_interval::program::{self, AmbiguityKind, Shared, Unary};

use crate::analysis::{Ranges, ambiguities};
use crate::layout::Layout;
use crate::model::{Model, Variable};
use crate::rewrite::tune;

/// The most nodes that are rewritten: tighter bounds against the time and memory to load a model.
const MOST_TUNED: usize = 2_000_000;

/// The owned parts of a compiled [`Model`](program::Model). Both layouts minimize.
pub struct Lowered {
    /// The name of the function or module.
    pub name: String,
    /// Whether the greatest value is asked for.
    pub maximize: bool,
    /// The variables, with arrays flattened.
    pub variables: Vec<Variable>,
    /// What to call each constraint.
    pub constraint_names: Vec<String>,
    /// The expression with the shape that the user gave it.
    pub written: Layout,
    /// The expression as [`tune`] rewrites it, unless it is too large.
    pub tuned: Option<Layout>,
    /// The slots of `written` where SIR's label may be ambiguous within the declared bounds.
    pub ambiguities: Vec<(u32, AmbiguityKind)>,
    /// The source lines of some slots of `written`, in order.
    pub lines: Vec<(u32, u32)>,
    /// A hash of the exact value of each constant of `written`.
    pub constant_digests: Vec<u64>,
}

impl Lowered {
    /// Rewrites the model, and lays out both forms.
    pub fn new(mut model: Model) -> Self {
        let ambiguous = ambiguities(&model, &Ranges::new(&model));
        if model.maximize {
            model.objective = model.graph.unary(Unary::Neg, model.objective);
        }
        model.graph.forget_duplicates();
        let written = Layout::new(&model, &[]);
        let ambiguities = ambiguous
            .into_iter()
            .filter_map(|(id, kind)| Some((written.slot(id)?, kind)))
            .collect();
        let placed = |&(id, line)| Some((written.slot(id)?, line));
        let mut lines = Vec::from_iter(model.graph.lines.iter().filter_map(placed));
        lines.sort_by_key(|it| it.0);
        lines.dedup_by_key(|it| it.0);
        let numbers = written.constant_ids.iter().filter_map(|&id| model.graph.value(id));
        let constant_digests = numbers.map(|number| number.digest().0).collect();
        let tuned = (model.graph.len() <= MOST_TUNED).then(|| tune(&model));
        let tuned = tuned.map(|(tuned, scales)| Layout::new(&tuned, &scales));
        let Model { name, maximize, variables, constraint_names, .. } = model;
        Self {
            name,
            maximize,
            variables,
            constraint_names,
            written,
            tuned,
            ambiguities,
            lines,
            constant_digests,
        }
    }

    /// The variables whose type has a least or a greatest value, each with those two.
    pub fn type_ranges(&self) -> impl Iterator<Item = (usize, [f64; 2])> {
        let ranges = self.variables.iter().map(|variable| variable.type_range).enumerate();
        ranges.filter(|(_, range)| range.iter().any(|end| end.is_finite()))
    }

    /// What the macros would emit, without compiled sweeps.
    pub fn into_program(self) -> program::Model {
        let type_ranges = self.type_ranges().collect();
        let variable = |Variable { name, lower, upper, integer, .. }| program::Variable {
            name: interned(name),
            lower,
            upper,
            integer,
        };
        let written = Shared::new(self.written.into_template());
        let tuned = self.tuned.map(|tuned| Shared::new(tuned.into_template()));
        program::Model {
            name: interned(self.name),
            maximize: self.maximize,
            variables: self.variables.into_iter().map(variable).collect(),
            tuned: tuned.unwrap_or_else(|| written.clone()),
            written,
            ambiguities: self.ambiguities.into(),
            lines: self.lines.into(),
            constant_digests: self.constant_digests.into(),
            constraint_names: self.constraint_names.into_iter().map(Into::into).collect(),
            type_ranges,
        }
    }
}

/// A problem hands out its names for the life of the program, so each distinct one is kept once.
fn interned(name: String) -> &'static str {
    static NAMES: LazyLock<Mutex<HashSet<&str>>> = LazyLock::new(Mutex::default);
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(name.as_str()).copied().unwrap_or_else(|| names.get_or_insert(name.leak()))
}
