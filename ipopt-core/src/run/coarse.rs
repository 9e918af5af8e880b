//! Fewer, larger candidates, for a search that must answer at once. Clustering a million boxes
//! takes seconds; putting each into the hull of its cell of a grid does not.

use std::time::Duration;

use ipopt_interval::Interval;

use crate::search::Finished;

/// Up to this many candidates are left as they are. More give finer clusters, and a later answer.
pub const MOST_CANDIDATES: u64 = 1 << 14;

/// The grid has two to this power cells. The leading variables share the bits.
const GRID_BITS: usize = 12;

/// The grid spans the midpoints of one box in this many.
const STRIDE: usize = 64;

/// About the time that merging takes for each side of a box. It errs on the slow side.
const SECONDS_PER_SIDE: f64 = 30e-9;

/// Merging may run this far past the time limit, so that short lists take no time from the search.
const LEEWAY: Duration = Duration::from_millis(30);

/// How long before the time limit the merging of so many boxes must start.
pub fn time_needed(boxes: u64, dimension: usize) -> Duration {
    Duration::from_secs_f64(boxes as f64 * dimension as f64 * SECONDS_PER_SIDE)
        .saturating_sub(LEEWAY)
}

/// Hulls that together cover the boxes, each with the least lower bound of its own.
pub fn hulls<'b, Boxes>(dimension: usize, boxes: impl Fn() -> Boxes) -> Vec<Finished>
where
    Boxes: Iterator<Item = (f64, &'b [Interval])>,
{
    let mut spans = vec![Interval::EMPTY; dimension.min(GRID_BITS)];
    for (_, bounds) in boxes().step_by(STRIDE) {
        for (span, x) in spans.iter_mut().zip(bounds) {
            *span = span.hull(Interval::point(x.mid()));
        }
    }
    let slices = 1usize << (GRID_BITS / spans.len().max(1));
    let mut cells = vec![None; 1 << GRID_BITS];
    for (lower, bounds) in boxes() {
        let cell = spans.iter().zip(bounds).fold(0, |cell, (span, x)| {
            let share = (x.mid() - span.lo()) / (span.hi() - span.lo());
            cell * slices + ((share * slices as f64) as usize).min(slices - 1)
        });
        let hull = cells[cell].get_or_insert_with(|| Finished { lower, bounds: bounds.to_vec() });
        hull.lower = hull.lower.min(lower);
        hull.bounds.iter_mut().zip(bounds).for_each(|(hull, &x)| *hull = hull.hull(x));
    }
    cells.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hulls_cover_every_box_and_keep_far_ones_apart() {
        let near =
            |centre: f64, k: i32| Interval::new(centre + f64::from(k % 7) * 1e-3, centre + 0.01);
        let boxes: Vec<_> =
            (0..999).map(|k| [near(f64::from(k % 3), k), Interval::ENTIRE, near(5.0, k)]).collect();
        let hulls = hulls(3, || boxes.iter().map(|bounds| (bounds[2].lo(), &bounds[..])));
        assert!(hulls.len() < 100 && hulls.iter().all(|hull| hull.bounds[0].width() < 0.02));
        for bounds in &boxes {
            let covers = |hull: &Finished| {
                bounds.iter().zip(&hull.bounds).all(|(x, &hull)| x.is_subset(hull))
            };
            assert!(hulls.iter().any(|hull| covers(hull) && hull.lower <= bounds[2].lo()));
        }
    }
}
