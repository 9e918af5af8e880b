//! Why a checkpoint cannot be used.

use std::path::Path;
use std::{fmt, io};

use super::Error;

/// Why a checkpoint could not be written or resumed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckpointFault {
    /// The file could not be read.
    #[non_exhaustive]
    Read {
        /// The kind of failure.
        kind: io::ErrorKind,
        /// What the system said.
        message: String,
    },
    /// The file could not be written. An earlier checkpoint there is intact.
    #[non_exhaustive]
    Write {
        /// The kind of failure.
        kind: io::ErrorKind,
        /// What the system said.
        message: String,
    },
    /// The file is something else.
    NotACheckpoint,
    /// A later release wrote the file, in a format that this one does not know.
    #[non_exhaustive]
    Version {
        /// The version of its format.
        found: u64,
    },
    /// The file was cut short or altered.
    Damaged,
    /// The checksum is right, but the file holds something that no search writes.
    #[non_exhaustive]
    Invalid {
        /// What that is, and where.
        cause: String,
    },
    /// The proof in the file is not about this problem.
    #[non_exhaustive]
    Mismatch {
        /// What differs.
        what: &'static str,
    },
    /// The boxes in the file do not fit in the memory limit.
    #[non_exhaustive]
    Memory {
        /// A limit that would do, in bytes.
        needed: usize,
    },
    /// A tighter tolerance starts the search over, and that would overwrite the file it resumes.
    WouldStartOver,
}

impl CheckpointFault {
    pub(crate) fn read(error: io::Error) -> Self {
        Self::Read { kind: error.kind(), message: error.to_string() }
    }

    pub(crate) fn write(error: io::Error) -> Self {
        Self::Write { kind: error.kind(), message: error.to_string() }
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid { cause: cause.into() }
    }

    pub(crate) fn at(self, path: &Path) -> Error {
        Error::Checkpoint { path: path.to_owned(), fault: self }
    }
}

/// The end of a sentence that starts with the file's name.
impl fmt::Display for CheckpointFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read { message, .. } => write!(f, "cannot be read: {message}"),
            Self::Write { message, .. } => write!(f, "cannot be written: {message}"),
            Self::NotACheckpoint => {
                write!(f, "is damaged or some other file: it does not start as a checkpoint does")
            }
            Self::Version { found } => {
                write!(f, "has format version {found}; only a later release can read that")
            }
            Self::Damaged => {
                write!(f, "is damaged: its checksum does not match, so it was cut short or altered")
            }
            Self::Invalid { cause } => write!(f, "was not written by a search: {cause}"),
            Self::Mismatch { what } => {
                write!(f, "belongs to another problem: it differs in {what}")
            }
            Self::Memory { needed } => {
                write!(
                    f,
                    "holds more boxes than the memory limit allows; it needs {}M",
                    needed.div_ceil(1 << 20)
                )
            }
            Self::WouldStartOver => write!(
                f,
                "was made with a looser tolerance, so the search would start over and overwrite it; \
                 give the same tolerances, or another file for the new checkpoint"
            ),
        }
    }
}
