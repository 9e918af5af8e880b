//! The implementations of [`Arithmetic`], and the choice among them at run time. The portable one is
//! [`Interval`] itself.

#[cfg(feature = "inari")]
mod reference;
#[cfg(target_arch = "x86_64")]
mod wide;

use crate::Interval;
use crate::arithmetic::Arithmetic;
use crate::simd::Pack;
#[cfg(target_arch = "x86_64")]
use crate::simd::{Job, Vector, avx2, avx512};

/// Work that can be done in any arithmetic.
pub trait Kernel {
    /// What it returns.
    type Output;
    /// Does the work. Mark this `#[inline(always)]`, with every generic function that it calls, or
    /// it is compiled without the form's instructions and runs slowly.
    fn run<A: Arithmetic>(self) -> Self::Output;
}

#[cfg(target_arch = "x86_64")]
impl<K: Kernel> Job for K {
    type Output = K::Output;

    #[inline(always)]
    fn run<P: Vector>(self) -> K::Output {
        Kernel::run::<wide::Wide<P>>(self)
    }
}

/// An implementation of [`Arithmetic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Eight lanes to a register.
    Avx512,
    /// Four lanes to a register.
    Avx2,
    /// One lane at a time, on any processor.
    Portable,
    /// One lane at a time in `inari`, the reference.
    #[cfg(feature = "inari")]
    Inari,
}

impl Form {
    /// The fastest that this processor has.
    pub fn best() -> Self {
        [Self::Avx512, Self::Avx2].into_iter().find(|form| form.runs()).unwrap_or(Self::Portable)
    }

    /// All that this processor has, fastest first.
    pub fn available() -> Vec<Self> {
        let all = [
            Self::Avx512,
            Self::Avx2,
            Self::Portable,
            #[cfg(feature = "inari")]
            Self::Inari,
        ];
        all.into_iter().filter(|form| form.runs()).collect()
    }

    fn runs(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        match self {
            Self::Avx512 => avx512::detected(),
            Self::Avx2 => avx2::detected(),
            _ => true,
        }
        #[cfg(not(target_arch = "x86_64"))]
        !matches!(self, Self::Avx512 | Self::Avx2)
    }

    /// Runs the kernel in this form, or in the portable one if the processor lacks it.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(feature = "inari")]
        if self == Self::Inari {
            return Kernel::run::<reference::Reference>(kernel);
        }
        // Out of line, the portable code does not take up the pages that the other forms run through.
        self.run_simd(kernel)
            .unwrap_or_else(|kernel| f64::outlined(|| Kernel::run::<Interval>(kernel)))
    }

    /// Runs the kernel if this is a SIMD form that the processor has, and hands it back if not.
    #[inline]
    pub(crate) fn run_simd<K: Kernel>(self, kernel: K) -> Result<K::Output, K> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::run(kernel),
            _ => Err(kernel),
        }
    }
}
