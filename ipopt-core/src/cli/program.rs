//! What sets one solver's command line apart from another's.

use std::ffi::OsString;

use clap::{ArgMatches, Command};
use ipopt_interval::program::Variable;

use crate::printable::{Printable, as_written};
use crate::{Problem, Solution};

/// A program with the flags and the output of a native solver. It may change in any release.
pub trait Program {
    /// Its arguments, with its name first.
    fn arguments(&self) -> Vec<OsString> {
        std::env::args_os().collect()
    }

    /// Adds its description and any arguments of its own to the flags.
    fn command(&self, flags: Command) -> Command;

    /// The problem and what to warn of, or why there is none. It is called once.
    fn problem(&mut self, matches: &ArgMatches) -> Result<(Problem, Vec<String>), String>;

    /// Hands the solution to another program, and tells whether it did. The exit code is then 0.
    fn deliver(&self, _solution: &Solution) -> Result<bool, String> {
        Ok(false)
    }
}

/// How many variables and constraints the help lists: the usual model against one screen.
const LISTED: usize = 12;

/// The values that a variable may take, in words.
pub fn domain(variable: &Variable) -> String {
    let whole = if variable.integer { ", an integer" } else { "" };
    format!("in [{}, {}]{whole}", as_written(variable.lower), as_written(variable.upper))
}

fn listed(title: &str, lines: impl ExactSizeIterator<Item = String>) -> String {
    let more = lines.len().checked_sub(LISTED + 1).map(|more| format!("and {} more", more + 1));
    let lines: String =
        lines.take(LISTED).chain(more).map(|line| format!("\n  {}", Printable(line))).collect();
    if lines.is_empty() { lines } else { format!("\n\n{title}:{lines}") }
}

impl Program for Problem {
    fn command(&self, flags: Command) -> Command {
        let goal = if self.model.maximize { "maximum" } else { "minimum" };
        let about = format!("Proves bounds on the global {goal} of `{}`.", Printable(self.name()));
        let variables = self.variables.iter().map(|it| format!("{} {}", it.name, domain(it)));
        let constraints = self.model.constraint_names.iter().map(|name| name.to_string());
        flags.about(about + &listed("Variables", variables) + &listed("Constraints", constraints))
    }

    fn problem(&mut self, _: &ArgMatches) -> Result<(Problem, Vec<String>), String> {
        // Only the name is left behind, so that large data is not held twice.
        let emptied = Self::new(self.model.clone());
        Ok((std::mem::replace(self, emptied), Vec::new()))
    }
}
