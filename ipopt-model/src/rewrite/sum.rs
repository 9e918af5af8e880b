//! Sums of monomials: the form in which expressions are rearranged.

use hashbrown::HashMap;
use ipopt_interval::program::{Binary, Op};

use crate::graph::{Fraction, Id, Number};

/// A product of powers of nodes, the *atoms*, in ascending order of atom.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(pub Vec<(Id, Fraction)>);

impl Monomial {
    pub fn power(atom: Id, exponent: Fraction) -> Self {
        Self(if exponent.is_zero() { Vec::new() } else { vec![(atom, exponent)] })
    }

    pub fn of(atom: Id) -> Self {
        Self::power(atom, whole(1))
    }

    /// The atom, if that is all there is.
    pub fn as_atom(&self) -> Option<Id> {
        match &self.0[..] {
            [(atom, exponent)] if exponent.is_one() => Some(*atom),
            _ => None,
        }
    }

    pub fn exponent(&self, atom: Id) -> Option<&Fraction> {
        self.0.binary_search_by_key(&atom, |factor| factor.0).ok().map(|k| &self.0[k].1)
    }

    pub fn times(mut self, other: &Self) -> Self {
        for (atom, exponent) in &other.0 {
            match self.0.binary_search_by_key(atom, |factor| factor.0) {
                Err(k) => self.0.insert(k, (*atom, exponent.clone())),
                Ok(k) if (&self.0[k].1 + exponent).is_zero() => drop(self.0.remove(k)),
                Ok(k) => self.0[k].1 = &self.0[k].1 + exponent,
            }
        }
        self
    }

    pub fn raised(&self, n: i32) -> Self {
        Self(
            self.0
                .iter()
                .filter(|_| n != 0)
                .map(|(atom, exponent)| (*atom, exponent * &whole(n)))
                .collect(),
        )
    }
}

pub fn whole(n: i32) -> Fraction {
    Fraction::whole(n)
}

/// `a op b`, where that is defined.
pub fn combine(op: Binary, a: &Number, b: &Number) -> Number {
    Number::fold(Op::Binary(op), &[a, b]).expect("no divisor holds zero")
}

/// A sum of multiples of monomials. The constant term is that of the empty monomial.
#[derive(Clone, Debug, Default)]
pub struct Sum(pub Vec<(Monomial, Number)>);

impl Sum {
    pub fn term(monomial: Monomial, coefficient: Number) -> Self {
        Self(vec![(monomial, coefficient)])
    }

    pub fn constant(number: Number) -> Self {
        Self::term(Monomial::default(), number)
    }

    pub fn of(atom: Id) -> Self {
        Self::term(Monomial::of(atom), Number::whole(1))
    }

    /// Adds the shorter to the longer, so that a long sum is built in linear time.
    pub fn plus(self, other: Self) -> Self {
        let (mut longer, shorter) =
            if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        longer.0.extend(shorter.0);
        longer
    }

    pub fn times(self, monomial: &Monomial, factor: &Number) -> Self {
        let terms = self.0.into_iter();
        Self(
            terms
                .map(|(term, coefficient)| {
                    (term.times(monomial), combine(Binary::Mul, &coefficient, factor))
                })
                .collect(),
        )
    }

    pub fn scaled(self, factor: &Number) -> Self {
        self.times(&Monomial::default(), factor)
    }

    /// Merges like terms, and drops those that cancel.
    pub fn collected(mut self) -> Self {
        if self.0.len() < 2 {
            self.0.retain(|term| !term.1.is(0.0));
            return self;
        }
        let mut places = HashMap::<Monomial, usize>::new();
        let mut terms = Vec::<(Monomial, Number)>::new();
        for (monomial, coefficient) in self.0 {
            if let Some(&k) = places.get(&monomial) {
                terms[k].1 = combine(Binary::Add, &terms[k].1, &coefficient);
            } else {
                places.insert(monomial.clone(), terms.len());
                terms.push((monomial, coefficient));
            }
        }
        terms.retain(|term| !term.1.is(0.0));
        Self(terms)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Option<&Number> {
        self.0.iter().find(|term| term.0 == *monomial).map(|term| &term.1)
    }

    /// Removes the terms that `test` picks, and returns them.
    pub fn extract(&mut self, test: impl Fn(&Monomial) -> bool) -> Self {
        Self(self.0.extract_if(.., |term| test(&term.0)).collect())
    }
}
