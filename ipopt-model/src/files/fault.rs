//! What is wrong with a model file, and where.

use std::path::Path;

/// The most characters of the user's text that a message repeats.
const QUOTED_CHARS: usize = 40;

pub type Result<T> = std::result::Result<T, Fault>;

/// A cause, at a byte offset in the decoded text, or in the file if that is binary.
#[derive(Debug)]
pub struct Fault {
    pub at: usize,
    pub cause: String,
}

impl Fault {
    pub fn new(at: usize, cause: impl Into<String>) -> Self {
        Self { at, cause: cause.into() }
    }

    /// `file:line:column: cause`, counting characters from 1.
    pub fn report(&self, file: &Path, text: &str) -> String {
        let before = &text[..self.at];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("{}:{line}:{column}: {}", file.display(), self.cause)
    }

    /// `file: at byte N: cause`, counting from 0.
    pub fn report_in_binary(&self, file: &Path) -> String {
        format!("{}: at byte {}: {}", file.display(), self.at, self.cause)
    }
}

/// Stops with `cause`.
pub fn refuse<T>(at: usize, cause: impl Into<String>) -> Result<T> {
    Err(Fault::new(at, cause))
}

/// The user's text in backticks, shortened, with control characters spelled out.
pub fn quoted(text: &str) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
    let shown: String = text.chars().take(QUOTED_CHARS).map(spell).collect();
    let rest = if text.chars().nth(QUOTED_CHARS).is_some() { "..." } else { "" };
    format!("`{shown}{rest}`")
}
