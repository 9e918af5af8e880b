//! A function of one number as a line and a remainder.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Mask, MaskOf, Pack};
use ipopt_interval::program::Unary;

/// The exponential of its negative is below `1e-13`.
const LINEAR: f64 = 30.0;

#[derive(Clone, Copy)]
pub enum Function {
    Unary(Unary),
    /// With this exponent.
    Power(Interval),
    /// `ln(1 + exp(x))`.
    Softplus,
}

impl Function {
    /// Its range and two derivatives, and where it is smooth.
    #[inline(always)]
    pub fn jet<A: Arithmetic>(self, x: A) -> ([A; 3], MaskOf<A>) {
        match self {
            Self::Unary(op) => op.jet(x),
            Self::Softplus => A::Pack::outlined(
                #[inline(always)]
                move || {
                    // Beyond `LINEAR` its slope is within `exp(−LINEAR)` of 1, and short of that nothing overflows.
                    let (one, cap) = (A::number(1.0), A::number(LINEAR));
                    let beyond = (x - cap).max(A::number(0.0));
                    let rest = A::select(
                        x.hi().gt(Pack::splat(LINEAR)),
                        A::between(-1e-13, 0.0),
                        A::number(0.0),
                    );
                    let power = x.min(cap).exp();
                    let falling = one / (one + power) + rest;
                    let bend = A::number(0.25) - (falling - A::number(0.5)).sqr();
                    let value = (one + power).ln() + beyond + rest;
                    ([value, one - falling, bend.max(A::number(0.0))], Mask::splat(true))
                },
            ),
            Self::Power(p) => A::Pack::outlined(
                #[inline(always)]
                move || {
                    let value = x.pow(A::splat(p));
                    let slope = A::splat(p) * value / x;
                    (
                        [value, slope, A::splat(p - Interval::ONE) * slope / x],
                        x.lo().gt(Pack::splat(0.0)),
                    )
                },
            ),
        }
    }

    /// Its range on `x`, a slope `s`, and an enclosure of `f(x) − s·x` there. That comes from Taylor's
    /// theorem around the middle, and on one side from the ends if `f` bends one way.
    #[inline(always)]
    pub fn linearize<A: Arithmetic>(self, x: A) -> (A, A::Pack, A) {
        let (zero, half, vast) =
            (Pack::splat(0.0), Pack::splat(0.5), A::Pack::splat(f64::INFINITY));
        let ([range, _, curvature], smooth) = self.jet(x);
        let usable = smooth & x.width().lt(vast);
        let x = A::select(usable, x, A::number(0.5));
        let middle = A::point((x.lo() * half + x.hi() * half).max(x.lo()).min(x.hi()));
        let [value, slope, _] = self.jet(middle).0;
        let usable = usable & slope.width().lt(vast);
        let (chosen, step) = (A::point(Pack::select(usable, slope.lo(), zero)), x - middle);
        let rest = value - chosen * middle
            + (slope - chosen) * step
            + curvature * step.sqr() * A::number(0.5);
        let (first, last) = (A::point(x.lo()), A::point(x.hi()));
        let ends =
            (self.jet(first).0[0] - chosen * first).hull(self.jet(last).0[0] - chosen * last);
        let lo = Pack::select(curvature.hi().le(zero), ends.lo().max(rest.lo()), rest.lo());
        let hi = Pack::select(curvature.lo().ge(zero), ends.hi().min(rest.hi()), rest.hi());
        // On a wide range the remainder exceeds what the slope explains.
        let pays = usable & lo.le(hi) & (hi - lo).lt(range.width());
        (range, Pack::select(pays, chosen.lo(), zero), A::select(pays, A::new(lo, hi), range))
    }
}
