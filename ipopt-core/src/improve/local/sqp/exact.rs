//! The proof that the equalities have an exact solution next to a point (Krawczyk 1969).
//!
//! Elimination picks a square subsystem `F`, and all other variables stay fixed. If the functions
//! are continuous on a box `X` around `x`, their slopes there lie in `J`, and
//!
//! ```text
//! x − C·F(x) + (I − C·J)·(X − x)
//! ```
//!
//! lies in the interior of `X` for some matrix `C`, then `C` is regular and by Brouwer's theorem `F`
//! has a zero in `X`. Every other row must hold on all of `X`, which makes that zero feasible.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes};

use super::Sqp;
use crate::improve::Incumbent;
use crate::improve::local::dense::{add_multiple, refill, reset};
use crate::improve::local::oracle::Oracle;

/// A pivot below this, in rows scaled to 1, shows a redundant equality.
const LEAST_PIVOT: f64 = 1e-10;

/// A variable this close to a bound, relative to its scale, is put on it and stays fixed.
pub const ON_BOUND: f64 = 1e-14;

/// How many ever larger boxes are tried, and by what factor each exceeds the last image.
const INFLATIONS: usize = 4;
const INFLATION: f64 = 2.0;

/// The most equalities for which a proof is tried. Its memory grows with their square.
const MOST_EQUALITIES: usize = 1000;

#[derive(Default)]
pub struct Workspace {
    centre: Vec<f64>,
    /// The equalities, by their position among the rows.
    equalities: Vec<usize>,
    /// Whether each free variable must stay fixed.
    frozen: Vec<bool>,
    /// The equalities' scaled Jacobian, and beside it the row operations done on it.
    tableau: Vec<f64>,
    pivot_row: Vec<f64>,
    /// The subsystem: positions among the equalities, each with a free variable.
    pivots: Vec<(usize, usize)>,
    /// `C`, row by row.
    inverse: Vec<f64>,
    /// `−C·F(x)`.
    newton: Vec<Interval>,
    /// `X`, in the subsystem's variables.
    bounds: Vec<Interval>,
    /// `I − C·J`, row by row.
    residual: Vec<Interval>,
    radii: Vec<f64>,
}

impl Sqp {
    /// Tries to prove a feasible point next to `x`. On success it offers the objective's upper bound
    /// around that point to the incumbent, and returns it.
    pub(super) fn prove_root(
        &mut self,
        oracle: &mut Oracle,
        x: &[f64],
        incumbent: &mut Incumbent,
    ) -> Option<f64> {
        let instance = oracle.instance;
        let snap = |(i, &x): (usize, &f64)| {
            oracle.limits[i]
                .into_iter()
                .find(|end| (end - x).abs() <= ON_BOUND * oracle.scale(i, x))
                .unwrap_or(x)
        };
        refill(
            &mut self.exact.centre,
            x.iter()
                .enumerate()
                .map(snap)
                .zip(&instance.domains)
                .map(|(x, domain)| domain.nearest(x)),
        );
        refill(
            &mut self.exact.equalities,
            (0..instance.rows.len()).filter(|&k| instance.rows[k].is_equality()),
        );
        if self.exact.equalities.len() > MOST_EQUALITIES
            || !self.linear.build(oracle, &self.exact.centre)
        {
            return None;
        }
        let Self { exact, linear, .. } = self;
        refill(
            &mut exact.frozen,
            linear.free.iter().map(|&i| oracle.limits[i].contains(&exact.centre[i])),
        );
        let mut value = self.eliminate(oracle).then(|| self.enclose(oracle)).flatten();
        if value.is_none() && self.freeze_exact_rows() {
            value = self.eliminate(oracle).then(|| self.enclose(oracle)).flatten();
        }
        value.inspect(|&value| incumbent.offer(value, self.exact.centre.iter().copied()))
    }

    /// Fixes the variables of the equalities that hold exactly at the centre, which then need no
    /// proof even if they are redundant. Returns whether that changed anything.
    fn freeze_exact_rows(&mut self) -> bool {
        let Self { exact, linear, .. } = self;
        let mut changed = false;
        for &k in exact
            .equalities
            .iter()
            .filter(|&&k| linear.readings[k].value == 0.0 && linear.readings[k].radius == 0.0)
        {
            linear
                .rows
                .row(k)
                .iter()
                .for_each(|&(j, _)| changed |= !std::mem::replace(&mut exact.frozen[j], true));
        }
        changed
    }

    /// Chooses the subsystem and inverts it, by Gauss–Jordan elimination with complete pivoting.
    fn eliminate(&mut self, oracle: &mut Oracle) -> bool {
        let (Workspace { equalities, frozen, tableau, pivot_row, pivots, inverse, .. }, linear) =
            (&mut self.exact, &self.linear);
        let (n, count) = (linear.free.len(), equalities.len());
        let width = n + count;
        reset(tableau, count * width, 0.0);
        for (e, (row, &k)) in tableau.chunks_exact_mut(width).zip(&*equalities).enumerate() {
            linear
                .rows
                .row(k)
                .iter()
                .filter(|entry| !frozen[entry.0])
                .for_each(|&(j, entry)| row[j] = entry);
            row[n + e] = linear.readings[k].norm.recip();
        }
        pivots.clear();
        loop {
            let open = (0..count).filter(|&e| pivots.iter().all(|pivot| pivot.0 != e));
            let size = |&(e, j): &(usize, usize)| tableau[e * width + j].abs();
            let largest = open
                .flat_map(|e| (0..n).map(move |j| (e, j)))
                .max_by(|a, b| size(a).total_cmp(&size(b)));
            let Some((e, j)) = largest.filter(|pivot| size(pivot) > LEAST_PIVOT) else { break };
            refill(
                pivot_row,
                tableau[e * width..][..width].iter().map(|entry| entry / tableau[e * width + j]),
            );
            tableau.chunks_exact_mut(width).for_each(|row| add_multiple(row, -row[j], pivot_row));
            tableau[e * width..][..width].copy_from_slice(pivot_row);
            pivots.push((e, j));
            if !oracle.spend(2 * count * width) {
                return false;
            }
        }
        inverse.clear();
        for &(e, j) in &*pivots {
            inverse.extend(
                pivots.iter().map(|pivot| linear.scale[j] * tableau[e * width + n + pivot.0]),
            );
        }
        !pivots.is_empty() && inverse.iter().all(|entry| entry.is_finite())
    }

    /// Looks for a box that passes the test, and returns the objective's upper bound on it.
    fn enclose(&mut self, oracle: &mut Oracle) -> Option<f64> {
        let (work, free, instance) = (&mut self.exact, &self.linear.free, oracle.instance);
        let size = work.pivots.len();
        work.bounds.clear();
        work.evaluate(oracle, free)?;
        let at_centre = |pivot: &(usize, usize)| {
            oracle.node(instance.rows[work.equalities[pivot.0]].slot).get(0)
        };
        let newton = |row: &[f64]| {
            row.iter().zip(&work.pivots).fold(Interval::ZERO, |sum, (&c, pivot)| {
                sum - Interval::point(c) * at_centre(pivot)
            })
        };
        refill(&mut work.newton, work.inverse.chunks_exact(size).map(newton));
        refill(&mut work.radii, work.newton.iter().map(|step| step.mag()));
        for _ in 0..INFLATIONS {
            work.bounds.clear();
            for (&(_, j), radius) in work.pivots.iter().zip(&work.radii) {
                let (x, [least, most]) = (work.centre[free[j]], oracle.limits[free[j]]);
                let radius =
                    INFLATION * (radius + f64::EPSILON * x.abs()) + f64::MIN_POSITIVE.sqrt();
                if !(least <= x - radius && x + radius <= most && radius > 0.0) {
                    return None;
                }
                work.bounds.push(Interval::new(x - radius, x + radius));
            }
            work.evaluate(oracle, free)?;
            let solved = |k: usize| work.pivots.iter().any(|pivot| work.equalities[pivot.0] == k);
            if !instance
                .rows
                .iter()
                .enumerate()
                .all(|(k, row)| row.holds_on(oracle.node(row.slot).get(0)) || solved(k))
            {
                return None;
            }
            work.precondition(oracle, free)?;
            if work.maps_inside(free) {
                return Some(oracle.node(instance.tape.objective()).hi[0])
                    .filter(|value| value.is_finite());
            }
        }
        None
    }
}

impl Workspace {
    /// Sweeps the centre, widened to `bounds` if there are any. Everything must be continuous there.
    fn evaluate(&self, oracle: &mut Oracle, free: &[usize]) -> Option<()> {
        let values = oracle.evaluator.values_mut();
        for ((value, domain), &x) in
            values.iter_mut().zip(&oracle.instance.domains).zip(&self.centre)
        {
            *value = Lanes::splat(domain.witness(x));
        }
        for (&(_, j), &bounds) in self.pivots.iter().zip(&self.bounds) {
            values[free[j]] = Lanes::splat(bounds);
        }
        let status = oracle.sweep();
        (status.defined & status.continuous & !status.empty & 1 == 1).then_some(())
    }

    /// Encloses `I − C·J` on the box last swept.
    fn precondition(&mut self, oracle: &mut Oracle, free: &[usize]) -> Option<()> {
        let size = self.pivots.len();
        reset(&mut self.residual, size * size, Interval::ZERO);
        self.residual.iter_mut().step_by(size + 1).for_each(|diagonal| *diagonal = Interval::ONE);
        for (block, chunk) in self.pivots.chunks(LANES).enumerate() {
            let rows = &oracle.instance.rows;
            let slopes =
                oracle.jacobian(chunk.iter().map(|pivot| rows[self.equalities[pivot.0]].slot));
            for (column, &(_, j)) in self.pivots.iter().enumerate() {
                for lane in
                    (0..chunk.len()).filter(|&lane| slopes[free[j]].get(lane) != Interval::ZERO)
                {
                    for (entries, inverse) in
                        self.residual.chunks_exact_mut(size).zip(self.inverse.chunks_exact(size))
                    {
                        entries[column] -= Interval::point(inverse[block * LANES + lane])
                            * slopes[free[j]].get(lane);
                    }
                }
            }
            if !oracle.spend(LANES * size * size) {
                return None;
            }
        }
        Some(())
    }

    /// Whether the image lies in the box's interior. It leaves the image's radii for the next try.
    fn maps_inside(&mut self, free: &[usize]) -> bool {
        let centre = |k: usize| Interval::point(self.centre[free[self.pivots[k].1]]);
        let mut inside = true;
        for (k, row) in self.residual.chunks_exact(self.pivots.len()).enumerate() {
            let step = row.iter().enumerate().fold(self.newton[k], |sum, (l, &entry)| {
                sum + entry * (self.bounds[l] - centre(l))
            });
            let image = centre(k) + step;
            inside &= !image.is_empty()
                && self.bounds[k].lo() < image.lo()
                && image.hi() < self.bounds[k].hi();
            self.radii[k] = step.mag();
        }
        inside
    }
}
