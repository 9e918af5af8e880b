//! Random expressions over some of a problem's variables.

use fastrand::Rng;

use super::expression::SPECIAL;
use super::{Expr, Test, Tree};

const TOTAL: &[&str] =
    &["sin", "cos", "exp", "-", "atan", "tanh", "sinh", "cosh", "asinh", "exp_m1", "exp2"];
const PARTIAL: &[&str] = &[
    "sqrt", "sqrt", "ln", "ln", "recip", "ln_1p", "log2", "log10", "tan", "asin", "acos", "acosh",
    "atanh",
];
const ROUGH: &[&str] =
    &["abs", "abs", "abs", "cbrt", "floor", "ceil", "trunc", "round", "fract", "signum"];
const ROUGH_PAIRS: &[&str] =
    &["min", "max", "min", "max", "atan2", "hypot", "copysign", "%", "rem_euclid"];
const ORDINARY: &[&str] = &[
    "1.0", "2.0", "3.0", "0.5", "0.25", "1.5", "4.0", "0.1", "0.3", "2.7", "10.0", "-1.0", "-2.0",
    "-0.5", "-0.7", "-3.0",
];
const EXTREME: &[&str] = &[
    "0.0", "0.0", "1e-3", "1e3", "-1e6", "1e-9", "1e16", "1e-160", "1e160", "1e-320", "1e308",
    "-1e300", "710.0",
];
const EXPONENTS: &[&str] = &["0.5", "1.5", "-0.5", "0.3", "2.5", "2.0", "3.0", "-1.0", "-1.2"];
/// The `p` and `q` of `a² + p·a·b + q·b²`, most of which make it a perfect square.
const SQUARES: &[[&str; 2]] =
    &[["-2.0", "1.0"], ["3.0", "2.25"], ["-0.2", "0.01"], ["2.0", "1.01"]];

/// How often a term is drawn again because it is undefined at the anchor.
const RETRIES: usize = 12;

pub struct Terms {
    pub rng: Rng,
    pub anchor: Vec<f64>,
    /// The values of the shared expressions at the anchor.
    pub shared: Vec<f64>,
    /// The variables and shared expressions that a term may read.
    pub leaves: Vec<Tree>,
    /// Whether to draw kinks and jumps, which turn the derivative-based steps off.
    pub rough: bool,
    /// Whether to draw constants that overflow and underflow.
    pub extreme: bool,
    /// Whether to draw the error function and the gamma function.
    pub special: bool,
}

impl Terms {
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize].clone()
    }

    pub fn below(&mut self, end: u32) -> u32 {
        self.rng.u32(..end)
    }

    pub fn one_in(&mut self, n: u32) -> bool {
        self.below(n) == 0
    }

    pub fn constant(&mut self) -> Tree {
        match self.below(20) {
            0 => Expr::Pi.into(),
            1..6 if self.extreme => Tree::literal(self.pick(EXTREME)),
            _ => Tree::literal(self.pick(ORDINARY)),
        }
    }

    pub fn leaf(&mut self) -> Tree {
        let k = self.below(self.leaves.len() as u32);
        self.leaves[k as usize].clone()
    }

    pub fn at_anchor(&self, tree: &Tree) -> Option<f64> {
        tree.plain(&self.anchor, &self.shared)
    }

    /// An expression that is nearly always defined at the anchor.
    pub fn term(&mut self, depth: u32) -> Tree {
        let mut tree = self.any(depth);
        for _ in 0..RETRIES {
            if self.at_anchor(&tree).is_some() {
                break;
            }
            tree = self.any(depth);
        }
        tree
    }

    /// An expression that is finite on a bounded box, but for one in `rarity`. A sum of many terms
    /// would otherwise nearly always have a pole, and then any lower bound is −∞.
    pub fn mostly_gentle(&mut self, depth: u32, rarity: u32) -> Tree {
        if self.one_in(rarity) { self.term(depth) } else { self.gentle(depth) }
    }

    fn gentle(&mut self, depth: u32) -> Tree {
        if depth == 0 {
            return self.leaf();
        }
        let (a, other) = (self.gentle(depth - 1), self.below(depth));
        let b =
            if self.one_in(3) { Tree::literal(self.pick(ORDINARY)) } else { self.gentle(other) };
        if self.special && self.one_in(4) {
            let above_zero = a.call("sin") + Tree::literal("1.5");
            return self.pick(&[
                a.call("erf"),
                a.call("erfc"),
                above_zero.call("gamma"),
                above_zero.call("ln_gamma"),
            ]);
        }
        match self.below(if self.rough { 12 } else { 9 }) {
            0..4 => a.with(self.pick(&["+", "-", "*", "*"]), &b),
            4..6 => (a * b).call(self.pick(&["sin", "cos"])),
            6 => a.call(self.pick(&["atan", "tanh", "asinh"])),
            7 => (a - b).powi(self.pick(&[2, 2, 3])),
            8 => a.call("sin").call(self.pick(&["exp", "sqrt", "asin"])),
            9 => (a - b).call(self.pick(ROUGH)),
            10 => a.with(self.pick(&["min", "max"]), &b),
            _ => Expr::If(self.comparison(), a, b).into(),
        }
    }

    fn any(&mut self, depth: u32) -> Tree {
        if depth == 0 {
            return self.leaf();
        }
        let (mine, other) = (depth - 1 - u32::from(depth > 1 && self.one_in(3)), self.below(depth));
        let a = self.any(mine);
        let b = if self.one_in(3) { self.constant() } else { self.any(other) };
        if self.special && self.one_in(4) {
            return a.call(self.pick(SPECIAL));
        }
        let (left, right) = if self.one_in(2) { (&a, &b) } else { (&b, &a) };
        match self.below(if self.rough { 26 } else { 19 }) {
            0..7 => left.with(self.pick(&["+", "-", "*", "*", "+", "-", "/"]), right),
            7..10 => a.call(self.pick(TOTAL)),
            10..12 => a.call(self.pick(PARTIAL)),
            12..14 => a.powi(self.pick(&[2, 2, 2, 3, 3, 4, 5, 1, 0, -1, -2, -3, 8])),
            14 => a.with("powf", &Tree::literal(self.pick(EXPONENTS))),
            15 => left.with(self.pick(&["powf", "powf", "log", "atan2"]), right),
            16..19 => self.rewritable(a, b),
            19..22 => a.call(self.pick(ROUGH)),
            22..24 => left.with(self.pick(ROUGH_PAIRS), right),
            _ => self.branch(a, b),
        }
    }

    /// A shape in which terms merge or cancel, and may take a restriction of the domain with them.
    fn rewritable(&mut self, a: Tree, b: Tree) -> Tree {
        let (c, d, x) = (self.constant(), self.constant(), self.leaf());
        let exponent = Tree::literal(self.pick(EXPONENTS));
        let (a, b) = (|| a.clone(), || b.clone());
        match self.below(21) {
            0 => c * a() + b() + d * a(),
            1 => a() * b() / a(),
            2 => a().call("sqrt").powi(self.pick(&[2, 2, 4, 3, -2])),
            3 => a() * a().call("ln"),
            4 => (c * a().call("ln")).call("exp"),
            5 => c * a() * a() + d * a() + b(),
            6 => a().powi(2) + c * a() * b() + d * b().powi(2),
            7 => x.powi(4) + c * x.powi(3) + d * x.powi(2) + x,
            8 => a() * b() + c * a() * x,
            9 => b() / a() + c * x / a(),
            10 => b() + (a() - a()),
            11 => b() + Tree::literal("0.0") * a().call(self.pick(PARTIAL)),
            12 => a().powi(2).call("sqrt"),
            13 => a().with("powf", &exponent) * a().powi(self.pick(&[1, -1, 2])),
            14 => a() * (a().call("ln") + b()),
            15 => (a() * b()).powi(self.pick(&[2, -1, -2, 0])) * a(),
            16 => a().call("recip").call("recip") * c,
            17 | 18 => {
                let waves = [["sin", "cos"], ["cos", "sin"]];
                let (u, v) = (self.pick(&waves), self.pick(&waves));
                c * a().call(u[0]) * x.call(v[0]) + b() * a().call(u[1]) * x.call(v[1])
            }
            19 => {
                let [middle, last] = self.pick(SQUARES).map(Tree::literal);
                c.clone() * a().powi(2)
                    + c.clone() * middle * a() * x.clone()
                    + c * last * x.powi(2)
            }
            _ => a().powi(2).with("powf", &exponent) - d * (x - c),
        }
    }

    fn branch(&mut self, a: Tree, b: Tree) -> Tree {
        if self.one_in(3) {
            let edge = Tree::literal(self.pick(&["0.0", "0.0", "1.0", "-1.0"]));
            let test = Test::Compare(self.pick(&[">", ">=", "!=", "<"]), a.clone(), edge);
            let partial = if self.special { SPECIAL } else { PARTIAL };
            return Expr::If(test, a.call(self.pick(partial)), b).into();
        }
        let test = match self.below(6) {
            0 => Test::And(self.comparison().into(), self.comparison().into()),
            1 => Test::Or(self.comparison().into(), self.comparison().into()),
            _ => self.comparison(),
        };
        Expr::If(test, a, b).into()
    }

    fn comparison(&mut self) -> Test {
        let depth = self.below(2);
        let right = if self.one_in(3) { self.leaf() } else { self.constant() };
        let name = self.pick(&["<", "<=", ">", ">=", "<", ">=", "==", "!="]);
        Test::Compare(name, self.any(depth), right)
    }
}
