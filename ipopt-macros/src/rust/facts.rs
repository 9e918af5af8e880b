//! What the interpreter assumed about types, which the twin has rustc check.

use std::collections::HashMap;

use syn::{Expr, Macro};

/// What the interpreter took the value of an expression to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    Real,
    /// An integer whose type must have this many bits besides its sign.
    Integer(u32),
    /// An iterator, whose closures have not run yet.
    Lazy,
    /// A field that names an element of a vector.
    Coordinate,
    /// A helper, though its path is that of a standard function.
    Helper,
    /// Different things at different times.
    Mixed,
}

/// What an interpretation assumed, by the address of each expression.
#[derive(Clone, Default)]
pub struct Facts {
    pub values: HashMap<*const Expr, Fact>,
    /// Where the parsed arguments of each macro call lie in the arena.
    pub arguments: HashMap<*const Macro, Vec<*const Expr>>,
}

impl Facts {
    pub fn note(&mut self, expr: &Expr, fact: Fact) {
        let known = self.values.entry(expr).or_insert(fact);
        *known = match (*known, fact) {
            (Fact::Integer(a), Fact::Integer(b)) => Fact::Integer(a.max(b)),
            (known, _) if known == fact => fact,
            _ => Fact::Mixed,
        };
    }
}
