//! What SIR sees in a problem: its tree, ranges, labels and source variables.

use std::collections::VecDeque;

use ipopt_interval::lanes::{Evaluator, Form, Lanes};
use ipopt_interval::program::{Op, Relation, Tape, Unary};

use crate::formula::Formulas;
use crate::method::{Ambiguity, Side, Sir};
use crate::printable::Printable;
use crate::{Error, Interval, Problem, float_mode};

/// How many nodes of one tree are printed, nearest the root first: detail against length.
const NODES_SHOWN: usize = 60;
/// How deep a tree is printed: detail against the width of a line.
const DEPTH_SHOWN: usize = 12;
/// How many constraints are printed.
const CONSTRAINTS_SHOWN: usize = 10;

/// How the problem was understood.
impl Problem {
    /// The ambiguous operations that the macro could not clear on the declared bounds. Bounds given
    /// at run time do not change the list.
    #[must_use]
    pub fn ambiguities(&self) -> Vec<Ambiguity> {
        let (written, variables) = (&self.model.written, &self.model.variables);
        let formulas = Formulas { nodes: &written.nodes, constants: &written.constants, variables };
        let describe = |&(slot, kind)| Ambiguity { expression: formulas.show(slot as usize), kind };
        self.model.ambiguities.iter().map(describe).collect()
    }

    /// The objective and constraints as trees in the shape that they were written, with each node's
    /// range over the bounds, the bound that SIR labels there, and the source variables it finds.
    /// A large problem is cut short. The layout is for people, and may change.
    ///
    /// # Errors
    ///
    /// If the bounds, the data or the floating-point mode is invalid.
    pub fn explain(&self) -> Result<String, Error> {
        float_mode::check()?;
        self.check()?;
        let tape = Tape::bind(&self.model.written, &self.data);
        let mut evaluator = Evaluator::new(&tape, Form::best());
        evaluator.set_count(1);
        for (slot, variable) in evaluator.values_mut().iter_mut().zip(&self.variables) {
            *slot = Lanes::splat(Interval::new(variable.lower[0], variable.upper[1]));
        }
        if evaluator.forward().empty & 1 == 1 {
            return Ok(format!(
                "{} is defined at no point within its bounds\n",
                Printable(self.name())
            ));
        }
        let formulas = Formulas {
            nodes: tape.nodes(),
            constants: tape.constants(),
            variables: &self.variables,
        };
        let mut page = Page { formulas, evaluator, text: String::new() };
        let root = tape.nodes()[tape.objective()];
        match (self.model.maximize, root.op) {
            (true, Op::Unary(Unary::Neg)) => page.section(
                &format!("maximize {}", self.name()),
                root.args[0] as usize,
                Side::Upper,
            ),
            (true, _) => {
                page.section(&format!("minimize -{}", self.name()), tape.objective(), Side::Lower)
            }
            (false, _) => {
                page.section(&format!("minimize {}", self.name()), tape.objective(), Side::Lower)
            }
        }
        for (k, constraint) in tape.constraints().iter().enumerate().take(CONSTRAINTS_SHOWN) {
            let range = page.range(constraint.slot as usize);
            // The labeled bound is the one that violates the constraint most.
            let (sign, side) = match constraint.relation {
                Relation::AtMost => ("<=", Side::Upper),
                Relation::AtLeast => (">=", Side::Lower),
                Relation::Equal if range.hi() >= -range.lo() => ("==", Side::Upper),
                Relation::Equal => ("==", Side::Lower),
            };
            page.text.push('\n');
            page.section(&format!("constraint {} {sign} 0", k + 1), constraint.slot as usize, side);
        }
        if let Some(more @ 1..) = tape.constraints().len().checked_sub(CONSTRAINTS_SHOWN) {
            page.text += &format!("\nand {more} more constraints\n");
        }
        Ok(page.text)
    }
}

struct Page<'a> {
    formulas: Formulas<'a>,
    evaluator: Evaluator<'a>,
    text: String,
}

/// A node of the printed tree.
struct Line {
    slot: usize,
    label: Side,
    /// The position taken at each node on the way from the root, and whether it was the last.
    route: Vec<(usize, bool)>,
}

impl Page<'_> {
    fn range(&self, slot: usize) -> Interval {
        self.evaluator.values()[slot].get(0)
    }

    fn section(&mut self, title: &str, root: usize, side: Side) {
        self.text += &format!("{}\n", Printable(title));
        let variables = self.formulas.variables;
        let open: Vec<_> = variables.iter().map(|it| u8::from(it.lower[0] < it.upper[1])).collect();
        for (rule, name) in [(Sir::Bounds, "bounds"), (Sir::Widths, "widths")] {
            let mut found = Vec::new();
            self.evaluator.sources(rule, &[(root as u32, side)], &open, &mut found);
            let names: Vec<_> =
                found[0][0].iter().flatten().map(|&k| variables[k as usize].name).collect();
            let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            self.text += &format!("  source variables by SIR-{name}: {}\n", Printable(names));
        }
        let rows: Vec<_> = self.lines(root, side).iter().map(|line| self.row(line)).collect();
        let widths =
            [0, 1].map(|k| rows.iter().map(|row| row[k].chars().count()).max().unwrap_or(0));
        for [formula, range, notes] in rows {
            let line = format!("  {formula:0$}  {range:1$}  {notes}", widths[0], widths[1]);
            self.text += line.trim_end();
            self.text.push('\n');
        }
    }

    /// The nodes to print, chosen level by level and listed depth first.
    fn lines(&self, root: usize, label: Side) -> Vec<Line> {
        let mut open = VecDeque::from([Line { slot: root, label, route: Vec::new() }]);
        let mut lines = Vec::new();
        while let Some(line) = open.pop_front() {
            let node = self.formulas.nodes[line.slot];
            if lines.len() + open.len() + node.op.arity() < NODES_SHOWN
                && line.route.len() < DEPTH_SHOWN
            {
                let labels =
                    node.op.labels([0, 1].map(|k| self.range(node.args[k] as usize)), line.label);
                open.extend(node.operands().iter().enumerate().map(|(k, &slot)| Line {
                    slot: slot as usize,
                    label: labels.get(k).copied().unwrap_or(line.label),
                    route: [&line.route[..], &[(k, k + 1 == node.op.arity())]].concat(),
                }));
            }
            lines.push(line);
        }
        lines.sort_by(|a, b| a.route.cmp(&b.route));
        lines
    }

    fn row(&self, line: &Line) -> [String; 3] {
        let node = self.formulas.nodes[line.slot];
        let stems = line.route.iter().enumerate().map(|(depth, &(_, last))| {
            [["│ ", "  "], ["├ ", "└ "]][usize::from(depth + 1 == line.route.len())]
                [usize::from(last)]
        });
        let formula = stems.collect::<String>() + &self.formulas.show(line.slot);
        if !node.varies() {
            return [formula, String::new(), String::new()];
        }
        let varying = |k: usize| node.operand_varies(k).then(|| self.range(node.args[k] as usize));
        let side = if line.label == Side::Lower { "lower" } else { "upper" };
        let note = node.op.ambiguity([0, 1].map(varying)).map_or("", |_| ", may be ambiguous");
        [formula, format!("{:.6}", self.range(line.slot)), format!("label {side}{note}")]
    }
}
