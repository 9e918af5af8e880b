//! An objective that is only a variable, which one constraint holds up, as modelling systems often write it.
//!
//! Let `t` enter nothing but the objective `c·t` and one row `g(x) + a·t`. For each `x` the best `t` is then
//! `(end − g(x))/a`, where `end` is the limit of the row that stops it. With that in its place, the row is gone,
//! and every method sees `g` as the objective. The two problems have the same infimum.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;
use ipopt_interval::program::{Constraint, Tape};

use crate::improve::{Incumbent, probe};
use crate::instance::{Domain, Instance};
use crate::terms::{Draft, ranges, shares, varying_operands};

/// How many rounding errors beyond its best value `t` is tried.
const MARGINS: [f64; LANES] = [0.0, 1.0, 3.0, 10.0, 40.0, 200.0, 2e3, 1e5];

pub struct Epigraph<'i, 's> {
    whole: &'i Instance<'s>,
    variable: usize,
    /// The row's place among the rows, and the limit that stops `t`.
    row: usize,
    end: f64,
    /// `c` and `a`.
    cost: Interval,
    slope: Interval,
}

/// The variable that a node is an affine function of, if there is just one.
fn sole_variable(tape: &Tape, mut slot: usize) -> Option<usize> {
    while slot >= tape.variables() {
        let node = &tape.nodes()[slot];
        (node.varying.count_ones() == 1 && shares(tape, node, Interval::ONE).is_some())
            .then_some(())?;
        slot = varying_operands(node).next()?;
    }
    Some(slot)
}

/// The slope in a variable of each node that reads it, if they are all affine in it.
fn slopes(tape: &Tape, variable: usize) -> Option<Vec<Option<Interval>>> {
    let mut slopes = vec![None; tape.nodes().len()];
    slopes[variable] = Some(Interval::ONE);
    for (slot, node) in tape.nodes().iter().enumerate().skip(tape.variables()) {
        let own = node.operands().iter().map(|&operand| slopes[operand as usize]);
        if own.clone().any(|slope| slope.is_some()) {
            let parts = own.zip(shares(tape, node, Interval::ONE)?);
            slopes[slot] = Some(parts.filter_map(|(slope, share)| Some(slope? * share)).sum());
        }
    }
    Some(slopes)
}

impl<'i, 's> Epigraph<'i, 's> {
    /// There is none unless the bounds of `t` allow its best value everywhere.
    pub fn of(whole: &'i Instance<'s>) -> Option<Self> {
        let tape = &whole.tape;
        let variable = sole_variable(tape, tape.objective())?;
        (whole.domains[variable].is_unknown() && tape.defined() && tape.streams().is_empty())
            .then_some(())?;
        let slopes = slopes(tape, variable)?;
        let mut readers = (0..whole.rows.len()).filter(|&k| slopes[whole.rows[k].slot].is_some());
        let row = readers.next().filter(|_| readers.next().is_none())?;
        let [cost, slope] = [tape.objective(), whole.rows[row].slot]
            .map(|slot| slopes[slot].filter(|it| it.is_bounded() && !it.contains(0.0)));
        let (cost, slope, allowed) = (cost?, slope?, whole.rows[row].allowed);
        let end = if (cost.lo() > 0.0) == (slope.lo() > 0.0) { allowed.lo() } else { allowed.hi() };
        let this = Self { whole, variable, row, end, cost, slope };
        let [least, most] = whole.domains[variable].inner;
        let is_allowed = || {
            let best = this.best(whole.domains.iter().map(|domain| domain.outer));
            least <= best.lo() && best.hi() <= most
        };
        let is_free = whole.domains[variable].outer == Interval::ENTIRE;
        (end.is_finite() && (cost / slope).is_bounded() && (is_free || is_allowed()))
            .then_some(this)
    }

    /// The best values of `t` on a box.
    fn best(&self, sides: impl Iterator<Item = Interval>) -> Interval {
        let sides =
            sides.zip(0..).map(|(x, i)| if i == self.variable { Interval::ZERO } else { x });
        let rest = ranges(&self.whole.tape, sides)[self.whole.rows[self.row].slot];
        (Interval::point(self.end) - rest) / self.slope
    }

    /// The problem without the row. It keeps `t`, which is fixed and which nothing reads.
    pub fn reduced(&self) -> Instance<'s> {
        let (tape, n) = (&self.whole.tape, self.whole.dimension());
        let (mut draft, mut places) = (Draft::new(n), Vec::from_iter(0..n as u32));
        places[self.variable] = draft.constant(Interval::ZERO);
        for slot in n..tape.nodes().len() {
            places.push(draft.copy(tape, slot, |operand| places[operand]));
        }
        let moved = |it: &Constraint| Constraint { slot: places[it.slot as usize], ..*it };
        let mut constraints = Vec::from_iter(tape.constraints().iter().map(moved));
        let (rest, rate) = (constraints.remove(self.row).slot, self.cost / self.slope);
        let offset = draft.constant(rate * self.end.into());
        let offset = draft.add(Some(places[tape.objective()]), Interval::ONE, offset);
        let objective = draft.add(Some(offset), -rate, rest);
        let mut domains = self.whole.domains.clone();
        domains[self.variable] =
            Domain { outer: Interval::ZERO, inner: [0.0; 2], ..domains[self.variable] };
        let tape = draft.finish(objective, constraints);
        Instance::on(tape, domains, self.whole.settings, self.whole.started)
    }

    /// A point of the reduced problem as one of the whole, which has a value if it is proved feasible.
    pub fn completed(&self, point: &[f64]) -> Incumbent {
        let (whole, mut found) = (self.whole, Incumbent::default());
        let best = self.best(whole.domains.iter().zip(point).map(|(it, &x)| it.witness(x)));
        let error = best.width() + f64::EPSILON * best.mag() + f64::MIN_POSITIVE;
        let tried = MARGINS.map(|margin| match self.cost.lo() > 0.0 {
            true => best.hi() + margin * error,
            false => best.lo() - margin * error,
        });
        let coordinate = |i: usize| if i == self.variable { tried } else { [point[i]; LANES] };
        found.point = (0..point.len()).map(|i| coordinate(i)[0]).collect();
        probe(whole, &mut whole.evaluator(), u8::MAX, coordinate, &mut found);
        found
    }
}
