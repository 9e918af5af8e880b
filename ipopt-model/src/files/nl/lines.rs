//! The text form: lines, and the fields on them.

use super::super::fault::{Fault, Result, quoted};
use super::input::{Input, NumberKind};
use crate::graph::Number;

/// The lines that hold more than a comment.
pub struct Lines<'a> {
    text: &'a str,
    /// The offset of the next line.
    next: usize,
    /// What is left of the current line, without its comment.
    rest: &'a str,
    /// The offset of `rest`.
    at: usize,
    /// Whether the current line has a comment.
    pub commented: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, next: 0, rest: "", at: 0, commented: false }
    }

    /// Whether the current line has no more fields.
    pub fn is_finished(&self) -> bool {
        self.rest.is_empty()
    }

    fn advance(&mut self, length: usize) {
        let rest = self.rest[length..].trim_start();
        self.at += self.rest.len() - rest.len();
        self.rest = rest;
    }

    fn peek(&self) -> &'a str {
        // Only what follows the plain characters needs decoding.
        let plain = self.rest.bytes().take_while(u8::is_ascii_graphic).count();
        let more = self.rest[plain..].find(char::is_whitespace);
        &self.rest[..more.map_or(self.rest.len(), |more| plain + more)]
    }

    /// The next field, if `parse` takes it.
    fn field<T>(&mut self, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let word = self.peek();
        let value = parse(word).ok_or_else(|| self.unexpected(expected))?;
        self.advance(word.len());
        Ok(value)
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let hint =
            if self.peek().contains(',') { "; write a decimal comma as a point" } else { "" };
        Fault::new(self.at, format!("expected {expected}, found {}{hint}", self.shown(self.at)))
    }
}

impl Input for Lines<'_> {
    fn next_record(&mut self) -> Result<bool> {
        if !self.is_finished() {
            return Err(self.unexpected("the end of the line"));
        }
        for whole in self.text[self.next..].split_inclusive('\n') {
            let (code, _) = whole.split_once('#').unwrap_or((whole, ""));
            (self.rest, self.at) = (code.trim_end(), self.next);
            self.commented = code.len() < whole.len();
            self.next += whole.len();
            self.advance(0);
            if !self.is_finished() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn at(&self) -> usize {
        self.at
    }

    fn end(&self) -> usize {
        self.text.trim_end().len()
    }

    fn shown(&self, at: usize) -> String {
        match self.text[at..].split(|it: char| it.is_whitespace() || it == '#').next() {
            None | Some("") => "the end of the line".to_owned(),
            Some(word) => quoted(word),
        }
    }

    fn letter(&mut self) -> Result<char> {
        let letter = self.rest.chars().next().ok_or_else(|| self.unexpected("a letter"))?;
        self.advance(letter.len_utf8());
        Ok(letter)
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        self.field(what, |word| word.parse::<u32>().ok().map(|count| count as usize))
    }

    fn operation_code(&mut self) -> Result<usize> {
        self.count("an operation code")
    }

    fn bound_kind(&mut self) -> Result<usize> {
        self.count("the kind of a bound")
    }

    fn name(&mut self) -> Result<String> {
        self.field("a name", |word| Some(word.to_owned()))
    }

    fn number(&mut self, _: NumberKind) -> Result<Number> {
        self.field("a finite number", Number::decimal)
    }

    fn guess(&mut self) -> Result<f64> {
        let guess = self.peek().parse().unwrap_or(f64::NAN);
        self.skip(None).map(|()| guess)
    }

    fn accept_infinity(&mut self, sign: f64) -> bool {
        let word = self.peek();
        let found = word.ends_with(char::is_alphabetic) && word.parse() == Ok(sign * f64::INFINITY);
        self.advance(if found { word.len() } else { 0 });
        found
    }

    fn skip(&mut self, _: Option<NumberKind>) -> Result<()> {
        self.advance(self.rest.len());
        Ok(())
    }
}
