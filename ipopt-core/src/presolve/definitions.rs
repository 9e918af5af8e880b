//! Variables that equalities define in terms of others, as the layers of a network or the steps of a model are.
//!
//! A row `g(x) + a·y` that must lie within the tolerance gives `y = (δ − g(x))/a`, for a `δ` within the tolerance.
//! So `δ` takes the place of `y` among the variables, that expression takes it in the tape, and the bounds of `y`
//! become rows. The problem is the same, but only the other variables are left to split (compare the reduced space
//! of Bongartz and Mitsos 2017).

use std::collections::VecDeque;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes};
use ipopt_interval::program::{Binary, Constraint, Op, Relation, Tape};

use crate::improve::{Incumbent, probe};
use crate::instance::{Domain, Instance};
use crate::terms::{Draft, Sum, ranges, unread, varying_operands};

/// It takes so many definitions, and so many for each equality that is left. With fewer, the relaxation of the
/// problem as written does as well.
const FEWEST: usize = 16;
const FEWEST_PER_EQUALITY: usize = 8;
/// A linear row gains nothing by defining a variable whose bounds are nearer to 0 than this.
const FAR: f64 = 1e5;
/// The most nodes that the rows may read in all, for each node of the tape.
const MOST_VISITS: usize = 50;
/// A point keeps `δ` within this share of the tolerance, which leaves room for rounding `y`.
const USED: f64 = 0.998;
/// If that room is too little, `δ` is multiplied by each of these.
const RETREATS: [f64; LANES] = [1.0, 0.998, 0.99, 0.97, 0.9, 0.7, 0.4, 0.0];

pub struct Definitions<'i, 's> {
    whole: &'i Instance<'s>,
    /// The problem in `δ`.
    pub reduced: Instance<'s>,
    /// Each defined variable, with its node in that problem's tape.
    nodes: Vec<(usize, usize)>,
}

/// An equality that could define a variable.
struct Equation {
    row: usize,
    sum: Sum,
    reads: Vec<usize>,
    /// Those of them that it could define, the widest first.
    candidates: Vec<usize>,
}

/// There are none if taking the rows apart would take long.
fn equations(instance: &Instance) -> Option<Vec<Equation>> {
    let (tape, n) = (&instance.tape, instance.dimension());
    let (mut seen, mut visits, mut all) = (vec![usize::MAX; tape.nodes().len()], 0, Vec::new());
    for (row, given) in instance.rows.iter().enumerate().filter(|it| it.1.is_equality()) {
        let sum = Sum::under(tape, given.slot);
        let mut stack = Vec::from_iter(sum.terms.iter().map(|it| it.slot).filter(|&it| it >= n));
        let (is_linear, mut reads) = (stack.is_empty(), Vec::new());
        while let Some(slot) = stack.pop() {
            if std::mem::replace(&mut seen[slot], row) != row {
                reads.extend((slot < n).then_some(slot));
                stack.extend(varying_operands(&tape.nodes()[slot]));
                visits += 1;
            }
        }
        visits += sum.terms.len();
        (visits <= MOST_VISITS * seen.len()).then_some(())?;
        let can_define = |&(i, weight): &(usize, Interval)| {
            let Some(domain) = instance.domains.get(i) else { return false };
            let is_far = domain.outer.lo() <= -FAR && domain.outer.hi() >= FAR;
            let is_solvable = weight.is_bounded() && !weight.contains(0.0) && seen[i] != row;
            is_solvable && domain.is_unknown() && (is_far || !is_linear)
        };
        let mut candidates = Vec::from_iter(sum.summands().filter(can_define).map(|it| it.0));
        candidates.sort_by(|&a, &b| {
            instance.domains[b].outer.width().total_cmp(&instance.domains[a].outer.width())
        });
        reads.extend(sum.terms.iter().map(|it| it.slot).filter(|&i| i < n && seen[i] != row));
        if !candidates.is_empty() && sum.constant.is_bounded() {
            all.push(Equation { row, sum, reads, candidates });
        }
    }
    Some(all)
}

/// Equations with their variables, each after those that it reads. The last is one whose variable no other reads,
/// and so on backward.
fn in_order(equations: &[Equation], dimension: usize) -> Vec<(&Equation, usize)> {
    let mut readers = vec![Vec::new(); dimension];
    for (k, equation) in equations.iter().enumerate() {
        equation.reads.iter().for_each(|&i| readers[i].push(k));
    }
    let mut left = Vec::from_iter(readers.iter().map(Vec::len));
    let (mut waiting, mut order) = (VecDeque::from_iter(0..equations.len()), Vec::new());
    let mut is_taken = vec![false; equations.len()];
    while let Some(k) = waiting.pop_front() {
        let own = equations[k].candidates.iter().filter(|&&i| left[i] == 1 && !is_taken[k]);
        let Some(&variable) = own.min_by_key(|&&i| readers[i].len()) else { continue };
        is_taken[k] = true;
        order.push((&equations[k], variable));
        for &i in &equations[k].reads {
            left[i] -= 1;
            waiting.extend(readers[i].iter().take(if left[i] == 1 { usize::MAX } else { 0 }));
        }
    }
    order.reverse();
    order
}

/// Copies nodes when they are asked for, so that a variable can first be given another node.
struct Copier<'t> {
    source: &'t Tape,
    draft: Draft,
    places: Vec<Option<u32>>,
}

impl Copier<'_> {
    fn copy(&mut self, root: usize) -> u32 {
        let mut stack = vec![root];
        while let Some(&slot) = stack.last() {
            let node = &self.source.nodes()[slot];
            let mut operands = node.operands().iter().map(|&it| it as usize);
            if let Some(missing) = operands.find(|&it| self.places[it].is_none()) {
                stack.push(missing);
                continue;
            }
            if self.places[slot].is_none() {
                let place = |operand: usize| self.places[operand].expect("it was copied");
                self.places[slot] = Some(self.draft.copy(self.source, slot, place));
            }
            stack.pop();
        }
        self.places[root].expect("it was copied")
    }

    /// Gives `variable` the node `(δ − g)/a`, and returns that.
    fn define(&mut self, equation: &Equation, variable: usize) -> u32 {
        let (sum, mut total) = (&equation.sum, None);
        let slope = sum.summands().find(|it| it.0 == variable).expect("it is a candidate").1;
        // A term whose weight is 0 must still be defined.
        sum.terms.iter().for_each(|term| _ = self.copy(term.slot));
        for (slot, weight) in sum.summands() {
            let (copy, weight) =
                (self.copy(slot), if slot == variable { Interval::ONE } else { -weight });
            total = Some(self.draft.add(total, weight / slope, copy));
        }
        let offset =
            (sum.constant != Interval::ZERO).then(|| self.draft.constant(-sum.constant / slope));
        let node = offset.map_or(total, |it| Some(self.draft.add(total, Interval::ONE, it)));
        self.places[variable] = node;
        node.expect("the variable is a term")
    }
}

impl<'i, 's> Definitions<'i, 's> {
    pub fn of(whole: &'i Instance<'s>) -> Option<Self> {
        let (tape, n, settings) = (&whole.tape, whole.dimension(), whole.settings);
        let equalities = whole.rows.iter().filter(|row| row.is_equality()).count();
        let fewest = settings.threshold(FEWEST).max(1);
        let is_real = || whole.domains.iter().all(|domain| !domain.integer);
        (equalities >= fewest && tape.defined() && tape.streams().is_empty() && is_real())
            .then_some(())?;
        let equations = equations(whole)?;
        let order = in_order(&equations, n);
        let others = settings.threshold(FEWEST_PER_EQUALITY) * (equalities - order.len());
        (order.len() >= fewest.max(others)).then_some(())?;

        let places =
            (0..tape.nodes().len()).map(|slot| (slot < n).then_some(slot as u32)).collect();
        let mut copier = Copier { source: tape, draft: Draft::new(n), places };
        let (mut domains, mut is_kept, mut nodes) =
            (whole.domains.clone(), vec![true; whole.rows.len()], Vec::new());
        for &(equation, variable) in &order {
            let outer = whole.rows[equation.row].allowed;
            domains[variable] = Domain {
                outer,
                inner: [outer.lo(), outer.hi()].map(|it| USED * it),
                integer: false,
                is_slack: true,
            };
            nodes.push((variable, copier.define(equation, variable) as usize));
            is_kept[equation.row] = false;
        }
        unread(tape).for_each(|slot| _ = copier.copy(slot));
        let objective = copier.copy(tape.objective());
        let kept = tape.constraints().iter().zip(is_kept).filter(|it| it.1);
        let rows =
            kept.map(|(it, _)| Constraint { slot: copier.copy(it.slot as usize), ..*it }).collect();
        let tape = with_bounds(whole, copier.draft.finish(objective, rows), &domains, &nodes);
        Some(Self { whole, reduced: Instance::on(tape, domains, settings, whole.started), nodes })
    }

    /// The values of the variables at a point of the reduced problem, with each of the retreats.
    fn values(&self, point: &[f64]) -> Vec<[f64; LANES]> {
        let mut values = Vec::from_iter(point.iter().map(|&x| [x; LANES]));
        self.nodes.iter().for_each(|&(i, _)| values[i] = RETREATS.map(|share| share * point[i]));
        let mut evaluator = self.reduced.evaluator();
        probe(&self.reduced, &mut evaluator, 0, |i| values[i], &mut Incumbent::default());
        for &(i, node) in &self.nodes {
            let Lanes { lo, hi } = &evaluator.values()[node];
            values[i] = std::array::from_fn(|lane| lo[lane].midpoint(hi[lane]));
        }
        values
    }

    /// A point of the reduced problem as one of the whole, which has a value if it is proved feasible.
    pub fn completed(&self, point: &[f64]) -> Incumbent {
        let values = self.values(point);
        let mut found =
            Incumbent { point: values.iter().map(|x| x[0]).collect(), ..Incumbent::default() };
        probe(self.whole, &mut self.whole.evaluator(), u8::MAX, |i| values[i], &mut found);
        found
    }
}

/// The tape with a row for each bound of a defined variable that its node may pass.
fn with_bounds(whole: &Instance, tape: Tape, domains: &[Domain], nodes: &[(usize, usize)]) -> Tape {
    let ranges = ranges(&tape, domains.iter().map(|domain| domain.outer));
    let (mut draft, mut rows) = (Draft::of(&tape), tape.constraints().to_vec());
    for &(variable, node) in nodes {
        let Domain { outer, inner: [least, most], .. } = whole.domains[variable];
        for (may_pass, bound, relation) in [
            (ranges[node].lo() < least, Interval::new(outer.lo(), least), Relation::AtLeast),
            (ranges[node].hi() > most, Interval::new(most, outer.hi()), Relation::AtMost),
        ] {
            if may_pass && bound.is_bounded() {
                let bound = draft.constant(bound);
                let slot = draft.push(Op::Binary(Binary::Sub), [node as u32, bound]);
                rows.push(Constraint { slot, relation, ..whole.tape.constraints()[0] });
            }
        }
    }
    draft.finish(tape.objective() as u32, rows)
}
