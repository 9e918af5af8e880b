//! Bad input.

mod checkpoint;

use std::fmt;

use crate::printable::Printable;
pub use checkpoint::CheckpointFault;

/// Input that the solver cannot work with. A search that stops early is a
/// [`Status`](crate::Status), not an error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A variable's bounds are reversed or NaN, or hold no real number. Or they are an integer's,
    /// and rounding hides whether they hold a whole number.
    #[non_exhaustive]
    Bounds {
        /// The variable's name.
        variable: String,
        /// The lower bound given.
        lower: f64,
        /// The upper bound given.
        upper: f64,
    },
    /// A list that needs one entry for each variable has another length.
    #[non_exhaustive]
    Dimension {
        /// What the list holds.
        what: &'static str,
        /// The number of variables.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// No variable has this name.
    #[non_exhaustive]
    UnknownVariable {
        /// The name given.
        name: String,
        /// The names that exist, each array's once.
        known: Vec<String>,
    },
    /// A coordinate of the starting point is NaN or infinite.
    #[non_exhaustive]
    Start {
        /// The variable's name.
        variable: String,
        /// The value given.
        value: f64,
    },
    /// A `#[param]` argument or an outside constant is not finite, or makes the function panic.
    #[non_exhaustive]
    Data {
        /// The name of the argument or constant.
        name: &'static str,
        /// The row, counted from 0, if the fault lies in one.
        row: Option<usize>,
        /// What is wrong.
        cause: String,
    },
    /// The compiled function has a value that the macro's reading of it cannot have. Bounds would
    /// be for another function than the one written.
    #[non_exhaustive]
    Misread {
        /// The function's name.
        function: &'static str,
        /// Where they differ.
        point: Vec<f64>,
        /// What the function returns there, or NaN if that is no number. For a constraint, its left
        /// side less its right.
        value: f64,
        /// What it should return, with room for rounding. There is none if a constraint differs.
        read: Option<crate::Interval>,
    },
    /// A setting has a value that it cannot take.
    #[non_exhaustive]
    Setting {
        /// The setting's name.
        name: &'static str,
        /// The value given.
        value: String,
        /// What it must be.
        expected: &'static str,
    },
    /// A model file cannot be read.
    #[non_exhaustive]
    File {
        /// The file.
        path: std::path::PathBuf,
        /// What is wrong, and where.
        message: String,
    },
    /// A function cannot be traced.
    #[non_exhaustive]
    Trace {
        /// What is wrong, and where if that is known.
        cause: String,
    },
    /// A checkpoint cannot be resumed or written.
    #[non_exhaustive]
    Checkpoint {
        /// The file.
        path: std::path::PathBuf,
        /// What is wrong.
        fault: CheckpointFault,
    },
}

/// How many names a message lists: enough to spot a typing error, and still one line.
const NAMES_LISTED: usize = 12;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut message = String::new();
        self.describe(&mut message)?;
        Printable(message).fmt(f)
    }
}

impl Error {
    fn describe(&self, f: &mut impl fmt::Write) -> fmt::Result {
        match self {
            Self::Bounds { variable, lower, upper } => {
                let cause = match lower.partial_cmp(upper) {
                    None => "hold a NaN",
                    Some(std::cmp::Ordering::Greater) => "are reversed; write the lower one first",
                    Some(_) if lower == upper => "hold no real number",
                    Some(_) => {
                        "are too inexact to tell if they hold a whole number; write whole ones"
                    }
                };
                write!(f, "the bounds {lower}..={upper} of `{variable}` {cause}")
            }
            Self::Dimension { what, expected, found } => {
                write!(f, "{found} {what} were given, but the problem has {expected} variables")
            }
            Self::UnknownVariable { name, known } => {
                let more = if known.len() > NAMES_LISTED { ", ..." } else { "" };
                let known = known[..known.len().min(NAMES_LISTED)].join(", ");
                write!(f, "no variable is named `{name}`; the variables are {known}{more}")
            }
            Self::Start { variable, value } => {
                write!(f, "the starting value of `{variable}` is {value}; it must be finite")
            }
            Self::Data { name, row: None, cause } => write!(f, "bad data in `{name}`: {cause}"),
            Self::Data { name, row: Some(row), cause } => {
                write!(f, "bad data in row {row} of `{name}`: {cause}")
            }
            Self::Misread { function, point, value, read } => {
                let more = if point.len() > NAMES_LISTED { " and so on" } else { "" };
                let point = &point[..point.len().min(NAMES_LISTED)];
                write!(f, "the macro has misread `{function}`: at {point:?}{more} ")?;
                match read {
                    Some(read) => write!(f, "it returns {value:?}, but was read as giving {read}")?,
                    None => write!(
                        f,
                        "the sides of a constraint differ by {value:?}, as none that was read does"
                    )?,
                }
                f.write_str(
                    "; rename any method or macro of yours that has a standard name, count steps \
                     with integers, and write side effects as plain `for` loops",
                )
            }
            Self::File { message, .. } => f.write_str(message),
            Self::Trace { cause } => write!(f, "the function cannot be traced: {cause}"),
            Self::Checkpoint { path, fault } => {
                write!(f, "the checkpoint `{}` {fault}", path.display())
            }
            Self::Setting { name, value, expected } => {
                write!(f, "the setting `{name}` is {value}; it must be {expected}")
            }
        }
    }
}

impl std::error::Error for Error {}
