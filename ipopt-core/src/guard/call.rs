//! What generated code needs to call the user's function: its arguments and its value.
//!
//! Where a type may or may not have a trait, the choice is made by method resolution. The method
//! whose receiver needs the fewest added references wins, if its bounds hold.

use std::marker::PhantomData;
use std::ops::Index;

pub use super::listen::{is_quiet, record};
use super::vector::FromCoordinates;
use crate::data::Number;
pub use crate::data::Plain;

/// What an objective returns.
#[diagnostic::on_unimplemented(
    message = "an objective returns `f64`, or a `Result` or an `Option` of it, but this is `{Self}`"
)]
pub trait Returned {
    /// The number, or NaN if there is none.
    fn number(self) -> f64;
}

/// A function that only states constraints minimizes 0.
impl Returned for () {
    fn number(self) -> f64 {
        0.0
    }
}

impl<T: Returned + Copy> Returned for &T {
    fn number(self) -> f64 {
        (*self).number()
    }
}

impl<T: Returned, E> Returned for Result<T, E> {
    fn number(self) -> f64 {
        self.ok().number()
    }
}

impl<T: Returned> Returned for Option<T> {
    fn number(self) -> f64 {
        self.map_or(f64::NAN, T::number)
    }
}

/// Why the function was not called.
pub enum Uncalled {
    /// There is no way to make an argument.
    Impossible,
    /// A vector's type holds the first number of elements, and its bounds give it the second.
    Length(usize, usize),
}

/// An argument, or the function's value.
pub type Built<T> = Result<T, Uncalled>;

/// The coordinates of a point that are not yet taken, and the lengths of the lists among them that
/// their types do not give.
pub struct Cursor<'a> {
    pub(crate) point: &'a [f64],
    pub(crate) lengths: &'a [usize],
}

impl<'a> Cursor<'a> {
    /// The elements of a vector.
    pub fn vector<T>(&mut self) -> Coordinates<'a, T> {
        let length = self.length();
        Coordinates(self.point.split_off(..length).unwrap_or_default(), PhantomData)
    }

    fn length(&mut self) -> usize {
        self.lengths.split_off_first().copied().unwrap_or(0)
    }
}

/// The type of a variable.
pub trait Variable {
    /// Takes its value from the front of a point.
    fn take(cursor: &mut Cursor<'_>) -> Self;
}

impl<T: Variable, const N: usize> Variable for [T; N] {
    fn take(cursor: &mut Cursor<'_>) -> Self {
        std::array::from_fn(|_| T::take(cursor))
    }
}

impl<T: Variable> Variable for Vec<T> {
    fn take(cursor: &mut Cursor<'_>) -> Self {
        (0..cursor.length()).map(|_| T::take(cursor)).collect()
    }
}

/// The elements of a vector of type `T`. `(&&&it).build()` makes it, if that can be done.
pub struct Coordinates<'a, T>(&'a [f64], PhantomData<T>);

/// Makes the vector of a library.
pub trait BuildKnown<T> {
    /// The vector.
    fn build(&self) -> Built<T>;
}

/// Makes a vector of the user's type.
pub trait BuildConverted<T> {
    /// The vector, if it holds just what it was given.
    fn build(&self) -> Built<T>;
}

/// Gives up making a vector.
pub trait BuildNothing<T> {
    /// Nothing.
    fn build(&self) -> Built<T> {
        Err(Uncalled::Impossible)
    }
}

impl<'a, T: FromCoordinates<'a>> BuildKnown<T> for &&Coordinates<'a, T> {
    fn build(&self) -> Built<T> {
        T::from_coordinates(self.0).map_err(|expected| Uncalled::Length(expected, self.0.len()))
    }
}

impl<T: From<Vec<f64>> + Index<usize, Output = f64>> BuildConverted<T> for &Coordinates<'_, T> {
    fn build(&self) -> Built<T> {
        let vector = T::from(self.0.to_vec());
        let is_faithful = self.0.iter().enumerate().all(|(k, &x)| vector[k] == x);
        is_faithful.then_some(vector).ok_or(Uncalled::Impossible)
    }
}

impl<T> BuildNothing<T> for Coordinates<'_, T> {}

/// A value of any type. `(&Lent(it)).copy()` copies it, if it can.
pub struct Lent<'a, T: ?Sized>(pub &'a T);

/// Copies data.
pub trait CopyOwned {
    /// The type of the copy.
    type Owned;
    /// The copy.
    fn copy(&self) -> Built<Self::Owned>;
}

/// Gives up copying data.
pub trait CopyNothing<T> {
    /// Nothing.
    fn copy(&self) -> Built<T> {
        Err(Uncalled::Impossible)
    }
}

impl<T: Clone> CopyOwned for Lent<'_, T> {
    type Owned = T;

    fn copy(&self) -> Built<T> {
        Ok(self.0.clone())
    }
}

impl<T> CopyNothing<T> for &Lent<'_, T> {}

/// Reads one side of a constraint.
pub trait Side {
    /// Its value.
    fn side(&self) -> f64;
}

/// Gives up reading a side, in generic code.
pub trait NoSide {
    /// NaN.
    fn side(&self) -> f64 {
        f64::NAN
    }
}

impl<T: Number> Side for Lent<'_, T> {
    fn side(&self) -> f64 {
        self.0.enclosure().map_or(f64::NAN, |value| value.lo())
    }
}

impl<T> NoSide for &Lent<'_, T> {}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Returned for $number {
            fn number(self) -> f64 {
                self as f64
            }
        }

        impl Variable for $number {
            fn take(cursor: &mut Cursor<'_>) -> Self {
                cursor.point.split_off_first().copied().unwrap_or(0.0) as Self
            }
        }
    )*};
}
numbers!(f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);
