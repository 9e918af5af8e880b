//! Rearranges a sum so that atoms occur less often, which is what makes intervals overestimate.

use std::collections::BTreeMap;

use ipopt_interval::program::{Binary, Op};

use super::Rewriter;
use super::sum::{Monomial, Sum, combine, whole};
use crate::graph::{Fraction, Id, Number};

/// Longer sums are left as they are: tighter forms against compile time.
const MOST_TERMS: usize = 400;

/// How deep factors nest.
const MOST_DEPTH: usize = 10;

/// The most terms that a completed square takes in: their products are all formed.
const MOST_CROSS_TERMS: usize = 12;

/// Completing a square adds and subtracts a constant. Past this size the rounding errors of that
/// would show in the bounds. The second is for a variable without bounds, which would else give none.
const LARGEST_SHIFTS: [f64; 2] = [1e3, 1e8];

impl Rewriter<'_> {
    /// The same sum in a tighter shape. Completing a square adds a constant only where `loose`,
    /// since that makes a value that was exactly 0 inexact.
    pub(super) fn shape(&mut self, mut sum: Sum, loose: bool, depth: usize) -> Sum {
        if self.relaxed {
            sum = self.with_saturations(sum);
        }
        if sum.0.len() < 2 || sum.0.len() > MOST_TERMS || depth > MOST_DEPTH {
            return sum;
        }
        if !self.relaxed {
            sum = self.rotate(sum);
            self.pair_reciprocals(&mut sum);
        }
        let mut done = Sum::default();
        for (atom, _) in self.repeated_atoms(&sum).into_iter().rev() {
            if let Some(square) = self.complete_square(&mut sum, atom, loose) {
                done = done.plus(square);
            }
        }
        for (atom, _) in self.repeated_atoms(&sum) {
            if !self.relaxed || self.is_free(atom) {
                done = done.plus(self.nest_powers(&mut sum, atom, loose, depth));
            }
            // A relaxation is tighter on separate products of variables than on a factored one.
            if !self.relaxed || self.graph.entry(atom).op != Op::Variable {
                for exponent in [1, -1] {
                    let shares = |term: &Monomial| term.exponent(atom) == Some(&whole(exponent));
                    done = done.plus(self.factor(
                        &mut sum,
                        Monomial::power(atom, whole(exponent)),
                        shares,
                        loose,
                        depth,
                    ));
                }
            }
        }
        done.plus(sum).collected()
    }

    /// Writes `u/(a·u + c)` as `(1 − c/(a·u + c))/a`, which a relaxation sees to be concave.
    fn with_saturations(&self, sum: Sum) -> Sum {
        let divided = |term: &Monomial, coefficient: &Number| {
            let [(above, rising), (below, falling)] = &term.0[..] else { return None };
            let divisor = self
                .sums
                .get(below)
                .filter(|it| it.0.len() == 2 && rising.is_one() && *falling == whole(-1))?;
            let (a, c) = (
                divisor.coefficient(&Monomial::of(*above))?,
                divisor.coefficient(&Monomial::default())?,
            );
            // A much larger constant would lose the digits of a small quotient.
            let limit = (c.range().mag() < LARGEST_SHIFTS[0] * a.range().mig())
                .then(|| combine(Binary::Div, coefficient, a))?;
            let rest = Sum::term(
                Monomial::power(*below, whole(-1)),
                combine(Binary::Mul, &limit, c).negated(),
            );
            Some(rest.plus(Sum::constant(limit)))
        };
        if !sum.0.iter().any(|(term, coefficient)| divided(term, coefficient).is_some()) {
            return sum;
        }
        let terms = sum
            .0
            .into_iter()
            .flat_map(|term| divided(&term.0, &term.1).map_or_else(|| vec![term], |it| it.0));
        Sum(terms.collect()).collected()
    }

    /// Writes a ratio and its reciprocal as `t` and `1/t`, so that their sum is a function of one node.
    fn pair_reciprocals(&mut self, sum: &mut Sum) {
        for k in 0..sum.0.len() {
            let term = &sum.0[k].0;
            let is_ratio = term.0.iter().any(|it| it.1.is_negative())
                && term.0.iter().any(|it| it.1.is_positive());
            let inverse = is_ratio.then(|| term.raised(-1));
            if let Some(other) =
                inverse.and_then(|inverse| sum.0.iter().position(|it| it.0 == inverse))
            {
                let ratio = Monomial::of(super::build::monomial(&mut self.graph, term));
                (sum.0[other].0, sum.0[k].0) = (ratio.raised(-1), ratio);
            }
        }
    }

    /// Whether an atom is a variable with an infinite bound. Far out, separate terms in it give
    /// ∞ − ∞, so joining them is worth a weaker relaxation.
    pub(super) fn is_free(&self, atom: Id) -> bool {
        let variable = self.graph.entry(atom).variable().map(|index| &self.variables[index]);
        variable.is_some_and(|variable| {
            variable.lower[0].is_infinite() || variable.upper[1].is_infinite()
        })
    }

    /// The varying atoms that several terms hold, the most frequent first.
    fn repeated_atoms(&self, sum: &Sum) -> Vec<(Id, usize)> {
        let mut counts = BTreeMap::new();
        for (atom, _) in
            sum.0.iter().flat_map(|term| &term.0.0).filter(|factor| self.graph.varies(factor.0))
        {
            *counts.entry(*atom).or_insert(0) += 1;
        }
        let mut atoms: Vec<_> = counts.into_iter().filter(|&(_, count)| count > 1).collect();
        atoms.sort_by_key(|&(atom, count)| {
            (self.graph.entry(atom).op == Op::Variable, std::cmp::Reverse(count))
        });
        atoms
    }

    /// Takes `a·t² + t·B` out of the sum as `a·(t + B/2a)²`, and leaves `−B²/4a` in it. `t` is a
    /// power of `atom`. Where `B` varies, that must only lessen terms that the sum already has.
    fn complete_square(&mut self, sum: &mut Sum, atom: Id, loose: bool) -> Option<Sum> {
        let free = self.is_free(atom);
        if !loose && !free {
            return None;
        }
        let half = sum
            .0
            .iter()
            .filter_map(|term| term.0.exponent(atom))
            .max_by_key(|it| (it.abs(), it.is_positive()))?
            / &whole(2);
        let root = Monomial::power(atom, half.clone());
        let a = sum
            .coefficient(&root.raised(2))
            .filter(|a| half.is_integer() && !a.range().contains(0.0))?
            .clone();
        let mut rest = sum.clone();
        rest.extract(|term| *term == root.raised(2));
        let cross = rest.extract(|term| {
            term.exponent(atom) == Some(&half) && (!self.relaxed || free || *term == root)
        });
        let alone = self.relaxed || rest.0.iter().all(|term| term.0.exponent(atom).is_none());
        if !alone || cross.0.is_empty() || cross.0.len() > MOST_CROSS_TERMS {
            return None;
        }
        let shift = cross.times(&root.raised(-1), &combine(Binary::Div, &Number::half(), &a));
        let products =
            shift.0.iter().flat_map(|(term, coefficient)| shift.clone().times(term, coefficient).0);
        let excess = Sum(products.collect()).collected().scaled(&a.negated());
        let scale =
            rest.coefficient(&Monomial::default()).map_or(0.0, |constant| constant.range().mag());
        let outgrown = |other: Id, exponent: &Fraction| {
            rest.0.iter().any(|(term, _)| matches!(&term.0[..], [(atom, higher)] if *atom == other && higher > exponent))
        };
        let harmless = |(term, coefficient): &(Monomial, Number)| match rest.coefficient(term) {
            _ if term.0.is_empty() => {
                loose && coefficient.range().mag() <= LARGEST_SHIFTS[usize::from(free)].max(scale)
            }
            Some(old) if term.0.iter().all(|factor| (&factor.1 / &whole(2)).is_integer()) => {
                let left = (combine(Binary::Add, old, coefficient).range() / a.range()).lo();
                (free || a.range().lo() > 0.0) && left >= 0.0
            }
            None if free
                && term.0.iter().all(|&(other, ref exponent)| outgrown(other, exponent)) =>
            {
                true
            }
            old => old.is_some() || term.as_atom().is_some(),
        };
        if !excess.0.iter().all(harmless) {
            return None;
        }
        *sum = rest.plus(excess).collected();
        let base = self.plain_node(shift.plus(Sum::term(root, Number::whole(1))));
        Some(Sum::term(Monomial::power(base, whole(2)), a))
    }

    /// Horner's scheme for the terms that are whole powers of `atom` alone.
    fn nest_powers(&mut self, sum: &mut Sum, atom: Id, loose: bool, depth: usize) -> Sum {
        let exponent = |term: &Monomial| -> Option<Fraction> {
            term.exponent(atom)
                .filter(|exponent| {
                    term.0.len() == 1 && exponent.is_integer() && exponent.is_positive()
                })
                .cloned()
        };
        let Some(least) = sum.0.iter().filter_map(|term| exponent(&term.0)).min() else {
            return Sum::default();
        };
        self.factor(
            sum,
            Monomial::power(atom, least),
            |term| exponent(term).is_some(),
            loose,
            depth,
        )
    }

    /// Takes the terms that share `common` out of the sum as one product, if there are several.
    fn factor(
        &mut self,
        sum: &mut Sum,
        common: Monomial,
        shares: impl Fn(&Monomial) -> bool,
        loose: bool,
        depth: usize,
    ) -> Sum {
        if sum.0.iter().filter(|term| shares(&term.0)).count() < 2 {
            return Sum::default();
        }
        let cofactor = sum.extract(shares).times(&common.raised(-1), &Number::whole(1));
        let cofactor = self.opened(cofactor).collected();
        let cofactor = self.shape(cofactor, loose, depth + 1);
        let (monomial, coefficient) = self.single_term(cofactor);
        Sum::term(monomial.times(&common), coefficient)
    }

    /// Replaces the atoms that stand for short sums by their terms, so that those can cancel.
    fn opened(&self, sum: Sum) -> Sum {
        let terms = sum.0.into_iter().flat_map(|(term, coefficient)| {
            match term
                .as_atom()
                .and_then(|atom| self.sums.get(&atom))
                .filter(|inner| inner.0.len() <= MOST_CROSS_TERMS)
            {
                Some(inner) if inner.coefficient(&Monomial::default()).is_none() => {
                    inner.clone().scaled(&coefficient).0
                }
                _ => vec![(term, coefficient)],
            }
        });
        Sum(terms.collect())
    }
}
