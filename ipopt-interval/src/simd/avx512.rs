//! Eight doubles in AVX-512, where each instruction names its rounding direction.
//!
//! # Safety
//!
//! Every `unsafe` block here runs instructions of AVX-512 F, DQ or VL, for a type that is private to
//! this module. [`x86`](super::x86) says why the processor then has them. Only `load` and `store`
//! touch memory.

#![allow(unsafe_code, reason = "see the module's documentation")]

use std::arch::x86_64::*;

use super::x86::{functions_with_features, gate, instructions, operators};
use super::{LANES, Mask, Pack, Vector};

gate!("avx512f", "avx512dq", "avx512vl");

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
/// The table for `fixupimm` that turns both kinds of NaN into +0 and keeps every other class.
const NAN_TO_ZERO: i64 = 0x1111_1188;

#[derive(Clone, Copy)]
struct Register(__m512d);

operators!(Register: Add add _mm512_add_pd, Sub sub _mm512_sub_pd);
operators!(Register: Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

impl std::ops::Neg for Register {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(unsafe { _mm512_xor_pd(self.0, _mm512_set1_pd(-0.0)) })
    }
}

impl Mask for u8 {
    #[inline(always)]
    fn splat(value: bool) -> Self {
        if value { u8::MAX } else { 0 }
    }

    #[inline(always)]
    fn from_bits(bits: u8) -> Self {
        bits
    }

    #[inline(always)]
    fn bits(self) -> u8 {
        self
    }
}

impl Pack for Register {
    type Mask = u8;
    const WIDTH: usize = 8;

    functions_with_features!();

    instructions! {
        min(other) = _mm512_min_pd;
        max(other) = _mm512_max_pd;
        sqrt() = _mm512_sqrt_pd;
        mul_add(factor, term) = _mm512_fmadd_pd;
        floor() = _mm512_roundscale_pd::<DOWN>;
        add_up(other) = _mm512_add_round_pd::<UP>;
        add_down(other) = _mm512_add_round_pd::<DOWN>;
        sub_up(other) = _mm512_sub_round_pd::<UP>;
        sub_down(other) = _mm512_sub_round_pd::<DOWN>;
        mul_up(other) = _mm512_mul_round_pd::<UP>;
        mul_down(other) = _mm512_mul_round_pd::<DOWN>;
        div_up(other) = _mm512_div_round_pd::<UP>;
        div_down(other) = _mm512_div_round_pd::<DOWN>;
        sqrt_up() = _mm512_sqrt_round_pd::<UP>;
        sqrt_down() = _mm512_sqrt_round_pd::<DOWN>;
    }

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self(unsafe { _mm512_set1_pd(x) })
    }

    #[inline(always)]
    fn load(from: &[f64; LANES], _: usize) -> Self {
        // SAFETY: the array has the eight doubles.
        Self(unsafe { _mm512_loadu_pd(from.as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f64; LANES], _: usize) {
        // SAFETY: the array has the eight doubles.
        unsafe { _mm512_storeu_pd(to.as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn lt(self, other: Self) -> u8 {
        unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
    }

    #[inline(always)]
    fn le(self, other: Self) -> u8 {
        unsafe { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) }
    }

    #[inline(always)]
    fn eq(self, other: Self) -> u8 {
        unsafe { _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.0, other.0) }
    }

    #[inline(always)]
    fn select(mask: u8, yes: Self, no: Self) -> Self {
        Self(unsafe { _mm512_mask_blend_pd(mask, no.0, yes.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(unsafe { _mm512_andnot_pd(_mm512_set1_pd(-0.0), self.0) })
    }

    #[inline(always)]
    fn nan_to_zero(self) -> Self {
        Self(unsafe { _mm512_fixupimm_pd::<0>(self.0, self.0, _mm512_set1_epi64(NAN_TO_ZERO)) })
    }
}

impl Vector for Register {
    #[inline(always)]
    fn round(self) -> Self {
        Self(unsafe { _mm512_roundscale_pd::<NEAREST>(self.0) })
    }

    #[inline(always)]
    fn power_of_two(self) -> Self {
        Self(unsafe { _mm512_scalef_pd(_mm512_set1_pd(1.0), self.0) })
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let mantissa =
            unsafe { _mm512_getmant_pd::<_MM_MANT_NORM_1_2, _MM_MANT_SIGN_ZERO>(self.0) };
        (Self(mantissa), Self(unsafe { _mm512_getexp_pd(self.0) }))
    }
}
