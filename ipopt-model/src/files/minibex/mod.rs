//! The Minibex format.
//!
//! `lexer` cuts the text into tokens. `blocks` and `expression` parse them into the tree of
//! `syntax`. `lower` and `constraints` run that tree on the types of `value`, unrolling loops and
//! calls, with `evaluate` for expressions, `functions` and `builtins` for calls, `derivative` for
//! `diff`, `matrix` for vector arithmetic and `intervals` for interval arithmetic.

mod blocks;
mod builtins;
mod constraints;
mod derivative;
mod evaluate;
mod expression;
mod functions;
mod intervals;
mod lexer;
mod lower;
mod matrix;
mod strict;
mod syntax;
mod value;

use super::fault::Result;
use super::limits::Budget;
use crate::model::Model;

/// The model that `text` states.
pub fn read(text: &str, budget: Budget) -> Result<Model> {
    lower::lower(text, &blocks::file(&mut lexer::Tokens::new(text, budget)?)?, budget)
}
