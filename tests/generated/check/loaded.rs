//! A problem as a Minibex file, read at run time.

use crate::problem::{Expr, Problem, Test, Tree};

/// The functions that have the same name and meaning there.
const ALIKE: &[&str] = &[
    "sqrt", "exp", "ln", "abs", "floor", "ceil", "sin", "cos", "tan", "sinh", "cosh", "tanh",
    "asin", "acos", "atan", "asinh", "acosh", "atanh",
];

/// There is none if the format lacks one of its operations.
pub fn load(problem: &Problem) -> Result<Option<ipopt_core::Problem>, String> {
    let Some(text) = file(problem) else { return Ok(None) };
    let folder = tempfile::tempdir().expect("a folder can be made");
    let path = folder.path().join("model.bch");
    std::fs::write(&path, &text).expect("the folder is writable");
    ipopt_core::Problem::read(path).map(Some).map_err(|error| format!("{error}\n{text}"))
}

fn file(problem: &Problem) -> Option<String> {
    let (mut text, mut rows, mut shared) = ("variables\n".to_owned(), String::new(), Vec::new());
    for (i, variable) in problem.variables.iter().enumerate() {
        let [lower, upper] = variable.bounds;
        text += &format!("x{i} in [{}, {}];\n", lower.unwrap_or("-oo"), upper.unwrap_or("+oo"));
        if variable.integer {
            rows += &format!("integer(x{i});\n");
        }
    }
    for tree in &problem.shared {
        shared.push(written(tree, &shared)?);
    }
    for constraint in &problem.constraints {
        let (left, right) =
            (written(&constraint.left, &shared)?, written(&constraint.right, &shared)?);
        rows += &format!("{left} {} {right};\n", constraint.relation.replace("==", "="));
    }
    // A shared expression must be defined even if nothing reads it.
    let unread = String::from_iter(shared.iter().map(|it| format!(" + 0*{it}")));
    let goal = if problem.maximize { "maximize" } else { "minimize" };
    text += &format!("{goal} {}{unread};\n", written(&problem.objective, &shared)?);
    Some(if rows.is_empty() { text } else { format!("{text}constraints\n{rows}end\n") })
}

fn written(tree: &Tree, shared: &[String]) -> Option<String> {
    let of = |tree: &Tree| written(tree, shared);
    Some(match &*tree.0 {
        Expr::Variable(i) => format!("x{i}"),
        Expr::Shared(k) => shared[*k].clone(),
        Expr::Literal(text) => format!("({text})"),
        Expr::Pi => "pi".to_owned(),
        Expr::Unary(name, a) => match (*name, of(a)?) {
            ("-", a) => format!("(-{a})"),
            ("recip", a) => format!("(1/{a})"),
            ("exp2", a) => format!("(2^{a})"),
            ("exp_m1", a) => format!("(exp({a}) - 1)"),
            ("ln_1p", a) => format!("ln(1 + {a})"),
            (name, a) => ALIKE.contains(&name).then(|| format!("{name}({a})"))?,
        },
        Expr::Powi(a, n) => format!("({}^({n}))", of(a)?),
        Expr::Binary(name, a, b) => match (*name, of(a)?, of(b)?) {
            ("+" | "-" | "*" | "/", a, b) => format!("({a} {name} {b})"),
            ("min" | "max" | "atan2", a, b) => format!("{name}({a}, {b})"),
            ("powf", a, b) => format!("pow({a}, {b})"),
            _ => return None,
        },
        Expr::If(Test::Compare(name, a, b), yes, no) => {
            let [a, b, yes, no] = match *name {
                "<=" => [a, b, yes, no],
                ">=" => [b, a, yes, no],
                ">" => [a, b, no, yes],
                "<" => [b, a, no, yes],
                _ => return None,
            };
            format!("chi({} - {}, {}, {})", of(a)?, of(b)?, of(yes)?, of(no)?)
        }
        Expr::If(..) | Expr::Fold(_) => return None,
    })
}
