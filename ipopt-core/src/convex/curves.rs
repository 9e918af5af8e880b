//! A weighted sum of nodes that are all functions of one node `t`, held against its tangent at `t*`.

use std::collections::BTreeSet;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Regularity, Tape, Unary};

use crate::point::{is_vast, ordinary_point};
use crate::terms::{constant, varying_operands};

/// The most pieces that are tried: enough to close in on two breakpoints, against the cost of a failure.
const MOST_PIECES: usize = 300;

/// A value and two derivatives. A derivative that may not exist is any number. At the kink of `|x|` the
/// second is a positive impulse, which `[0, ∞]` stands for.
type Jet = [Interval; 3];

pub struct Curve<'a> {
    tape: &'a Tape,
    /// `t` and then the nodes between it and the members, in order.
    slots: Vec<usize>,
    members: &'a [(usize, Interval)],
    jets: Vec<Jet>,
}

/// A lower bound on the curve less its tangent.
pub enum Remainder {
    /// This times `(t − t*)²`.
    Square(Interval),
    Constant(f64),
}

fn chained([_, d, dd]: Jet, [value, slope, curvature]: Jet) -> Jet {
    [value, slope * d, curvature * d.sqr() + slope * dd]
}

fn product(a: Jet, b: Jet) -> Jet {
    [a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + (a[1] + a[1]) * b[1] + a[0] * b[2]]
}

fn under(op: Unary, a: Jet) -> Jet {
    chained(a, [op.range(a[0]), op.slope(a[0]), op.curvature(a[0])])
}

fn jet(op: Op, [a, b, c]: [Jet; 3]) -> Jet {
    let (value, regularity) = (op.range([a[0], b[0], c[0]]), op.regularity([a[0], b[0], c[0]]));
    let [_, d, dd] = match op {
        _ if regularity < Regularity::Continuous => [Interval::ENTIRE; 3],
        Op::Unary(op) => under(op, a),
        Op::Binary(Binary::Add) => [0, 1, 2].map(|k| a[k] + b[k]),
        Op::Binary(Binary::Sub) => [0, 1, 2].map(|k| a[k] - b[k]),
        Op::Binary(Binary::Mul) => product(a, b),
        Op::Binary(Binary::Div) => product(a, under(Unary::Powi(-1), b)),
        Op::Binary(Binary::Pow) if a[0].lo() > 0.0 && b[1..] == [Interval::ZERO; 2] => {
            let (p, less) = (b[0], b[0] - Interval::ONE);
            chained(a, [value, p * a[0].powf(less), p * less * a[0].powf(less - Interval::ONE)])
        }
        Op::Binary(Binary::Pow) if a[0].lo() > 0.0 => {
            under(Unary::Exp, product(b, under(Unary::Ln, a)))
        }
        Op::Binary(Binary::Min | Binary::Max) if regularity < Regularity::Smooth => {
            [value, a[1].hull(b[1]), value]
        }
        Op::Binary(op @ (Binary::Min | Binary::Max))
            if (a[0].hi() < b[0].lo()) == (op == Binary::Min) =>
        {
            a
        }
        Op::Binary(Binary::Min | Binary::Max) => b,
        Op::Select if c[0].lo() > 0.0 => a,
        Op::Select => b,
        Op::Guard(_) if b[0].lo() > 0.0 => a,
        Op::Guard(_) => [Interval::ZERO; 3],
        _ => [Interval::ENTIRE; 3],
    };
    let has_second = regularity == Regularity::Smooth || op == Op::Unary(Unary::Abs);
    let known = |x: Interval| if x.is_empty() { Interval::ENTIRE } else { x };
    [value, known(d), if has_second { known(dd) } else { Interval::ENTIRE }]
}

impl<'a> Curve<'a> {
    pub fn new(tape: &'a Tape, source: usize, members: &'a [(usize, Interval)]) -> Self {
        let (mut found, mut open) =
            (BTreeSet::from([source]), Vec::from_iter(members.iter().map(|it| it.0)));
        while let Some(slot) = open.pop() {
            if found.insert(slot) {
                open.extend(varying_operands(&tape.nodes()[slot]));
            }
        }
        Self { tape, slots: found.into_iter().collect(), members, jets: Vec::new() }
    }

    /// Its value is empty where it is defined nowhere.
    pub fn at(&mut self, t: Interval) -> Jet {
        let (tape, slots) = (self.tape, &self.slots);
        let read = |jets: &[Jet], slot: usize| match slots.binary_search(&slot) {
            Ok(place) => jets[place],
            Err(_) => {
                [constant(tape, slot).unwrap_or(Interval::ZERO), Interval::ZERO, Interval::ZERO]
            }
        };
        crate::linalg::refill(&mut self.jets, [[t, Interval::ONE, Interval::ZERO]]);
        for node in slots[1..].iter().map(|&slot| &tape.nodes()[slot]) {
            let operands =
                [0, 1, 2].map(|k| read(&self.jets, node.args[k.min(node.op.arity() - 1)] as usize));
            self.jets.push(jet(node.op, operands));
        }
        [0, 1, 2].map(|k| {
            self.members.iter().map(|&(slot, weight)| weight * read(&self.jets, slot)[k]).sum()
        })
    }

    /// For `t` in `range`, which holds `anchor`, the enclosure of `t*`. There is none below `−budget`.
    pub fn remainder(
        &mut self,
        anchor: Interval,
        range: Interval,
        budget: f64,
    ) -> Option<Remainder> {
        let ([value, slope, _], whole) = (self.at(anchor), self.at(range)[2]);
        let is_quadratic = whole.width() <= 1e-12 * whole.mig();
        if whole.lo() >= 0.0 || is_quadratic {
            return whole
                .lo()
                .is_finite()
                .then(|| Remainder::Square(Interval::point(whole.lo()) * 0.5.into()));
        }
        let excess = |curve: Interval, t: Interval| curve - value - slope * (t - anchor);
        let mut open =
            vec![Interval::new(range.lo(), anchor.hi()), Interval::new(anchor.lo(), range.hi())];
        let mut least = 0f64;
        for _ in 0..MOST_PIECES {
            let Some(piece) = open.pop() else { return Some(Remainder::Constant(least)) };
            let ([own, rate, bend], middle) = (self.at(piece), inner_point(piece));
            let nearest = Interval::point(anchor.mid().max(piece.lo()).min(piece.hi()));
            let centre = if bend.lo() >= 0.0 { nearest } else { middle.into() };
            let ([there, tilt, _], step) = (self.at(centre), piece - centre);
            let bounds = [
                excess(own, piece),
                excess(there, centre) + (rate - slope) * step,
                excess(there, centre) + (tilt - slope) * step + bend * step.sqr() * 0.5.into(),
                if anchor.is_subset(piece) {
                    bend * (piece - anchor).sqr()
                } else {
                    Interval::ENTIRE
                },
            ];
            let lower = bounds
                .into_iter()
                .filter(|it| !it.is_empty())
                .fold(f64::NEG_INFINITY, |most, it| most.max(it.lo()));
            if own.is_empty() || lower >= -budget {
                least = least.min(if own.is_empty() { 0.0 } else { lower });
            } else if !there.is_empty() && excess(there, centre).hi() < -budget {
                return None;
            } else {
                open.extend([Interval::new(piece.lo(), middle), Interval::new(middle, piece.hi())]);
            }
        }
        None
    }
}

/// The midpoint, or one of modest size in a vast interval.
fn inner_point(x: Interval) -> f64 {
    if is_vast(x.lo(), x.hi()) {
        (2.0 * ordinary_point(x)).max(x.lo()).min(x.hi())
    } else {
        x.mid()
    }
}
