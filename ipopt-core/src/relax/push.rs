//! Optimization-based bound tightening: each variable is minimized and maximized over the
//! relaxation, which is called *pushing* its bounds. A bound that some vertex already comes close
//! to is skipped (the filtering of Gleixner, Berthold, Müller and Weltge 2017).

use ipopt_interval::Interval;
use ipopt_interval::lanes::Pack;

use super::Relaxation;
use crate::pace::shrinkage;
use crate::point;

/// A bound is pushed only while it could move by this share of the width.
const WORTH_A_PUSH: f64 = 0.06;

/// One round of pushes ends after this many pivots for each column, the best variables first.
const PIVOTS_PER_COLUMN: u64 = 4;

/// Pushing a variable pays if it takes this share off its width, times its pivots for each column.
const PAYING_GAIN: f64 = 0.25;

/// A push counts as at most this many pivots for each column.
const GREATEST_COST: f64 = 1.5;

/// A certificate may lose this share of the width before it is corrected.
const CERTIFICATE_LOSS: f64 = 0.01;

/// The most boxes for which a variable that does not pay is passed over.
const LONGEST_PAUSE: f32 = 16.0;

impl Relaxation<'_> {
    /// Pushes the variables that splitting would otherwise have to narrow. The LP must stand at a
    /// feasible vertex. Returns false if a variable is left without values.
    #[inline(always)]
    pub(super) fn push_bounds(&mut self) -> bool {
        let Self { lp, seen, bounds, certificate, merit, paces, order, .. } = self;
        let is_vast = |x: Interval| point::is_vast(x.lo(), x.hi());
        seen.iter_mut().zip(&lp.values).for_each(|(seen, &value)| *seen = [value; 2]);
        order.clear();
        order.extend((0..bounds.len()).filter(|&k| self.branching[k] || is_vast(bounds[k])));
        order.sort_unstable_by(|&a, &b| merit[b].total_cmp(&merit[a]));
        let columns = lp.rows.lines.columns as u64;
        let last_pivot = lp.pivots + PIVOTS_PER_COLUMN * columns;
        for &k in order.iter() {
            let (before, pivots) = (bounds[k], lp.pivots);
            let over_budget = pivots > last_pivot && !is_vast(before);
            if over_budget || !paces[k].is_due() || self.instance.out_of_time() {
                continue;
            }
            let size = before.width().min(f64::MAX);
            for (side, sign, end) in [(0, 1.0, before.lo()), (1, -1.0, -before.hi())] {
                let is_close = |seen: &[[f64; 2]]| {
                    end.is_finite() && sign * seen[k][side] - end <= WORTH_A_PUSH * size
                };
                if is_close(seen) {
                    continue;
                }
                let note = |values: &[f64]| {
                    for (seen, &value) in seen.iter_mut().zip(values) {
                        *seen = [Pack::min(value, seen[0]), Pack::max(value, seen[1])];
                    }
                    is_close(seen)
                };
                if lp.push(k, sign, note) {
                    let loss = CERTIFICATE_LOSS * size.min(1.0 + lp.values[k].abs());
                    let least = certificate.bound(lp, k as u32, sign, sign * lp.values[k] - loss);
                    bounds[k] = bounds[k].intersect(beyond(sign, least));
                    if bounds[k].is_empty() {
                        return false;
                    }
                }
            }
            let cost = ((lp.pivots - pivots) as f64 / columns as f64).min(GREATEST_COST);
            paces[k].note(shrinkage(before, bounds[k]) >= PAYING_GAIN * cost, LONGEST_PAUSE);
        }
        true
    }

    /// Bounds the columns that only the LP as a whole bounds. Returns whether it found any.
    ///
    /// A rounding error times an infinite range spoils a certificate. So let `M` be the largest
    /// magnitude of those columns at any one point. Each certificate then reads `±z >= b − e·M` with
    /// a tiny `e`, and together they give `M <= max|b| / (1 − max e)`.
    #[cold]
    pub(super) fn bound_free_columns(&mut self) -> bool {
        // The pushes need a feasible vertex, which the cutoff may not leave.
        let objective = self.lifted.objective;
        let most = std::mem::replace(&mut self.lp.rows.hi[objective as usize], f64::INFINITY);
        self.lp.start(objective);
        let feasible = self.restore(f64::INFINITY).is_ok();
        let Self { lp, certificate, instance, .. } = self;
        let is_slow = lp.is_sparse();
        let is_late = |_: &[f64]| is_slow && instance.out_of_time();
        lp.rows.hi[objective as usize] =
            most.max(lp.value(objective) + lp.rows.scale[objective as usize]);
        let open_sides = |x: Interval| {
            let sides = [(1.0, x.lo()), (-1.0, x.hi())].into_iter();
            sides.filter_map(|(sign, end)| end.is_infinite().then_some(sign))
        };
        let mut free = vec![false; lp.rows.lines.columns];
        for (k, free) in free.iter_mut().enumerate() {
            let x = lp.rows.range(k as u32);
            *free = feasible
                && x.mag().is_infinite()
                && !instance.out_of_time()
                && open_sides(x).all(|sign| lp.push(k, sign, is_late));
        }
        let (mut found, mut largest, mut worst) = (Vec::new(), 0f64, 0f64);
        for k in (0..free.len()).filter(|&k| free[k]) {
            if instance.out_of_time() {
                largest = f64::INFINITY;
                break;
            }
            let x = lp.rows.range(k as u32);
            let finite_ends = [x.lo(), x.hi()].into_iter().filter(|end| end.is_finite());
            largest = finite_ends.fold(largest, |most, end| most.max(end.abs()));
            for sign in open_sides(x) {
                lp.push(k, sign, is_late);
                let (least, leak) = certificate.bound_apart(lp, k as u32, sign, &free);
                (largest, worst) = (largest.max(least.abs()), worst.max(leak));
                found.push((k, sign, least, leak));
            }
        }
        // With `e <= 1/4`, twice the largest `|b|` is well above `M`.
        let usable = largest < 1e300 && worst <= 0.25;
        found.retain(|_| usable);
        lp.rows.hi[objective as usize] = most;
        for &(k, sign, least, leak) in &found {
            let least =
                Interval::point(least) - Interval::point(leak) * Interval::point(2.0 * largest);
            let x = lp.rows.range(k as u32).intersect(beyond(sign, least.lo()));
            if !x.is_empty() {
                (lp.rows.lo[k], lp.rows.hi[k]) = (x.lo(), x.hi());
            }
        }
        !found.is_empty()
    }
}

/// The numbers whose product with `sign` is at least `least`.
fn beyond(sign: f64, least: f64) -> Interval {
    let above = Interval::new(least, f64::INFINITY);
    if sign > 0.0 { above } else { -above }
}
