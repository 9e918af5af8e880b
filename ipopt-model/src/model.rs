//! What a front end produces.

use ipopt_interval::program::Relation;

use crate::graph::{Graph, Id};

/// One scalar variable. The bounds mean what they do in [`ipopt_interval::program::Variable`].
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name as the user would write it.
    pub name: String,
    /// Two doubles around the exact lower bound.
    pub lower: [f64; 2],
    /// Two doubles around the exact upper bound.
    pub upper: [f64; 2],
    /// Whether it takes whole values only.
    pub integer: bool,
    /// The least and the greatest value of its type, which hold whatever bounds it is given later.
    pub type_range: [f64; 2],
}

impl Variable {
    /// A real variable without bounds.
    pub fn free(name: String) -> Self {
        let type_range @ [least, most] = [f64::NEG_INFINITY, f64::INFINITY];
        Self { name, lower: [least; 2], upper: [most; 2], integer: false, type_range }
    }
}

/// A problem as a graph.
#[derive(Clone, Debug)]
pub struct Model {
    /// The name of the function or module.
    pub name: String,
    /// The objective, the constraints and their parts.
    pub graph: Graph,
    /// The variables, with arrays flattened.
    pub variables: Vec<Variable>,
    /// The objective as the user wrote it, also when maximizing.
    pub objective: Id,
    /// Whether the greatest value is asked for.
    pub maximize: bool,
    /// Each node is compared with zero.
    pub constraints: Vec<(Id, Relation)>,
    /// What to call each of those.
    pub constraint_names: Vec<String>,
}

/// The most characters of a constraint's text that its name repeats.
const NAME_CHARS: usize = 60;

/// The name of a constraint that has none: its text, shortened, and its line.
pub fn constraint_name(text: &str, line: usize) -> String {
    let words =
        text.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let mut name: String = words.take(NAME_CHARS + 1).collect();
    if name.chars().count() > NAME_CHARS {
        name.pop();
        name += "...";
    }
    format!("{name} (line {line})")
}

impl Model {
    /// The objective and the constraints.
    pub fn roots(&self) -> impl Iterator<Item = Id> {
        self.constraints.iter().map(|&(id, _)| id).chain([self.objective])
    }
}
