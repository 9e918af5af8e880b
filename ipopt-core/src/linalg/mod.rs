//! Linear algebra in floating point. A dense matrix is a slice, stored row by row.

pub mod cholesky;
pub mod gauss_jordan;
pub mod least_squares;
pub mod packed;
mod sparse;
mod vector;

pub use sparse::SparseRows;
pub use vector::{add_multiple, dot, largest, refill, reset};
