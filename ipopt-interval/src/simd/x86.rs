//! What the two forms of x86-64 share: the check of the processor, and calls of one instruction.
//!
//! # Safety
//!
//! An instruction may run only on a processor that has it. Each form's register type is private to
//! its module, and no signature that leaves the module names it. So other code meets the type only
//! as the argument of [`Job::run`], which [`gate`] calls after it has found the features.

use super::Pack;

/// A pack of several doubles with a fast `mul_add`, which the vector kernels need.
pub trait Vector: Pack {
    /// The nearest whole number.
    fn round(self) -> Self;
    /// Two to a whole power from −1022 to 1023.
    fn power_of_two(self) -> Self;
    /// `(m, e)` with `m` in [1, 2) and `self = m * 2^e`, for a positive finite number.
    fn split(self) -> (Self, Self);
}

/// Work that can be done in any register type.
pub trait Job {
    type Output;
    fn run<P: Vector>(self) -> Self::Output;
}

/// The only way to a module's `Register`. One list gives the features to detect and to enable.
macro_rules! gate {
    ($($feature:tt),*) => {
        /// Whether this processor has the form.
        #[inline]
        pub fn detected() -> bool {
            $(is_x86_feature_detected!($feature))&&*
        }

        /// Runs the job in this form, or hands it back if the processor cannot.
        #[inline]
        pub fn run<J: super::Job>(job: J) -> Result<J::Output, J> {
            if !detected() {
                return Err(job);
            }
            Ok(Register::outlined(
                #[inline(always)]
                || job.run::<Register>(),
            ))
        }

        #[inline]
        $(#[target_feature(enable = $feature)])*
        fn with_features<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
    };
}

/// [`Pack::outlined`] and [`Pack::unit`], in a module that has a [`gate`].
macro_rules! functions_with_features {
    () => {
        // This function lacks the features, so the one that has them cannot be inlined through it.
        #[inline(never)]
        fn outlined<R>(work: impl FnOnce() -> R) -> R {
            // SAFETY: only code that has passed the gate can name `Self`.
            unsafe { with_features(work) }
        }

        #[inline(always)]
        fn unit<R>(work: impl FnOnce() -> R) -> R {
            // SAFETY: only code that has passed the gate can name `Self`.
            unsafe { with_features(work) }
        }
    };
}

/// Methods of a register type that are one instruction on `self` and the named operands.
macro_rules! instructions {
    ($($method:ident($($operand:ident),*) = $instruction:path;)*) => {$(
        #[inline(always)]
        fn $method(self $(, $operand: Self)*) -> Self {
            // SAFETY: only code that has passed the gate can have a `self`.
            Self(unsafe { $instruction(self.0 $(, $operand.0)*) })
        }
    )*};
}

/// Operators of a register type that are one instruction.
macro_rules! operators {
    ($type:ident: $($trait:ident $method:ident $instruction:ident),*) => {$(
        impl std::ops::$trait for $type {
            type Output = Self;

            instructions! { $method(other) = $instruction; }
        }
    )*};
}

pub(super) use {functions_with_features, gate, instructions, operators};
