//! A problem as generic code, traced at run time.
//!
//! A trace takes its constants as doubles, and asks a value to be defined only where it is read. So the oracle
//! gets a twin with those doubles, in which each shared expression stands where it is read.

use std::cell::Cell;

use ipopt_core::method::LocalSearch;
use ipopt_core::{Error, Expr as Number, Settings};

use crate::problem::{Constraint, Expr, Problem, Test, Tree};
use crate::region::Region;

/// The twin and its trace. There are none if a constant is undefined, or if the trace rounds what a branch has
/// made constant.
pub fn trace(given: &Problem) -> Option<(Problem, ipopt_core::Problem)> {
    let (problem, region) = (twin(given)?, Region::of(given));
    region.0.iter().all(|side| side.ends[0] <= side.ends[1]).then_some(())?;
    let has_rounded = Cell::new(false);
    let function = |point: &[Number]| {
        let scope = Scope { point, has_rounded: &has_rounded };
        let integers = point.iter().zip(&problem.variables).filter(|it| it.1.integer);
        integers.for_each(|(x, _)| x.require_integer());
        for Constraint { left, relation, right, .. } in &problem.constraints {
            let [left, right] = scope.operands([left, right]);
            match *relation {
                "<=" => left.require_at_most(right),
                ">=" => left.require_at_least(right),
                _ => left.require_equal(right),
            }
        }
        scope.value(&problem.objective)
    };
    let bounds = region.bounds();
    let traced = match problem.maximize {
        true => ipopt_core::Problem::trace_maximum(bounds, function),
        false => ipopt_core::Problem::trace(bounds, function),
    };
    // Comparing a value with itself is a test for NaN, which is refused. So is a negative base of `log`.
    let first = traced.solve(&Settings::default().box_limit(1).local_search(LocalSearch::Off));
    let is_known = |cause: &str| cause.contains("NaN") || cause.contains("undefined whatever");
    let is_refused = matches!(first, Err(Error::Trace { cause, .. }) if is_known(&cause));
    (!has_rounded.get() && !is_refused).then_some((problem, traced))
}

fn twin(given: &Problem) -> Option<Problem> {
    let of = |tree: &Tree| in_doubles(tree, &given.shared);
    let constraint =
        |it: &Constraint| Some(Constraint { left: of(&it.left)?, right: of(&it.right)?, ..*it });
    Some(Problem {
        variables: given.variables.clone(),
        shared: Vec::new(),
        objective: of(&given.objective)?,
        constraints: given.constraints.iter().map(constraint).collect::<Option<_>>()?,
        anchor: given.anchor.clone(),
        data: None,
        ..*given
    })
}

fn in_doubles(tree: &Tree, shared: &[Tree]) -> Option<Tree> {
    let of = |tree: &Tree| in_doubles(tree, shared);
    let is_number = |tree: &Tree| matches!(*tree.0, Expr::Literal(_));
    let made = match &*tree.0 {
        Expr::Shared(k) => return of(&shared[*k]),
        Expr::Unary(name, a) => of(a)?.call(name),
        Expr::Powi(a, n) => of(a)?.powi(*n),
        Expr::Binary(name, a, b) => of(a)?.with(name, &of(b)?),
        Expr::If(test, yes, no) => {
            Expr::If(test_in_doubles(test, shared)?, of(yes)?, of(no)?).into()
        }
        _ => tree.clone(),
    };
    let is_constant = match &*made.0 {
        Expr::Literal(_) | Expr::Pi => true,
        Expr::Unary(_, a) | Expr::Powi(a, _) => is_number(a),
        Expr::Binary(_, a, b) => is_number(a) && is_number(b),
        _ => false,
    };
    // No double has more digits than this.
    Some(if is_constant { Tree::literal(format!("{:.770e}", made.plain(&[], &[])?)) } else { made })
}

fn test_in_doubles(test: &Test, shared: &[Tree]) -> Option<Test> {
    let of = |test: &Test| test_in_doubles(test, shared).map(Box::new);
    Some(match test {
        Test::Compare(name, a, b) => {
            Test::Compare(name, in_doubles(a, shared)?, in_doubles(b, shared)?)
        }
        Test::And(a, b) => Test::And(of(a)?, of(b)?),
        Test::Or(a, b) => Test::Or(of(a)?, of(b)?),
    })
}

struct Scope<'a> {
    point: &'a [Number],
    has_rounded: &'a Cell<bool>,
}

impl Scope<'_> {
    fn operands<const N: usize>(&self, trees: [&Tree; N]) -> [Number; N] {
        let values = trees.map(|tree| self.value(tree));
        self.has_rounded.update(|has| has || values.iter().all(|it| it.plain().is_some()));
        values
    }

    fn value(&self, tree: &Tree) -> Number {
        match &*tree.0 {
            Expr::Variable(i) => self.point[*i],
            Expr::Literal(text) => text.parse::<f64>().expect("it was a double").into(),
            Expr::Unary(name, a) => unary(name, self.operands([a])[0]),
            Expr::Powi(a, n) => self.operands([a])[0].powi(*n),
            Expr::Binary(name, a, b) => binary(name, self.operands([a, b])),
            Expr::If(test, yes, no) => self.value(if self.holds(test) { yes } else { no }),
            Expr::Shared(_) | Expr::Pi | Expr::Fold(_) => unreachable!("the twin has none"),
        }
    }

    fn holds(&self, test: &Test) -> bool {
        match test {
            Test::Compare(name, a, b) => match (*name, self.value(a), self.value(b)) {
                ("<", a, b) => a < b,
                ("<=", a, b) => a <= b,
                (">", a, b) => a > b,
                (">=", a, b) => a >= b,
                ("==", a, b) => a == b,
                (_, a, b) => a != b,
            },
            Test::And(a, b) => self.holds(a) && self.holds(b),
            Test::Or(a, b) => self.holds(a) || self.holds(b),
        }
    }
}

fn unary(name: &str, x: Number) -> Number {
    macro_rules! methods {
        ($($method:ident)*) => {
            match name {
                "-" => -x,
                $(stringify!($method) => x.$method(),)*
                _ => unreachable!("no function {name}"),
            }
        };
    }
    methods!(sin cos exp ln sqrt abs cbrt exp_m1 exp2 ln_1p log2 log10 tan asin acos atan sinh cosh
        tanh asinh acosh atanh recip floor ceil trunc round fract signum erf erfc ln_gamma gamma)
}

fn binary(name: &str, [a, b]: [Number; 2]) -> Number {
    macro_rules! methods {
        ($($method:ident)*) => {
            match name {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => a / b,
                "%" => a % b,
                $(stringify!($method) => a.$method(b),)*
                _ => unreachable!("no function {name}"),
            }
        };
    }
    methods!(powf min max atan2 hypot log copysign rem_euclid)
}
