//! Tries eight points at once.

use ipopt_interval::lanes::{Evaluator, Findings, LANES, Lanes};

use super::Incumbent;
use crate::batch::{lanes, mask};
use crate::instance::{Instance, Row};

/// The lanes in which a row holds wherever its node lies in `range`.
#[inline(always)]
pub fn holding(row: &Row, range: &Lanes) -> u8 {
    mask(|lane| (range.lo[lane] >= row.allowed.lo()) & (range.hi[lane] <= row.allowed.hi()))
}

/// Moves each point to the nearest allowed one, evaluates it, and offers the best feasible one in
/// `active` to the incumbent. `coordinate(i)` gives variable `i` in every lane. The evaluator keeps
/// the points and their values.
#[inline(always)]
pub fn probe(
    instance: &Instance,
    evaluator: &mut Evaluator,
    active: u8,
    coordinate: impl Fn(usize) -> [f64; LANES],
    incumbent: &mut Incumbent,
) -> Findings {
    for (i, (domain, slot)) in instance.domains.iter().zip(evaluator.values_mut()).enumerate() {
        let point = coordinate(i).map(|x| domain.nearest(x));
        (slot.lo, slot.hi) = (point, point);
        if domain.inner[0] > domain.inner[1] {
            (slot.lo, slot.hi) = ([domain.outer.lo(); LANES], [domain.outer.hi(); LANES]);
        }
    }
    let status = evaluator.forward();
    let values = evaluator.values();
    let value = &values[instance.tape.objective()].hi;
    let mut better =
        active & status.defined & !status.empty & mask(|lane| value[lane] < incumbent.value);
    for row in &instance.rows {
        better &= holding(row, &values[row.slot]);
    }
    for lane in lanes(better) {
        let point = values[..instance.dimension()].iter().map(|x| x.lo[lane]);
        // A guess that overflowed is no real number, so its "value" proves nothing.
        if point.clone().all(f64::is_finite) {
            incumbent.offer(value[lane], point);
        }
    }
    status
}
