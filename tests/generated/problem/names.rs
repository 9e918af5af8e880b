//! Variables that only name a value, as modelling systems write them.

use fastrand::Rng;

use super::{Constraint, Expr, Problem, Tree, Variable};

const BOUNDS: &[[Option<&str>; 2]] = &[
    [None, None],
    [None, None],
    [Some("-1e6"), Some("1e6")],
    [Some("0.1"), None],
    [Some("-2.0"), Some("3.3")],
];

/// Gives the objective a variable of its own, which a constraint holds up. At times that variable has a bound
/// that matters, or a second constraint.
pub fn epigraph(mut problem: Problem, rng: &mut Rng) -> Problem {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let t = Tree::from(Expr::Variable(problem.variables.len()));
    let (slope, cost) = (pick(&["1.0", "1.0", "2.0", "0.3"]), pick(&["1.0", "1.0", "0.1", "-1.0"]));
    let inequality = if problem.maximize { ">=" } else { "<=" };
    let (relation, lower) =
        (pick(&[inequality, inequality, "=="]), pick(&["", "", "", "-1.0", "-1e6"]));
    let right = Tree::literal(slope) * t.clone();
    let left = std::mem::replace(&mut problem.objective, Tree::literal(cost) * t.clone());
    problem.constraints.push(Constraint { left, relation, right, each_row: false });
    if rng.u32(..8) == 0 {
        let right = Expr::Variable(0).into();
        problem.constraints.push(Constraint { left: t, relation: ">=", right, each_row: false });
    }
    problem.maximize ^= cost.starts_with('-');
    let bounds = [Some(lower).filter(|it| !it.is_empty()), None];
    problem.variables.push(Variable { bounds, integer: false });
    problem.anchor.push(0.0);
    problem
}

/// Gives each shared expression a variable that an equality defines, and then the objective too.
pub fn definitions(mut problem: Problem, rng: &mut Rng) -> Problem {
    let mut values = Vec::new();
    for tree in problem.shared.iter().chain([&problem.objective]) {
        values.push(tree.plain(&problem.anchor, &values).unwrap_or(0.0));
    }
    let trees = problem.shared.iter_mut().chain([&mut problem.objective]);
    for (tree, value) in trees.zip(values) {
        let y = Tree::from(Expr::Variable(problem.variables.len()));
        let slope = Tree::literal(["1.0", "1.0", "-0.3", "40.0"][rng.usize(..4)]);
        let left = slope.clone() * std::mem::replace(tree, y.clone());
        problem.constraints.push(Constraint {
            left,
            relation: "==",
            right: slope * y,
            each_row: false,
        });
        let bounds = BOUNDS[rng.usize(..BOUNDS.len())];
        let end = |k: usize| bounds[k].map_or(value, |text| text.parse().expect("it is a number"));
        problem.variables.push(Variable { bounds, integer: false });
        problem.anchor.push(if value < end(0) { end(0) } else { value.min(end(1)) });
    }
    if rng.bool() {
        problem.objective = problem.objective.clone() + problem.objective.call("sin");
    }
    problem
}
