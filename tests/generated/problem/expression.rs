//! Expressions, and their text.

use std::rc::Rc;
use std::{fmt, ops};

/// The functions that are no methods of `f64`.
pub const SPECIAL: &[&str] = &["erf", "erfc", "ln_gamma", "gamma"];

/// Operations are named as in Rust: `"sin"`, `"+"`, `"powf"`.
pub enum Expr {
    Variable(usize),
    Shared(usize),
    /// An exact decimal.
    Literal(String),
    Pi,
    Unary(&'static str, Tree),
    Powi(Tree, i32),
    Binary(&'static str, Tree, Tree),
    If(Test, Tree, Tree),
    Fold(Fold),
}

/// A loop over run-time rows. Its body reads the two columns as the last two variables.
pub struct Fold {
    pub operation: &'static str,
    pub start: Tree,
    pub body: Tree,
    /// The number of the first column as a variable.
    pub column: usize,
    pub rows: Vec<[f64; 2]>,
}

impl Fold {
    /// The pattern that binds a row.
    pub fn pattern(&self) -> String {
        format!("&[x{}, x{}]", self.column, self.column + 1)
    }
}

/// A condition. The right side of `&&` and `||` is evaluated only where it matters.
pub enum Test {
    Compare(&'static str, Tree, Tree),
    And(Box<Test>, Box<Test>),
    Or(Box<Test>, Box<Test>),
}

/// An expression that is cheap to repeat.
#[derive(Clone)]
pub struct Tree(pub Rc<Expr>);

impl From<Expr> for Tree {
    fn from(expr: Expr) -> Self {
        Self(Rc::new(expr))
    }
}

impl Tree {
    pub fn literal(text: impl Into<String>) -> Self {
        Expr::Literal(text.into()).into()
    }

    pub fn call(&self, name: &'static str) -> Self {
        Expr::Unary(name, self.clone()).into()
    }

    pub fn with(&self, name: &'static str, other: &Self) -> Self {
        Expr::Binary(name, self.clone(), other.clone()).into()
    }

    pub fn powi(&self, n: i32) -> Self {
        Expr::Powi(self.clone(), n).into()
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $name:literal),*) => {$(
        impl ops::$trait for Tree {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.with($name, &other)
            }
        }
    )*};
}
operators!(Add add "+", Sub sub "-", Mul mul "*", Div div "/");

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Expr::Variable(i) => write!(f, "x{i}"),
            Expr::Shared(k) => write!(f, "s{k}"),
            Expr::Literal(text) if text.starts_with('-') => write!(f, "({text}f64)"),
            Expr::Literal(text) => write!(f, "{text}f64"),
            Expr::Pi => write!(f, "std::f64::consts::PI"),
            Expr::Unary("-", a) => write!(f, "(-{a})"),
            Expr::Unary(name, a) if SPECIAL.contains(name) => write!(f, "special::{name}({a})"),
            Expr::Unary(name, a) => write!(f, "{a}.{name}()"),
            Expr::Powi(a, n) => write!(f, "{a}.powi({n})"),
            Expr::Binary(name, a, b) if name.len() == 1 => write!(f, "({a} {name} {b})"),
            Expr::Binary(name, a, b) => write!(f, "{a}.{name}({b})"),
            Expr::If(test, yes, no) => write!(f, "(if {test} {{ {yes} }} else {{ {no} }})"),
            Expr::Fold(fold) => {
                let step = match fold.operation {
                    name @ ("min" | "max") => format!("f64::{name}(total, {})", fold.body),
                    name => format!("total {name} {}", fold.body),
                };
                write!(f, "rows.iter().fold({}, |total, {}| {step})", fold.start, fold.pattern())
            }
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(name, a, b) => write!(f, "{a} {name} {b}"),
            Self::And(a, b) => write!(f, "({a} && {b})"),
            Self::Or(a, b) => write!(f, "({a} || {b})"),
        }
    }
}
