//! Bounds on a sum of squares, from its residuals as a vector.
//!
//! The residuals are `r = φ₀(θ) + Σ bᵢ·φᵢ(θ)`: the variables `b` enter linearly, and need no branching
//! (compare variable projection, Golub and Pereyra 1973). For any vector `u` with `u·r ≥ g > 0` on a box,
//! Cauchy and Schwarz give `|r|² ≥ g²/|u|²`. The best `u` is the residual of the linearized fit on that box.
//! Errors of the linearization then count once, in a sum over the rows, and not in every square.
//!
//! | Module | Job |
//! |---|---|
//! | `fractions` | Clears the residuals of their denominators, for a second fit |
//! | `separable` | Finds `b` and `θ`, and the tape of the columns `φ` |
//! | `starts` | Proposes values of `θ` for a local search |
//! | `columns` | Encloses the columns on eight boxes, and their products with a vector |
//! | `streams`, `gram` | Condense the columns of a loop that is not laid out into a few rows |
//! | `far` | Encloses them where `θ` is unbounded or they vanish, up to a factor |
//! | `linearized` | Solves the linearized fit in floating point |
//! | `second_order` | Encloses `u·r` more tightly near a minimizer |
//! | `certificate` | Proves the bound, and narrows the box |
//! | `solver`, `bounder` | Take those in turn, on the columns and on the boxes |

mod fractions;
mod separable;
pub mod starts;

mod columns;

mod certificate;
mod far;
mod gram;
mod linearized;
mod second_order;

mod solver;
mod streams;

mod bounder;

pub use bounder::{Bounder, Verdict};
pub use separable::Separable;
pub use streams::Streams;
