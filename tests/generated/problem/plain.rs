//! Values in plain doubles. They steer the generator and the descent, and decide nothing.

use super::{Expr, Problem, Test, Tree};

impl Tree {
    /// `None` where it is undefined or overflows.
    pub fn plain(&self, point: &[f64], shared: &[f64]) -> Option<f64> {
        let of = |tree: &Tree| tree.plain(point, shared);
        let value = match &*self.0 {
            Expr::Variable(i) => point[*i],
            Expr::Shared(k) => shared[*k],
            Expr::Literal(text) => text.parse().ok()?,
            Expr::Pi => std::f64::consts::PI,
            Expr::Unary(name, a) => unary(name)(of(a)? + 0.0),
            Expr::Powi(a, n) => of(a)?.powi(*n),
            Expr::Binary(name, a, b) => binary(name, of(a)?, of(b)?),
            Expr::If(test, yes, no) => of(if test.plain(point, shared)? { yes } else { no })?,
            Expr::Fold(fold) => fold.rows.iter().try_fold(of(&fold.start)?, |total, row| {
                let term = fold.body.plain(&[point, row].concat(), shared)?;
                Some(binary(fold.operation, total, term))
            })?,
        };
        value.is_finite().then_some(value)
    }
}

impl Test {
    fn plain(&self, point: &[f64], shared: &[f64]) -> Option<bool> {
        Some(match self {
            Self::Compare(name, a, b) => {
                Self::holds(name, a.plain(point, shared)?.partial_cmp(&b.plain(point, shared)?)?)
            }
            Self::And(a, b) => a.plain(point, shared)? && b.plain(point, shared)?,
            Self::Or(a, b) => a.plain(point, shared)? || b.plain(point, shared)?,
        })
    }

    /// Whether a comparison holds between sides in this order.
    pub fn holds(name: &str, order: std::cmp::Ordering) -> bool {
        match name {
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            _ => unreachable!("no comparison {name}"),
        }
    }
}

impl Problem {
    /// The total violation of the constraints, and the objective with the sign to minimize.
    pub fn plain(&self, point: &[f64]) -> Option<(f64, f64)> {
        let point = &[point, self.data.as_ref().map(|data| data.parameter).as_slice()].concat();
        let mut shared = Vec::new();
        for tree in &self.shared {
            shared.push(tree.plain(point, &shared)?);
        }
        let mut violation = 0.0;
        for constraint in &self.constraints {
            let excess =
                constraint.left.plain(point, &shared)? - constraint.right.plain(point, &shared)?;
            violation += match constraint.relation {
                "<=" => excess.max(0.0),
                ">=" => (-excess).max(0.0),
                _ => (excess.abs() - 5e-9).max(0.0),
            };
        }
        let value = self.objective.plain(point, &shared)?;
        Some((violation, if self.maximize { -value } else { value }))
    }
}

fn unary(name: &str) -> fn(f64) -> f64 {
    macro_rules! methods {
        ($($method:ident)*) => {
            match name {
                "-" => |x| -x,
                "erf" => pxfm::f_erf,
                "erfc" => pxfm::f_erfc,
                "ln_gamma" => pxfm::f_lgamma,
                "gamma" => pxfm::f_tgamma,
                $(stringify!($method) => f64::$method,)*
                _ => unreachable!("no function {name}"),
            }
        };
    }
    methods!(sin cos exp ln sqrt abs cbrt exp_m1 exp2 ln_1p log2 log10 tan asin acos atan sinh cosh
        tanh asinh acosh atanh recip floor ceil trunc round fract signum)
}

fn binary(name: &str, a: f64, b: f64) -> f64 {
    match name {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a % b,
        "powf" => a.powf(b),
        "min" => a.min(b),
        "max" => a.max(b),
        "atan2" if a == 0.0 && b == 0.0 => f64::NAN,
        "atan2" => (a + 0.0).atan2(b),
        "hypot" => a.hypot(b),
        "log" if b == 0.0 => f64::NAN,
        "log" => a.log(b),
        "copysign" => a.copysign(b + 0.0),
        "rem_euclid" => a.rem_euclid(b),
        _ => unreachable!("no function {name}"),
    }
}
