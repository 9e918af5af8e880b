//! Reads the elements of slices, and of any other type that `usize` indexes.
//!
//! The macro does not see the type, so method resolution chooses: the method whose receiver needs the
//! fewest added references wins, if its bounds hold, and a type's own method wins over a trait's.

use std::ops::{Index, RangeFull};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Count, Fault, Read};

/// Finds the list behind any references and smart pointers, as indexing does.
pub trait Indexed {
    /// Itself. rustc prints this name if the data is no list.
    fn as_something_that_usize_indexes(&self) -> &Self {
        self
    }
}

impl<T: Index<usize> + ?Sized> Indexed for T {}

/// A list. `(&Items(it)).items()` is its slice if it has one, and else itself.
pub struct Items<'a, T: ?Sized>(pub &'a T);

/// Sees a list as a slice.
pub trait AsSlice<'a, E> {
    /// The slice.
    fn items(&self) -> &'a [E];
}

/// Leaves a list as it is.
pub trait AsItself<'a, T: ?Sized> {
    /// The list.
    fn items(&self) -> &'a T;
}

impl<'a, E, T: Index<RangeFull, Output = [E]> + ?Sized> AsSlice<'a, E> for Items<'a, T> {
    fn items(&self) -> &'a [E] {
        &self.0[..]
    }
}

impl<'a, T: ?Sized> AsItself<'a, T> for &Items<'a, T> {
    fn items(&self) -> &'a T {
        self.0
    }
}

/// Stands in for the `len` of a type that has none.
#[allow(clippy::len_without_is_empty, reason = "it is not a length")]
pub trait Unmeasured {
    /// Nothing.
    fn len(&self) {}
}

impl<T: ?Sized> Unmeasured for T {}

/// What a list's `len` returns.
pub trait Length: Sized {
    /// The number of elements, if that is what it is.
    fn limit(self) -> Option<usize> {
        None
    }
}

impl Length for usize {
    fn limit(self) -> Option<usize> {
        Some(self)
    }
}

impl Length for () {}
/// The length of a vector in space.
impl Length for f64 {}

/// `index`, if it lies within `length` in the data called `name`.
pub fn position(index: Count, length: usize, name: &'static str) -> Read<usize> {
    let index = index?;
    let position = usize::try_from(index).ok().filter(|&it| it < length);
    position.ok_or(Fault::Index(name, index, Some(length)))
}

/// An element of the data called `name`. A type without a length can only tell by a panic that the
/// index is too large.
pub fn element<'a, T: Index<usize> + ?Sized>(
    items: Read<&'a T>,
    index: Count,
    name: &'static str,
    length: impl FnOnce(&'a T) -> Option<usize>,
) -> Read<&'a T::Output> {
    let items = items?;
    if let Some(length) = length(items) {
        return Ok(&items[position(index, length, name)?]);
    }
    let index = index?;
    let fetch = |position| catch_unwind(AssertUnwindSafe(|| &items[position])).ok();
    usize::try_from(index).ok().and_then(fetch).ok_or(Fault::Index(name, index, None))
}

/// A number of elements.
pub fn length(length: Read<usize>) -> Count {
    length.map(|length| length as i128)
}
