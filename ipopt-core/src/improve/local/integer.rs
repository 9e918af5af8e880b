//! Heuristics for integer variables (Berthold 2006): rounding, diving from the continuous relaxation,
//! and a search among the neighbours that differ by ±1.

use ipopt_interval::lanes::LANES;

use super::continuous::Continuous;
use super::oracle::Oracle;
use super::scatter::scatter;
use crate::improve::Incumbent;
use crate::linalg::refill;

/// A value this close to a whole number counts as whole.
const WHOLE: f64 = 1e-6;

/// The most relaxations solved in a dive. With more integers than that, several are rounded at a time.
const DIVE_DEPTH: usize = 24;

/// With constraints, an incumbent and more than two integers, dives and solves for neighbours wait for so many
/// searches. Rounding the linear relaxation's points is far cheaper, and finishes most small models before then.
const FIRST_WAIT: usize = 30;

/// Each time that this many dives have failed, the pause between dives grows by one search, up to
/// `LONGEST_REST`. Rounding is far cheaper, and gets better as the boxes shrink.
const FAILURES_PER_REST: usize = 3;
const LONGEST_REST: usize = 10;

/// The most sweeps for neighbours with the other variables fixed, and the most neighbours for which
/// those are solved again. More may give a better incumbent, and take time from the search.
const NEIGHBOUR_SWEEPS: usize = 200;
const NEIGHBOUR_SOLVES: usize = 24;

/// With at most this many integers, neighbours differ in up to two of them.
const MOST_FOR_PAIRS: usize = 12;

#[derive(Default)]
pub struct Integers {
    solver: Continuous,
    /// The integer variables that the search may change, each with its limits.
    variables: Vec<(usize, [f64; 2])>,
    /// The relaxation's point in a dive.
    relaxed: Vec<f64>,
    searches: usize,
    /// How many dives were made, how many in vain since the last success, and how many to skip.
    dives: usize,
    failures: usize,
    rest: usize,
    /// Each neighbour, as changes to two variables.
    moves: Vec<[(usize, f64); 2]>,
}

impl Integers {
    /// Searches from `x`, which it overwrites.
    pub fn search(&mut self, oracle: &mut Oracle, x: &mut [f64], incumbent: &mut Incumbent) {
        let is_open = |&i: &usize| oracle.instance.domains[i].integer && oracle.is_free(i);
        refill(&mut self.variables, (0..x.len()).filter(is_open).map(|i| (i, oracle.limits[i])));
        if self.variables.is_empty() {
            return self.solver.solve(oracle, x, incumbent);
        }
        let (before, from_incumbent) = (incumbent.value, incumbent.point == x);
        refill(&mut self.relaxed, x.iter().copied());
        self.round_and_solve(oracle, x, incumbent);
        self.searches += 1;
        let may_wait = !oracle.instance.rows.is_empty() && self.variables.len() > 2;
        let is_early = may_wait && self.searches < oracle.instance.settings.threshold(FIRST_WAIT);
        if is_early && incumbent.value.is_finite() || self.rest > 0 {
            self.rest = self.rest.saturating_sub(1);
        } else {
            let to_beat = incumbent.cutoff(oracle.instance.settings);
            self.variables.iter().for_each(|&(i, limits)| oracle.limits[i] = limits);
            if self.solver.relax(oracle, &mut self.relaxed, incumbent.value) {
                self.dive(oracle, x, incumbent.value);
                x.copy_from_slice(&self.relaxed);
                self.round_and_solve(oracle, x, incumbent);
            }
            self.dives += 1;
            self.failures = if incumbent.value < to_beat { 0 } else { self.failures + 1 };
            self.rest = (self.failures / FAILURES_PER_REST).min(LONGEST_REST);
        }
        if incumbent.value < before || from_incumbent {
            self.walk(oracle, x, incumbent);
            if !is_early {
                self.solve_neighbours(oracle, x, incumbent);
            }
        }
    }

    fn round_and_solve(&mut self, oracle: &mut Oracle, x: &mut [f64], incumbent: &mut Incumbent) {
        for &(i, [least, most]) in &self.variables {
            x[i] = x[i].round_ties_even().max(least).min(most);
            oracle.limits[i] = [x[i]; 2];
        }
        self.solver.solve(oracle, x, incumbent);
    }

    /// Bounds fractional variables of `relaxed` by whole numbers and solves again, while that works.
    #[inline(never)]
    fn dive(&mut self, oracle: &mut Oracle, x: &mut [f64], to_beat: f64) {
        for _ in 0..DIVE_DEPTH {
            let mut last = None;
            for _ in 0..self.variables.len().div_ceil(DIVE_DEPTH) {
                let Some((i, up)) = self.choose(oracle) else { break };
                last = Some((i, up, oracle.limits[i]));
                oracle.limits[i] = branch(oracle.limits[i], self.relaxed[i], up);
            }
            let Some((i, up, limits)) = last.filter(|_| !oracle.is_spent()) else { break };
            let solved = [up, !up].into_iter().any(|up| {
                oracle.limits[i] = branch(limits, self.relaxed[i], up);
                x.iter_mut().enumerate().for_each(|(i, x)| *x = oracle.clamp(i, self.relaxed[i]));
                self.solver.relax(oracle, x, to_beat)
            });
            if !solved {
                break;
            }
            self.relaxed.copy_from_slice(x);
        }
    }

    /// The fractional variable to round next, and whether upward. Dives take turns among the nearest
    /// whole number, the nearest one above, and randomized rounding, so that they do not end alike.
    fn choose(&self, oracle: &mut Oracle) -> Option<(usize, bool)> {
        let candidates = self.variables.iter().filter_map(|&(i, _)| {
            let x = oracle.clamp(i, self.relaxed[i]);
            let fraction = x - x.floor();
            let random = |k: usize| scatter(i, 2 * self.dives + k);
            let (rank, up) = match self.dives % 4 {
                0 => (fraction.min(1.0 - fraction), fraction > 0.5),
                1 => (1.0 - fraction, true),
                _ => (random(0), 2.0 * fraction - 1.0 > random(1)),
            };
            (WHOLE < fraction && fraction < 1.0 - WHOLE).then_some((rank, i, up))
        });
        let choice = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, i, up)| (i, up));
        choice.filter(|_| oracle.spend(4 * self.variables.len()) && !oracle.is_spent())
    }

    /// Moves the incumbent to better neighbours while there are any. Nothing else changes.
    #[inline(never)]
    fn walk(&mut self, oracle: &mut Oracle, x: &mut [f64], incumbent: &mut Incumbent) {
        self.variables.iter().for_each(|&(i, limits)| oracle.limits[i] = limits);
        self.moves.clear();
        for (k, &(i, _)) in self.variables.iter().enumerate() {
            self.moves.extend([1.0, -1.0].map(|step| [(i, step), (i, 0.0)]));
            let partners = if self.variables.len() <= MOST_FOR_PAIRS { k } else { 0 };
            for &(j, _) in &self.variables[..partners] {
                let steps = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
                self.moves.extend(steps.map(|(a, b)| [(i, a), (j, b)]));
            }
        }
        let chunks = self.moves.len().div_ceil(LANES);
        let mut untried = chunks;
        for chunk in self.moves.chunks(LANES).cycle().take(NEIGHBOUR_SWEEPS) {
            if untried == 0 || oracle.is_spent() {
                break;
            }
            let before = incumbent.value;
            x.copy_from_slice(&incumbent.point);
            let change = |i: usize, lane: usize| {
                let steps = chunk[lane % chunk.len()].iter().filter(|step| step.0 == i);
                steps.map(|step| step.1).sum::<f64>()
            };
            oracle.prove(|i| std::array::from_fn(|lane| x[i] + change(i, lane)), incumbent);
            untried = if incumbent.value < before { chunks } else { untried - 1 };
        }
    }

    /// Tries neighbours of the incumbent in one integer, solving for the continuous variables.
    fn solve_neighbours(&mut self, oracle: &mut Oracle, x: &mut [f64], incumbent: &mut Incumbent) {
        let (domains, moves) = (&oracle.instance.domains, 2 * self.variables.len());
        if (0..x.len()).all(|i| domains[i].integer || !oracle.is_free(i)) {
            return;
        }
        let mut untried = moves;
        for k in (0..moves).cycle().take(NEIGHBOUR_SOLVES) {
            if untried == 0 || oracle.is_spent() {
                break;
            }
            let before = incumbent.cutoff(oracle.instance.settings);
            for (i, &best) in incumbent.point.iter().enumerate() {
                x[i] = if domains[i].integer { best } else { oracle.clamp(i, best) };
            }
            let (i, [least, most]) = self.variables[k / 2];
            x[i] += [-1.0, 1.0][k % 2];
            if least <= x[i] && x[i] <= most {
                self.round_and_solve(oracle, x, incumbent);
            }
            untried = if incumbent.value < before { moves } else { untried - 1 };
        }
    }
}

/// The part of `limits` above or below the fractional value `x`.
fn branch([least, most]: [f64; 2], x: f64, up: bool) -> [f64; 2] {
    if up { [x.ceil(), most] } else { [least, x.floor()] }
}
