//! The steps that bound, narrow and drop boxes. Each is a [`Step`](crate::step::Step) in a file of
//! its own, and the search's schedule lists them.

pub mod affine;
pub mod assessment;
pub mod basin;
pub mod convexity;
pub mod curvature;
pub mod leading_terms;
pub mod least_squares;
pub mod mean_value;
pub mod midpoint;
pub mod monotonicity;
pub mod newton;
pub mod ordering;
pub mod propagation;
pub mod range;
pub mod resolution;
pub mod stationarity;
pub mod system;
pub mod taylor_models;
pub mod taylor_series;
pub mod tightening;
pub mod tiles;
pub mod wholeness;

mod concavity;
mod diving;
mod linear;
mod preconditioner;
mod shaving;
