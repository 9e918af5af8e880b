//! A tree decomposition, by bucket elimination (Dechter 1999) in minimum-degree order.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::structure::scope::Scope;
use crate::terms::Term;

/// A few variables, and terms that read no others.
///
/// The bags that hold any one variable form a connected part of the tree.
#[derive(Debug)]
pub struct Bag {
    pub variables: Vec<usize>,
    pub terms: Vec<Term>,
    /// The variables that it shares with its parent, in increasing order.
    pub shared: Vec<usize>,
    /// Earlier bags. No two share the same variables with it, so there are few.
    pub children: Vec<usize>,
}

/// The bags of connected terms, children first and the root last, if none has over `width`
/// variables. The problem has `count` variables, and `scopes` has an entry for each node.
pub fn decompose(count: usize, terms: &[Term], scopes: &[Scope], width: usize) -> Option<Vec<Bag>> {
    let scopes: Vec<_> = terms.iter().map(|term| scopes[term.slot].get()).collect::<Option<_>>()?;
    let order = eliminate(count, &scopes, width)?;
    let mut turns = vec![0; count];
    order.iter().enumerate().for_each(|(turn, (variable, _))| turns[*variable] = turn);
    let mut buckets = vec![Vec::new(); order.len()];
    for (&term, scope) in terms.iter().zip(&scopes) {
        buckets[scope.iter().map(|&variable| turns[variable as usize]).min()?].push(term);
    }
    // A bag waits for the turn of the first variable that it shares.
    let mut waiting: Vec<Vec<Bag>> = order.iter().map(|_| Vec::new()).collect();
    let mut bags = Vec::new();
    for (turn, ((variable, shared), terms)) in order.into_iter().zip(buckets).enumerate() {
        let mut below = std::mem::take(&mut waiting[turn]);
        // A bag that already holds all of this one's variables takes its place.
        let mut bag = match below.iter().position(|bag| bag.shared.len() > shared.len()) {
            Some(k) => below.swap_remove(k),
            None => {
                let variables = shared.iter().copied().chain([variable]).collect();
                Bag { variables, terms: Vec::new(), shared: Vec::new(), children: Vec::new() }
            }
        };
        bag.terms.extend(terms);
        bag.shared = shared;
        below.into_iter().for_each(|child| adopt(&mut bag, child, &mut bags));
        match bag.shared.iter().map(|&variable| turns[variable]).min() {
            Some(next) => waiting[next].push(bag),
            None => bags.push(bag),
        }
    }
    (bags.iter().filter(|bag| bag.shared.is_empty()).count() == 1).then_some(bags)
}

/// Puts `child` under `parent`. A sibling that shares the same variables moves under `child`.
fn adopt(parent: &mut Bag, mut child: Bag, bags: &mut Vec<Bag>) {
    if let Some(k) = parent.children.iter().position(|&k| bags[k].shared == child.shared) {
        child.children.push(parent.children.swap_remove(k));
    }
    parent.children.push(bags.len());
    bags.push(child);
}

/// The variables in order of elimination, each with the neighbours that it has by then.
fn eliminate(count: usize, scopes: &[&[u32]], width: usize) -> Option<Vec<(usize, Vec<usize>)>> {
    let mut neighbours: Vec<Option<BTreeSet<usize>>> = vec![None; count];
    for scope in scopes {
        for &a in *scope {
            let others = scope.iter().filter(|&&b| b != a).map(|&b| b as usize);
            neighbours[a as usize].get_or_insert_default().extend(others);
        }
    }
    let degrees = neighbours.iter().enumerate();
    let mut queue: BinaryHeap<_> =
        degrees.filter_map(|(a, around)| Some(Reverse((around.as_ref()?.len(), a)))).collect();
    let mut order = Vec::with_capacity(queue.len());
    while let Some(Reverse((degree, variable))) = queue.pop() {
        let Some(around) = neighbours[variable].take_if(|around| around.len() == degree) else {
            continue;
        };
        if degree >= width {
            return None;
        }
        for &a in &around {
            let theirs = neighbours[a].as_mut()?;
            theirs.remove(&variable);
            theirs.extend(around.iter().filter(|&&b| b != a));
            queue.push(Reverse((theirs.len(), a)));
        }
        order.push((variable, around.into_iter().collect()));
    }
    Some(order)
}
