//! Sequential quadratic programming with exact second derivatives, in the elastic form that
//! Fletcher (1987) calls Sℓ₁QP: a step may violate a linearized row, at a price.
//!
//! Each iteration builds a [`Linear`] model and a convex [`Curvature`], solves their [`Qp`], and
//! searches along its solution for a lower [`Merit`]. `inside` and `exact` then prove the result.

mod curvature;
mod exact;
mod inside;
mod kinks;
mod linear;
mod merit;
mod qp;
mod steering;

use crate::linalg::{dot, largest, refill, reset};
use ipopt_interval::lanes::LANES;

use super::oracle::Oracle;
use crate::improve::Incumbent;
use curvature::Curvature;
use linear::Linear;
use merit::Merit;
use qp::Qp;
use steering::{Report, Steering};

/// The most iterations from one start.
const ITERATIONS: usize = 100;

/// A run is abandoned when the value to beat is this many times its predicted gain away. A lower
/// value wastes fewer steps, and may leave a long curved valley too early.
const HOPELESS: f64 = 1e3;

/// A scaled violation below this can be cured by Newton steps that hardly change the objective.
const NEARLY_FEASIBLE: f64 = 1e-6;

/// With inconsistent rows and a scaled violation above this, such steps are not even tried.
const FAR_FROM_FEASIBLE: f64 = 1e-4;

/// A point is stationary if the Lagrangian's gradient is below this share of the objective's. The
/// step taken from it about squares that share.
const STATIONARY: f64 = 1e-3;

/// The objective's gradient counts as at least this, and at least this share of its value, so that
/// prices and damping do not vanish at a flat point.
const LEAST_FORCE: f64 = 1e-4;

/// Points closer than this, relative to each variable's scale, are the same minimizer.
const SAME_POINT: f64 = 1e-2;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// At a point that meets the first-order conditions.
    Converged,
    /// Close to one that is no better than the value to beat.
    Hopeless,
    /// Where the violation is large, and its linearization cannot be cured.
    Infeasible,
    /// Anywhere else.
    Stalled,
}

#[derive(Default)]
pub struct Sqp {
    /// The latest multipliers, one for each row.
    pub multipliers: Vec<f64>,
    /// The best iterate that was feasible, or empty.
    fallback: Vec<f64>,
    /// The rows and bounds that the last step held, each with the side of its range.
    active: Vec<(usize, usize)>,
    /// The largest scaled violation at the last iterate.
    infeasibility: f64,
    residual: Vec<f64>,
    linear: Linear,
    curvature: Curvature,
    qp: Qp,
    merit: Merit,
    inside: inside::Workspace,
    exact: exact::RootProof,
}

impl Sqp {
    /// Moves `x` towards a local minimizer. At least one variable must be free.
    #[inline(never)]
    pub fn run(&mut self, oracle: &mut Oracle, x: &mut [f64], to_beat: f64) -> Ending {
        self.forget_model(oracle.instance.rows.len());
        self.fallback.clear();
        self.qp.multipliers.clear();
        self.infeasibility = f64::INFINITY;
        let mut steering = Steering::new();
        let (mut best_feasible, mut last_step, mut jolted) = (f64::INFINITY, 0.0, false);
        for _ in 0..ITERATIONS {
            if !self.linear.build(oracle, x) {
                break;
            }
            let (value, infeasibility) = (self.linear.value, self.linear.infeasibility());
            self.infeasibility = infeasibility;
            if self.linear.feasible && value < best_feasible {
                best_feasible = value;
                refill(&mut self.fallback, x.iter().copied());
            }
            if self.linear.is_blind() && !std::mem::replace(&mut jolted, true) {
                oracle.jolt(x);
                continue;
            }
            let negligible = oracle.negligible(value);
            let force = largest(self.linear.gradient.iter().copied())
                .max(LEAST_FORCE * value.abs().max(1.0));
            steering.make_room(infeasibility);
            if !self.plan(oracle, x, &steering, force) {
                if steering.stiffen() && !oracle.out_of_time() {
                    continue;
                }
                break;
            }
            let Self { linear, curvature, qp, merit, .. } = self;
            let predicted = merit.weigh(linear, qp, force);
            let (length, stretched, shifted) =
                (largest(qp.solution.iter().copied()), qp.stretched, curvature.shift > 0.0);
            let undamped = !stretched && !shifted && steering.damping < STATIONARY;
            let newton = undamped && length < 0.5 * steering.radius;
            let least = value + dot(&linear.gradient, &qp.solution)
                - HOPELESS * (predicted.abs() + negligible);
            if newton && last_step >= 1.0 && least > to_beat {
                return Ending::Hopeless;
            }
            let (step, gain) =
                merit.search(oracle, linear, qp, x, predicted, shifted).unwrap_or((0.0, 0.0));
            self.learn();
            let settled =
                !stretched && self.is_nearly_feasible() && predicted.max(gain) <= negligible;
            if settled && self.stationarity(steering.radius) <= STATIONARY * force {
                return Ending::Converged;
            }
            // The multipliers of rows that were given up, or of a failed step, only mislead.
            if step == 0.0 && !settled {
                self.forget_model(oracle.instance.rows.len());
            } else if stretched {
                self.multipliers.fill(0.0);
            }
            last_step = step;
            let report = Report { infeasibility, force, length, step, gain, negligible, stretched };
            if !steering.advance(&report) {
                let is_far = stretched && infeasibility > FAR_FROM_FEASIBLE;
                return if is_far { Ending::Infeasible } else { Ending::Stalled };
            }
        }
        Ending::Stalled
    }

    /// Proves the point at which a run ended, or else its best feasible iterate. The incumbent gets
    /// the multipliers if it has improved, or if the run converged to the incumbent's minimizer.
    #[inline(never)]
    pub fn conclude(
        &mut self,
        end: Ending,
        oracle: &mut Oracle,
        x: &mut [f64],
        best: &mut Incumbent,
    ) {
        if end == Ending::Hopeless {
            return;
        }
        let before = best.value;
        let proved = end != Ending::Infeasible && self.settle(oracle, x, best);
        let level = best.value + oracle.instance.settings.tolerance(best.value);
        let ties = end == Ending::Converged && oracle.visit(x) <= level;
        let is_near = |(i, &y): (usize, &f64)| (x[i] - y).abs() <= SAME_POINT * oracle.scale(i, y);
        let same = best.multipliers.is_empty() || best.point.iter().enumerate().all(is_near);
        if ties && same || best.value < before && self.is_nearly_feasible() {
            best.multipliers.clone_from(&self.multipliers);
        }
        if !(proved && end == Ending::Converged || self.fallback.is_empty()) {
            oracle.prove(|i| [self.fallback[i]; LANES], best);
        }
    }

    /// Whether the last iterate of the last run was close to feasible.
    pub fn is_nearly_feasible(&self) -> bool {
        self.infeasibility <= NEARLY_FEASIBLE
    }

    /// Looks for kinks in the objective at the first call, and returns whether any are modelled.
    pub fn has_kinks(&mut self, oracle: &Oracle) -> bool {
        self.linear.find_kinks(oracle)
    }

    /// Builds and solves the quadratic program for a step from `x`.
    fn plan(&mut self, oracle: &mut Oracle, x: &[f64], steering: &Steering, force: f64) -> bool {
        let Self { linear, curvature, qp, .. } = self;
        curvature.measure(oracle, linear, &self.multipliers);
        linear.demand(oracle, x, steering.radius, steering.price * force, 0.0, qp);
        qp.demands.extend(linear.kinks.iter().map(kinks::Kink::demand));
        curvature.hold(linear, &qp.demands, &self.active);
        curvature.convexify(oracle, linear, steering.damping * force)
            && qp.solve(&curvature.factor, &curvature.gradient, &linear.rows, |n| oracle.spend(n))
    }

    fn forget_model(&mut self, rows: usize) {
        reset(&mut self.multipliers, rows, 0.0);
        self.active.clear();
        self.merit.forget();
        self.curvature.shift = 0.0;
        self.linear.kinks.iter_mut().for_each(|kink| kink.balance = None);
    }

    /// Takes the multipliers and the active set from the program just solved.
    fn learn(&mut self) {
        let Self { qp, linear, .. } = self;
        let readings = qp.multipliers.iter().zip(&linear.readings);
        refill(&mut self.multipliers, readings.map(|(scaled, reading)| scaled / reading.norm));
        let side =
            |active: &qp::Active| usize::from(active.bound == qp.demands[active.row].range[1]);
        refill(&mut self.active, qp.active.iter().map(|active| (active.row, side(active))));
        linear.kinks.iter_mut().for_each(|kink| kink.balance = None);
        let first = linear.first_kink();
        for row in qp.active.iter().map(|active| active.row).filter(|&row| row >= first) {
            let demand = &qp.demands[row];
            linear.kinks[row - first].balance =
                Some(qp.multipliers[row] / demand.price + f64::from(demand.level));
        }
    }

    /// The size of the Lagrangian's gradient. The limit on the step does not count as a bound.
    fn stationarity(&mut self, radius: f64) -> f64 {
        let Self { residual, linear, qp, .. } = self;
        residual.clone_from(&linear.gradient);
        for (row, &multiplier) in qp.multipliers.iter().enumerate() {
            let is_limit = |j: usize| qp.solution[j].abs() >= 0.5 * radius;
            if multiplier != 0.0 && !linear.bounded_by(row).is_some_and(is_limit) {
                linear.rows.row(row).iter().for_each(|&(j, a)| residual[j] += multiplier * a);
            }
        }
        largest(residual.iter().copied())
    }
}
