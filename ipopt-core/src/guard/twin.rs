//! The type checks in a function's twin, which is compiled and never run.
//!
//! Each function here hands its argument back, and compiles only if the macro's assumption about it
//! is true. The messages appear at the user's own tokens.

use std::ops::Index;
use std::rc::Rc;
use std::sync::Arc;

pub use num_traits::Pow;

pub use super::vector::Vector;

/// The standard macros that the macro reads. Another of the same name makes a call ambiguous.
pub mod standard_macros {
    pub use std::{assert, assert_eq, assert_ne, dbg, matches, vec};
}

/// An `f64`.
#[diagnostic::on_unimplemented(
    message = "the macro read this as an `f64`, but it is `{Self}`",
    note = "compute in `f64`; for an integer, write its type, as in `sum::<u64>()`"
)]
pub trait Real {}

/// An integer whose type has at least `BITS` bits besides its sign.
#[diagnostic::on_unimplemented(
    message = "the macro read this as an integer of {BITS} bits or more, but it is `{Self}`",
    note = "write the type of each number here, as in `1_u8 << k` or `sum::<f64>()`"
)]
pub trait Integer<const BITS: u32> {}

/// A number whose arithmetic the macro knows.
#[diagnostic::on_unimplemented(
    message = "an objective cannot compute with `{Self}`",
    note = "compute in `f64` or in integers; convert an `f32` first, as in `f64::from(value)`"
)]
pub trait Scalar {}

impl Real for f64 {}
impl Scalar for f64 {}
impl<T: Real> Real for &T {}
impl<T: Scalar> Scalar for &T {}
impl<T: Integer<BITS>, const BITS: u32> Integer<BITS> for &T {}

macro_rules! integers {
    () => {};
    ($bits:literal: $($ty:ty),*; $($more:literal: $($wider:ty),*;)*) => {
        $(impl Scalar for $ty {} impl Integer<$bits> for $ty {})*
        $($(impl Integer<$bits> for $wider {})*)*
        integers!($($more: $($wider),*;)*);
    };
}
integers!(7: i8; 8: u8; 15: i16; 16: u16; 31: i32; 32: u32; 63: i64, isize; 64: u64, usize; 127: i128, u128;);

/// A collection that keeps every element, in order. `How` only keeps the cases apart.
#[diagnostic::on_unimplemented(
    message = "the macro read this as a list of all the elements, but it is `{Self}`",
    note = "collect into a `Vec`; sets, maps and heaps are not supported"
)]
pub trait List<How> {}

impl<T: Index<usize>> List<()> for T {}
impl<T> List<bool> for Box<[T]> {}
impl<T> List<bool> for Rc<[T]> {}
impl<T> List<bool> for Arc<[T]> {}

/// An iterator.
#[diagnostic::on_unimplemented(
    message = "the macro read this as an iterator, but it is `{Self}`",
    note = "methods of your own types and traits are not supported; write a function marked `#[ipopt_core::helper]`"
)]
pub trait Iterates {}

#[diagnostic::do_not_recommend]
impl<T: Iterator + ?Sized> Iterates for T {}

/// Something whose `sum` and `product` are those of its elements.
#[diagnostic::on_unimplemented(
    message = "the macro read this as an iterator, but it is `{Self}`",
    note = "call `.iter()` first; a vector of `ndarray` or `nalgebra` needs the feature of that name instead"
)]
pub trait Totals<How> {}

impl<T: Iterator + ?Sized> Totals<()> for T {}
impl<T: Vector<How> + ?Sized, How> Totals<(How,)> for T {}

/// The one type `T`. Each function has a type of its own.
#[diagnostic::on_unimplemented(
    message = "the macro read this name as `{T}`, but here it means `{Self}`",
    note = "write a free function of another name, and mark it `#[ipopt_core::helper]`"
)]
pub trait Same<T> {}

impl<T> Same<T> for T {}

/// `value`, which must be an `f64`.
pub fn real<T: Real>(value: T) -> T {
    value
}

/// `value`, which must be an `f64` or an integer.
pub fn scalar<T: Scalar>(value: T) -> T {
    value
}

/// `value`, which must be an integer.
pub fn integer<T: Integer<BITS>, const BITS: u32>(value: T) -> T {
    value
}

/// `value`, which must be an iterator.
pub fn lazy<T: Iterates>(value: T) -> T {
    value
}

/// `value`, which must be a list.
pub fn list<T: List<How>, How>(value: T) -> T {
    value
}

/// `value`, which must be two lists.
pub fn lists<A: List<X>, B: List<Y>, X, Y>(value: (A, B)) -> (A, B) {
    value
}

/// The receiver of a method that only iterators have.
pub fn iterator<T: Iterates + ?Sized>(value: &T) -> &T {
    value
}

/// The receiver of `sum` or `product`.
pub fn totals<T: Totals<How> + ?Sized, How>(value: &T) -> &T {
    value
}

/// The receiver of a method that only the vectors of a library have.
pub fn vector<T: Vector<How> + ?Sized, How>(value: &T) -> &T {
    value
}

/// What is written, and what it was read as. A method checks them once both types are known, so that
/// a difference gets the message of the trait.
pub struct Both<W, R>(pub W, pub R);

impl<W, R> Both<W, R> {
    /// The item that is written, which must be the one that was read.
    pub fn same(self) -> W
    where
        W: Same<R>,
    {
        self.0
    }

    /// For a name that was matched against [`anything`]. A constant would have given that its type.
    pub fn fresh(self)
    where
        R: Fresh<W>,
    {
    }
}

/// Holds for the type of a name that a pattern has just bound to nothing in particular.
#[diagnostic::on_unimplemented(
    message = "the macro read this as a new name, but it is a constant",
    note = "compare with it in a guard, as in `k if k == CONSTANT`"
)]
pub trait Fresh<T> {}

impl Fresh<()> for () {}

/// A value of whatever type is wanted.
#[must_use]
pub fn anything<T>() -> T {
    unreachable!("a twin is never run")
}

/// `value`, after a check of something else.
pub fn after<T>((): (), value: T) -> T {
    value
}

macro_rules! rivals {
    ($($name:ident)*) => {
        /// Has a function for each method of lists. If a trait of the user's gives arrays or vectors a
        /// method of that name, which would hide the standard one, its path becomes ambiguous. rustc
        /// then prints the name of this trait, which is the only place for advice.
        pub trait RenameYourMethodBecauseTheMacroReadsThisNameAsTheStandardOne: Sized {$(
            #[doc(hidden)]
            fn $name(_: Self) {}
        )*}
    };
}
rivals!(len is_empty first last get contains iter iter_mut windows chunks chunks_exact split_at to_vec
    swap fill reverse copy_from_slice sort sort_by sort_unstable sort_unstable_by map zip filter
    flatten take copied cloned push);

impl<T> RenameYourMethodBecauseTheMacroReadsThisNameAsTheStandardOne for T {}

pub use RenameYourMethodBecauseTheMacroReadsThisNameAsTheStandardOne as Rival;
