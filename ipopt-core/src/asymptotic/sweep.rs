//! Encloses every node of a tape, given how some of them depend on `t`.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, DefinedOn, Node, Op, Regularity, Tape, Unary};

use super::value::Value;

#[derive(Default)]
pub struct Sweep {
    pub values: Vec<Value>,
    /// Each is empty from the first node on that is defined nowhere.
    pub ranges: Vec<Interval>,
    /// Whether every node is proved to be defined for every `t`.
    pub is_defined: bool,
    /// Whether the known ranges come from a sweep, which has chosen what each guard stands for.
    keeps_guards: bool,
}

impl Sweep {
    /// For narrowing the ranges that another sweep has found.
    pub fn of_known_ranges() -> Self {
        Self { keeps_guards: true, ..Self::default() }
    }

    /// `known` holds the nodes at the points in question, and `given` says what some of them are there.
    pub fn run(&mut self, tape: &Tape, known: &[Interval], given: &[(usize, Value)]) {
        self.values.clear();
        self.ranges.clear();
        self.is_defined = tape.defined();
        for (slot, (node, &own)) in tape.nodes().iter().zip(known).enumerate() {
            let (mut value, mut range) = (None, own);
            if node.op.arity() > 0 {
                let ranges = node.args.map(|operand| self.ranges[operand as usize]);
                let values = [0, 1].map(|k| self.values[node.args[k] as usize]);
                let may_stand_in = matches!(node.op, Op::Guard(_)) && ranges[1].lo() <= 0.0;
                if !(may_stand_in && self.keeps_guards) {
                    range = range.intersect(node.op.range(ranges));
                }
                self.is_defined &=
                    is_defined(node.op, values, ranges) || given.iter().any(|it| it.0 == slot);
                if !values[..node.op.arity().min(2)].iter().all(|value| value.is_constant()) {
                    value = Value::of(node.op, values, [ranges[0], ranges[1]]);
                }
                value = given.iter().find_map(|&it| by_difference(tape, node, it, known)).or(value);
            }
            value = given.iter().find(|it| it.0 == slot).map(|it| it.1).or(value);
            // An empty enclosure may come from an overflow in a factor, and then says nothing.
            value = value.filter(|value| !value.range().is_empty());
            range = value.map_or(range, |value| range.intersect(value.range()));
            if range.is_empty() {
                self.is_defined = false;
                return self.ranges.resize(tape.nodes().len(), range);
            }
            self.values
                .push(value.filter(|it| !it.is_constant()).unwrap_or(Value::constant(range)));
            self.ranges.push(range);
        }
    }

    /// Whether no point is left.
    pub fn is_empty(&self) -> bool {
        self.values.len() < self.ranges.len()
    }
}

/// Where a difference `d = a − b` is given, the nodes that vanish with it are written in terms of it:
/// `a/b = 1 + d/b`, and `f(a) − f(b) = f′·d` by the mean value theorem.
fn by_difference(
    tape: &Tape,
    node: &Node,
    (slot, d): (usize, Value),
    known: &[Interval],
) -> Option<Value> {
    let (nodes, scaled) = (tape.nodes(), |factor| d.times(Value::constant(factor)));
    let Node { op: Op::Binary(Binary::Sub), args: [a, b, _], .. } = nodes[slot] else {
        return None;
    };
    let sign = |pair| {
        [([a, b], Interval::ONE), ([b, a], -Interval::ONE)]
            .into_iter()
            .find(|it| it.0 == pair)
            .map(|it| it.1)
    };
    let [p, q, _] = node.args;
    match (node.op, nodes[p as usize].op, nodes[q as usize].op) {
        (Op::Binary(Binary::Div), ..) => {
            Some(scaled(sign([p, q])? / known[q as usize]).plus(Value::constant(Interval::ONE)))
        }
        (Op::Binary(Binary::Sub), ..) if sign([p, q]).is_some() => sign([p, q]).map(scaled),
        (Op::Binary(Binary::Sub), Op::Unary(f), Op::Unary(g)) if f == g => {
            let sign = sign([p, q].map(|it| nodes[it as usize].args[0]))?;
            let between = known[a as usize].hull(known[b as usize]);
            (f.regularity(between) >= Regularity::Continuous)
                .then(|| scaled(sign * f.slope(between)))
        }
        _ => None,
    }
}

/// The operand of an operation that is undefined where that is 0.
fn not_zero(op: Op, exponent: Interval) -> Option<usize> {
    match op {
        Op::Unary(op) => {
            matches!(op.defined_on(), DefinedOn::NonZero | DefinedOn::Positive).then_some(0)
        }
        Op::Binary(Binary::Div) => Some(1),
        Op::Binary(Binary::Pow) => (exponent.hi() < 0.0).then_some(0),
        _ => None,
    }
}

fn is_defined(op: Op, values: [Value; 2], mut ranges: [Interval; 3]) -> bool {
    // A range that reaches 0 only in the limit is defined where the rest of it is.
    if let Some(k) = not_zero(op, ranges[1]).filter(|&k| values[k].is_never_zero()) {
        let x = ranges[k];
        let (lo, hi) = (if x.lo() == 0.0 { 0f64.next_up() } else { x.lo() }, x.hi());
        ranges[k] = Interval::new(lo, if hi == 0.0 { 0f64.next_down() } else { hi });
    }
    !ranges.iter().any(|x| x.is_empty()) && op.regularity(ranges) >= Regularity::Defined
}

/// The innermost nodes that may be 0 within `ranges`, and make the problem undefined where they are.
pub fn vanishing(tape: &Tape, ranges: &[Interval]) -> Vec<usize> {
    let (mut matters, mut found) = (vec![false; ranges.len()], Vec::new());
    for (slot, node) in tape.nodes().iter().enumerate().rev().filter(|(_, node)| node.varies()) {
        if let Some(k) = not_zero(node.op, ranges[node.args[1] as usize]) {
            matters[node.args[k] as usize] = true;
        }
        if !(matters[slot] && ranges[slot].contains(0.0)) {
            continue;
        }
        // These are 0 where an operand is.
        let operands = match node.op {
            Op::Binary(Binary::Mul) => node.operands(),
            Op::Binary(Binary::Div) => &node.operands()[..1],
            Op::Unary(Unary::Powi(..=0)) => &[],
            Op::Unary(op) if op.range(Interval::ZERO) == Interval::ZERO => node.operands(),
            _ => &[],
        };
        let inner = operands.iter().map(|&it| it as usize).filter(|&it| ranges[it].contains(0.0));
        let count = inner.map(|operand| matters[operand] = true).count();
        let slot = difference_behind(tape, node).unwrap_or(slot);
        found.extend((count == 0 && ranges[slot].is_bounded()).then_some(slot));
    }
    found.reverse();
    found
}

/// The node of `a − b` or `b − a`, if there is one and `node` is `f(a) − f(b)` or `ln(a/b)`. Where that
/// difference is 0, so is the node. A logarithmic mean has this form.
fn difference_behind(tape: &Tape, node: &Node) -> Option<usize> {
    let [p, q] = [0, 1].map(|k| tape.nodes()[node.args[k] as usize]);
    let [a, b] = match (node.op, p.op, q.op) {
        (Op::Binary(Binary::Sub), Op::Unary(f), Op::Unary(g)) if f == g => [p.args[0], q.args[0]],
        (Op::Unary(Unary::Ln), Op::Binary(Binary::Div), _) => [p.args[0], p.args[1]],
        _ => return None,
    };
    tape.nodes().iter().position(|other| {
        other.op == Op::Binary(Binary::Sub) && [&[a, b][..], &[b, a]].contains(&other.operands())
    })
}

#[cfg(test)]
mod tests {
    use ipopt_interval::program::Data;

    use super::*;
    use crate::objective;
    use crate::terms::ranges;

    #[objective(bare, x = -0.5..=0.5)]
    fn root(x: f64) -> f64 {
        if x > 0.1 { x.sqrt() } else { x }
    }

    #[test]
    fn a_part_of_the_box_that_leaves_a_branch_keeps_its_points() {
        let tape = Tape::bind(&root::MODEL.written, &Data::default());
        let (known, mut sweep) =
            (ranges(&tape, [Interval::new(-0.5, 0.5)]), Sweep::of_known_ranges());
        sweep.run(&tape, &known, &[(0, Value::up_to(-0.5))]);
        let range = sweep.ranges[tape.objective()];
        assert!(range.contains(-0.25) && range.hi() < 0.1, "{range}");
    }
}
