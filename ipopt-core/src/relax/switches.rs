//! Perspective cuts (Frangioni and Gentile 2006), for terms that a binary variable switches off.
//!
//! Probing finds the binary `b` whose value 0, or 1, pins a term's operand `y`. A cut `z − m·y ≥ c` then has a
//! better constant `c₀` there, and `z − m·y ≥ c₀ + (c − c₀)·b` holds for both values.

use super::curve::Switch;
use super::lift::{Lifted, Meaning, Shape};
use super::probing::probe;
use crate::instance::Instance;

/// A binary pins an operand if it leaves at most this share of its width.
const PINNED: f64 = 1e-3;

/// Gives each curve that has one its switch.
#[cold]
pub fn find(instance: &Instance, lifted: &mut Lifted) {
    let operand =
        |term: &super::lift::Term| match (term.shape, lifted.meanings[term.lines()[0] as usize]) {
            (Shape::Curve(_), Meaning::Node(slot)) => Some(slot as usize),
            _ => None,
        };
    let curves = Vec::from_iter(
        lifted.terms.iter().enumerate().filter_map(|(k, term)| Some((k, operand(term)?))),
    );
    if curves.is_empty() {
        return;
    }
    let domain = Vec::from_iter(instance.domains.iter().map(|it| it.outer));
    probe(instance, &domain, f64::INFINITY, |binary, cases| {
        for &(k, slot) in &curves {
            let [low, high] = cases(slot);
            for (value, operand, other) in [(0.0, low, high), (1.0, high, low)] {
                let is_open = !operand.is_empty() && !other.is_empty();
                if is_open
                    && operand.is_bounded()
                    && operand.width() < PINNED * other.width().min(1e3)
                {
                    lifted.terms[k].switch.get_or_insert(Switch { binary, value, operand });
                }
            }
        }
    });
}
