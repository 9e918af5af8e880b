//! Lines, and the fields on them.

use super::super::fault::{Fault, Result, quoted, refuse};
use super::super::limits::Budget;
use crate::graph::Number;

/// The lines that hold more than a comment.
pub struct Lines<'a> {
    text: &'a str,
    at: usize,
    pub budget: Budget,
}

/// What is left of one line.
pub struct Line<'a> {
    rest: &'a str,
    /// The offset of the next field.
    pub at: usize,
    pub commented: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, budget: Budget::default() }
    }

    /// The offset of the end of the last line.
    pub fn end(&self) -> usize {
        self.text.trim_end().len()
    }

    pub fn next(&mut self) -> Result<Option<Line<'a>>> {
        for whole in self.text[self.at..].split_inclusive('\n') {
            let (code, _) = whole.split_once('#').unwrap_or((whole, ""));
            let commented = code.len() < whole.len();
            let mut line = Line { rest: code.trim_end(), at: self.at, commented };
            self.at += whole.len();
            line.advance(0);
            if !line.is_empty() {
                self.budget.spend(line.at, 1)?;
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// The next line, which must hold `what`.
    pub fn expect(&mut self, what: &str) -> Result<Line<'a>> {
        let cut_short = |at| Fault::new(at, format!("the file is cut short: expected {what}"));
        self.next()?.ok_or_else(|| cut_short(self.end()))
    }

    /// The next field of `line`, as an exact decimal.
    pub fn number(&mut self, line: &mut Line) -> Result<Number> {
        let (at, word) = (line.at, line.word());
        let Some(number) = Number::decimal(word) else {
            return Err(unexpected(at, "a finite number", word));
        };
        self.budget.spend(at, number.cost()).map(|()| number)
    }
}

impl<'a> Line<'a> {
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    fn advance(&mut self, length: usize) {
        let rest = self.rest[length..].trim_start();
        self.at += self.rest.len() - rest.len();
        self.rest = rest;
    }

    /// The letter that says what kind of line it is.
    pub fn letter(&mut self) -> char {
        let letter = self.rest.chars().next();
        self.advance(letter.map_or(0, char::len_utf8));
        letter.unwrap_or_default()
    }

    pub fn peek(&self) -> &'a str {
        self.rest.split_whitespace().next().unwrap_or("")
    }

    pub fn word(&mut self) -> &'a str {
        let word = self.peek();
        self.advance(word.len());
        word
    }

    /// The next field, as a whole number that is not negative.
    pub fn count(&mut self, what: &str) -> Result<usize> {
        let (at, word) = (self.at, self.word());
        word.parse::<u32>().map(|count| count as usize).map_err(|_| unexpected(at, what, word))
    }

    /// The next field, as the position of one of `size` things of a `kind`.
    pub fn index(&mut self, kind: &str, size: usize) -> Result<usize> {
        let (at, index) = (self.at, self.count("an index")?);
        if index >= size {
            return refuse(at, format!("there is no {kind} {index}: the header declares {size}"));
        }
        Ok(index)
    }

    pub fn finish(&self) -> Result<()> {
        if self.is_empty() {
            Ok(())
        } else {
            Err(unexpected(self.at, "the end of the line", self.peek()))
        }
    }
}

fn unexpected(at: usize, expected: &str, word: &str) -> Fault {
    let found = if word.is_empty() { "the end of the line".to_owned() } else { quoted(word) };
    let hint = if word.contains(',') { "; write a decimal comma as a point" } else { "" };
    Fault::new(at, format!("expected {expected}, found {found}{hint}"))
}
