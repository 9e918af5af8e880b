//! Tokens, and the parser's place among them.

use std::collections::{HashMap, HashSet};

use super::super::fault::{Fault, Result, quoted, refuse};
use super::super::limits;
use super::syntax::Name;

/// These are keywords in any letter case. `in` is one too, but `In` and `IN` can also be names.
const KEYWORDS: [&str; 9] = [
    "constants",
    "variables",
    "function",
    "return",
    "minimize",
    "maximize",
    "constraints",
    "for",
    "end",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    /// A keyword or a punctuation mark.
    Fixed,
    EndOfFile,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub at: usize,
    pub text: &'a str,
}

impl Token<'_> {
    /// Whether it is `word`, in any letter case.
    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }
}

pub struct Tokens<'a> {
    text: &'a str,
    /// The last one is the end of the file.
    tokens: Vec<Token<'a>>,
    /// The position of the `)` for each `(` that is closed.
    closers: HashMap<usize, usize>,
    next: usize,
    depth: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, mut budget: limits::Budget) -> Result<Self> {
        let mut tokens = Vec::new();
        let mut at = skip_blanks(text, 0)?;
        while at < text.len() {
            let token = token(text, at)?;
            if token.text.len() > limits::TOKEN_BYTES {
                let (text, most) = (quoted(token.text), limits::TOKEN_BYTES);
                return refuse(at, format!("{text} is longer than {most} characters"));
            }
            budget.spend(at, 1)?;
            at = skip_blanks(text, at + token.text.len())?;
            tokens.push(token);
        }
        tokens.push(Token { kind: Kind::EndOfFile, at: text.trim_end().len(), text: "" });
        let (mut closers, mut open) = (HashMap::new(), Vec::new());
        for (position, token) in tokens.iter().enumerate() {
            match token.text {
                "(" => open.push(position),
                ")" => closers.extend(open.pop().map(|opener| (opener, position))),
                _ => {}
            }
        }
        Ok(Self { text, tokens, closers, next: 0, depth: 0 })
    }

    /// If the next token is `(`, the token after its `)`.
    pub fn after_bracket(&self) -> Option<Token<'a>> {
        self.closers.get(&self.next).map(|&closer| self.tokens[closer + 1])
    }

    /// The offsets of the names that appear for the last time, in order.
    pub fn last_mentions(&self) -> Vec<usize> {
        let mut seen = HashSet::new();
        let names = self.tokens.iter().rev().filter(|token| token.kind == Kind::Name);
        let mut offsets: Vec<_> =
            names.filter(|name| seen.insert(name.text)).map(|name| name.at).collect();
        offsets.reverse();
        offsets
    }

    /// The offset just after the token that was taken last.
    pub fn end_of_last(&self) -> usize {
        self.tokens[..self.next].last().map_or(0, |token| token.at + token.text.len())
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    pub fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::EndOfFile);
        token
    }

    /// Takes `word` if it comes next.
    pub fn accept(&mut self, word: &str) -> bool {
        let found = self.peek().is(word);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.accept(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    pub fn name(&mut self) -> Result<Name<'a>> {
        if self.peek().kind != Kind::Name {
            return Err(self.unexpected("a name"));
        }
        let Token { at, text, .. } = self.take();
        Ok(Name { at, text })
    }

    /// Goes one level deeper, until [`Self::leave`].
    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        limits::check_depth(self.peek().at, self.depth)
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The fault that the next token is not what was `expected`.
    pub fn unexpected(&self, expected: &str) -> Fault {
        let (token, previous) = (self.peek(), self.tokens[self.next.saturating_sub(1)]);
        let found = match token.kind {
            Kind::EndOfFile => "the end of the file".to_owned(),
            _ => quoted(token.text),
        };
        let hint = match (previous.kind, token.kind) {
            _ if previous.is("*") && token.is("*") => "; write a power as `a^b`",
            (Kind::Number, Kind::Name) if previous.at + previous.text.len() == token.at => {
                "; write a product with `*`"
            }
            _ => "",
        };
        let fault = Fault::new(token.at, format!("expected {expected}, found {found}{hint}"));
        if token.is(",") || previous.is(",") { blame_comma(self.text, fault) } else { fault }
    }
}

/// Adds a likely cause to a fault about too many items, if its line has a comma between digits.
pub fn blame_comma(text: &str, mut fault: Fault) -> Fault {
    let start = text[..fault.at].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or("");
    let between_digits = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    if line.as_bytes().windows(3).any(between_digits) {
        fault.cause +=
            "; if a number on this line has a decimal comma, write a point: `2.5`, not `2,5`";
    }
    fault
}

/// The offset of the next token: past white space and comments.
fn skip_blanks(text: &str, at: usize) -> Result<usize> {
    let mut rest = &text[at..];
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        let at = text.len() - rest.len();
        if rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let unclosed = || Fault::new(at, "this comment is never closed by `*/`");
            rest = comment.split_once("*/").ok_or_else(unclosed)?.1;
        } else {
            return Ok(at);
        }
    }
}

fn token(text: &str, at: usize) -> Result<Token<'_>> {
    let rest = &text[at..];
    let (kind, length) = match rest.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = word_length(rest);
            let word = &rest[..length];
            let keyword = word == "in" || KEYWORDS.iter().any(|it| it.eq_ignore_ascii_case(word));
            (if keyword { Kind::Fixed } else { Kind::Name }, length)
        }
        // The bits of a double.
        [b'#', digits @ ..] if is_hex(&digits[..word_length(&rest[1..])]) => {
            (Kind::Number, 1 + word_length(&rest[1..]))
        }
        [b'<' | b'>' | b'=', b'=', ..] => (Kind::Fixed, 2),
        [mark, ..] if b"+-*/^()[],;:<>='".contains(mark) => (Kind::Fixed, 1),
        _ => return stray(at, rest.chars().next().unwrap_or_default()),
    };
    Ok(Token { kind, at, text: &rest[..length] })
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count()
}

/// Whether `digits` spell a double as Ibex writes one: all 16 of them, or a lone 0. A shorter word
/// after `#` is more likely the start of a comment.
fn is_hex(digits: &[u8]) -> bool {
    digits == b"0" || digits.len() == 16 && digits.iter().all(u8::is_ascii_hexdigit)
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_end =
        |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits_end(0);
    if bytes.get(end) == Some(&b'.') {
        end = digits_end(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_end(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(end + 2),
        _ => end,
    }
}

fn stray<T>(at: usize, character: char) -> Result<T> {
    let hint = match character {
        '\u{2212}' | '\u{2010}'..='\u{2014}' | '\u{96}' => "; write `-`",
        '×' | '·' | '⋅' => "; write `*`",
        '≤' => "; write `<=`",
        '≥' => "; write `>=`",
        '²' => "; write `^2`",
        'π' => "; write `pi`",
        '∞' => "; write `oo`",
        '%' => "; a comment starts with `//`",
        '#' => "; a comment starts with `//`, and a double in hexadecimal has 16 digits",
        _ if character.is_alphabetic() => "; names use ASCII letters, digits and `_`",
        _ => "",
    };
    let (shown, code) = (quoted(&character.to_string()), u32::from(character));
    refuse(at, format!("unexpected character {shown} (U+{code:04X}){hint}"))
}
