//! The arithmetic of the SIMD forms.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Interval;
use crate::arithmetic::periodic::{self, Phase};
use crate::arithmetic::{Arithmetic, Elementary, Lanes, basic, unit};
use crate::kernel;
use crate::simd::{Mask, Vector};

/// An interval of this width holds a whole turn, whatever its ends are taken to be.
const WHOLE_TURN: f64 = 8.0;

/// A register of lower bounds and a register of upper bounds.
#[derive(Clone, Copy)]
pub struct Wide<P> {
    lo: P,
    hi: P,
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<P: Vector> $trait for Wide<P> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                unit!(P, basic::$method(self, other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<P: Vector> Neg for Wide<P> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        unit!(P, basic::neg(self))
    }
}

/// Compiles the body as a function of its own.
macro_rules! outlined {
    ($body:expr) => {
        P::outlined(
            #[inline(always)]
            || $body,
        )
    };
}

/// Replaces the `chosen` lanes of `result` with `op` of those of `a` and `b`.
fn patch(
    result: &mut Lanes,
    mut chosen: u8,
    [a, b]: [&Lanes; 2],
    op: &dyn Fn(Interval, Interval) -> Interval,
) {
    while chosen != 0 {
        let lane = chosen.trailing_zeros() as usize;
        result.set(lane, op(a.get(lane), b.get(lane)));
        chosen &= chosen - 1;
    }
}

impl<P: Vector> Wide<P> {
    #[inline(always)]
    fn spill(self) -> Lanes {
        let mut lanes = Lanes::ZERO;
        self.store(&mut lanes, 0);
        lanes
    }

    /// `self`, but with `op(a, b)` computed one lane at a time where the mask is true.
    #[inline(always)]
    fn patched(
        self,
        mask: P::Mask,
        [a, b]: [Self; 2],
        op: &dyn Fn(Interval, Interval) -> Interval,
    ) -> Self {
        if !mask.any() {
            return self;
        }
        let mut result = self.spill();
        patch(&mut result, mask.bits(), [&a.spill(), &b.spill()], op);
        Self::load(&result, 0)
    }

    /// The lanes that hold an interval, not garbage.
    #[inline(always)]
    fn live(self) -> P::Mask {
        self.lo.le(self.hi)
    }

    #[inline(always)]
    fn phase(x: P) -> Phase<Self> {
        let (quadrant, [sin, cos]) = kernel::phase(x);
        let (sin, cos) = (Self::new(sin[0], sin[1]), Self::new(cos[0], cos[1]));
        let odd = quadrant.eq(P::splat(1.0)) | quadrant.eq(P::splat(3.0));
        let (sin, cos) = (Self::select(odd, cos, sin), Self::select(odd, -sin, cos));
        let opposite = quadrant.gt(P::splat(1.0));
        Phase { sin: Self::select(opposite, -sin, sin), cos: Self::select(opposite, -cos, cos) }
    }

    #[inline(always)]
    fn waves(self) -> (Self, Self) {
        let narrow = (self.hi - self.lo).lt(P::splat(WHOLE_TURN)) & self.live();
        if !narrow.any() {
            return (Self::between(-1.0, 1.0), Self::between(-1.0, 1.0));
        }
        let (sin, cos) = periodic::sin_cos(self, Self::phase(self.lo), Self::phase(self.hi));
        let huge = narrow & self.mag().gt(P::splat(kernel::LARGEST_ANGLE));
        (
            sin.patched(huge, [self, self], &|x, _| x.sin()),
            cos.patched(huge, [self, self], &|x, _| x.cos()),
        )
    }

    /// With ln 0 = −∞ and 0 × ∞ = 0, `exp(y ln x)` is right at `x = 0` too. Whole exponents go one
    /// lane at a time, which keeps exact powers exact.
    #[inline(always)]
    fn power(self, y: Self) -> Self {
        let zero = P::splat(0.0);
        let whole = y.lo.eq(y.hi) & y.lo.eq(y.lo.floor());
        let negative = self.lo.lt(zero) & y.lo.ceil().le(y.hi);
        let special = (whole | negative | self.hi.le(zero)) & self.live();
        (y * self.ln()).exp().patched(special, [self, y], &Interval::powf)
    }
}

impl<P: Vector> Arithmetic for Wide<P> {
    type Pack = P;

    #[inline(always)]
    fn new(lo: P, hi: P) -> Self {
        Self { lo, hi }
    }

    #[inline(always)]
    fn lo(self) -> P {
        self.lo
    }

    #[inline(always)]
    fn hi(self) -> P {
        self.hi
    }

    #[inline(always)]
    fn exp(self) -> Self {
        outlined!(Self::new(kernel::exp::<P, false>(self.lo), kernel::exp::<P, true>(self.hi)))
    }

    #[inline(always)]
    fn ln(self) -> Self {
        outlined!(Self::new(kernel::ln::<P, false>(self.lo), kernel::ln::<P, true>(self.hi)))
    }

    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        outlined!(self.waves())
    }

    #[inline(always)]
    fn pow(self, exponent: Self) -> Self {
        outlined!(self.power(exponent))
    }

    #[inline(always)]
    fn atan2(self, abscissa: Self) -> Self {
        outlined!(self.patched(self.live(), [self, abscissa], &Interval::atan2))
    }

    #[inline(always)]
    fn acos(self) -> Self {
        outlined!(Self::new(kernel::acos::<P, false>(self.hi), kernel::acos::<P, true>(self.lo)))
    }

    #[inline(always)]
    fn elementary(self, function: &Elementary) -> Self {
        outlined!(self.patched(self.live(), [self, self], &|x, _| x.elementary(function)))
    }

    #[inline(always)]
    fn preimage(self, function: &Elementary, y: Self) -> Self {
        outlined!(self.patched(self.live(), [self, y], &|x, y| x.preimage(function, y)))
    }
}
