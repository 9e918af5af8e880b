//! Four doubles in AVX2, with rounding errors found by fused multiplication.
//!
//! # Safety
//!
//! Every `unsafe` block here runs instructions of AVX2 or FMA, for a type that is private to
//! this module. [`x86`](super::x86) says why the processor then has them. Only `load` and `store`
//! touch memory.

#![allow(unsafe_code, reason = "see the module's documentation")]

use std::arch::x86_64::*;

use super::compensated::{Compensated, directed_operations};
use super::x86::{functions_with_features, gate, instructions, operators};
use super::{LANES, Mask, Pack, Vector};

gate!("avx2", "fma");

/// 2^52. Adding a smaller whole number puts it in the low bits.
const SHIFT: f64 = 4_503_599_627_370_496.0;
const EXPONENT_BIAS: f64 = 1023.0;

#[derive(Clone, Copy)]
struct Register(__m256d);

/// All ones or all zeros in each element.
#[derive(Clone, Copy)]
struct Flags(__m256d);

operators!(Register: Add add _mm256_add_pd, Sub sub _mm256_sub_pd);
operators!(Register: Mul mul _mm256_mul_pd, Div div _mm256_div_pd);
operators!(Flags: BitAnd bitand _mm256_and_pd, BitOr bitor _mm256_or_pd);

impl std::ops::Neg for Register {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(unsafe { _mm256_xor_pd(self.0, _mm256_set1_pd(-0.0)) })
    }
}

impl std::ops::Not for Flags {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(unsafe { _mm256_xor_pd(self.0, Self::splat(true).0) })
    }
}

impl Mask for Flags {
    #[inline(always)]
    fn splat(value: bool) -> Self {
        Self(unsafe { _mm256_castsi256_pd(_mm256_set1_epi64x(-i64::from(value))) })
    }

    #[inline(always)]
    fn from_bits(bits: u8) -> Self {
        unsafe {
            let places = _mm256_setr_epi64x(1, 2, 4, 8);
            let set = _mm256_and_si256(_mm256_set1_epi64x(bits.into()), places);
            Self(_mm256_castsi256_pd(_mm256_cmpeq_epi64(set, places)))
        }
    }

    #[inline(always)]
    fn bits(self) -> u8 {
        unsafe { _mm256_movemask_pd(self.0) as u8 }
    }
}

impl Pack for Register {
    type Mask = Flags;
    const WIDTH: usize = 4;

    functions_with_features!();

    instructions! {
        min(other) = _mm256_min_pd;
        max(other) = _mm256_max_pd;
        sqrt() = _mm256_sqrt_pd;
        mul_add(factor, term) = _mm256_fmadd_pd;
        floor() = _mm256_floor_pd;
    }

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self(unsafe { _mm256_set1_pd(x) })
    }

    #[inline(always)]
    fn load(from: &[f64; LANES], first: usize) -> Self {
        // SAFETY: the offset is 0 or 4, so the four doubles lie within the eight.
        Self(unsafe { _mm256_loadu_pd(from.as_ptr().add(first & 4)) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f64; LANES], first: usize) {
        // SAFETY: the offset is 0 or 4, so the four doubles lie within the eight.
        unsafe { _mm256_storeu_pd(to.as_mut_ptr().add(first & 4), self.0) }
    }

    #[inline(always)]
    fn lt(self, other: Self) -> Flags {
        Flags(unsafe { _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0) })
    }

    #[inline(always)]
    fn le(self, other: Self) -> Flags {
        Flags(unsafe { _mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.0) })
    }

    #[inline(always)]
    fn eq(self, other: Self) -> Flags {
        Flags(unsafe { _mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, other.0) })
    }

    #[inline(always)]
    fn select(mask: Flags, yes: Self, no: Self) -> Self {
        Self(unsafe { _mm256_blendv_pd(no.0, yes.0, mask.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(unsafe { _mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0) })
    }

    directed_operations!();
}

impl Compensated for Register {
    #[inline(always)]
    fn product_exceeds(self, factor: Self, level: Self) -> Flags {
        // A fused difference keeps its sign even when it underflows, and an exact zero is +0.
        let slack = (-self).mul_add(factor, level);
        slack.sign() & slack.eq(slack)
    }

    #[inline(always)]
    fn step_up(self, mask: Flags) -> Self {
        unsafe {
            let step = _mm256_or_si256(_mm256_castpd_si256(self.sign().0), _mm256_set1_epi64x(1));
            let step = _mm256_and_si256(step, _mm256_castpd_si256(mask.0));
            Self(_mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(self.0), step)))
        }
    }
}

impl Register {
    /// Where the sign bit is set.
    #[inline(always)]
    fn sign(self) -> Flags {
        unsafe {
            let bits = _mm256_castpd_si256(self.0);
            Flags(_mm256_castsi256_pd(_mm256_cmpgt_epi64(_mm256_setzero_si256(), bits)))
        }
    }
}

impl Vector for Register {
    #[inline(always)]
    fn round(self) -> Self {
        Self(unsafe {
            _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(self.0)
        })
    }

    #[inline(always)]
    fn power_of_two(self) -> Self {
        let biased = self + Self::splat(SHIFT + EXPONENT_BIAS);
        Self(unsafe { _mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(biased.0))) })
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let subnormal = self.lt(Self::splat(f64::MIN_POSITIVE));
        let normal = self * Self::select(subnormal, Self::splat(SHIFT), Self::splat(1.0));
        let bias =
            Self::select(subnormal, Self::splat(EXPONENT_BIAS + 52.0), Self::splat(EXPONENT_BIAS));
        unsafe {
            let fraction = _mm256_andnot_pd(_mm256_set1_pd(f64::NEG_INFINITY), normal.0);
            let field = _mm256_castsi256_pd(_mm256_srli_epi64::<52>(_mm256_castpd_si256(normal.0)));
            let biased = Self(_mm256_or_pd(field, _mm256_set1_pd(SHIFT))) - Self::splat(SHIFT);
            (Self(_mm256_or_pd(fraction, _mm256_set1_pd(1.0))), biased - bias)
        }
    }
}
