//! From a point that is almost feasible to one that is proved so. Newton steps of least norm aim a
//! few rounding errors inside each inequality, and that margin grows until the interval test passes.

use ipopt_interval::lanes::LANES;

use super::Sqp;
use super::exact::ON_BOUND;
use super::qp::Demand;
use crate::batch::lanes;
use crate::improve::Incumbent;
use crate::improve::local::oracle::Oracle;
use crate::instance::Row;
use crate::linalg::reset;

/// The most Newton steps towards the feasible set.
const ROUNDS: usize = 10;

/// The steps go on while each leaves at most this share of the violation.
const PROGRESS: f64 = 0.7;

/// A scaled violation up to this is put down to rounding.
const ROUNDING: f64 = 1e-13;

/// If a point with a scaled violation up to this fails the test, the margin must grow.
const CLOSE: f64 = 1e-10;

/// How many existence proofs are tried with the variables on their bounds fixed.
const FAILURES_ON_BOUNDS: i32 = 2;

/// About the root of the rounding errors, which is how near steps come to a double root.
const NEARLY_ZERO: f64 = 1e-6;
/// The first margin, in units of a row's noise, and its growth with each round that fails.
const FIRST_MARGIN: f64 = 3.0;
const MARGIN_GROWTH: f64 = 4.0;

/// The multiples of the step tried in one sweep. The last two lanes round the point instead.
const MULTIPLES: [f64; LANES] = [1.0, 0.0, 0.5, 2.0, 8.0, 64.0, 1.0, 1.0];

/// The lanes of the full step and of half of it.
const FULL: usize = 0;
const HALF: usize = 2;

/// The grids that the last two lanes round to. A feasible set without interior often holds a number
/// with few digits.
const GRIDS: [f64; 2] = [(1u64 << 40) as f64, (1u64 << 22) as f64];

/// The price of a violation, against half the squared length of the step.
const PRICE: f64 = 1e6;

#[derive(Default)]
pub struct Workspace {
    identity: Vec<f64>,
    zeros: Vec<f64>,
    change: Vec<f64>,
}

impl Sqp {
    /// Moves `x` to a point proved feasible, offers that to the incumbent, and says if it could.
    /// If `x` is feasible only up to rounding, it notes the value as unproved.
    pub fn settle(&mut self, oracle: &mut Oracle, x: &mut [f64], best: &mut Incumbent) -> bool {
        if oracle.prove(|i| [x[i]; LANES], best) != 0 {
            return true;
        }
        let instance = oracle.instance;
        let exact = instance.settings.eq_tol == 0.0 && instance.rows.iter().any(Row::is_equality);
        let (mut failures, mut last, mut unproved) = (0, f64::INFINITY, f64::INFINITY);
        let mut closest = None;
        for _ in 0..ROUNDS {
            if !self.linear.build(oracle, x) {
                return false;
            }
            let infeasibility = self.linear.infeasibility();
            if infeasibility <= ROUNDING {
                unproved = unproved.min(self.linear.value);
                closest.get_or_insert_with(|| x.to_vec());
            } else if infeasibility > PROGRESS * last.max(CLOSE) {
                break;
            }
            last = infeasibility;
            let margin = FIRST_MARGIN * MARGIN_GROWTH.powi(failures);
            if !self.step_inside(oracle, x, margin, exact && failures >= FAILURES_ON_BOUNDS) {
                break;
            }
            let change = &self.inside.change;
            let feasible = lanes(oracle.prove(|i| candidates(x[i], change[i]), best));
            if let Some(lane) =
                feasible.min_by(|&a, &b| oracle.value(a).total_cmp(&oracle.value(b)))
            {
                oracle.read(lane, x);
                return true;
            }
            let after = self.linear.lane_infeasibility(oracle, FULL);
            oracle.read(if after <= infeasibility.max(CLOSE) { FULL } else { HALF }, x);
            if after <= CLOSE {
                if exact && self.exact.prove(oracle, &mut self.linear, x, false, best) {
                    return true;
                }
                failures += 1;
            }
        }
        // No double was found, so the point may stand for a solution next to it.
        if let Some(x) = closest.filter(|_| unproved < best.value) {
            // Steps creep toward a singular solution, which often has coordinates that are exactly 0.
            let zeroed =
                Vec::from_iter(x.iter().map(|&x| if x.abs() < NEARLY_ZERO { 0.0 } else { x }));
            let tries = [(&x, false, !exact), (&x, true, true), (&zeroed, true, zeroed != x)];
            let mut tries = tries.into_iter().filter(|it| it.2);
            if tries
                .any(|(x, pinched, _)| self.exact.prove(oracle, &mut self.linear, x, pinched, best))
            {
                return true;
            }
        }
        if !oracle.out_of_time() {
            best.unproved = best.unproved.min(unproved);
        }
        false
    }

    /// Finds the shortest move that keeps `margin` inside the linearized rows. With `free` it
    /// also leaves the bounds where the rows allow, which frees variables for an existence proof.
    fn step_inside(&mut self, oracle: &mut Oracle, x: &[f64], margin: f64, free: bool) -> bool {
        let (Workspace { identity, zeros, change }, n) = (&mut self.inside, self.linear.free.len());
        reset(zeros, n, 0.0);
        reset(identity, n * n, 0.0);
        identity.iter_mut().step_by(n + 1).for_each(|diagonal| *diagonal = 1.0);
        self.linear.demand(oracle, x, 1.0, PRICE, margin, &mut self.qp);
        let (bounds, inset) =
            (&mut self.qp.demands[self.linear.readings.len()..], margin * ON_BOUND);
        for Demand { range, price, .. } in bounds.iter_mut().filter(|_| free) {
            (*range, *price) = ([range[0] + inset, range[1] - inset], 1.0);
        }
        let solved = self.qp.solve(identity, zeros, &self.linear.rows, |work| oracle.spend(work));
        if solved {
            self.linear.movement(&self.qp, x.len(), change);
        }
        solved
    }
}

/// The values tried for a coordinate `x` that should move by `change`.
fn candidates(x: f64, change: f64) -> [f64; LANES] {
    let mut values = MULTIPLES.map(|multiple| x + multiple * change);
    for (value, grid) in values[LANES - GRIDS.len()..].iter_mut().zip(GRIDS) {
        *value = (*value * grid).round_ties_even() / grid;
    }
    values
}
