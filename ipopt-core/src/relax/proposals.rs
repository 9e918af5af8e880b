//! Points from a sparse relaxation: a dive to whole integers (Berthold 2006), and then ever smaller boxes
//! around the LP's solution, on which the relaxation's errors vanish quadratically. Both leave the LP changed.

use ipopt_interval::Interval;

use super::Relaxation;
use crate::terms::ranges;

/// Each box around the solution is this many times smaller than the last, and there are at most so many.
const SHRINK: f64 = 5.0;
const MOST_BOXES: usize = 11;
/// A row is aimed this far inside what it allows, for each unit of its terms, or at most half its tolerance.
const MARGIN: f64 = 2e-11;
/// The LP's tolerance must be below that margin, on rows of a large scale too.
const FINE: f64 = 1e-13;
/// The most children of a dive that may fail, beside one for each so many integers.
const MOST_FAILURES: usize = 10;
const INTEGERS_PER_FAILURE: usize = 4;

impl Relaxation<'_> {
    /// Rounds one integer after another, and goes back where that leaves nothing below `cutoff`. Returns
    /// whether the [`solution`](Self::solution) has whole integers. Dives take turns among a few rules.
    pub fn dive(&mut self, cutoff: f64, best: &[f64]) -> bool {
        let objective = self.lifted.objective;
        self.dives += 1;
        self.lp.aim_at(objective, true);
        // Each rounding, with the side before it and whether it is the second try.
        let (mut path, mut failures) = (Vec::<((usize, f64), bool, Interval, bool)>::new(), 0);
        while !self.instance.out_of_time() && path.len() <= 4 * self.integers.len() {
            let is_open = self.restore(cutoff).is_ok() && self.lp.value(objective) <= cutoff;
            if is_open {
                let Some((at, up)) = self.next_rounding(best) else {
                    self.measure_errors();
                    if failures < MOST_FAILURES
                        && self.separate(
                            self.instance.settings.tolerance(self.lp.value(objective)) * 1e3,
                        )
                    {
                        failures += 1;
                        continue;
                    }
                    self.read_solution();
                    return true;
                };
                path.push((at, up, self.lp.rows.range(at.0 as u32), false));
                self.round(at, up);
                continue;
            }
            failures += 1;
            loop {
                let Some((at, up, side, is_second)) = path.pop() else { return false };
                (self.lp.rows.lo[at.0], self.lp.rows.hi[at.0]) = (side.lo(), side.hi());
                if !is_second {
                    path.push((at, !up, side, true));
                    self.round(at, !up);
                    break;
                }
            }
            if failures > MOST_FAILURES + self.integers.len() / INTEGERS_PER_FAILURE
                || !self.lp.place_vertex()
            {
                break;
            }
        }
        false
    }

    fn next_rounding(&self, best: &[f64]) -> Option<((usize, f64), bool)> {
        let rank = |at @ (i, x): (usize, f64)| {
            let (fraction, [down, up]) =
                (x - x.floor(), [false, true].map(|up| self.gains.expected(at, up) + 1e-12));
            let (rank, is_up) = match (self.dives % 4, best.get(i)) {
                (1, _) => (1.0 - fraction, true),
                (2, _) => (down.min(up) / down.max(up), up < down),
                (3, Some(&known)) => ((known - x).abs(), known > x),
                _ => (fraction.min(1.0 - fraction), fraction > 0.5),
            };
            (rank, at, is_up)
        };
        self.fractional().map(rank).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at, up)| (at, up))
    }

    /// From the [`solution`](Self::solution), with the integers rounded, and within `bounds`. It shows each
    /// point to `is_feasible`, and stops at the first that is.
    pub fn home_in(
        &mut self,
        bounds: &[Interval],
        mut is_feasible: impl FnMut(&[f64]) -> bool,
    ) -> bool {
        let (instance, objective) = (self.instance, self.lifted.objective);
        let (mut sides, mut share, mut basis) = (bounds.to_vec(), 1.0, None);
        for _ in 0..MOST_BOXES {
            let mut nodes = ranges(&instance.tape, sides.iter().copied());
            for row in &instance.rows {
                let size = instance.tape.nodes()[row.slot]
                    .operands()
                    .iter()
                    .map(|&it| nodes[it as usize].mig())
                    .fold(1.0, f64::max);
                let half = 0.5
                    * if row.is_equality() {
                        instance.settings.eq_tol
                    } else {
                        instance.settings.ineq_tol
                    };
                let margin = if half > 0.0 || row.is_equality() { half } else { MARGIN * size };
                let inside = nodes[row.slot]
                    .intersect(Interval::new(row.allowed.lo() + margin, row.allowed.hi() - margin));
                nodes[row.slot] =
                    if inside.is_empty() { nodes[row.slot].intersect(row.allowed) } else { inside };
            }
            if nodes.iter().any(|it| it.is_empty()) || instance.out_of_time() {
                return false;
            }
            self.enclose(|slot| nodes[slot], false);
            self.lp.rows.tolerance = FINE;
            if !basis.as_ref().is_some_and(|basis| self.lp.resume(objective, basis)) {
                self.lp.start(objective);
            }
            let tolerance = |value: f64| instance.settings.tolerance(value);
            if self.add_tangents(f64::INFINITY, tolerance).is_some() {
                return false;
            }
            basis = Some(self.lp.basis());
            self.read_solution();
            if is_feasible(&self.solution) {
                return true;
            }
            share /= SHRINK;
            for (i, side) in sides.iter_mut().enumerate().filter(|&(i, _)| self.branching[i]) {
                let (x, reach) = (
                    self.solution[i],
                    share * bounds[i].width().min(self.solution[i].abs().max(1.0)),
                );
                *side = side.intersect(Interval::new(x - reach, x + reach));
            }
        }
        false
    }
}
