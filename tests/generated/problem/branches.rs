//! Problems whose branches hold partial operations. Where such a branch is not taken, its nodes have no value of
//! their own, so a method that carries their ranges or cuts from one box to another is caught.

use super::families::{line, number, total};
use super::shapes::{goal, variables};
use super::terms::Terms;
use super::{Constraint, Expr, Problem, Test, Tree};

pub fn draw(seed: u64, terms: &mut Terms) -> Problem {
    let count = 2 + terms.below(2);
    let variables = variables(terms, count);
    let all = terms.leaves.clone();
    let mut parts = vec![line(terms, &all)];
    parts.extend((0..1 + terms.below(2)).map(|_| branch(terms, &all)));
    match terms.below(3) {
        0 => parts.push(Tree::literal("0.01") / all[0].powi(2)),
        1 => parts.push(jump(terms, &all)),
        _ => {}
    }
    if terms.one_in(2) {
        parts.extend(all.iter().map(|x| x.powi(2)));
    }
    let left = branch(terms, &all) + all[0].clone() * all[1].clone();
    let most = terms.at_anchor(&left).filter(|_| !terms.one_in(3));
    let constraint = |most: f64| {
        let right = Tree::literal(format!("{:.1}", most + 0.5));
        Constraint { left, relation: "<=", right, each_row: false }
    };
    let constraints = Vec::from_iter(most.map(constraint));
    Problem { constraints, ..goal(seed, terms, variables, total(parts)) }
}

fn branch(terms: &mut Terms, all: &[Tree]) -> Tree {
    let [x, y] = [(); 2].map(|()| all[terms.rng.usize(..all.len())].clone());
    let test = match terms.below(3) {
        0 => Test::Compare(
            terms.pick(&[">", "<"]),
            all[0].clone(),
            Tree::literal(terms.pick(&["0.0", "0.1"])),
        ),
        1 => Test::Compare(">", x.clone(), number(terms)),
        _ => Test::Compare("<", x.powi(2) - y.clone(), number(terms).powi(2)),
    };
    // Most operands stay far from the number that stands for them where the branch is not taken.
    let operand = if terms.one_in(3) { x } else { x + Tree::literal(terms.pick(&["9.0", "30.0"])) };
    let partial = match terms.below(2) {
        0 => y.clone() / operand,
        _ => operand.call(terms.pick(&["sqrt", "ln"])) * y.clone(),
    };
    Expr::If(test, number(terms) * partial, number(terms) * y).into()
}

/// A jump at a pole that boxes straddle, with a branch that only the higher side takes.
fn jump(terms: &mut Terms, all: &[Tree]) -> Tree {
    let pole =
        (all[0].clone() - Tree::literal(format!("{:.2}", terms.anchor[0] - 0.03))).call("sin");
    let test = Test::Compare("<", pole.clone(), Tree::literal("-1e-12"));
    let root = (pole.clone() + Tree::literal("9.0")).call("sqrt");
    Tree::from(Expr::If(test, root, number(terms)))
        - Tree::literal("9.0") * pole.call("recip").call("atan")
}
