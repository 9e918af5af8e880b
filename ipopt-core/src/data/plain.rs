//! Data that a problem can copy and keep.

use crate::Interval;

/// Data made of numbers, lists and tuples alone, which a problem can keep.
pub trait Plain {
    /// The type with `f64` for each interval, `Vec` for each slice, and no reference.
    type Owned: Clone + Send + Sync + 'static;
    /// A copy, with one number from each interval.
    fn own(&self) -> Self::Owned;
}

impl Plain for Interval {
    type Owned = f64;

    fn own(&self) -> f64 {
        self.lo().midpoint(self.hi())
    }
}

impl<T: Plain + ?Sized> Plain for &T {
    type Owned = T::Owned;

    fn own(&self) -> T::Owned {
        T::own(self)
    }
}

impl<T: Plain> Plain for [T] {
    type Owned = Vec<T::Owned>;

    fn own(&self) -> Self::Owned {
        self.iter().map(T::own).collect()
    }
}

impl<T: Plain> Plain for Vec<T> {
    type Owned = Vec<T::Owned>;

    fn own(&self) -> Self::Owned {
        self[..].own()
    }
}

impl<T: Plain, const N: usize> Plain for [T; N] {
    type Owned = [T::Owned; N];

    fn own(&self) -> Self::Owned {
        self.each_ref().map(T::own)
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Plain, $($rest: Plain),*> Plain for ($first, $($rest),*) {
            type Owned = ($first::Owned, $($rest::Owned),*);

            #[allow(non_snake_case)]
            fn own(&self) -> Self::Owned {
                let ($first, $($rest),*) = self;
                ($first.own(), $($rest.own()),*)
            }
        }
        tuples!($($rest)*);
    };
}
tuples!(A B C D E F G H);

macro_rules! scalars {
    ($($scalar:ty)*) => {$(
        impl Plain for $scalar {
            type Owned = Self;

            fn own(&self) -> Self {
                *self
            }
        }
    )*};
}
scalars!(f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize bool f32);
