//! Small problems of the shapes that one method each is for. Most are spoiled in some way, so that a method
//! which accepts too much is caught.

use super::shapes::{constraint, goal, variables};
use super::terms::Terms;
use super::{Constraint, Expr, Problem, Test, Tree, Variable};

/// Whether this seed has such a problem.
pub fn claims(seed: u64) -> bool {
    seed % 4 == 2 || matches!(seed % 24, 4 | 13 | 16)
}

pub fn draw(seed: u64, terms: &mut Terms) -> Problem {
    let kind = match seed % 24 {
        // Few symmetric problems are both unspoiled and hard, so they get seeds of their own too.
        13 => 4,
        4 | 16 => 7,
        _ => terms.below(7),
    };
    let count = if matches!(kind, 4 | 5 | 7) { 4 } else { 2 + terms.below(2) };
    let mut variables = variables(terms, count);
    let all = terms.leaves.clone();
    let (objective, mut constraints) = match kind {
        0 | 1 => (fit(terms, &all), Vec::new()),
        2 | 3 => (nearly_convex(terms, &all), Vec::new()),
        4 => symmetric(terms, &mut variables, &all),
        5 => switched(terms, &mut variables, &all),
        6 => (divided_difference(terms, &all), Vec::new()),
        _ => bilinear(terms, &mut variables, &all),
    };
    if kind < 4 && terms.one_in(3) {
        constraints.push(constraint(terms));
    }
    let maximize = terms.one_in(12);
    Problem { constraints, maximize, ..goal(seed, terms, variables, objective) }
}

pub fn number(terms: &mut Terms) -> Tree {
    Tree::literal(format!("{:.1}", 6.0 * terms.rng.f64() - 3.0))
}

pub fn line(terms: &mut Terms, all: &[Tree]) -> Tree {
    all.iter().fold(number(terms), |total, x| total + number(terms) * x.clone())
}

pub fn total(parts: impl IntoIterator<Item = Tree>) -> Tree {
    parts.into_iter().reduce(|total, part| total + part).expect("there are parts")
}

/// How many shapes a [`curve`] has.
pub const CURVES: u32 = 10;

/// A model's value at `t`. Some of its two or more variables enter linearly.
pub fn curve(terms: &mut Terms, shape: u32, all: &[Tree], t: Tree) -> Tree {
    let (a, b, last) = (all[0].clone(), all[1].clone(), all[all.len() - 1].clone());
    match shape {
        0 => line(terms, all),
        1 => a * (t * b).call("exp"),
        2 => a * (Tree::literal("1.0") - (t * last.clone()).call("exp")) + b,
        3 => a * t.clone() / (b + t) + last.clone(),
        4 => a * (t.clone() * last.clone()).call("sin") + b * (t * last.clone()).call("cos"),
        5 => a * t.powi(2).call("exp").with("powf", &b),
        6 => (a + b * t.clone()) * (t - last.clone()).call("abs"),
        7 => (a + t.clone()) / (Tree::literal("1.0") + b * t.clone() + last.clone() * t.powi(2)),
        8 => -(a / (b - t.clone()) / t) * last.clone(),
        _ => a * t + terms.term(1),
    }
}

/// A sum of more squares than variables.
fn fit(terms: &mut Terms, all: &[Tree]) -> Tree {
    let (shape, weighted) = (terms.below(CURVES), terms.one_in(3));
    let residual = |_| {
        let t = number(terms);
        let model = curve(terms, shape, all, t);
        let square = (model - number(terms)).powi(2);
        if weighted { Tree::literal(terms.pick(&["0.3", "2.0", "1.0"])) * square } else { square }
    };
    total((0..all.len() + 2).map(residual))
}

/// A quotient that is 0/0 where two values meet, as a logarithmic mean is, or has a pole there.
fn divided_difference(terms: &mut Terms, all: &[Tree]) -> Tree {
    let [a, b] = [0, 1].map(|k| match terms.below(3) {
        0 => all[k].clone(),
        _ => all[k].powi(2) + Tree::literal(terms.pick(&["0.5", "1.0"])),
    });
    let [f, g] = [(); 2].map(|()| terms.pick(&["ln", "exp", "sin", "sqrt", "abs", "floor"]));
    let change = match terms.below(5) {
        0 | 1 => (a.clone() / b.clone()).call("ln"),
        2 => a.call(f) - b.call(g),
        _ => a.call(f) - b.call(f),
    };
    let step = if terms.one_in(2) { a - b } else { b - a };
    line(terms, all) + if terms.one_in(3) { change / step } else { step / change }
}

fn nearly_convex(terms: &mut Terms, all: &[Tree]) -> Tree {
    let one = || Tree::literal("1.0");
    let part = |_| {
        let (u, v) = (line(terms, all), line(terms, all));
        let convex = match terms.below(9) {
            0 => (one() + u.call("exp")).call("ln"),
            1 => (u.call("exp") + number(terms).call("abs") * (-v.clone() * v).call("exp"))
                .call("ln"),
            2 => (u.powi(2) + v.powi(2) + number(terms) * u * v + one()).call("sqrt"),
            3 => u.powi(2) / (all[0].clone() + Tree::literal("6.0")),
            4 => u.with("max", &v).powi(2),
            5 => {
                let (size, edge) = (u.call("abs"), terms.pick(&["0.5", "0.9"]));
                let test = Test::Compare("<=", size.clone(), one());
                Expr::If(test, Tree::literal("0.5") * u.powi(2), size - Tree::literal(edge)).into()
            }
            6 => u.powi(2) + v.powi(2) + number(terms) * u * v,
            7 => -(all[0].clone() * all[1].clone())
                .with("powf", &Tree::literal(terms.pick(&["0.5", "0.25", "0.75"]))),
            _ => u.powi(4) + number(terms) * u.powi(2),
        };
        if terms.one_in(8) { -convex } else { convex }
    };
    let sum = total((0..2).map(part));
    match terms.below(6) {
        0 => line(terms, all) / (sum.powi(2) + one()).call("sqrt"),
        1 => sum.call(terms.pick(&["atan", "sin", "sqrt"])),
        _ => sum + line(terms, all),
    }
}

impl std::ops::Neg for Tree {
    type Output = Self;

    fn neg(self) -> Self {
        self.call("-")
    }
}

/// Two blocks of two variables, which differ by one constant at times.
fn symmetric(
    terms: &mut Terms,
    variables: &mut [Variable],
    all: &[Tree],
) -> (Tree, Vec<Constraint>) {
    for i in 0..2 {
        (variables[i + 2], terms.anchor[i + 2]) = (variables[i], terms.anchor[i]);
    }
    let (first, wave, link) = (
        number(terms),
        terms.pick(&["sin", "cos", "abs"]),
        terms.pick(&["sin", "sin", "cos", "abs"]),
    );
    let second = if terms.one_in(4) { number(terms) } else { first.clone() };
    let own = |k: usize, rate: Tree| {
        (rate * all[k].clone() + all[k + 1].clone()).call(wave) * all[k + 1].clone()
    };
    let apart = |k: usize| all[k].clone() - all[k + 2].clone();
    // An odd link spoils the symmetry, and must be strong to move the optimum.
    let strengths = if link == "sin" { ["-9.0", "9.0", "0.7"] } else { ["-2.1", "1.3", "0.7"] };
    let objective = own(0, first)
        + own(2, second)
        + Tree::literal(terms.pick(&strengths)) * apart(0).call(link)
        + number(terms) * all[1].clone() * all[3].clone();
    let left = apart(0).powi(2) + apart(1).powi(terms.pick(&[2, 2, 3]));
    let far = Constraint { left, relation: ">=", right: Tree::literal("0.5"), each_row: false };
    (objective, Vec::from_iter(terms.one_in(2).then_some(far)))
}

/// Two binaries, each of which switches a real variable off.
fn switched(
    terms: &mut Terms,
    variables: &mut [Variable],
    all: &[Tree],
) -> (Tree, Vec<Constraint>) {
    let (mut parts, mut constraints) = (vec![line(terms, all)], Vec::new());
    for k in [0, 2] {
        variables[k] = Variable { bounds: [Some("0"), Some("1")], integer: true };
        variables[k + 1] = Variable { bounds: [Some("0.0"), Some("4.0")], integer: false };
        (terms.anchor[k], terms.anchor[k + 1]) = (0.0, 0.0);
        let on =
            if terms.one_in(3) { Tree::literal("1.0") - all[k].clone() } else { all[k].clone() };
        let right = Tree::literal(terms.pick(&["4.0", "2.5"])) * on;
        constraints.push(Constraint {
            left: all[k + 1].clone(),
            relation: "<=",
            right,
            each_row: false,
        });
        parts.push((all[k + 1].clone() - number(terms)).call(terms.pick(&["exp", "cosh", "abs"])));
    }
    let products = all[1].powi(2)
        + all[3].powi(2)
        + all[0].powi(2)
        + Tree::literal(terms.pick(&["0.7", "-1.1", "3.0"])) * all[1].clone() * all[3].clone();
    constraints.push(Constraint {
        left: line(terms, all),
        relation: "<=",
        right: Tree::literal("1.0"),
        each_row: false,
    });
    (total(parts) + products, constraints)
}

/// Products of all pairs, under linear rows that hold at the anchor. Most variables are integers.
fn bilinear(
    terms: &mut Terms,
    variables: &mut [Variable],
    all: &[Tree],
) -> (Tree, Vec<Constraint>) {
    let ranges = [["0", "1"], ["0", "1"], ["-2", "3"], ["1", "5"], ["-1.0", "2.0"], ["0.0", "1.5"]];
    // Then every value of the objective is a multiple of a half.
    let is_whole = terms.one_in(3);
    let number = |terms: &mut Terms| match is_whole {
        true => Tree::literal(terms.pick(&["-3.0", "-2.0", "-1.0", "1.5", "2.0", "4.0"])),
        false => number(terms),
    };
    for (i, variable) in variables.iter_mut().enumerate() {
        let bounds = terms.pick(&ranges[..if is_whole { 4 } else { 6 }]);
        *variable = Variable { bounds: bounds.map(Some), integer: !bounds[0].contains('.') };
        terms.anchor[i] = 1.0;
    }
    let mut products = Vec::from_iter(all.iter().map(|x| number(terms) * x.clone()));
    products.push(self::number(terms));
    for (i, j) in (0..all.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        products
            .extend((!terms.one_in(6)).then(|| number(terms) * (all[i].clone() * all[j].clone())));
    }
    let constraints = (0..terms.below(4)).map(|_| {
        let weights =
            Vec::from_iter(all.iter().map(|_| terms.pick(&[0.0, 1.0, -1.0, 2.0, -3.0, 1.5, 7.0])));
        let most = weights.iter().sum::<f64>() + terms.pick(&[0.0, 0.5, 1.25, 3.0]);
        let part = |(weight, x): (&f64, &Tree)| Tree::literal(format!("{weight:.1}")) * x.clone();
        let (left, right) =
            (total(weights.iter().zip(all).map(part)), Tree::literal(format!("{most:.2}")));
        Constraint { left, relation: "<=", right, each_row: false }
    });
    (total(products), constraints.collect())
}
