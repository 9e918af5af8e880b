//! The variables that SIR ranks first and second for each bound of a node.

use crate::arithmetic::Arithmetic;
use crate::form::Kernel;
use crate::simd::{LANES, Mask, Pack};

/// The variant of SIR: which operand it descends to, on its way from a bound of the range to the
/// variables that cause it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sir {
    /// The one whose labeled bound has the larger magnitude.
    Bounds,
    /// The wider one, and as `Bounds` if they tie.
    Widths,
}

/// Which bound of a range SIR traces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The lower bound.
    Lower,
    /// The upper bound.
    Upper,
}

/// Stands for no variable.
pub const NONE: f64 = -1.0;

/// A node's sources by side, rank and lane. They are doubles so that packs can select them.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Sources(pub [[[f64; LANES]; 2]; 2]);

impl Sources {
    pub const CONSTANT: Self = Self([[[NONE; LANES]; 2]; 2]);

    #[inline]
    pub fn read(&self, side: Side) -> [[Option<u32>; 2]; LANES] {
        let [first, second] = &self.0[side as usize];
        let variable = |source: f64| (source != NONE).then_some(source as u32);
        std::array::from_fn(|lane| [variable(first[lane]), variable(second[lane])])
    }
}

/// Makes each variable its own source in the lanes where it is open.
pub struct Leaves<'a> {
    pub variables: &'a mut [Sources],
    pub open: &'a [u8],
}

impl Kernel for Leaves<'_> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self) {
        for (variable, Sources([lo, hi])) in self.variables.iter_mut().enumerate() {
            for first in (0..LANES).step_by(A::WIDTH) {
                let open = Mask::from_bits(self.open[variable] >> first);
                let own = A::Pack::select(open, Pack::splat(variable as f64), Pack::splat(NONE));
                own.store(&mut lo[0], first);
                own.store(&mut hi[0], first);
            }
        }
    }
}
