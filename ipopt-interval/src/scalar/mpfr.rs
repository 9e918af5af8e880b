//! The functions that `inari` lacks, from the library that it uses for the others.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::gamma::Values;
use crate::Interval;

/// One of MPFR's functions, which works in place.
type Function = fn(&mut Float, Round) -> Ordering;

pub const VALUES: Values = Values {
    gamma: |x| monotone(x.into(), Float::gamma_round),
    ln_gamma: |x| monotone(x.into(), |y, round| y.ln_abs_gamma_round(round).1),
    digamma: |x| monotone(x.into(), Float::digamma_round),
};

/// The range of a function that is monotone on `x`.
pub fn monotone(x: Interval, f: Function) -> Interval {
    let ends = |round: Round| {
        [x.lo(), x.hi()].map(|end| {
            let mut y = Float::with_val(f64::MANTISSA_DIGITS, end);
            f(&mut y, round);
            y.to_f64_round(round)
        })
    };
    let ([a, b], [c, d]) = (ends(Round::Down), ends(Round::Up));
    if x.is_empty() { x } else { Interval::new(a.min(b), c.max(d)) }
}
