//! Angles next to multiples of π/2, against MPFR.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Form;
use ipopt_interval::program::Op;
use ipopt_interval::program::Unary::*;
use rug::Float;
use rug::float::{Constant, Round};

use crate::harness::*;

/// `inari` finds peaks and poles by dividing by π, so close to one it may see one that is not there.
/// Between two neighbouring doubles of such an interval, its values at the points are the reference.
pub fn is_blurred(op: Op, x: Interval) -> bool {
    let near_border = |x: f64| {
        let quarters = Interval::point(x) / Interval::PI * Interval::point(2.0);
        x != 0.0 && quarters.lo().ceil() <= quarters.hi()
    };
    matches!(op, Op::Unary(Sin | Cos | Tan)) && (near_border(x.lo()) || near_border(x.hi()))
}

/// The range of a trigonometric function by MPFR, with enough bits to place every double.
pub fn periodic(op: Op, x: Interval) -> Interval {
    if !x.is_bounded() {
        return if op == Op::Unary(Tan) { Interval::ENTIRE } else { span(-1.0, 1.0) };
    }
    let quarter = Float::with_val(1300, Constant::Pi) / 2_u32;
    let [first, last] = [x.lo(), x.hi()].map(|x| (Float::with_val(1300, x) / &quarter).floor());
    let at = |x: f64, round: Round| {
        let mut y = Float::with_val(53, x);
        match op {
            Op::Unary(Sin) => y.sin_round(round),
            Op::Unary(Cos) => y.cos_round(round),
            _ => y.tan_round(round),
        };
        y.to_f64_round(round)
    };
    let ends = [x.lo(), x.hi()].map(|x| span(at(x, Round::Down), at(x, Round::Up)));
    let start = (first.clone() % 4_u32).to_f64() as usize;
    let start =
        if first < 0 { (4 - (-first.clone() % 4_u32).to_f64() as usize) % 4 } else { start };
    let borders = (last - first).to_f64().min(4.0) as usize;
    (1..=borders).fold(ends[0].hull(ends[1]), |range, k| match (op, (start + k) % 4) {
        (Op::Unary(Sin), 1) | (Op::Unary(Cos), 0) => range.hull(Interval::ONE),
        (Op::Unary(Sin), 3) | (Op::Unary(Cos), 2) => range.hull(-Interval::ONE),
        (Op::Unary(Tan), 1 | 3) => Interval::ENTIRE,
        _ => range,
    })
}

/// Of the doubles `m * 2^exponent` with `0 < m < 2^53`, the one nearest to a multiple of π/2, and
/// its distance. Its `m` is the denominator of a convergent of the continued fraction of
/// `2^exponent / (π/2)`, since those are the best approximations.
fn nearest(exponent: i32) -> (f64, f64) {
    let quarter = Float::with_val(1400, Constant::Pi) / 2_u32;
    let step = (quarter.clone().recip() << exponent).fract();
    let (mut rest, mut previous, mut m) = (Float::with_val(300, &step), 0.0, 1.0);
    loop {
        rest.recip_mut();
        let next = rest.clone().floor().to_f64() * m + previous;
        if next >= 2.0_f64.powi(53) {
            let turns = step * m;
            let distance = (turns.clone() - turns.round()) * quarter;
            return (m * 2.0_f64.powi(exponent), distance.abs().to_f64());
        }
        (rest, previous, m) = (rest.fract(), m, next);
    }
}

/// The exponents of all doubles from 1 up. Smaller ones are far from π/2.
const EXPONENTS: std::ops::RangeInclusive<i32> = -52..=971;

#[test]
fn no_double_is_very_near_a_multiple_of_a_right_angle() {
    let (x, distance) = EXPONENTS.map(nearest).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    assert_eq!(x, 6_381_956_970_095_103.0 * 2.0_f64.powi(797));
    assert!(distance > 2.0_f64.powi(-61) && distance < 4.7e-19, "{distance:e}");
}

#[test]
fn the_nearest_doubles_are_put_in_the_right_quadrant() {
    let tapes = [Sin, Cos, Tan].map(|op| (Op::Unary(op), single(Op::Unary(op))));
    for x in EXPONENTS.map(|exponent| nearest(exponent).0) {
        for x in [span(x, x), span(-x, (-x).next_up()), span(x, x + 1.0)] {
            for (op, tape) in &tapes {
                let exact = periodic(*op, x);
                for form in [Form::Avx512, Form::Avx2, Form::Portable] {
                    let (range, _) = evaluate(tape, form, &[x]);
                    let tight = excess(range, exact) <= 2;
                    assert!(exact.is_subset(range) && tight, "{op:?} {form:?} {x:?}: {range:?}");
                }
            }
        }
    }
}
