//! A separable sum `g(x)`, plus a function `h(s)` of one separable aggregate `s = a(x)`.
//!
//! This is generalized Benders decomposition (Geoffrion 1972) with Lagrangian cuts.
//! For any λ, `g + λ·a` is separable, so its minimum φ is cheap, and `g ≥ φ − λ·s` everywhere. The
//! least of `h(s)` plus the greatest of these cuts is a bound, found by a search in `s` alone. The
//! next λ is the slope of `h` there. If `h` is concave the bounds converge to the minimum; if they
//! stall, the plain search goes on. A product of positive factors is the sum of their logarithms.

use std::collections::BTreeSet;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Lanes};
use ipopt_interval::program::{Binary, Op, Tape, Unary, Variable};

use super::parts::{self, Part};
use super::scope::Scope;
use crate::improve::probe;
use crate::instance::Instance;
use crate::point::centre;
use crate::search::Search;
use crate::terms::{Draft, Excerpts, Role, Sum, Term, constant, varying_operands};

/// The most cuts, and the most boxes for each search of a part.
const CUTS: usize = 64;
const PART_BOXES: u64 = 1 << 12;

/// It gives up after this many cuts in a row that each leave over [`SLOW`] of the gap.
const PATIENCE: u32 = 4;
const SLOW: f64 = 0.95;

/// The share of the gap, or of the tolerance, that inexact searches may lose. A larger share makes
/// each cut cheaper and weaker.
const GAP_SHARE: f64 = 1.0 / 256.0;
const TOLERANCE_SHARE: f64 = 0.25;

pub struct Aggregate {
    /// The problem's tape, followed by any logarithms.
    tape: Tape,
    g: Sum,
    a: Sum,
    /// Its one variable is `s`.
    h: Tape,
    /// The values that `s` takes.
    range: Interval,
}

impl Aggregate {
    /// Finds the form, if all wide terms read the variables through one sum or product.
    pub fn find(instance: &Instance, sum: &Sum, scopes: &[Scope]) -> Option<Self> {
        let source = &instance.tape;
        let (narrow, wide): (Vec<Term>, Vec<Term>) =
            sum.terms.iter().partition(|term| scopes[term.slot].get().is_some());
        if wide.iter().any(|term| matches!(term.role, Role::Row(_))) {
            return None;
        }
        let slot = bottleneck(source, &wide)?;
        let mut evaluator = instance.evaluator();
        for (value, domain) in evaluator.values_mut().iter_mut().zip(&instance.domains) {
            *value = Lanes::splat(domain.outer);
        }
        if evaluator.forward().empty != 0 {
            return None;
        }
        let range = |slot: usize| evaluator.values()[slot].get(0);
        let (mut draft, mut h) = (Draft::of(source), Draft::new(1));
        let mut a = Sum::under(source, slot);
        let (mut argument, mut values) = (0, range(slot));
        if let [Term { slot: only, .. }] = a.terms[..]
            && only == slot
        {
            (a, values) = logarithm(source, slot, range, &mut draft)?;
            argument = h.push(Op::Unary(Unary::Exp), [0]);
        }
        let outer = Excerpts::new(source).tape(&[slot], &wide, Interval::ZERO);
        let objective = h.compose(&outer, argument);
        let tape = draft.finish(source.objective() as u32, source.constraints().to_vec());
        let g = Sum { terms: narrow, constant: sum.constant };
        let found = Self { tape, g, a, h: h.finish(objective, Vec::new()), range: values };
        let is_narrow = |term: &Term| scopes.get(term.slot).is_none_or(|it| it.get().is_some());
        let narrow = found.a.terms.iter().all(is_narrow);
        (narrow && found.tilted(1.0).components(&found.tape).len() > 1).then_some(found)
    }

    /// Adds cuts while they narrow the gap.
    pub fn solve(&self, search: &mut Search) {
        let instance = search.instance;
        let mut slopes = Evaluator::new(&self.h, instance.settings.form);
        let (mut cuts, mut lower, mut slow) = (Vec::new(), f64::NEG_INFINITY, 0);
        let mut at = centre(self.range);
        while cuts.len() < CUTS && slow < PATIENCE {
            let gap = search.incumbent.value - lower;
            let least = TOLERANCE_SHARE * super::least_tolerance(search);
            let loss = if gap.is_finite() { least.max(GAP_SHARE * gap) } else { least };
            let Some(cut) = self.cut(search, slope(&mut slopes, at), loss) else { return };
            cuts.push(cut);
            let mut master = self.master(&cuts);
            master.solve(search, [loss, 0.0], PART_BOXES);
            lower = lower.max(master.lower);
            search.proved = search.proved.max(lower);
            let goes_on = |_: &_| !super::is_over(search) && !super::is_stopped(search);
            let Some(point) = master.point.filter(goes_on) else { return };
            at = point[0];
            slow = if search.incumbent.value - lower < SLOW * gap { 0 } else { slow + 1 };
        }
    }

    /// `g + λ·a`.
    fn tilted(&self, multiplier: f64) -> Sum {
        let multiplier = Interval::point(multiplier);
        let tilt = self.a.terms.iter().map(|&term| match term.role {
            Role::Summand(weight) => Term { role: Role::Summand(multiplier * weight), ..term },
            Role::Row(_) => term,
        });
        let terms = self.g.terms.iter().copied().chain(tilt).collect();
        Sum { terms, constant: self.g.constant + multiplier * self.a.constant }
    }

    /// The cut `(φ, λ)`, with φ found to within `loss`. Its minimizer is tried as an incumbent.
    fn cut(&self, search: &mut Search, multiplier: f64, loss: f64) -> Option<(f64, f64)> {
        let (instance, sum) = (search.instance, self.tilted(multiplier));
        let mut parts = Part::all(instance, &self.tape, sum.components(&self.tape));
        let tolerances = [loss / parts.len() as f64, 0.0];
        for part in &mut parts {
            part.solve(search, tolerances, PART_BOXES);
            if !part.lower.is_finite() || super::is_stopped(search) {
                return None;
            }
        }
        let point = parts::joined(instance, &parts);
        let before = search.incumbent.cutoff(instance.settings);
        probe(instance, &mut instance.evaluator(), 1, |i| [point[i]; _], &mut search.incumbent);
        if search.incumbent.value < before {
            search.improver.descend(point, &mut search.incumbent);
        }
        Some(((sum.constant + parts::total(&parts)).lo(), multiplier))
            .filter(|cut| cut.0.is_finite())
    }

    /// The problem of minimizing `h(s) + max(φ − λ·s)`.
    fn master(&self, cuts: &[(f64, f64)]) -> Part {
        let mut draft = Draft::of(&self.h);
        let greatest = cuts.iter().fold(None, |others: Option<u32>, &(level, multiplier)| {
            let level = draft.constant(Interval::point(level));
            let cut = draft.add(Some(level), Interval::point(-multiplier), 0);
            Some(others.map_or(cut, |others| draft.push(Op::Binary(Binary::Max), [others, cut])))
        });
        let objective = draft.add(greatest, Interval::ONE, self.h.objective() as u32);
        let (lower, upper) = ([self.range.lo(); 2], [self.range.hi(); 2]);
        let variable = Variable { name: "", lower, upper, integer: false };
        Part::new(draft.finish(objective, Vec::new()), vec![variable], Vec::new())
    }
}

/// The earliest node through which `terms` read all their variables.
fn bottleneck(tape: &Tape, terms: &[Term]) -> Option<usize> {
    let mut frontier: BTreeSet<_> = terms.iter().map(|term| term.slot).collect();
    let mut found = None;
    while frontier.first().is_some_and(|&slot| slot >= tape.variables()) {
        let slot = frontier.pop_last()?;
        if frontier.is_empty() {
            found = Some(slot);
        }
        frontier.extend(varying_operands(&tape.nodes()[slot]));
    }
    found
}

/// The logarithm of a product as a sum over new nodes of `draft`, and its range. There is none
/// unless every factor is positive.
fn logarithm(
    tape: &Tape,
    product: usize,
    range: impl Fn(usize) -> Interval,
    draft: &mut Draft,
) -> Option<(Sum, Interval)> {
    let mut powers = vec![None; product + 1];
    powers[product] = Some(Interval::ONE);
    let (mut sum, mut values) =
        (Sum { terms: Vec::new(), constant: Interval::ZERO }, Interval::ZERO);
    for (slot, node) in tape.nodes()[..=product].iter().enumerate().rev() {
        let Some(power) = powers[slot] else { continue };
        if let Op::Binary(op @ (Binary::Mul | Binary::Div)) = node.op {
            let shares = [power, if op == Binary::Mul { power } else { -power }];
            for (&operand, share) in node.operands().iter().zip(shares) {
                *powers[operand as usize].get_or_insert(Interval::ZERO) += share;
            }
            continue;
        } else if slot == product || range(slot).lo() <= 0.0 {
            return None;
        }
        values += power * range(slot).ln();
        match constant(tape, slot) {
            Some(value) => sum.constant += power * value.ln(),
            None => {
                let slot = draft.push(Op::Unary(Unary::Ln), [slot as u32]) as usize;
                sum.terms.push(Term { slot, role: Role::Summand(power) });
            }
        }
    }
    Some((sum, values))
}

/// A guess at the derivative of a function of one variable; 0 if there is none.
fn slope(evaluator: &mut Evaluator, at: f64) -> f64 {
    evaluator.values_mut()[0] = Lanes::splat(Interval::point(at));
    let defined = evaluator.forward().empty == 0;
    evaluator.gradient(&[(evaluator.tape().objective() as u32, Lanes::ONE)]);
    let slope = evaluator.adjoints()[0].get(0);
    if defined && slope.is_bounded() { slope.mid() } else { 0.0 }
}
