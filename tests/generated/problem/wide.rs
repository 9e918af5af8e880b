//! Problems of many variables whose terms form parts, trees or an aggregate.

use super::shapes::{constraint, goal, variables};
use super::terms::Terms;
use super::{Problem, Tree};

/// One term in this many may have poles.
const WILD_RARITY: u32 = 24;

pub fn draw(seed: u64, terms: &mut Terms) -> Problem {
    // A long product makes a large relaxation, which is slow without optimization.
    let has_aggregate = terms.one_in(5);
    let count = if has_aggregate { 7 } else { terms.pick(&[7, 8, 10, 12, 16, 24]) };
    let variables = variables(terms, count);
    let all = terms.leaves.clone();
    let scopes = if has_aggregate { parts(&all, 1) } else { scopes(terms, &all) };
    let summands = scopes.iter().map(|scope| summand(terms, scope));
    let mut objective = summands.reduce(|total, term| total + term).expect("there are variables");
    if has_aggregate {
        objective = objective + aggregate(terms, &all);
    }
    let constraints = (0..terms.pick(&[0, 0, 0, 1, 2, 4])).map(|_| {
        terms.leaves = terms.pick(&scopes);
        constraint(terms)
    });
    Problem { constraints: constraints.collect(), ..goal(seed, terms, variables, objective) }
}

fn parts(all: &[Tree], size: usize) -> Vec<Vec<Tree>> {
    all.chunks(size).map(<[_]>::to_vec).collect()
}

/// The variables that each term reads.
fn scopes(terms: &mut Terms, all: &[Tree]) -> Vec<Vec<Tree>> {
    let pair = |a: usize, b: usize| vec![all[a].clone(), all[b].clone()];
    let later = 1..all.len();
    match terms.below(8) {
        0 | 1 => parts(all, terms.pick(&[1, 2, 3])),
        2 | 3 => later.map(|k| pair(k - 1, k)).collect(),
        4 => later.map(|k| pair(terms.rng.usize(..k), k)).collect(),
        5 => later.map(|k| pair(0, k)).collect(),
        6 => (0..all.len()).map(|k| pair(k, (k + 1) % all.len())).collect(),
        _ => {
            let (width, step) = terms.pick(&[(3, 1), (3, 2), (4, 2), (4, 3)]);
            all.windows(width).step_by(step).map(<[_]>::to_vec).collect()
        }
    }
}

/// A term that reads all of `scope`.
fn summand(terms: &mut Terms, scope: &[Tree]) -> Tree {
    terms.leaves = scope.to_vec();
    let tie = scope.iter().cloned().reduce(|a, b| a.with(terms.pick(&["*", "-", "+"]), &b));
    let tie = tie.expect("a scope has a variable");
    let tie = if terms.one_in(2) { tie.powi(2) } else { tie.call("sin") };
    terms.mostly_gentle(2, WILD_RARITY).with(terms.pick(&["+", "+", "-", "*"]), &tie)
}

/// A function of a sum, or of a product of positive factors, with one term for each variable.
fn aggregate(terms: &mut Terms, all: &[Tree]) -> Tree {
    let join = terms.pick(&["+", "*", "/"]);
    let positive = |x: &Tree| x.call(terms.pick(&["sin", "cos", "tanh"])) + Tree::literal("1.5");
    let total = all.iter().map(positive).reduce(|total, term| total.with(join, &term));
    let outer = terms.pick(&["sqrt", "ln", "atan", "recip", "sin"]);
    terms.constant() * total.expect("there are variables").call(outer)
}
