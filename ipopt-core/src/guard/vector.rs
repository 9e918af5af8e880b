//! The vectors of `ndarray` and `nalgebra`.

/// A vector of `f64` whose `sum`, `dot` and `norm` mean what they say. Each library's is known by
/// the indices that it takes, so that any version will do. `How` only keeps the cases apart.
#[diagnostic::on_unimplemented(
    message = "the macro does not know what this method does on `{Self}`",
    note = "for a vector of `ndarray` or `nalgebra`, turn on the feature of that name in `ipopt-core`; otherwise index the elements, in a function marked `#[ipopt_core::helper]`"
)]
pub trait Vector<How> {}

impl<T: Vector<How> + ?Sized, How> Vector<(How,)> for &T {}
impl<T: Vector<How> + ?Sized, How> Vector<(How,)> for &mut T {}

/// A vector that can be made from the coordinates of a point.
pub trait FromCoordinates<'a>: Sized {
    /// The vector, or else the other number of elements that its type holds.
    fn from_coordinates(all: &'a [f64]) -> Result<Self, usize>;
}

#[cfg(feature = "ndarray")]
mod in_ndarray {
    use std::ops::Index;

    use ndarray::{Array1, ArrayView1};

    use super::{FromCoordinates, Vector};

    impl<T: Index<usize> + Index<[usize; 1], Output = f64> + ?Sized> Vector<[usize; 1]> for T {}

    impl FromCoordinates<'_> for Array1<f64> {
        fn from_coordinates(all: &[f64]) -> Result<Self, usize> {
            Ok(all.to_vec().into())
        }
    }

    impl<'a> FromCoordinates<'a> for ArrayView1<'a, f64> {
        fn from_coordinates(all: &'a [f64]) -> Result<Self, usize> {
            Ok(all.into())
        }
    }
}

#[cfg(feature = "nalgebra")]
mod in_nalgebra {
    use std::ops::Index;

    use nalgebra::{DVector, SVector};

    use super::{FromCoordinates, Vector};

    impl<T: Index<usize> + Index<(usize, usize), Output = f64>> Vector<(usize, usize)> for T {}

    impl FromCoordinates<'_> for DVector<f64> {
        fn from_coordinates(all: &[f64]) -> Result<Self, usize> {
            Ok(Self::from_column_slice(all))
        }
    }

    impl<const N: usize> FromCoordinates<'_> for SVector<f64, N> {
        fn from_coordinates(all: &[f64]) -> Result<Self, usize> {
            (all.len() == N).then(|| Self::from_column_slice(all)).ok_or(N)
        }
    }
}
