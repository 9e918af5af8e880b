//! Linear inequalities that hold for every nonlinear term on a box.
//!
//! A cut's coefficients are any doubles that look good. Its constant is then computed with outward
//! rounding, so that the cut is valid for exactly those coefficients.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Unary};
use ipopt_lp::{Cut, Rows};

use super::curve::{Bend, Curve, Switch};
use super::lift::{Shape, Term};

/// How many pieces a curve of mixed bend is sampled in. The error falls with the square of this.
const PIECES: usize = 8;

/// Where an end has no tangent, one is tried this share of the way inward.
const INWARD: f64 = 0.01;

/// Adds the first cuts for a term. `hint` is where its operand is expected to lie.
pub fn envelop(rows: &mut Rows, term: &Term, hint: f64) {
    let z = term.column;
    match (term.shape, term.lines()) {
        (Shape::Curve(Curve::Unary(Unary::Floor)), &[y]) => between(rows, z, y, -1.0, 0.0),
        (Shape::Curve(Curve::Unary(Unary::Ceil)), &[y]) => between(rows, z, y, 0.0, 1.0),
        (Shape::Curve(curve), &[y]) => envelop_curve(rows, curve, z, y, hint, term.switch),
        (Shape::Other(Op::Binary(Binary::Mul)), &[a, b]) => product(rows, z, z, a, b),
        (Shape::Other(Op::Binary(Binary::Div)), &[a, b]) => product(rows, z, a, z, b),
        (Shape::Other(Op::Binary(Binary::Max)), &[a, b]) => extreme(rows, z, a, b, 1.0),
        (Shape::Other(Op::Binary(Binary::Min)), &[a, b]) => extreme(rows, z, a, b, -1.0),
        (Shape::Other(Op::Select), &[_, b, truth]) if rows.range(truth).hi() < 1.0 => {
            between(rows, z, b, 0.0, 0.0)
        }
        (Shape::Other(Op::Select | Op::Guard(_)), &[a, .., truth])
            if rows.range(truth).lo() > 0.0 =>
        {
            between(rows, z, a, 0.0, 0.0)
        }
        _ => {}
    }
}

/// Whether a tangent can cut off a point where the term's column is off by `error`.
pub fn is_separable(rows: &Rows, term: &Term, error: f64) -> bool {
    matches!((term.shape, term.lines()), (Shape::Curve(curve), &[y]) if curve.bend(rows.range(y)) == Bend::Convex(-error.signum()))
}

/// Adds the tangent at the LP's solution, for a term that [`is_separable`].
pub fn separate(rows: &mut Rows, term: &Term, error: f64, values: &[f64]) {
    if let (Shape::Curve(curve), &[y]) = (term.shape, term.lines()) {
        let at = term
            .switch
            .map_or(values[y as usize], |switch| switch.when_on(values[y as usize], values).0);
        let at = at.max(rows.lo[y as usize]).min(rows.hi[y as usize]);
        tangent(rows, curve, -error.signum(), [term.column, y], at, term.switch);
    }
}

/// `lo <= z − y <= hi`.
fn between(rows: &mut Rows, z: u32, y: u32, lo: f64, hi: f64) {
    rows.add(Cut { owner: z, lines: [z, y, y], weights: [1.0, -1.0, 0.0], least: lo });
    rows.add(Cut { owner: z, lines: [z, y, y], weights: [-1.0, 1.0, 0.0], least: -hi });
}

/// The envelope of `z = a·b` (McCormick 1976): `(a − p)(b − q)` has a known sign for each corner
/// `(p, q)` of the operands' box.
fn product(rows: &mut Rows, owner: u32, z: u32, a: u32, b: u32) {
    let (x, y) = (rows.range(a), rows.range(b));
    for (sign, p, q) in [
        (1.0, x.lo(), y.lo()),
        (1.0, x.hi(), y.hi()),
        (-1.0, x.lo(), y.hi()),
        (-1.0, x.hi(), y.lo()),
    ] {
        let least = if p == 0.0 || q == 0.0 { 0.0 } else { (-sign * p * q).next_down() };
        rows.add(Cut { owner, lines: [z, a, b], weights: [sign, -sign * q, -sign * p], least });
    }
}

/// `sign·z` is the larger of `sign·a` and `sign·b`. With `d = sign·(a − b)`, `sign·(z − b)` is
/// `max(d, 0)`, which lies under its secant.
fn extreme(rows: &mut Rows, z: u32, a: u32, b: u32, sign: f64) {
    for y in [a, b] {
        rows.add(Cut { owner: z, lines: [z, y, y], weights: [sign, -sign, 0.0], least: 0.0 });
    }
    let d = Interval::point(sign) * (rows.range(a) - rows.range(b));
    if d.width().is_finite() && d.width() > 0.0 {
        // Rounded so that one minus it is exact.
        let slope = (1.0 + (d.hi() / d.width()).clamp(0.0, 1.0)) - 1.0;
        let gap = |end: f64| {
            (Interval::point(slope) * Interval::point(end) - Interval::point(end.max(0.0))).lo()
        };
        let weights = [-sign, sign * slope, sign * (1.0 - slope)];
        rows.add(Cut { owner: z, lines: [z, a, b], weights, least: gap(d.lo()).min(gap(d.hi())) });
    }
}

fn envelop_curve(rows: &mut Rows, curve: Curve, z: u32, y: u32, hint: f64, switch: Option<Switch>) {
    let range = rows.range(y);
    if range.lo() == range.hi() {
        return;
    }
    match curve.bend(range) {
        Bend::Convex(sign) => {
            secant(rows, curve, -sign, z, y);
            let inside = if hint > range.lo() && hint < range.hi() { hint } else { range.mid() };
            for (end, fallback) in [(range.lo(), -1.0), (range.hi(), 1.0)] {
                if !tangent(rows, curve, sign, [z, y], end, switch) {
                    let near = if end.is_finite() {
                        (1.0 - INWARD) * end + INWARD * inside
                    } else {
                        inside + fallback * (1.0 + inside.abs())
                    };
                    tangent(rows, curve, sign, [z, y], near, switch);
                }
            }
            tangent(rows, curve, sign, [z, y], inside, switch);
        }
        Bend::Mixed(curvature) if range.width().is_finite() => {
            sampled_hull(rows, curve, curvature, z, y)
        }
        _ => {}
    }
}

/// `sign·z − slope·y >= least`.
fn line(rows: &mut Rows, sign: f64, z: u32, y: u32, slope: f64, least: f64) -> bool {
    rows.add(Cut { owner: z, lines: [z, y, y], weights: [sign, -slope, 0.0], least })
}

fn signed(sign: f64, x: Interval) -> Interval {
    if sign > 0.0 { x } else { -x }
}

/// For convex `g = sign·curve`: `g(y) − m·y >= g(t) − m·t + (g′(t) − m)(y − t)`.
fn tangent(
    rows: &mut Rows,
    curve: Curve,
    sign: f64,
    [z, y]: [u32; 2],
    t: f64,
    switch: Option<Switch>,
) -> bool {
    let line = |rows: &mut Rows, sign: f64, z, y, slope: f64, least| {
        let cut = Cut { owner: z, lines: [z, y, y], weights: [sign, -slope, 0.0], least };
        rows.add(switch.map_or(cut, |switch| switch.lift(curve, cut)))
    };
    if matches!(curve, Curve::Unary(Unary::Sqr)) {
        return line(rows, 1.0, z, y, 2.0 * t, (-t * t).next_down());
    }
    let (range, at) = (rows.range(y), Interval::point(t));
    let value = curve.range(at);
    if value.is_empty() {
        return false;
    }
    let slopes = signed(sign, curve.slope(at, value));
    let slope = if range.hi() - t >= t - range.lo() { slopes.lo() } else { slopes.hi() };
    let m = Interval::point(slope);
    line(rows, sign, z, y, slope, (signed(sign, value) - m * at + (slopes - m) * (range - at)).lo())
}

/// For concave `g = sign·curve`, `g(y) − m·y` is least at an end.
fn secant(rows: &mut Rows, curve: Curve, sign: f64, z: u32, y: u32) {
    let range = rows.range(y);
    if !range.width().is_finite() {
        return;
    }
    // An end where the curve is undefined is approached through the last gap between doubles.
    let ends = [(range.lo(), range.lo().next_up()), (range.hi(), range.hi().next_down())].map(
        |(end, inside)| {
            let (at, gap) =
                (Interval::point(end), Interval::point(end).hull(Interval::point(inside)));
            Some((at, curve.range(at)))
                .filter(|end| !end.1.is_empty())
                .unwrap_or_else(|| (gap, curve.range(gap)))
        },
    );
    if ends.iter().all(|end| !end.1.is_empty()) {
        let slope = sign * (ends[1].1.mid() - ends[0].1.mid()) / (range.hi() - range.lo());
        let [left, right] =
            ends.map(|(at, value)| (signed(sign, value) - Interval::point(slope) * at).lo());
        line(rows, sign, z, y, slope, left.min(right));
    }
}

/// Cuts along the convex hull of a few samples of `g = ±curve`. By the error bound of linear
/// interpolation, `g` is at most `sup g″ · h²/8` below the chord of two samples `h` apart.
fn sampled_hull(rows: &mut Rows, curve: Curve, curvature: Interval, z: u32, y: u32) {
    let range = rows.range(y);
    let mut at: [f64; PIECES + 1] = std::array::from_fn(|k| {
        (range.lo() + range.width() * (k as f64 / PIECES as f64)).min(range.hi())
    });
    at[PIECES] = range.hi();
    let values = at.map(|t| curve.range(Interval::point(t)));
    let step = at.windows(2).map(|pair| (pair[1] - pair[0]).next_up()).fold(0.0, f64::max);
    for sign in [1.0, -1.0] {
        let sag = (signed(sign, curvature) * Interval::point(step).sqr() * Interval::point(0.125))
            .hi()
            .max(0.0);
        let heights = values.map(|value| signed(sign, value).lo());
        let mut from = 0;
        while from < PIECES {
            let slopes = (from + 1..=PIECES)
                .map(|to| ((heights[to] - heights[from]) / (at[to] - at[from]), to));
            let (slope, to) =
                slopes.fold(
                    (f64::INFINITY, PIECES),
                    |best, next| if next.0 <= best.0 { next } else { best },
                );
            let gaps = heights
                .iter()
                .zip(at)
                .map(|(height, t)| (height - (slope * t).next_up()).next_down());
            line(rows, sign, z, y, slope, (gaps.fold(f64::INFINITY, f64::min) - sag).next_down());
            from = to;
        }
    }
}
