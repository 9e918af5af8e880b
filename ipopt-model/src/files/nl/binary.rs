//! The binary form. Its header is text, and after that a letter is one byte, a count is four bytes
//! and a real number is an IEEE double.

use ipopt_interval::Interval;

use super::super::fault::{Fault, Result, refuse};
use super::header::Header;
use super::input::{Input, NumberKind};
use crate::graph::Number;

pub struct Bytes<'a> {
    bytes: &'a [u8],
    at: usize,
    big_endian: bool,
    /// Whether an operation code has two bytes, as in a file that starts with `z`.
    short_codes: bool,
}

impl<'a> Bytes<'a> {
    /// The segments of a file, which start at the offset `at`.
    pub fn new(bytes: &'a [u8], at: usize, header: &Header) -> Result<Self> {
        let big_endian = match header.arithmetic {
            // A writer that gives 0 means the order of the reader's machine.
            0 => cfg!(target_endian = "big"),
            1 => false,
            2 => true,
            kind => {
                let cause = format!(
                    "the numbers in this file are not IEEE doubles (arithmetic {kind}); \
                     in AMPL, `write gmodel;` writes model.nl as text"
                );
                return refuse(header.arithmetic_at, cause);
            }
        };
        Ok(Self { bytes, at, big_endian, short_codes: header.form == 'z' })
    }

    /// The next bytes, with the least significant one first.
    fn peek<const N: usize>(&self) -> Option<[u8; N]> {
        let mut field = *self.bytes[self.at..].first_chunk::<N>()?;
        if self.big_endian {
            field.reverse();
        }
        Some(field)
    }

    fn take<const N: usize>(&mut self, what: &str) -> Result<[u8; N]> {
        let field = self.peek().ok_or_else(|| self.cut_short(what))?;
        self.at += N;
        Ok(field)
    }

    fn cut_short(&self, what: &str) -> Fault {
        Fault::new(self.end(), format!("the file is cut short: expected {what}"))
    }

    fn double(&mut self, kind: NumberKind) -> Result<f64> {
        Ok(match kind {
            NumberKind::Short => i16::from_le_bytes(self.take("a number")?).into(),
            NumberKind::Integer => i32::from_le_bytes(self.take("a number")?).into(),
            NumberKind::Double => f64::from_le_bytes(self.take("a number")?),
        })
    }
}

impl Input for Bytes<'_> {
    fn next_record(&mut self) -> Result<bool> {
        Ok(self.at < self.end())
    }

    fn at(&self) -> usize {
        self.at
    }

    fn end(&self) -> usize {
        self.bytes.len()
    }

    fn shown(&self, at: usize) -> String {
        let byte = self.bytes.get(at);
        byte.map_or("the end of the file".to_owned(), |byte| format!("byte {byte:#04x}"))
    }

    fn letter(&mut self) -> Result<char> {
        self.take("a letter").map(|[byte]| byte.into())
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let (at, count) = (self.at, i32::from_le_bytes(self.take(what)?));
        usize::try_from(count).or_else(|_| refuse(at, format!("expected {what}, found {count}")))
    }

    fn operation_code(&mut self) -> Result<usize> {
        let what = "an operation code";
        if self.short_codes {
            self.take(what).map(|code| u16::from_le_bytes(code).into())
        } else {
            self.count(what)
        }
    }

    fn bound_kind(&mut self) -> Result<usize> {
        let at = self.at;
        match self.letter()?.to_digit(10) {
            Some(kind) => Ok(kind as usize),
            None => refuse(at, format!("expected the kind of a bound, found {}", self.shown(at))),
        }
    }

    fn name(&mut self) -> Result<String> {
        let length = self.count("the length of a name")?;
        let name = self.bytes[self.at..].get(..length).ok_or_else(|| self.cut_short("a name"))?;
        self.at += length;
        Ok(String::from_utf8_lossy(name).into_owned())
    }

    fn number(&mut self, kind: NumberKind) -> Result<Number> {
        let (at, value) = (self.at, self.double(kind)?);
        if !value.is_finite() {
            return refuse(at, format!("expected a finite number, found {value}"));
        }
        // Adding 0 drops the sign of a zero, which the text form does not keep either.
        Ok(Number::within(Interval::point(value + 0.0)))
    }

    fn guess(&mut self) -> Result<f64> {
        self.double(NumberKind::Double)
    }

    fn accept_infinity(&mut self, sign: f64) -> bool {
        let found = self.peek().map(f64::from_le_bytes) == Some(sign * f64::INFINITY);
        self.at += if found { size_of::<f64>() } else { 0 };
        found
    }

    fn skip(&mut self, value: Option<NumberKind>) -> Result<()> {
        value.map_or(Ok(()), |kind| self.double(kind).map(drop))
    }
}
