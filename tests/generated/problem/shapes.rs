//! Whole problems: their variables, and how their terms are put together.

use fastrand::Rng;

use super::terms::Terms;
use super::{
    Constraint, Data, Expr, Family, Problem, Tree, Variable, branches, cancelling, families, names,
    wide,
};

const ORDINARY: &[[&str; 2]] = &[
    ["-1.0", "1.0"],
    ["0.0", "1.0"],
    ["-2.0", "3.0"],
    ["0.0", "4.0"],
    ["0.1", "2.3"],
    ["-0.7", "0.9"],
    ["1.0", "5.0"],
    ["-3.0", "0.0"],
    ["-5.0", "5.0"],
    ["-2.1", "-0.3"],
    ["0.5", "2.0"],
];

/// An empty text is a missing bound.
const AWKWARD: &[[&str; 2]] = &[
    ["", ""],
    ["0.0", ""],
    ["", "1.0"],
    ["0.1", ""],
    ["0.1", "0.1"],
    ["0.0", "0.0"],
    ["1.0", "1.0"],
    ["-1e3", "1e3"],
    ["-1e8", "1e20"],
    ["-1e308", "1e308"],
    ["0.0", "1e-300"],
    ["-1e-8", "1e-8"],
    ["1.0", "1.0000001"],
];

const WHOLE: &[[&str; 2]] = &[["0", "1"], ["-3", "3"], ["1", "6"], ["-40", "100"], ["-2", "0"]];

/// The problem of this seed. It is defined at its anchor, since the macro refuses a function that
/// is plainly defined nowhere.
pub fn generate(seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29));
    loop {
        let problem = draw(seed, rng.fork());
        let problem = match seed % 11 {
            _ if problem.data.is_some() || problem.plain(&problem.anchor).is_none() => problem,
            5 => names::epigraph(problem, &mut rng),
            7 if Family::of(seed) == Family::Small => names::definitions(problem, &mut rng),
            _ => problem,
        };
        if problem.plain(&problem.anchor).is_some() {
            return problem;
        }
    }
}

fn draw(seed: u64, mut rng: Rng) -> Problem {
    let (rough, extreme) = (rng.bool(), rng.u32(..6) == 0);
    let special = seed % 7 == 6;
    let mut terms = Terms {
        rng,
        anchor: Vec::new(),
        shared: Vec::new(),
        leaves: Vec::new(),
        rough,
        extreme,
        special,
    };
    let family = Family::of(seed);
    match family {
        Family::Wide => return wide::draw(seed, &mut terms),
        Family::LongSum => return long_sum(seed, &mut terms),
        Family::Squares => return squares(seed, &mut terms),
        Family::Small if matches!(seed % 24, 5 | 12) => return branches::draw(seed, &mut terms),
        Family::Small if seed % 24 == 20 => return cancelling::draw(seed, &mut terms),
        Family::Small if families::claims(seed) => return families::draw(seed, &mut terms),
        Family::Small | Family::WithData => {}
    }
    // How many neighbouring variables a term reads, if the problem has such a structure.
    let window = terms.pick(&[None, None, None, Some(1), Some(2)]);
    let dimension = if window.is_some() { 3 + terms.below(4) } else { 1 + terms.below(3) };
    let variables = variables(&mut terms, dimension);
    let all = terms.leaves.clone();
    let shared = if window.is_none() { shared(&mut terms) } else { Vec::new() };
    let objective = match window {
        Some(width) => windowed(&mut terms, &all, width),
        None if terms.one_in(5) => quadratic(&mut terms),
        None => sum(&mut terms, 3),
    };
    let count =
        terms.pick(if window.is_some() { &[0, 0, 0, 1, 2] } else { &[0, 0, 1, 1, 2, 2, 3] });
    let constraints = (0..count).map(|_| {
        if let Some(width) = window {
            terms.leaves = terms.pick(&all.windows(width).collect::<Vec<_>>()).to_vec();
        }
        constraint(&mut terms)
    });
    let constraints = constraints.collect();
    let mut problem =
        Problem { shared, constraints, ..goal(seed, &mut terms, variables, objective) };
    if family == Family::WithData {
        Data::add(&mut problem, &mut terms);
    }
    problem
}

/// The problem of minimizing or maximizing `objective`, and no more.
pub fn goal(seed: u64, terms: &mut Terms, variables: Vec<Variable>, objective: Tree) -> Problem {
    let (maximize, anchor) = (terms.one_in(4), terms.anchor.clone());
    let (shared, constraints) = (Vec::new(), Vec::new());
    Problem { seed, maximize, variables, shared, objective, constraints, anchor, data: None }
}

fn long_sum(seed: u64, terms: &mut Terms) -> Problem {
    let dimension = terms.pick(&[1, 2, 2, 3]);
    let variables = variables(terms, dimension);
    let objective = terms.mostly_gentle(1, 4);
    let mut problem = goal(seed, terms, variables, objective);
    Data::add_fit(&mut problem, terms);
    problem
}

fn squares(seed: u64, terms: &mut Terms) -> Problem {
    let dimension = terms.pick(&[2, 3]);
    let variables = variables(terms, dimension);
    let constraints = Vec::from_iter(terms.one_in(5).then(|| constraint(terms)));
    let mut problem = Problem { constraints, ..goal(seed, terms, variables, Tree::literal("0.0")) };
    Data::add_squares(&mut problem, terms);
    problem
}

/// Draws the variables, and makes them the leaves.
pub fn variables(terms: &mut Terms, count: u32) -> Vec<Variable> {
    terms.leaves = (0..count as usize).map(|i| Expr::Variable(i).into()).collect();
    // One awkward bound among many variables is enough to leave the objective unbounded.
    let rarity = if terms.extreme { 2 } else { 10 } * count.div_ceil(6).pow(2);
    (0..count).map(|_| variable(terms, rarity)).collect()
}

/// One in `rarity` has awkward bounds.
fn variable(terms: &mut Terms, rarity: u32) -> Variable {
    let integer = terms.one_in(8);
    let awkward = terms.one_in(rarity);
    let bounds = terms.pick(match (integer, awkward) {
        (true, _) => WHOLE,
        (_, true) => AWKWARD,
        _ => ORDINARY,
    });
    let lower = bounds[0].parse().unwrap_or(-4.0f64).max(-4.0);
    let upper = bounds[1].parse().unwrap_or(4.0f64).min(4.0);
    let grid = if integer { 1.0 } else { terms.pick(&[2.0, 64.0]) };
    let anchor = ((lower + terms.rng.f64() * (upper - lower)) * grid).round() / grid;
    terms.anchor.push(anchor.clamp(lower, upper));
    Variable { bounds: bounds.map(|text| (!text.is_empty()).then_some(text)), integer }
}

fn shared(terms: &mut Terms) -> Vec<Tree> {
    let count = terms.pick(&[0, 0, 1, 2]);
    let define = |k| {
        let tree = terms.term(2);
        terms.shared.push(terms.at_anchor(&tree).unwrap_or(f64::NAN));
        terms.leaves.push(Expr::Shared(k).into());
        tree
    };
    (0..count).map(define).collect()
}

fn sum(terms: &mut Terms, most_depth: u32) -> Tree {
    let mut total = terms.term(most_depth);
    for _ in 0..terms.below(most_depth) {
        let depth = terms.below(most_depth);
        let term = terms.term(depth);
        let term = if terms.one_in(2) { terms.constant() * term } else { term };
        total = total.with(terms.pick(&["+", "-"]), &term);
    }
    total
}

/// Its minimizers are mostly inside the box or on a constraint, where second-order steps act.
fn quadratic(terms: &mut Terms) -> Tree {
    let mut total = terms.term(1);
    for leaf in terms.leaves.clone() {
        let square = (leaf.clone() - terms.constant()).powi(2);
        total = total + square + terms.constant() * leaf * terms.leaf();
    }
    total
}

/// Independent parts or a chain, sometimes under an outer function or joined by a product.
fn windowed(terms: &mut Terms, all: &[Tree], width: usize) -> Tree {
    let join = terms.pick(&["+", "+", "+", "+", "+", "-", "*", "*", "max"]);
    // A product of positive factors is bounded through its logarithm.
    let positive = join == "*" && !terms.one_in(4);
    let part = |terms: &mut Terms, window: &[Tree]| {
        terms.leaves = window.to_vec();
        let (term, last) = (terms.term(2), window[width - 1].clone());
        match terms.below(4) {
            _ if positive => {
                term.call(terms.pick(&["exp", "cosh"])).powi(terms.pick(&[1, 1, 2, -1]))
            }
            3 => last.clone() * window[0].clone() + terms.constant() * last.powi(4),
            0 => term + (window[0].clone() * last).call("sin"),
            1 => (term - last).powi(2),
            _ => term,
        }
    };
    let mut total = |join| {
        let parts = all.windows(width).map(|window| part(terms, window));
        parts.reduce(|total, part| total.with(join, &part)).expect("there are variables")
    };
    let (first, second) = (total(join), total("+"));
    match terms.below(12) {
        0 => first.call(terms.pick(&["exp", "sqrt", "ln", "abs", "sin", "-", "atan", "recip"])),
        1 => terms.constant() * first + terms.constant(),
        2 if width == 1 => first.call("tanh").with(terms.pick(&["+", "-", "*"]), &second),
        3 => first.powi(terms.pick(&[2, 3, -1])),
        _ => first,
    }
}

/// Most constraints hold at the anchor, and many are active there.
pub fn constraint(terms: &mut Terms) -> Constraint {
    let left = match terms.below(4) {
        0 => terms.constant() * terms.leaf() + terms.constant() * terms.leaf(),
        1 => terms.leaf() * terms.leaf() + terms.leaf().powi(2),
        _ => sum(terms, 2),
    };
    let relation = terms.pick(&["<=", "<=", ">=", ">=", "=="]);
    let slack = terms.pick(&[0.0, 0.01, 0.3, 1.0]);
    let right = match (terms.at_anchor(&left).filter(|value| value.abs() < 1e9), relation) {
        _ if terms.one_in(10) => terms.term(1),
        (None, _) => terms.constant(),
        (Some(value), "==") => Tree::literal(format!("{value:.10}")),
        (Some(value), "<=") => Tree::literal(format!("{:.2}", up(value + slack))),
        (Some(value), _) => Tree::literal(format!("{:.2}", -up(slack - value))),
    };
    Constraint { left, relation, right, each_row: false }
}

/// The next hundredth.
fn up(value: f64) -> f64 {
    (100.0 * value).ceil() / 100.0
}
