//! What a stored proof is about.
//!
//! The hash of a node covers the name of its operation and the hashes of its operands, in the
//! expression as the user wrote it. So it does not depend on the order of the nodes, on how the
//! operations are numbered, on the names of variables, or on the rewrites of any release.
//!
//! A constant is hashed by its exact value, because the rewrites use that. Version 1 hashed its
//! enclosure. Bounds and data are hashed by their enclosures: nothing else of them reaches a search
//! or a rewrite, so a proof holds for all the numbers within those.

use std::hash::Hasher;

use ipopt_interval::Interval;
use ipopt_interval::program::{Data, Op, Relation, Template};
use twox_hash::XxHash64;

use super::file::Version;
use crate::settings::Question;
use crate::{Problem, Settings};

/// What each word stands for.
const PARTS: [&str; Fingerprint::WORDS] = [
    "the number of variables",
    "the objective or the constraints",
    "the bounds of the variables",
    "the run-time data",
    "the tolerance for equalities or inequalities",
    "the question, such as whether all minimizers are asked for",
];

#[derive(Clone, Copy, Debug)]
pub struct Fingerprint(pub [u64; Self::WORDS]);

impl Fingerprint {
    pub const WORDS: usize = 6;

    pub fn new(problem: &Problem, settings: &Settings, version: Version) -> Self {
        let written = &*problem.model.written;
        let digests = match version {
            Version::EnclosedConstants => &[],
            Version::ExactConstants => &*problem.model.constant_digests,
        };
        let bounds = problem.variables.iter().flat_map(|variable| {
            let ([a, b], [c, d]) = (variable.lower.map(bits), variable.upper.map(bits));
            [a, b, c, d, variable.integer.into()]
        });
        let has_equality = written.constraints.iter().any(|row| row.relation == Relation::Equal);
        let has_inequality = written.constraints.iter().any(|row| row.relation != Relation::Equal);
        let mut tolerances = if has_equality { bits(settings.eq_tol) } else { 0 };
        if has_inequality && settings.ineq_tol > 0.0 {
            tolerances = hash("tolerances", [tolerances, bits(settings.ineq_tol)]);
        }
        let goal = if problem.model.maximize { "maximize" } else { "minimize" };
        Self([
            problem.variables.len() as u64,
            hash(goal, functions(written, digests)),
            hash("bounds", bounds),
            data(&problem.data),
            tolerances,
            question(settings),
        ])
    }

    /// The first thing in which two fingerprints differ.
    pub fn difference(&self, other: &Self) -> Option<&'static str> {
        (0..Self::WORDS).find(|&k| self.0[k] != other.0[k]).map(|k| PARTS[k])
    }

    /// One word for all that the ranks of a cluster must have in common.
    pub fn digest(&self, settings: &Settings) -> u64 {
        let Settings { abs_tol, rel_tol, box_limit, memory_limit, checkpoint, resume, .. } =
            settings;
        let limits = [*box_limit, memory_limit.map(|bytes| bytes as u64)];
        let limits = limits.into_iter().flat_map(|it| [it.is_some().into(), it.unwrap_or(0)]);
        let files = [checkpoint, resume].map(|path| u64::from(path.is_some()));
        let tolerances = [*abs_tol, *rel_tol].map(bits);
        hash("run", self.0.into_iter().chain(tolerances).chain(limits).chain(files))
    }
}

fn question(settings: &Settings) -> u64 {
    let [opposite, all] = [settings.is_opposite, settings.all_minimizers].map(u64::from);
    match settings.question {
        Question::Optimum => all + 2 * opposite,
        Question::Claim(it) => {
            hash("claim", [opposite, bits(it.proved_at), bits(it.refuted_below)])
        }
        Question::Solutions => hash("solutions", settings.methods.box_width.map(bits)),
    }
}

fn hash(name: &str, words: impl IntoIterator<Item = u64>) -> u64 {
    let mut hasher = XxHash64::with_seed(0);
    hasher.write(name.as_bytes());
    hasher.write(&[0]);
    words.into_iter().for_each(|word| hasher.write(&word.to_le_bytes()));
    hasher.finish()
}

/// The same for both zeros.
fn bits(x: f64) -> u64 {
    (x + 0.0).to_bits()
}

fn ends(x: &Interval) -> [u64; 2] {
    [bits(x.lo()), bits(x.hi())]
}

fn data(data: &Data) -> u64 {
    let tables = data.tables.iter().map(|table| {
        let rows = hash("table", table.cells.iter().flat_map(ends).chain([table.rows as u64]));
        let runs = table.runs.iter().map(|&run| run as u64);
        if table.runs.is_empty() { rows } else { hash("runs", runs.chain([rows])) }
    });
    hash("data", tables.chain([hash("parameters", data.parameters.iter().flat_map(ends))]))
}

/// The objective, then in no order the constraints and the nodes that only restrict the domain.
/// A constant without a digest stands for its enclosure.
fn functions(template: &Template, digests: &[u64]) -> Vec<u64> {
    let mut tables = vec![None; template.nodes.len()];
    for rows in &*template.loops {
        tables[rows.start as usize..rows.end as usize].fill(Some(u64::from(rows.table)));
    }
    let (mut hashes, mut read) =
        (Vec::<u64>::with_capacity(template.nodes.len()), vec![false; template.nodes.len()]);
    for (slot, node) in template.nodes.iter().enumerate() {
        node.operands().iter().for_each(|&operand| read[operand as usize] = true);
        let mut operands: Vec<_> =
            node.operands().iter().map(|&operand| hashes[operand as usize]).collect();
        if node.op.is_stored_unordered() {
            operands.sort_unstable();
        }
        let name = node.op.stored_name();
        hashes.push(match node.op {
            Op::Variable => hash(&name, [slot as u64]),
            Op::Constant(k) => match digests.get(k as usize) {
                Some(&digest) => hash(&name, [digest]),
                None => hash(&name, ends(&template.constants[k as usize])),
            },
            Op::Parameter(_)
            | Op::Column(_)
            | Op::Fold(_)
            | Op::Carried(_)
            | Op::Carry
            | Op::Unary(_)
            | Op::Binary(_)
            | Op::Select
            | Op::Guard(_) => hash(&name, operands.into_iter().chain(tables[slot])),
        });
    }
    let mut rest = Vec::new();
    for row in &*template.constraints {
        read[row.slot as usize] = true;
        rest.push(hash(row.relation.stored_name(), [hashes[row.slot as usize]]));
    }
    read[template.objective as usize] = true;
    rest.extend(
        (template.variables..hashes.len()).filter(|&slot| !read[slot]).map(|slot| hashes[slot]),
    );
    rest.sort_unstable();
    rest.dedup();
    [vec![hashes[template.objective as usize]], rest].concat()
}
