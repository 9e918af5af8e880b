//! What the text form and the binary form have in common: records that are made of fields.

use super::super::fault::{Result, refuse};
use crate::graph::Number;

/// A place in a file. In the text form a record is a line. The binary form has the same fields in
/// the same order, with nothing between them.
pub trait Input {
    /// Finishes the current record, and tells whether another one follows.
    fn next_record(&mut self) -> Result<bool>;

    /// The offset of the next field.
    fn at(&self) -> usize;

    /// The offset of the end of the file.
    fn end(&self) -> usize;

    /// The field at this offset, as a message shows it.
    fn shown(&self, at: usize) -> String;

    /// The letter that says what kind of record it is.
    fn letter(&mut self) -> Result<char>;

    /// A whole number that is not negative.
    fn count(&mut self, what: &str) -> Result<usize>;

    fn operation_code(&mut self) -> Result<usize>;

    fn bound_kind(&mut self) -> Result<usize>;

    fn name(&mut self) -> Result<String>;

    /// The exact value of a finite number.
    fn number(&mut self, kind: NumberKind) -> Result<Number>;

    /// The rest of a record as a double, or NaN if it is none.
    fn guess(&mut self) -> Result<f64>;

    /// Takes the infinity of this `sign`, if it comes next.
    fn accept_infinity(&mut self, sign: f64) -> bool;

    /// Passes over the rest of a record that is of no use, which is one number or nothing.
    fn skip(&mut self, value: Option<NumberKind>) -> Result<()>;

    /// Goes to the next record, which must hold `what`.
    fn expect(&mut self, what: &str) -> Result<()> {
        if self.next_record()? {
            Ok(())
        } else {
            refuse(self.end(), format!("the file is cut short: expected {what}"))
        }
    }

    /// The position of one of `size` things of a `kind`.
    fn index(&mut self, kind: &str, size: usize) -> Result<usize> {
        let (at, index) = (self.at(), self.count("an index")?);
        if index >= size {
            return refuse(at, format!("there is no {kind} {index}: the header declares {size}"));
        }
        Ok(index)
    }
}

/// How the binary form stores a number. The text form writes all of them as decimals.
#[derive(Clone, Copy)]
pub enum NumberKind {
    Short,
    Integer,
    Double,
}
