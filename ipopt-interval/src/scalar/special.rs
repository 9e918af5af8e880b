//! The error function and the gamma function of one interval, from `pxfm`'s values.
//!
//! `pxfm` states an error of half a unit in the last place for each function used here. A value is
//! stepped outward by two units, except where it is known to be exact.

#[cfg(feature = "inari")]
use {super::mpfr, rug::Float};

use super::elementary::{around, functions};
use super::gamma::{Values, trigamma};
use crate::Interval;
use crate::arithmetic::Elementary;

/// Γ(n) is a double for each whole `n` from 1 to this.
const LAST_EXACT_FACTORIAL: f64 = 23.0;
/// From here on `pxfm`'s ln Γ is not used. Above 1.3e300 it overflows inside, and may give NaN.
const STIRLING_FROM: f64 = 1e290;

/// ln|Γ(x)| to within 1.3 units in the last place.
///
/// For large `x`, Stirling's formula differs from x (ln x − 1) by less than 400, which is far below
/// one unit. The logarithm is between 512 and 1024, so the difference is exact and its error is at
/// most 0.8 units of the product. Rounding the product adds 0.5.
pub fn ln_gamma(x: f64) -> f64 {
    if x < STIRLING_FROM { pxfm::f_lgamma(x) } else { x * (pxfm::f_log(x) - 1.0) }
}

fn enclose(y: f64, is_exact: bool) -> Interval {
    let (lo, hi) = around(y);
    if is_exact { y.into() } else { Interval::new(lo.next_down(), hi.next_up()) }
}

/// The range of a monotone function that is exact at 0 only, and has its values from `lo` to `hi`.
fn monotone(x: Interval, f: fn(f64) -> f64, lo: f64, hi: f64) -> Interval {
    let at = |x: f64| enclose(f(x), x == 0.0);
    let ends = if x.is_point() { at(x.lo()) } else { at(x.lo()).hull(at(x.hi())) };
    ends.intersect(Interval::new(lo, hi))
}

const PXFM: Values = Values {
    gamma: |x| enclose(pxfm::f_tgamma(x), x == x.floor() && x <= LAST_EXACT_FACTORIAL),
    ln_gamma: |x| enclose(ln_gamma(x), x == 1.0 || x == 2.0),
    digamma: |x| enclose(pxfm::f_digamma(x), false),
};

functions! {
    |x|
    ERF: monotone(x, pxfm::f_erf, -1.0, 1.0), mpfr::monotone(x, Float::erf_round);
    ERFC: monotone(x, pxfm::f_erfc, 0.0, 2.0), mpfr::monotone(x, Float::erfc_round);
    GAMMA: PXFM.gamma(x), mpfr::VALUES.gamma(x);
    LN_GAMMA: PXFM.ln_gamma(x), mpfr::VALUES.ln_gamma(x);
    DIGAMMA: PXFM.digamma(x), mpfr::VALUES.digamma(x);
    TRIGAMMA: trigamma(x), trigamma(x);
}
