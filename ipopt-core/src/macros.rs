//! The macros, with examples. Rustdoc goes on with the text that each has in `ipopt-macros`.

/// Compiles a function for the solver, and keeps it callable.
///
/// ```
/// use ipopt_core::{Settings, objective};
///
/// #[objective(maximize, sides = 0.0..=2.0)]
/// fn volume(sides: [f64; 3], #[param] diagonal: f64) -> f64 {
///     subject_to!(sides.iter().map(|s| s * s).sum::<f64>() <= diagonal * diagonal);
///     sides.iter().product()
/// }
///
/// let solution = volume::problem(3.0).solve(&Settings::default())?;
/// assert!(5.196 < solution.lower() && solution.upper() < 5.197);
/// assert_eq!(volume([1.0, 2.0, 2.0], 3.0), 4.0);
/// # Ok::<(), ipopt_core::Error>(())
/// ```
///
#[doc(alias("subject_to", "param"))]
pub use ipopt_macros::objective;

/// Lets an objective see the text of a function or a constant that is defined outside it.
///
/// ```
/// use ipopt_core::{Settings, helper, objective};
///
/// #[helper]
/// fn well(x: f64) -> f64 {
///     (x * x - 1.0).powi(2)
/// }
///
/// #[objective(x = -2.0..=2.0, y = -2.0..=2.0)]
/// fn wells(x: f64, y: f64) -> f64 {
///     well(x) + well(x + y)
/// }
///
/// # fn main() -> Result<(), ipopt_core::Error> {
/// assert!(wells::problem().solve(&Settings::default())?.upper() < 1e-6);
/// # Ok(())
/// # }
/// ```
///
pub use ipopt_macros::helper;

/// Compiles a Minibex (`.bch`) or AMPL (`.nl`) file into a module.
///
/// ```
/// ipopt_core::include_model!(tank, "../examples/pyomo/tank.nl");
///
/// # fn main() -> Result<(), ipopt_core::Error> {
/// println!("{}", tank::problem().solve(&ipopt_core::Settings::default())?);
/// # Ok(())
/// # }
/// ```
///
pub use ipopt_macros::include_model;

/// Compiles a closure to an [`IntervalFn`](crate::IntervalFn): its range over a box, its gradient,
/// and its SIR source variables.
///
/// ```
/// use ipopt_core::{Interval, interval_fn};
///
/// let scale = 2.0;
/// let f = interval_fn!(|x| scale * x.sqrt());
/// assert_eq!(f.range(&[Interval::new(1.0, 4.0)])?, Interval::new(2.0, 4.0));
/// # Ok::<(), ipopt_core::Error>(())
/// ```
///
pub use ipopt_macros::interval_fn;
