//! What can be asked of a problem beside its optimum. Each question is one search or several.

mod claim;
mod conflict;
mod definedness;
mod range;
mod solutions;

#[cfg(feature = "cli")]
pub use claim::Limit;
