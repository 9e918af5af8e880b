//! Marks in a program's text around the parts that the shrinker may replace.
//!
//! A part is written `«simplest¦text»`. The simplest form of a statement is empty, and that of an
//! expression is a literal, which also tells its type.

use std::ops::Range;

pub fn mark(simplest: &str, text: &str) -> String {
    format!("«{simplest}¦{text}»")
}

/// The text without its marks.
pub fn unmarked(text: &str) -> String {
    let mut is_shown = true;
    let keep = |&c: &char| {
        is_shown = c == '¦' || is_shown && c != '«';
        is_shown && !matches!(c, '¦' | '»')
    };
    text.chars().filter(keep).collect()
}

pub struct Part<'a> {
    /// Where the part lies, with its marks.
    pub range: Range<usize>,
    pub simplest: &'a str,
}

/// Every part of the text, each before those inside it.
pub fn parts(text: &str) -> Vec<Part<'_>> {
    let (mut open, mut parts) = (Vec::new(), Vec::new());
    for (position, c) in text.char_indices() {
        if c == '«' {
            open.push(position);
        } else if c == '»'
            && let Some(start) = open.pop()
            && let Some((simplest, _)) = text[start + '«'.len_utf8()..].split_once('¦')
        {
            parts.push(Part { range: start..position + c.len_utf8(), simplest });
        }
    }
    parts.sort_by_key(|part| part.range.start);
    parts
}
