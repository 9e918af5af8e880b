//! Problems with the same optimum that are easier to search, and the way back from their points.
//!
//! Modelling systems give names to the objective and to intermediate values, as variables that constraints tie to
//! the rest. [`Epigraph`] and then [`Definitions`] put the expressions back in their place. A point is proved
//! feasible again for the problem as it was given, so only the lower bound rests on them.

mod definitions;
mod epigraph;

use crate::improve::Incumbent;
use crate::instance::{Instance, Row};
use crate::method::Device;
use crate::settings::Question;
use definitions::Definitions;
pub use epigraph::Epigraph;

/// Turns a point of the reduced problem into one of the whole, which has a value if it is proved feasible.
pub type Complete<'a> = &'a dyn Fn(&[f64]) -> Incumbent;

/// Whether the settings allow another problem to be searched. Its boxes could not be stored, and its points
/// would not be proved to lie next to exact solutions.
pub fn is_allowed(instance: &Instance) -> bool {
    let settings = instance.settings;
    !instance.rows.is_empty()
        && settings.methods.has(Device::Structure)
        && settings.question == Question::Optimum
        && !settings.all_minimizers
        && (settings.eq_tol > 0.0 || !instance.rows.iter().any(Row::is_equality))
        && (settings.checkpoint.is_none() && settings.resume.is_none())
}

/// Gives `search` the reduced problem, if there is one.
pub fn reduce<T>(whole: &Instance, search: impl FnOnce(&Instance, Complete) -> T) -> Option<T> {
    let epigraph = Epigraph::of(whole);
    let first = epigraph.as_ref().map(Epigraph::reduced);
    let definitions = Definitions::of(first.as_ref().unwrap_or(whole));
    let reduced = definitions.as_ref().map(|it| &it.reduced).or(first.as_ref())?;
    let complete = |point: &[f64]| match (&definitions, &epigraph) {
        (Some(definitions), Some(epigraph)) => {
            epigraph.completed(&definitions.completed(point).point)
        }
        (Some(definitions), None) => definitions.completed(point),
        (None, Some(epigraph)) => epigraph.completed(point),
        (None, None) => unreachable!("there is a reduced problem"),
    };
    Some(search(reduced, &complete))
}
