//! Text from a model or a user, made safe to show.

use std::fmt::{self, Write};

/// Shows its content with each control character written out, as in `\u{1b}`.
pub struct Printable<T>(pub T);

/// Whether a terminal or a browser would obey the character instead of showing it. Beside the
/// control codes, those are the ones that break a line or change the direction of text.
pub fn is_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl<T: fmt::Display> fmt::Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|c| match is_control(c) {
            true => write!(f, "{}", c.escape_unicode()),
            false => f.write_char(c),
        })
    }
}

/// A number that lies between two doubles, as the shorter of their decimals. That is how it was
/// written, if it had fewer than 16 digits.
pub fn as_written(ends: [f64; 2]) -> String {
    let [lo, hi] = ends.map(|end| format!("{:?}", end + 0.0));
    let shorter = if hi.len() < lo.len() { hi } else { lo };
    shorter.strip_suffix(".0").unwrap_or(&shorter).to_owned()
}
