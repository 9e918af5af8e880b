//! The lines of a printed solution that list the minimizers.

use std::fmt;

use ipopt_interval::Interval;
use ipopt_interval::program::Variable;

use super::Minimizer;
use crate::printable::Printable;

/// How many clusters a report lists: enough for the usual test problems, and still one screen.
const LISTED: usize = 20;

/// Significant digits of a printed box.
const DIGITS: usize = 10;

/// Writes the lines of a report that list the clusters.
pub fn report(
    f: &mut fmt::Formatter<'_>,
    variables: &[Variable],
    minimizers: &[Minimizer],
    maximize: bool,
) -> fmt::Result {
    let goal = if maximize { "maximizer" } else { "minimizer" };
    match minimizers.len() {
        0 => return Ok(()),
        1 => writeln!(f, "every global {goal} is in this box")?,
        count => writeln!(f, "every global {goal} is in one of these {count} boxes")?,
    }
    let remark = |it: &Minimizer| if it.isolated { "; exactly one stationary point" } else { "" };
    list(f, variables, minimizers.iter().map(|it| (&it.bounds[..], remark(it))))
}

/// Writes a line for each box, with its remark.
pub fn list<'a>(
    f: &mut fmt::Formatter<'_>,
    variables: &[Variable],
    boxes: impl ExactSizeIterator<Item = (&'a [Interval], &'a str)>,
) -> fmt::Result {
    let count = boxes.len();
    for (k, (bounds, proved)) in boxes.enumerate().take(LISTED) {
        let sides = variables.iter().zip(bounds).map(|(variable, x)| match x.is_point() {
            true => format!("{} = {}", variable.name, x.lo() + 0.0),
            false => format!("{} in {x:.DIGITS$}", variable.name),
        });
        writeln!(f, "{:>7}  {}{proved}", k + 1, Printable(sides.collect::<Vec<_>>().join(", ")))?;
    }
    match count.saturating_sub(LISTED) {
        0 => Ok(()),
        more => writeln!(f, "{:9}and {more} more", ""),
    }
}
