//! Proves that the equalities have an exact solution next to a point (Hansen 1992, Kearfott 1998).
//!
//! Elimination picks a square subsystem, and all other variables stay fixed. [`Krawczyk`] proves that
//! it has a zero in a small box. Every other row must hold on all of that box, so the zero is feasible.
//! The point that is reported lies in that box too, so it misses only rows that no double need meet.

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes};

use super::linear::Linear;
use crate::improve::Incumbent;
use crate::improve::local::oracle::Oracle;
use crate::instance::Row;
use crate::linalg::{gauss_jordan, refill, reset};
use crate::terms::Sum;
use crate::verify::Krawczyk;

/// A pivot below this, in rows scaled to 1, shows a redundant equality.
const LEAST_PIVOT: f64 = 1e-10;

/// A variable this close to a bound, relative to its scale, is put on it and stays fixed.
pub const ON_BOUND: f64 = 1e-14;

/// A row has no room if a change of this many times its noise may break it.
const PINCHED: f64 = 4.0;
/// An inequality that is solved is aimed this many times its noise inside.
const INSIDE: f64 = 32.0;
/// Two inequalities face each other if the cosine between their normals is this near to −1.
const OPPOSITE: f64 = 1e-9;
/// How many ever larger boxes are tried.
const INFLATIONS: usize = 4;

/// The most equalities for which a proof is tried. Its memory grows with their square.
const MOST_EQUALITIES: usize = 1000;

#[derive(Default)]
pub struct RootProof {
    centre: Vec<f64>,
    /// The equalities, by their position among the rows.
    equalities: Vec<usize>,
    /// The value that each is solved for. It is 0, but just inside for an inequality that has an inside.
    aims: Vec<f64>,
    /// Whether each free variable must stay fixed.
    frozen: Vec<bool>,
    /// The equalities' scaled Jacobian, and beside it the row operations done on it.
    tableau: Vec<f64>,
    /// The subsystem: positions among the equalities, each with a position among the free variables.
    pivots: Vec<(usize, usize)>,
    test: Krawczyk,
}

impl RootProof {
    /// Tries to prove a feasible point next to `x`. On success it offers the objective's upper bound
    /// around that point to the incumbent. If they are `pinched`, the inequalities that have no slack are
    /// solved as equalities too.
    pub fn prove(
        &mut self,
        oracle: &mut Oracle,
        linear: &mut Linear,
        x: &[f64],
        pinched: bool,
        incumbent: &mut Incumbent,
    ) -> bool {
        let (rows, domains) = (&oracle.instance.rows, &oracle.instance.domains);
        let snap = |(i, &x): (usize, &f64)| {
            let is_near = |end: &f64| (end - x).abs() <= ON_BOUND * oracle.scale(i, x);
            domains[i].nearest(oracle.limits[i].into_iter().find(is_near).unwrap_or(x))
        };
        refill(&mut self.centre, x.iter().enumerate().map(snap));
        if !linear.build(oracle, &self.centre) {
            return false;
        }
        let is_solved = |&k: &usize| {
            let (row, reading) = (&rows[k], &linear.readings[k]);
            let reach = Interval::new(-PINCHED, PINCHED) * reading.noise.into();
            let is_tight = !row.holds_on(reach + reading.value.into());
            if row.is_equality() {
                is_tight || row.allowed.is_point()
            } else {
                pinched && is_tight && reading.radius > 0.0
            }
        };
        refill(&mut self.equalities, (0..rows.len()).filter(is_solved));
        if self.equalities.len() > MOST_EQUALITIES {
            return false;
        }
        let aims = self.equalities.iter().map(|&k| aim(rows, linear, &self.equalities, k));
        refill(&mut self.aims, aims);
        let is_on_bound = |&i: &usize| oracle.limits[i].contains(&self.centre[i]);
        refill(&mut self.frozen, linear.free.iter().map(is_on_bound));
        let mut value = self.enclose(oracle, linear);
        if value.is_none() && self.thaw_stranded_rows(linear) {
            value = self.enclose(oracle, linear);
        }
        if value.is_none() && self.freeze_exact_rows(linear) {
            value = self.enclose(oracle, linear);
        }
        let Some(value) = value else { return false };
        for (&(_, j), image) in self.pivots.iter().zip(&self.test.images) {
            self.centre[linear.free[j]] = image.mid();
        }
        incumbent.offer(value, self.centre.iter().copied());
        true
    }

    /// Frees the variables of the equalities that do not hold exactly, and have no other to solve for. The zero
    /// may still lie a few doubles inside their bounds. Returns whether there were any.
    fn thaw_stranded_rows(&mut self, linear: &Linear) -> bool {
        let is_stranded = |&&k: &&usize| {
            linear.readings[k].radius > 0.0 && linear.rows.row(k).iter().all(|it| self.frozen[it.0])
        };
        let thawed = Vec::from_iter(
            self.equalities.iter().filter(is_stranded).flat_map(|&k| linear.rows.row(k)),
        );
        thawed.iter().for_each(|it| self.frozen[it.0] = false);
        !thawed.is_empty()
    }

    /// Fixes the variables of the equalities that hold exactly at the centre, which then need no
    /// proof even if they are redundant. Returns whether that changed anything.
    fn freeze_exact_rows(&mut self, linear: &Linear) -> bool {
        let holds = |k: usize| linear.readings[k].value == 0.0 && linear.readings[k].radius == 0.0;
        let exact = self.equalities.iter().filter(|&&k| holds(k));
        let read = exact.flat_map(|&k| linear.rows.row(k));
        read.fold(false, |changed, &(j, _)| changed | !std::mem::replace(&mut self.frozen[j], true))
    }

    /// Chooses the subsystem and inverts it, by elimination with complete pivoting.
    fn eliminate(&mut self, oracle: &mut Oracle, linear: &Linear) -> Option<()> {
        let Self { equalities, frozen, tableau, pivots, test, .. } = self;
        let (n, count) = (linear.free.len(), equalities.len());
        let width = n + count;
        reset(tableau, count * width, 0.0);
        for (e, (row, &k)) in tableau.chunks_exact_mut(width).zip(&*equalities).enumerate() {
            let movable = linear.rows.row(k).iter().filter(|entry| !frozen[entry.0]);
            movable.for_each(|&(j, entry)| row[j] = entry);
            row[n + e] = linear.readings[k].norm.recip();
        }
        pivots.clear();
        loop {
            let open = (0..count).filter(|&e| pivots.iter().all(|pivot| pivot.0 != e));
            let size = |&(e, j): &(usize, usize)| tableau[e * width + j].abs();
            let places = open.flat_map(|e| (0..n).map(move |j| (e, j)));
            let largest = places.max_by(|a, b| size(a).total_cmp(&size(b)));
            let Some((e, j)) = largest.filter(|pivot| size(pivot) > LEAST_PIVOT) else { break };
            gauss_jordan::eliminate(tableau, width, e, j);
            pivots.push((e, j));
            oracle.spend(2 * count * width).then_some(())?;
        }
        refill(&mut test.centre, pivots.iter().map(|&(_, j)| self.centre[linear.free[j]]));
        test.inverse.clear();
        for &(e, j) in &*pivots {
            let operations = &tableau[e * width + n..];
            test.inverse.extend(pivots.iter().map(|pivot| linear.scale[j] * operations[pivot.0]));
        }
        (!pivots.is_empty() && test.inverse.iter().all(|entry| entry.is_finite())).then_some(())
    }

    /// Looks for a box that passes the test, and returns the objective's upper bound on it.
    fn enclose(&mut self, oracle: &mut Oracle, linear: &Linear) -> Option<f64> {
        self.eliminate(oracle, linear)?;
        let (instance, size) = (oracle.instance, self.pivots.len());
        let row = |k: usize| self.equalities[self.pivots[k].0];
        let variable = |k: usize| linear.free[self.pivots[k].1];
        // Sweeps the centre, with the unknowns widened to `bounds`. All must be continuous there.
        let evaluate = |oracle: &mut Oracle, bounds: &[_]| {
            let values = oracle.evaluator.values_mut();
            for (i, domain) in instance.domains.iter().enumerate() {
                values[i] = Lanes::splat(domain.witness(self.centre[i]));
            }
            bounds.iter().enumerate().for_each(|(k, &x)| values[variable(k)] = Lanes::splat(x));
            let status = oracle.sweep();
            (status.defined & status.continuous & !status.empty & 1 == 1).then_some(())
        };
        evaluate(oracle, &[])?;
        let aim = |k: usize| self.aims[self.pivots[k].0];
        self.test.begin(|k| oracle.node(instance.rows[row(k)].slot).get(0) - aim(k).into());
        for _ in 0..INFLATIONS {
            self.test.inflate().then_some(())?;
            evaluate(oracle, &self.test.bounds)?;
            for first in (0..size).step_by(LANES) {
                let block = first..size.min(first + LANES);
                let slopes = oracle.jacobian(block.clone().map(|k| instance.rows[row(k)].slot));
                for (k, l) in block.flat_map(|k| (0..size).map(move |l| (k, l))) {
                    self.test.add_slope(k, l, slopes[variable(l)].get(k - first));
                }
                oracle.spend(LANES * size * size).then_some(())?;
            }
            if self.test.maps_inside() {
                let upper = oracle.node(instance.tape.objective()).hi[0];
                // The box may reach past the limits and the other rows, but the zero lies in its image.
                evaluate(oracle, &self.test.images)?;
                let is_allowed = |(k, image): (usize, &Interval)| {
                    let [least, most] = oracle.limits[variable(k)];
                    least <= image.lo() && image.hi() <= most
                };
                let holds = |(index, other): (usize, &Row)| {
                    let is_twin = |k: usize| is_implied(oracle, other, instance.rows[row(k)].slot);
                    let mut zeros = (0..size).filter(|&k| aim(k) == 0.0);
                    let is_thin = |place: usize| self.aims[place] == 0.0;
                    other.holds_on(oracle.node(other.slot).get(0))
                        || self.equalities.binary_search(&index).is_ok_and(is_thin)
                            && zeros.any(|k| row(k) == index || is_twin(k))
                };
                let is_feasible = self.test.images.iter().enumerate().all(is_allowed)
                    && instance.rows.iter().enumerate().all(holds);
                return (is_feasible && upper.is_finite()).then_some(upper);
            }
        }
        None
    }
}

/// The value that row `k` is solved for: 0 if it is an equality, or makes one with another of the `tight` rows.
fn aim(rows: &[Row], linear: &Linear, tight: &[usize], k: usize) -> f64 {
    let inward = |k: usize| if rows[k].allowed.hi().is_finite() { -1.0 } else { 1.0 };
    let dot = |a: usize, b: usize| -> f64 {
        let (a, b) = (linear.rows.row(a), linear.rows.row(b));
        a.iter().zip(b).map(|(a, b)| if a.0 == b.0 { a.1 * b.1 } else { f64::NAN }).sum()
    };
    let faces = |&other: &usize| {
        let cosine = dot(k, other) / (dot(k, k) * dot(other, other)).sqrt();
        inward(k) * inward(other) * cosine < OPPOSITE - 1.0 && !rows[other].is_equality()
    };
    if rows[k].is_equality() || tight.iter().any(faces) {
        return 0.0;
    }
    inward(k) * INSIDE * linear.readings[k].noise
}

/// Whether a row holds wherever the node `zero` is 0 in the box last swept, because the terms that the two
/// share cancel. Two big-M rows that are switched on are like that.
fn is_implied(oracle: &Oracle, row: &Row, zero: usize) -> bool {
    [Interval::ONE, -Interval::ONE].into_iter().any(|sign| {
        let mut weights = BTreeMap::from([(row.slot, Interval::ONE)]);
        *weights.entry(zero).or_insert(Interval::ZERO) += sign;
        let rest = Sum::weighted(&oracle.instance.tape, weights);
        let value = rest.constant
            + rest.summands().map(|(slot, weight)| weight * oracle.node(slot).get(0)).sum();
        !value.is_empty() && row.holds_on(value)
    })
}
