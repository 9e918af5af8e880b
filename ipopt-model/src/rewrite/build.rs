//! Turns sums of monomials back into nodes.

use hashbrown::HashMap;
use ipopt_interval::program::{Binary, Op, Unary};

use super::sum::{Monomial, Sum, whole};
use crate::graph::{Fraction, Graph, Id, Number};

/// The node of a collected sum. With `groups_terms`, equal coefficients share one multiplication, and terms
/// without variables are added up apart, so that they fold once the data is known.
pub fn sum(graph: &mut Graph, sum: &Sum, groups_terms: bool) -> Id {
    let mut places = HashMap::new();
    let mut groups = Vec::<(Number, Vec<(bool, Id)>)>::new();
    let mut fixed = Vec::new();
    for (term, coefficient) in &sum.0 {
        let negative = coefficient.range().hi() < 0.0;
        let size = if negative { coefficient.negated() } else { coefficient.clone() };
        let node = monomial(graph, term);
        if !graph.varies(node) {
            fixed.push((negative, scaled(graph, node, size)));
            continue;
        }
        let place = size
            .exact()
            .filter(|_| groups_terms)
            .map_or(groups.len(), |exact| *places.entry(exact.clone()).or_insert(groups.len()));
        if place == groups.len() {
            groups.push((size, Vec::new()));
        }
        groups[place].1.push((negative, node));
    }
    let mut parts = Vec::new();
    for (size, terms) in groups {
        let (negative, node) = signed_total(graph, terms);
        parts.push(match sum.0.len() == 1 && negative && !size.is(1.0) {
            true => (false, scaled(graph, node, size.negated())),
            false => (negative, scaled(graph, node, size)),
        });
    }
    if !fixed.is_empty() || parts.is_empty() {
        parts.push(signed_total(graph, fixed));
    }
    match signed_total(graph, parts) {
        (true, node) => graph.unary(Unary::Neg, node),
        (false, node) => node,
    }
}

/// The sum of terms that may be negated, and whether it still has to be negated.
fn signed_total(graph: &mut Graph, mut terms: Vec<(bool, Id)>) -> (bool, Id) {
    // One order for equal sums, so that they are one node.
    terms.sort_unstable();
    let Some(&(negative, first)) = terms.first() else { return (false, graph.whole(0)) };
    let add = |total, &(sign, term): &(bool, Id)| {
        graph.binary(if sign == negative { Binary::Add } else { Binary::Sub }, total, term)
    };
    (negative, terms[1..].iter().fold(first, add))
}

/// `node * factor`. A third stays a division by 3, which is exact where the result is.
fn scaled(graph: &mut Graph, node: Id, factor: Number) -> Id {
    let is_double = |number: &Number| number.range().lo() == number.range().hi();
    if factor.is(1.0) {
        return node;
    }
    let inexact = factor.exact().filter(|_| !is_double(&factor));
    let divisor = inexact.and_then(Fraction::short_reciprocal).map(Number::fraction);
    let (op, operand) =
        divisor.filter(is_double).map_or((Binary::Mul, factor), |divisor| (Binary::Div, divisor));
    let operand = graph.number(operand);
    graph.binary(op, node, operand)
}

pub fn monomial(graph: &mut Graph, monomial: &Monomial) -> Id {
    let mut factors = with_entropy_terms(graph, monomial.clone()).0;
    if let [(atom, exponent)] = &factors[..] {
        return power(graph, *atom, exponent);
    }
    factors.sort_by_key(|&(atom, _)| (graph.varies(atom), graph.row_of(atom).is_some()));
    let (mut above, mut below) = (None, None);
    for (atom, exponent) in &factors {
        let divides = exponent.is_integer() && exponent.is_negative();
        let factor = power(graph, *atom, &if divides { -exponent } else { exponent.clone() });
        let product = if divides { &mut below } else { &mut above };
        *product =
            Some(product.map_or(factor, |product| graph.binary(Binary::Mul, product, factor)));
    }
    match (above, below) {
        (Some(above), Some(below)) => graph.binary(Binary::Div, above, below),
        (None, Some(below)) => graph.unary(Unary::Powi(-1), below),
        (above, None) => above.unwrap_or_else(|| graph.whole(1)),
    }
}

/// Joins each `u` and `ln(u)` into one function, which is bounded at 0 and convex.
fn with_entropy_terms(graph: &mut Graph, mut monomial: Monomial) -> Monomial {
    for (log, exponent) in monomial.0.clone() {
        let entry = graph.entry(log);
        if entry.op == Op::Unary(Unary::Ln) && exponent.is_one() && monomial.exponent(log).is_some()
        {
            let atom = entry.operands()[0];
            if monomial.exponent(atom).is_some_and(|exponent| *exponent >= whole(1)) {
                let pair = Monomial::of(atom).times(&Monomial::of(log));
                monomial = monomial
                    .times(&pair.raised(-1))
                    .times(&Monomial::of(graph.unary(Unary::XLnX, atom)));
            }
        }
    }
    monomial
}

fn power(graph: &mut Graph, atom: Id, exponent: &Fraction) -> Id {
    if exponent.is_one() {
        atom
    } else if (exponent * &whole(2)).is_one() {
        graph.unary(Unary::Sqrt, atom)
    } else {
        let exponent = graph.number(Number::fraction(exponent.clone()));
        graph.binary(Binary::Pow, atom, exponent)
    }
}
