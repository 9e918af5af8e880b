//! Problems with large smooth terms that cancel by identities. Only a Taylor model bounds them well, and a wrong
//! coefficient in the series of `exp` or of a wave leaves an error that the other side of its identity does not share.

use super::families::{line, number, total};
use super::shapes::{goal, variables};
use super::terms::Terms;
use super::{Problem, Tree};

pub fn draw(seed: u64, terms: &mut Terms) -> Problem {
    let variables = variables(terms, 2);
    let all = terms.leaves.clone();
    // Most errors only loosen the bound. One that hides a dome's curvature raises it, unless mixed terms make
    // up for that. So each argument reads one variable, and the weights have both signs.
    let [u, v] = [0, 1].map(|k| Tree::literal("0.1") * line(terms, &all[k..=k]));
    let dome = -total(all.iter().map(|x| (x.clone() - number(terms)).powi(2)));
    let weigh = |zero| Tree::literal(terms.pick(&["30.0", "-30.0", "300.0", "-300.0"])) * zero;
    let objective = total(zeros(u, v).map(weigh)) + dome;
    Problem { maximize: false, ..goal(seed, terms, variables, objective) }
}

/// Expressions that are 0 for all `u` and `v`.
fn zeros(u: Tree, v: Tree) -> [Tree; 4] {
    let [p, q] = [&u, &v].map(|it| it.powi(2) + Tree::literal("1.5"));
    let (sum, product) = (u.clone() + v.clone(), p.clone() * q.clone());
    [
        u.call("exp") - u.call("cosh") - u.call("sinh"),
        sum.call("sin") - u.call("sin") * v.call("cos") - u.call("cos") * v.call("sin"),
        product.call("ln") - p.call("ln") - q.call("ln"),
        product.call("sqrt") - p.call("sqrt") * q.call("sqrt"),
    ]
}
