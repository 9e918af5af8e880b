//! The ways in which evaluation ends without a value.

use quote::ToTokens;

pub type Outcome<T> = Result<T, Stop>;

pub enum Stop {
    /// A compile error. The innermost expression being evaluated will give it a place.
    Refusal(String),
    Error(syn::Error),
    /// The macro must learn whether the outside item with this key and path is a helper, and start
    /// again.
    Ask(String, Box<syn::Path>),
    /// Control went elsewhere, by `return`, `break`, `continue` or a panic.
    Left,
}

impl Stop {
    pub fn error(place: impl ToTokens, message: impl std::fmt::Display) -> Self {
        Self::Error(syn::Error::new_spanned(place, message))
    }

    /// Gives a refusal its place.
    pub fn at(self, place: impl ToTokens) -> Self {
        match self {
            Self::Refusal(message) => Self::error(place, message),
            other => other,
        }
    }
}

impl From<syn::Error> for Stop {
    fn from(error: syn::Error) -> Self {
        Self::Error(error)
    }
}

pub fn refuse<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Stop::Refusal(message.into()))
}

/// `None` if control left.
pub fn reached<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Stop::Left) => Ok(None),
        other => other.map(Some),
    }
}

// The refusals that several steps share.
pub const IN_ITERATOR: &str =
    "a closure in this iterator changes a variable; write it as a `for` loop";

pub const ONLY_GUARDS: &str = "infinity is not a real number; it can be returned, compared, added \
    to, scaled by a constant, or start a minimum or a maximum, so test for it before this";

/// No user sees this: the function is then read again, with loops that carry any value.
pub const ONLY_ACCUMULATES: &str = "this loop does more than gather totals";
