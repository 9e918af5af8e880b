//! The error function and the gamma function, for use in an objective.
//!
//! [`objective`](macro@crate::objective) and [`interval_fn!`](crate::interval_fn) know these by any
//! name that `use` gives them, and enclose them as they do `exp` or `sin`. A direct call gives a
//! double within two units in the last place. At a pole it gives an infinity or NaN, and in an
//! objective such a point does not count.
//!
//! ```
//! use ipopt_core::special::erfc;
//! use ipopt_core::{Settings, helper, objective};
//!
//! #[helper]
//! fn normal_cdf(z: f64) -> f64 {
//!     0.5 * erfc(-z / std::f64::consts::SQRT_2)
//! }
//!
//! /// The least stock that meets a normal demand of 100 ± 20 on 19 days out of 20.
//! #[objective(stock = 0.0..=500.0)]
//! fn safety(stock: f64) -> f64 {
//!     subject_to!(normal_cdf((stock - 100.0) / 20.0) >= 0.95);
//!     stock
//! }
//!
//! # fn main() -> Result<(), ipopt_core::Error> {
//! let solution = safety::problem().solve(&Settings::default())?;
//! assert!(132.89 < solution.lower() && solution.upper() < 132.90);
//! # Ok(())
//! # }
//! ```

ipopt_macros::__special_functions!();

/// A module of the user's cannot pass for this one. rustc's message holds a hash of the file's path,
/// so this case is not among those with a recorded message.
///
/// ```compile_fail,E0277
/// mod ipopt_core {
///     pub mod special {
///         pub fn erf(x: f64) -> f64 {
///             x
///         }
///     }
/// }
///
/// #[::ipopt_core::helper]
/// fn step(x: f64) -> f64 {
///     ipopt_core::special::erf(x)
/// }
///
/// fn main() {}
/// ```
#[cfg(doctest)]
struct Lookalike;
