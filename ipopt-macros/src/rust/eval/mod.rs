//! Runs a Rust function on symbols.
//!
//! The [`Interpreter`] executes the syntax tree once. What is known at build time (indices, loop
//! bounds, closures) is simply computed, so loops unroll and calls inline. Arithmetic on real
//! numbers adds nodes to the graph, and reads of run-time data add steps to the plan. Both sides of
//! a branch on a variable are run and merged. rustc checks the types of the same function, so the
//! interpreter may assume that it is well typed. What it assumes beyond that, the twin checks.

// The types come first. Each module of the last group adds methods to the interpreter.
mod hygiene;
mod kind;
mod operator;
mod stop;
mod suspects;

mod value;

mod context;

mod interpreter;

mod arithmetic;
mod assumptions;
mod branch;
mod call;
mod carry;
mod cast;
mod compare;
pub mod constants;
mod effects;
mod expr;
mod iterate;
mod list_methods;
mod lookup;
mod loops;
mod macros;
mod mutation;
mod names;
mod number_methods;
mod option_methods;
mod outside;
mod partly;
mod pattern;
mod place;
mod rows;
mod scopes;
mod sequence;
mod totals;
mod vector_methods;
mod whole;

pub use call::{UNREAD_ARGUMENTS, VECTOR_METHODS};
pub use interpreter::{Interpreter, MAX_SIZE};
pub use kind::Kind;
pub use macros::{IGNORED_MACROS, macro_arguments};
pub use names::STANDARD_FUNCTIONS;
pub use stop::{Outcome, Stop, refuse};
pub use value::{Shape, Value};
