//! Copies what a result needs from a graph without guards into one with them.
//!
//! Code may compute `sqrt(x)` first and ask for `x > 0` later, as `numpy.where` always does. In
//! floating point a NaN that is not chosen does no harm. So an operation must be defined only where
//! its value is used, and is copied once for each branch that uses it.

use hashbrown::{HashMap, HashSet};
use ipopt_interval::program::Op;

use crate::graph::{Graph, Id};

/// The most nodes of a trace: room for large functions against the time to refuse an endless one.
pub const MOST_NODES: usize = 4_000_000;

pub fn too_large() -> String {
    format!("the function has more than {MOST_NODES} operations")
}

/// The truth value in the new graph under which a node is needed.
type Path = Option<Id>;

enum Task {
    Visit(Id, Path),
    /// Visits the two sides of a choice, once its condition is copied.
    Branch(Id, Path),
    /// Copies a node, once each operand is copied under the given path.
    Build(Id, Path, [Path; 3]),
}

pub struct Demand<'a> {
    old: &'a Graph,
    /// Whether each old node is computed with a partial operation.
    partial: &'a [bool],
    pub graph: Graph,
    copies: HashMap<(Id, Path), Id>,
    /// For each path, a wider one.
    outer: HashMap<Id, Path>,
}

impl<'a> Demand<'a> {
    pub fn new(old: &'a Graph, partial: &'a [bool]) -> Self {
        Self {
            old,
            partial,
            graph: Graph::default(),
            copies: HashMap::new(),
            outer: HashMap::new(),
        }
    }

    /// The copy of a node that is needed everywhere.
    pub fn copy(&mut self, root: Id) -> Result<Id, String> {
        let mut tasks = vec![Task::Visit(root, None)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(id, path) => self.visit(id, path, &mut tasks),
                Task::Branch(id, path) => self.branch(id, path, &mut tasks),
                Task::Build(id, path, paths) => self.build(id, path, paths),
            }
            if self.copies.len() > 2 * MOST_NODES {
                return Err(too_large());
            }
        }
        self.graph.set_path(None);
        Ok(self.copied(root, None))
    }

    /// A copy that is right wherever `path` holds.
    fn find(&self, id: Id, path: Path) -> Option<Id> {
        let path = path.filter(|_| self.partial[id.index()]);
        let mut paths = std::iter::successors(Some(path), |path| Some(self.outer[path.as_ref()?]));
        paths.find_map(|path| self.copies.get(&(id, path)).copied())
    }

    fn copied(&self, id: Id, path: Path) -> Id {
        self.find(id, path).expect("operands are visited first")
    }

    fn visit(&mut self, id: Id, path: Path, tasks: &mut Vec<Task>) {
        if self.find(id, path).is_some() {
            return;
        }
        let (entry, path) = (self.old.entry(id), path.filter(|_| self.partial[id.index()]));
        if let (Op::Select, &[yes, no, truth]) = (entry.op, entry.operands())
            && self.partial[id.index()]
        {
            // What both sides need is needed here, and one copy serves them.
            let mut common: Vec<_> = self
                .surely_needed(yes, path)
                .intersection(&self.surely_needed(no, path))
                .copied()
                .collect();
            common.sort_unstable_by(|a, b| b.cmp(a));
            tasks.push(Task::Branch(id, path));
            tasks.extend(common.into_iter().chain([truth]).map(|id| Task::Visit(id, path)));
        } else {
            tasks.push(Task::Build(id, path, [path; 3]));
            tasks.extend(entry.operands().iter().rev().map(|&operand| Task::Visit(operand, path)));
        }
    }

    /// The partial nodes without a copy that `root` needs whatever is chosen.
    fn surely_needed(&self, root: Id, path: Path) -> HashSet<Id> {
        let (mut open, mut found) = (vec![root], HashSet::new());
        while let Some(id) = open.pop() {
            if self.partial[id.index()] && self.find(id, path).is_none() && found.insert(id) {
                let entry = self.old.entry(id);
                open.extend(&entry.operands()[if entry.op == Op::Select { 2 } else { 0 }..]);
            }
        }
        found
    }

    fn branch(&mut self, id: Id, path: Path, tasks: &mut Vec<Task>) {
        let entry = self.old.entry(id);
        let truth = self.copied(entry.operands()[2], path);
        self.graph.set_path(path);
        let [yes, no] = [truth, self.graph.not(truth)].map(|truth| {
            let inner = self.graph.narrowed_path(truth);
            self.outer.entry(inner).or_insert(path.filter(|&outer| outer < inner));
            Some(inner)
        });
        tasks.push(Task::Build(id, path, [yes, no, path]));
        tasks.extend([Task::Visit(entry.operands()[1], no), Task::Visit(entry.operands()[0], yes)]);
    }

    fn build(&mut self, id: Id, path: Path, paths: [Path; 3]) {
        let entry = self.old.entry(id);
        let operands = entry.operands().iter().zip(paths);
        let operands: Vec<_> =
            operands.map(|(&operand, path)| self.copied(operand, path)).collect();
        self.graph.set_path(path);
        let copy = match (entry.variable(), self.old.value(id)) {
            (Some(index), _) => self.graph.variable(index),
            (_, Some(number)) => self.graph.number(number.clone()),
            _ => self.graph.apply(entry.op, &operands),
        };
        self.copies.insert((id, path), copy);
    }
}
