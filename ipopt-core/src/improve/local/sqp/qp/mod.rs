//! Strictly convex quadratic programs, by the dual active-set method of Goldfarb and Idnani (1983).
//!
//! Rows are elastic: violating one costs its `price` for each unit. In the dual that only caps its
//! multiplier, so a program always has a solution, however redundant or inconsistent its rows.

use crate::linalg::SparseRows;
use crate::linalg::{add_multiple, cholesky, dot, refill, reset};

/// A row depends on the active ones if less than this share of its squared length is outside them.
const DEPENDENT: f64 = 1e-22;

/// The most changes to the active set, for each variable and row. It ends cycling.
const CHANGES_PER_ROW: usize = 6;

/// How often the solution is cleaned of drift, and checked again.
const PASSES: usize = 3;

/// What a row should satisfy.
#[derive(Clone, Copy)]
pub struct Demand {
    pub range: [f64; 2],
    /// Violations up to this are rounding noise.
    pub slack: f64,
    pub price: f64,
    /// +1 or −1 if the gradient already holds the full price for lying above or below the range.
    pub level: i8,
}

/// A row held at `bound`. Its *force* is the magnitude of its multiplier, and `sign` is 1 at a lower
/// bound and −1 at an upper one.
#[derive(Clone, Copy)]
pub struct Active {
    pub row: usize,
    pub bound: f64,
    sign: f64,
    force: f64,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// +1 or −1 if the row is given up as above or below its range, and pays its full price.
    level: i8,
    active: bool,
    /// It depends on the active rows, and holds as well as they do.
    implied: bool,
}

#[derive(Default)]
pub struct Qp {
    pub demands: Vec<Demand>,
    /// How many of the first rows are meant to hold.
    pub constraints: usize,
    pub solution: Vec<f64>,
    pub active: Vec<Active>,
    /// The objective's gradient plus each multiplier times its row is zero at the solution.
    pub multipliers: Vec<f64>,
    /// Whether a row that is meant to hold was given up.
    pub stretched: bool,
    states: Vec<State>,
    /// `J`, with `J Jᵀ` the inverse Hessian. Active rows are orthogonal to its trailing columns.
    basis: Vec<f64>,
    /// The active rows times the leading columns of `J`: a lower triangle.
    triangle: Vec<f64>,
    /// The entering row times `J`.
    image: Vec<f64>,
    /// How the solution and the active forces change with the entering row's force.
    primal: Vec<f64>,
    dual: Vec<f64>,
}

impl Qp {
    /// Minimizes `½ dᵀ L Lᵀ d + gradient · d` under the demands, for the lower triangle `L` of
    /// `factor`. Rows with a multiplier left from the last solve are tried first.
    ///
    /// It reports its multiplications to `proceed`, and fails if that says no or if it cycles.
    pub fn solve(
        &mut self,
        factor: &[f64],
        gradient: &[f64],
        rows: &SparseRows,
        mut proceed: impl FnMut(usize) -> bool,
    ) -> bool {
        let n = gradient.len();
        self.start(factor, gradient);
        let mut changes = CHANGES_PER_ROW * (n + self.demands.len());
        for pass in 0..PASSES {
            let before = self.active.len();
            let mut moved = false;
            while let Some(entering) = self.most_violated(rows) {
                let left = changes;
                if !self.enter(entering, rows, &mut changes)
                    || !proceed((left - changes) * 2 * n * n + rows.entries())
                {
                    return false;
                }
                moved |= !self.states[entering.row].implied;
            }
            if pass > 0 && !moved && before == self.active.len() {
                break;
            }
            let mut solution = std::mem::take(&mut self.solution);
            let drift = |active: &Active| active.bound - rows.times(active.row, &solution);
            refill(&mut self.dual, self.active.iter().map(drift));
            self.shift(&mut solution);
            self.solution = solution;
            self.states.iter_mut().for_each(|state| state.implied = false);
        }
        let full_price = |(state, demand): (&State, &Demand)| match state.level - demand.level {
            0 => 0.0,
            levels => f64::from(levels) * demand.price,
        };
        refill(&mut self.multipliers, self.states.iter().zip(&self.demands).map(full_price));
        self.active.iter().for_each(|it| self.multipliers[it.row] -= it.sign * it.force);
        self.stretched = self.states[..self.constraints].iter().any(|state| state.level != 0);
        self.solution.iter().all(|x| x.is_finite())
    }

    /// Writes the cheapest step that changes each active row by `change(row)`.
    pub fn correction(&mut self, change: impl Fn(&Active) -> f64, step: &mut Vec<f64>) {
        refill(&mut self.dual, self.active.iter().map(change));
        reset(step, self.solution.len(), 0.0);
        self.shift(step);
    }

    /// Adds to `x` the cheapest step that changes the active rows by `dual`.
    fn shift(&mut self, x: &mut [f64]) {
        let (n, count) = (x.len(), self.active.len());
        self.dual.iter_mut().zip(&self.active).for_each(|(change, active)| *change *= active.sign);
        cholesky::solve_lower(&self.triangle, n, &mut self.dual);
        for (x, row) in x.iter_mut().zip(self.basis.chunks_exact(n)) {
            *x += dot(&row[..count], &self.dual);
        }
    }

    /// Starts from the minimum without rows, with `J = L⁻ᵀ`.
    fn start(&mut self, factor: &[f64], gradient: &[f64]) {
        let n = gradient.len();
        self.active.clear();
        self.multipliers.resize(self.demands.len(), 0.0);
        self.triangle.resize(n * n, 0.0);
        let state = |demand: &Demand| State { level: demand.level, ..State::default() };
        refill(&mut self.states, self.demands.iter().map(state));
        reset(&mut self.basis, n * n, 0.0);
        reset(&mut self.image, n, 0.0);
        for (i, row) in self.basis.chunks_exact_mut(n).enumerate() {
            row[i] = factor[i * n + i].recip();
            for j in i + 1..n {
                row[j] = -dot(&factor[j * n..][i..j], &row[i..j]) / factor[j * n + j];
            }
            add_multiple(&mut self.image, -gradient[i], row);
        }
        refill(&mut self.solution, self.basis.chunks_exact(n).map(|row| dot(row, &self.image)));
    }

    fn most_violated(&self, rows: &SparseRows) -> Option<Active> {
        let (mut worst, mut choice) = ((false, 0.0), None);
        for (row, (state, demand)) in self.states.iter().zip(&self.demands).enumerate() {
            if state.active || state.implied {
                continue;
            }
            let [least, most] = match state.level {
                0 => demand.range,
                1 => [demand.range[1], f64::INFINITY],
                _ => [f64::NEG_INFINITY, demand.range[0]],
            };
            let value = rows.times(row, &self.solution);
            let (sign, bound) = if value < least {
                (1.0, least)
            } else if value > most {
                (-1.0, most)
            } else {
                continue;
            };
            let violation = sign * (bound - value);
            let rank = (self.multipliers[row] != 0.0, violation);
            if violation > demand.slack + f64::EPSILON * bound.abs() && rank > worst {
                (worst, choice) = (rank, Some(Active { row, bound, sign, force: 0.0 }));
            }
        }
        choice
    }

    /// Raises a violated row's force until it holds or is given up, releasing others on the way.
    fn enter(&mut self, mut entering: Active, rows: &SparseRows, changes: &mut usize) -> bool {
        while *changes > 0 {
            *changes -= 1;
            let outside = self.project(&entering, rows);
            let violation =
                entering.sign * (entering.bound - rows.times(entering.row, &self.solution));
            let is_dependent = outside == 0.0 && entering.force == 0.0;
            if is_dependent && self.is_implied(&entering, violation, rows) {
                self.states[entering.row].implied = true;
                return true;
            }
            let to_hold = if outside > 0.0 { violation.max(0.0) / outside } else { f64::INFINITY };
            let to_give_up = self.demands[entering.row].price - entering.force;
            let (mut length, mut leaving) = (to_hold.min(to_give_up), None);
            for (k, (active, &rate)) in self.active.iter().zip(&self.dual).enumerate() {
                let to_price = self.demands[active.row].price - active.force;
                let room = if rate > 0.0 { active.force } else { to_price };
                if room.max(0.0) < length * rate.abs() {
                    (length, leaving) = (room.max(0.0) / rate.abs(), Some(k));
                }
            }
            if !length.is_finite() {
                return false;
            }
            if outside > 0.0 {
                add_multiple(&mut self.solution, length, &self.primal);
            }
            self.active.iter_mut().zip(&self.dual).for_each(|(it, rate)| it.force -= length * rate);
            entering.force += length;
            match leaving {
                Some(k) => self.release(k),
                None if to_hold <= to_give_up => {
                    self.hold(entering, outside);
                    return true;
                }
                None => {
                    self.states[entering.row].level -= entering.sign as i8;
                    return true;
                }
            }
        }
        false
    }

    /// Finds `image`, `primal` and `dual`. Returns how fast the row's violation falls with its force.
    fn project(&mut self, entering: &Active, rows: &SparseRows) -> f64 {
        let (n, count) = (self.solution.len(), self.active.len());
        self.image.fill(0.0);
        for &(i, entry) in rows.row(entering.row) {
            add_multiple(&mut self.image, entering.sign * entry, &self.basis[i * n..][..n]);
        }
        let (inside, outside) = self.image.split_at(count);
        refill(&mut self.primal, self.basis.chunks_exact(n).map(|row| dot(&row[count..], outside)));
        refill(&mut self.dual, inside.iter().copied());
        cholesky::solve_transposed(&self.triangle, n, &mut self.dual);
        let rate = dot(outside, outside);
        if rate > DEPENDENT * dot(inside, inside) { rate } else { 0.0 }
    }

    /// Whether a dependent row's violation is explained by the drift and noise of the active ones.
    fn is_implied(&self, entering: &Active, mut violation: f64, rows: &SparseRows) -> bool {
        let noise = |row: &Active| {
            self.demands[row.row].slack
                + 4.0 * f64::EPSILON * rows.magnitude(row.row, &self.solution)
        };
        let mut slack = noise(entering);
        for (active, share) in self.active.iter().zip(&self.dual) {
            violation -=
                share * active.sign * (active.bound - rows.times(active.row, &self.solution));
            slack += share.abs() * noise(active);
        }
        violation <= slack
    }

    /// Makes the projected row active. A Householder reflection zeroes the tail of its image.
    fn hold(&mut self, entering: Active, outside: f64) {
        let (n, count) = (self.solution.len(), self.active.len());
        let head = self.image[count];
        let length = outside.sqrt().copysign(head);
        self.image[count] += length;
        let factor = -(outside + head * length).recip();
        for (row, along) in self.basis.chunks_exact_mut(n).zip(&self.primal) {
            let weight = factor * (along + length * row[count]);
            if weight != 0.0 {
                add_multiple(&mut row[count..], weight, &self.image[count..]);
            }
        }
        self.image[count] = -length;
        self.triangle[count * n..][..=count].copy_from_slice(&self.image[..=count]);
        self.states[entering.row].active = true;
        self.active.push(entering);
    }

    /// Removes active row `k`, whose force has reached 0 or its price, by Givens rotations.
    fn release(&mut self, k: usize) {
        let (n, leaving) = (self.solution.len(), self.active.remove(k));
        self.states.iter_mut().for_each(|state| state.implied = false);
        self.states[leaving.row].active = false;
        if self.dual[k] < 0.0 {
            self.states[leaving.row].level -= leaving.sign as i8;
        }
        let count = self.active.len();
        self.triangle.copy_within((k + 1) * n..(count + 1) * n, k * n);
        for j in k..count {
            let (a, b) = (self.triangle[j * n + j], self.triangle[j * n + j + 1]);
            let length = (a * a + b * b).sqrt();
            let (cos, sin) = (a / length, b / length);
            let triangle = self.triangle[j * n..count * n].chunks_exact_mut(n);
            for row in triangle.chain(self.basis.chunks_exact_mut(n)) {
                (row[j], row[j + 1]) =
                    (cos * row[j] + sin * row[j + 1], cos * row[j + 1] - sin * row[j]);
            }
        }
    }
}

#[cfg(test)]
mod tests;
