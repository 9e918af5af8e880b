//! The Taylor series of a function of one number, with Lagrange's remainder.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, LANES, Lanes, MaskOf, Pack};
use ipopt_interval::program::Unary;

use super::monomials::HIGHEST_ORDER;
use crate::affine::{Function, Numbers};

const LENGTH: usize = HIGHEST_ORDER + 2;

/// How the derivatives go on from the value and the slope.
#[derive(Clone, Copy)]
enum Pattern {
    /// Each equals the slope.
    Exponential,
    /// Each is this sign times the one that is two orders lower.
    Wave(f64),
    Logarithm,
    Power(Interval),
    /// With an exponent that is positive.
    WholePower(i32),
}

fn pattern(function: Function) -> Option<Pattern> {
    Some(match function {
        Function::Unary(Unary::Exp | Unary::ExpM1) => Pattern::Exponential,
        Function::Unary(Unary::Sin | Unary::Cos) => Pattern::Wave(-1.0),
        Function::Unary(Unary::Sinh | Unary::Cosh) => Pattern::Wave(1.0),
        Function::Unary(Unary::Ln | Unary::Ln1p) => Pattern::Logarithm,
        Function::Unary(Unary::Sqrt) => Pattern::Power(0.5.into()),
        Function::Unary(Unary::Powi(n @ 1..)) => Pattern::WholePower(n),
        Function::Unary(Unary::Powi(n)) => Pattern::Power(f64::from(n).into()),
        Function::Power(exponent) => Pattern::Power(exponent),
        _ => return None,
    })
}

/// The first `count` derivatives on `x`, each over its order's factorial, and where the function is smooth.
#[inline(always)]
fn terms<A: Arithmetic>(
    function: Function,
    pattern: Pattern,
    x: A,
    count: usize,
) -> ([A; LENGTH], MaskOf<A>) {
    let ([value, slope, _], smooth) = function.jet(x);
    let (mut terms, mut binomial) = ([value; LENGTH], A::number(1.0));
    let reciprocal = if matches!(pattern, Pattern::Power(_)) { A::number(1.0) / x } else { x };
    for k in 1..count {
        let (before, order) = (terms[k - 1], k as f64);
        let over = |above: f64, below: f64| A::number(above) / A::number(below);
        terms[k] = match pattern {
            Pattern::WholePower(n) if n < k as i32 => A::number(0.0),
            Pattern::WholePower(n) => {
                binomial = binomial * over(f64::from(n) - order + 1.0, order);
                binomial * x.powi(i64::from(n) - k as i64)
            }
            _ if k == 1 => slope,
            Pattern::Exponential => before * over(1.0, order),
            Pattern::Wave(sign) => terms[k - 2] * over(sign, order * (order - 1.0)),
            Pattern::Logarithm => before * slope * over(1.0 - order, order),
            Pattern::Power(p) => {
                before * reciprocal * ((A::splat(p) - A::number(order - 1.0)) / A::number(order))
            }
        };
    }
    (terms, smooth)
}

/// Intervals `cₖ` with `f(x) ∈ Σ cₖ·(x − centre)ᵏ` for all `x` in `range`, up to `k = order + 1`. The range must hold
/// the centre, or be the whole line. A function without a pattern gets a line, and a range where it is not smooth.
#[inline(always)]
pub fn around<A: Arithmetic>(
    function: Function,
    centre: Numbers,
    range: &Lanes,
    order: usize,
) -> [Lanes; LENGTH] {
    let mut series = [Lanes::ZERO; LENGTH];
    let centre = centre.map(|it| if it.is_finite() { it } else { 0.0 });
    for first in (0..LANES).step_by(A::WIDTH) {
        let (x, at) = (A::load(range, first), A::point(Pack::load(&centre, first)));
        let Some(pattern) = pattern(function) else {
            let (_, slope, rest) = function.linearize(x);
            (rest + A::point(slope) * at).store(&mut series[0], first);
            A::point(slope).store(&mut series[1], first);
            continue;
        };
        let (wide, smooth) = terms(function, pattern, x, order + 2);
        let (mut near, _) =
            terms(function, pattern, A::select(smooth, at, A::number(1.0)), order + 1);
        near[order + 1] = wide[order + 1];
        for (k, (term, to)) in near.into_iter().zip(&mut series).enumerate().take(order + 2) {
            A::select(smooth, term, if k == 0 { wide[0] } else { A::number(0.0) }).store(to, first);
        }
    }
    series
}
