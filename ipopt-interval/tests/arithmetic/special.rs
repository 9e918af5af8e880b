//! The error function and the gamma function against MPFR's values at points.
//!
//! The reference form shares the reasoning about poles and valleys with the others, so this test
//! does not use it.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Form;
use ipopt_interval::program::Unary::{self, *};
use ipopt_interval::program::{Op, Regularity};
use rug::Float;

use crate::harness::*;
use crate::samples::{Random, cases};

const OPERATIONS: [Unary; 4] = [Erf, Erfc, LnGamma, Gamma];
const BITS: u32 = 256;

/// Where Γ is least, where it or its logarithm overflows, where `pxfm`'s logarithm stops being
/// usable, zeros of that logarithm, extremes between poles, and where `erfc` and Γ underflow.
#[rustfmt::skip]
const LANDMARKS: [f64; 14] = [
    1.461_632_144_968_362_2, 171.624_376_956_302_7, 2.559_983_327_851_638_3e305, 5.562_684_646e-309,
    1e290, 1.339_385_758_982_833_6e300, 1e303, -2.457_024_738_220_800_6, -2.747_682_646_727_412_7,
    -0.504_083_008_264_455_4, -1.573_498_473_162_390_5, 27.2, -177.5, -4_503_599_627_370_495.5,
];

fn number(random: &mut Random) -> f64 {
    let centre = match random.below(4) {
        0 => return random.awkward_number().clamp(f64::MIN, f64::MAX),
        1 => random.pick(&LANDMARKS),
        2 => random.uniform(-25.0, 25.0).round(),
        _ => random.uniform(-8.0, 8.0),
    };
    centre
        + centre.abs().max(1e-300) * random.uniform(-1.0, 1.0) * random.uniform(-56.0, 0.0).exp2()
}

fn is_pole(op: Unary, x: f64) -> bool {
    matches!(op, LnGamma | Gamma) && x <= 0.0 && x == x.floor()
}

fn value(op: Unary, x: Float) -> Float {
    match op {
        Erf => x.erf(),
        Erfc => x.erfc(),
        LnGamma => x.ln_abs_gamma().0,
        Gamma => x.gamma(),
        _ => unreachable!("{op:?} is no special function"),
    }
}

fn holds(range: Interval, y: &Float) -> bool {
    range.lo() <= *y && *y <= range.hi()
}

#[test]
fn ranges_hold_the_values_and_are_tight_at_points() {
    let mut random = Random(13);
    for op in OPERATIONS {
        let tape = single(Op::Unary(op));
        for _ in 0..cases(1500) {
            let a = number(&mut random);
            let reach = random.uniform(-1.0, 1.0) * random.pick(&[1e-12, 1e-6, 1.0, 5.0]);
            let other = number(&mut random);
            let x = Interval::point(a).hull(random.pick(&[a + reach, a + reach, other]).into());
            let inside = LANDMARKS.into_iter().filter(|&it| x.contains(it));
            let points: Vec<_> = inside.chain([a, random.member(x), random.member(x)]).collect();
            let forms = Form::available().into_iter();
            let ranges: Vec<_> = forms.map(|form| evaluate(&tape, form, &[x]).0).collect();
            for point in points {
                let narrow = op.range(point.into());
                if is_pole(op, point) {
                    assert!(narrow.is_empty() && op.regularity(x) == Regularity::Partial);
                    continue;
                }
                let exact = value(op, Float::with_val(BITS, point));
                let held = ranges.iter().chain([&narrow]).all(|&range| holds(range, &exact));
                assert!(held, "{op:?} {x:?} at {point:e}: {ranges:?} {narrow:?}, not {exact}");
                let double = op.in_f64(point).unwrap();
                assert!(narrow.lo() <= double && double <= narrow.hi(), "{op:?} {point:e}");
                assert!(narrow.hi() <= (0..4).fold(narrow.lo(), |end, _| end.next_up()));
            }
        }
    }
}

/// A bound across a pole must be finite, or no search could leave the pole behind.
#[test]
fn the_least_value_is_found_in_a_valley_and_across_poles() {
    for (op, x, at) in [
        (Gamma, span(0.0, INF), 1.461_632_144_968_362_2),
        (LnGamma, span(1.0, 2.0), 1.461_632_144_968_362_2),
        (Gamma, span(-2.0, -1.0), -1.573_498_473_162_390_5),
        (LnGamma, span(-1.0, 0.0), -0.504_083_008_264_455_4),
        (LnGamma, span(-2.01, 0.1), -1.573_498_473_162_390_5),
        (LnGamma, span(-1.5, 9.0), 1.461_632_144_968_362_2),
        (LnGamma, span(-3.25, -0.5), -3.25),
    ] {
        let (range, least) = (op.range(x), value(op, Float::with_val(BITS, at)));
        assert!(holds(range, &least) && least.to_f64() - range.lo() < 1e-14, "{op:?} {x}: {range}");
    }
}

/// With a step of 2⁻⁷⁰ of the distance to a pole, central differences have some 100 right bits.
#[test]
fn derivatives_hold_the_central_differences() {
    let mut random = Random(14);
    for op in OPERATIONS {
        for _ in 0..cases(600) {
            let x = number(&mut random);
            let limit = if matches!(op, Erf | Erfc) { 6.0 } else { 150.0 };
            if is_pole(op, x) || !(1e-6..limit).contains(&x.abs()) {
                continue;
            }
            let room = if x < 0.5 && x != x.round() { (x - x.round()).abs() } else { 1.0 };
            let step = Float::with_val(2 * BITS, room) >> 70_u32;
            let [left, middle, right] = [-1_i32, 0, 1].map(|k| value(op, step.clone() * k + x));
            let slope = (right.clone() - &left) / &step / 2_i32;
            let curvature = (right + left - middle * 2_i32) / &step / &step;
            let wide = Interval::point(x).hull((x + random.uniform(-1.0, 1.0)).into());
            for sides in [x.into(), wide] {
                let found = [op.slope(sides), op.curvature(sides)];
                assert!(holds(found[0], &slope), "{op:?} {sides:?}: {found:?} {slope}");
                assert!(holds(found[1], &curvature), "{op:?} {sides:?}: {found:?} {curvature}");
                let is_narrow = |it: &Interval| it.width() <= 1e-13 * it.mag();
                assert!(!sides.is_point() || found.iter().all(is_narrow), "{op:?} {x}: {found:?}");
            }
        }
    }
}
