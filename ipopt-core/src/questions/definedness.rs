//! Proves that the objective is defined at every point that meets the constraints.
//!
//! A search leaves out the points where an operation is undefined. So each partial operation gets a
//! claim of its own: that its *margin*, such as the operand of a root, is not
//! negative. That search leaves out only points that the claims for its operands rule out.

use std::collections::HashMap;
use std::time::Instant;

use ipopt_interval::Interval;
use ipopt_interval::program::{
    Binary, Constraint, DefinedOn, Node, Op, Regularity, Relation, Tape, Unary,
};

use crate::instance::Instance;
use crate::run::{self, Host, Link};
use crate::settings::{Claim, Question};
use crate::terms::{Draft, Excerpts, Role, Term, constant, read_by};
use crate::{Error, Problem, Settings, Status};

pub struct Verdict {
    /// `Proved`, `Refuted` or a limit.
    pub status: Status,
    /// A feasible point where the objective is proved to be undefined.
    pub point: Option<Vec<f64>>,
    pub boxes: u64,
}

pub fn prove(
    problem: &Problem,
    settings: &Settings,
    link: Option<&dyn Link>,
    started: Instant,
) -> Result<Verdict, Error> {
    // The rewrites keep the domain, but not which of its restrictions belong to a constraint.
    let (model, data) = (&problem.model, &problem.data);
    let is_free = model.written.constraints.is_empty();
    let template = if is_free { settings.for_model(model, data).0 } else { &model.written };
    let tape = Tape::bind(template, data).loosened(settings.ineq_tol);
    let domain = problem.variables.iter().map(|it| Interval::new(it.lower[0], it.upper[1]));
    let mut verdict = Verdict { status: Status::Proved, point: None, boxes: 0 };
    let mut doubtful = failing(&tape, domain, |range, regularity| {
        range.is_empty() || regularity < Regularity::Defined
    });
    // Where a constraint is undefined, the point is not feasible.
    let in_constraint = read_by(&tape, tape.constraints().iter().map(|it| it.slot as usize));
    doubtful.retain(|&slot| !in_constraint[slot]);
    if !tape.defined() {
        verdict.status = Status::PrecisionLimit;
    }
    for (slot, must_be_positive) in merged(&tape, doubtful) {
        let Some((margin, is_strict)) = margin(&tape, slot) else { continue };
        let is_strict = is_strict || must_be_positive;
        let least = if is_strict { 0f64.next_up() } else { 0.0 };
        let settings =
            settings.serving(Question::Claim(Claim { proved_at: least, refuted_below: least }));
        let instance = Instance::new(margin, &problem.variables, &settings, started);
        let outcome = run::run(problem, &instance, Host { link, ..Host::default() })?;
        verdict.boxes += outcome.boxes;
        let is_undefined = |point: &Vec<f64>| {
            let nowhere =
                failing(&tape, point.iter().map(|&x| x.into()), |range, _| range.is_empty());
            nowhere.iter().any(|&slot| !in_constraint[slot])
        };
        match (outcome.status, outcome.point.filter(is_undefined)) {
            (Status::Proved, _) => {}
            (Status::Refuted, point @ Some(_)) => {
                return Ok(Verdict { status: Status::Refuted, point, ..verdict });
            }
            (Status::Refuted | Status::PrecisionLimit, _) => {
                verdict.status = Status::PrecisionLimit
            }
            (status, _) => return Ok(Verdict { status, ..verdict }),
        }
    }
    Ok(verdict)
}

/// The nodes whose range and regularity on a box fail a test.
fn failing(
    tape: &Tape,
    bounds: impl Iterator<Item = Interval>,
    fails: impl Fn(Interval, Regularity) -> bool,
) -> Vec<usize> {
    let (mut ranges, mut found) = (Vec::from_iter(bounds), Vec::new());
    if ranges.iter().any(|x| x.is_empty()) {
        return found;
    }
    for (slot, node) in tape.nodes().iter().enumerate().skip(ranges.len()) {
        let (range, regularity) = match constant(tape, slot) {
            Some(value) => (value, Regularity::Defined),
            None => {
                let operands = node.args.map(|operand| ranges[operand as usize]);
                (node.op.range(operands), node.op.regularity(operands))
            }
        };
        found.extend(fails(range, regularity).then_some(slot));
        ranges.push(if range.is_empty() { Interval::ENTIRE } else { range });
    }
    found
}

/// The nodes that need a search, each with whether its operand must be above 0 for another's sake. A
/// root and a division by it, or by its operand, then take one search together.
fn merged(tape: &Tape, doubtful: Vec<usize>) -> Vec<(usize, bool)> {
    let (nodes, mut searches) = (tape.nodes(), Vec::<(usize, bool)>::new());
    let mut roots = HashMap::new();
    for &slot in doubtful.iter().filter(|&&slot| nodes[slot].op == Op::Unary(Unary::Sqrt)) {
        let place = *roots.entry(nodes[slot].args[0] as usize).or_insert(searches.len());
        searches.resize(searches.len().max(place + 1), (slot, false));
        roots.insert(slot, place);
    }
    for slot in doubtful.into_iter().filter(|&slot| nodes[slot].op != Op::Unary(Unary::Sqrt)) {
        let Node { op, args: [a, b, _], .. } = nodes[slot];
        let operand = match op {
            Op::Binary(Binary::Div) => Some(b),
            Op::Binary(Binary::Pow)
                if constant(tape, b as usize).is_some_and(|it| it.hi() < 0.0) =>
            {
                Some(a)
            }
            Op::Unary(op)
                if matches!(op.defined_on(), DefinedOn::NonZero | DefinedOn::Positive) =>
            {
                Some(a)
            }
            _ => None,
        };
        match operand.and_then(|operand| roots.get(&(operand as usize))) {
            Some(&place) => searches[place].1 = true,
            None => searches.push((slot, false)),
        }
    }
    searches
}

/// The problem of minimizing a node's margin, and whether that must be above 0.
fn margin(tape: &Tape, slot: usize) -> Option<(Tape, bool)> {
    let (mut draft, mut constraints) = (Draft::of(tape), tape.constraints().to_vec());
    let Node { op, mut args, .. } = tape.nodes()[slot];
    // An operation in a branch need be defined only where the branch is taken.
    for operand in &mut args[..op.arity()] {
        if let Node { op: Op::Guard(_), args: [value, taken, _], .. } =
            tape.nodes()[*operand as usize]
        {
            let half = draft.constant(0.5.into());
            let slot = draft.push(Op::Binary(Binary::Sub), [taken, half]);
            constraints.push(Constraint { slot, relation: Relation::AtLeast, scale: 1, origin: 0 });
            *operand = value;
        }
    }
    let ([a, b, _], one) = (args, draft.constant(Interval::ONE));
    let (size_a, size_b) =
        (draft.push(Op::Unary(Unary::Abs), [a]), draft.push(Op::Unary(Unary::Abs), [b]));
    let mut binary = |op, a, b| draft.push(Op::Binary(op), [a, b]);
    let (margin, is_strict) = match op {
        Op::Unary(op) => match op.defined_on() {
            DefinedOn::Reals => return None,
            DefinedOn::NonZero => (size_a, true),
            DefinedOn::Positive | DefinedOn::OffGammaPoles => (a, true),
            DefinedOn::NonNegative => (a, false),
            DefinedOn::AboveMinusOne => (binary(Binary::Add, a, one), true),
            DefinedOn::FromOne => (binary(Binary::Sub, a, one), false),
            DefinedOn::OpenUnit => (binary(Binary::Sub, one, size_a), true),
            DefinedOn::ClosedUnit => (binary(Binary::Sub, one, size_a), false),
            DefinedOn::CosineNonZero => {
                let cosine = draft.push(Op::Unary(Unary::Cos), [a]);
                (draft.push(Op::Unary(Unary::Abs), [cosine]), true)
            }
        },
        Op::Binary(Binary::Div) => (size_b, true),
        Op::Binary(Binary::Atan2) => (binary(Binary::Add, size_a, size_b), true),
        Op::Binary(Binary::Pow) => (a, constant(tape, b as usize).is_none_or(|it| it.lo() <= 0.0)),
        _ => return None,
    };
    let rows = constraints
        .iter()
        .enumerate()
        .map(|(k, it)| Term { slot: it.slot as usize, role: Role::Row(k) });
    let terms: Vec<_> =
        rows.chain([Term { slot: margin as usize, role: Role::Summand(Interval::ONE) }]).collect();
    let (whole, variables) =
        (draft.finish(margin, constraints), Vec::from_iter(0..tape.variables()));
    Some((Excerpts::new(&whole).tape(&variables, &terms, Interval::ZERO), is_strict))
}
