//! A Minibex file as a tree. Each `at` is a byte offset in the text.

use ipopt_interval::program::{Binary, Relation};

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub at: usize,
    pub text: &'a str,
}

pub struct Expr<'a> {
    pub at: usize,
    pub form: Form<'a>,
}

pub enum Form<'a> {
    Number(&'a str),
    Name(&'a str),
    Negated(Box<Expr<'a>>),
    Transposed(Box<Expr<'a>>),
    /// Operations from left to right. A list, so that a long sum is not a deep tree.
    Chain(Box<Expr<'a>>, Vec<Link<'a>>),
    /// `[a, b]`.
    Interval(Box<[Expr<'a>; 2]>),
    /// `<center, radius>`.
    Ball(Box<[Expr<'a>; 2]>),
    /// `(a, b)`.
    Beside(Vec<Expr<'a>>),
    /// `(a; b)`.
    Above(Vec<Expr<'a>>),
    /// `f(a, b)` or `x(i, j)`: a call, or indices that count from 1.
    Apply(Box<Expr<'a>>, Vec<Argument<'a>>),
    /// `x[i]`, which counts from 0.
    Subscript(Box<Expr<'a>>, Vec<Argument<'a>>),
    /// `sum(k=1:n, e)`.
    Sum(Box<Counter<'a>>, Box<Expr<'a>>),
}

/// An operator and its right operand.
pub struct Link<'a> {
    pub at: usize,
    pub op: Binary,
    pub operand: Expr<'a>,
}

pub enum Argument<'a> {
    One(Expr<'a>),
    /// `i:j`.
    Span(Expr<'a>, Expr<'a>),
    /// `:`.
    All,
}

/// `k=1:n`.
pub struct Counter<'a> {
    pub name: Name<'a>,
    pub first: Expr<'a>,
    pub last: Expr<'a>,
}

/// `x[2][3]`, with the value or the bounds that follow it.
pub struct Declaration<'a> {
    pub name: Name<'a>,
    pub sizes: Vec<Expr<'a>>,
    pub value: Option<Expr<'a>>,
}

pub struct Function<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Declaration<'a>>,
    pub locals: Vec<(Name<'a>, Expr<'a>)>,
    pub result: Expr<'a>,
}

pub enum Definition<'a> {
    Constant(Declaration<'a>),
    Variable(Declaration<'a>),
    Function(Function<'a>),
}

pub enum Constraint<'a> {
    Compare { at: usize, left: Expr<'a>, relation: Relation, strict: bool, right: Expr<'a> },
    Within(Expr<'a>, Expr<'a>),
    Integer(Expr<'a>),
    For(Counter<'a>, Vec<Statement<'a>>),
}

/// A constraint, and the offsets of its text.
pub type Statement<'a> = (Constraint<'a>, std::ops::Range<usize>);

pub struct File<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub maximize: bool,
    /// A system of equations has none.
    pub objective: Option<Expr<'a>>,
    pub constraints: Vec<Statement<'a>>,
    /// The offsets of the names that appear for the last time, in order.
    pub last_mentions: Vec<usize>,
}
