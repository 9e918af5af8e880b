//! One local solve over the free variables, by the method that fits the problem.

use ipopt_interval::lanes::LANES;

use super::augmented;
use super::descent::Descent;
use super::oracle::Oracle;
use super::sqp::{Ending, Sqp};
use crate::improve::Incumbent;

/// The most free variables, and the most entries of the Jacobian, for dense quadratic programs.
/// They give accurate points, in cubic time.
const MOST_DENSE_VARIABLES: usize = 200;
const MOST_DENSE_ENTRIES: usize = 1 << 20;

/// Without constraints, the most free variables for which kinks are worth quadratic programs.
const MOST_VARIABLES_WITH_KINKS: usize = 60;

/// The share of the tolerance that the unused part of the bands may cost.
const BANDS_COST: f64 = 0.1;

#[derive(Default)]
pub struct Continuous {
    descent: Descent,
    sqp: Sqp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Nothing is free.
    None,
    Descent,
    Sqp,
    Augmented,
}

impl Continuous {
    fn method(&mut self, oracle: &Oracle) -> Method {
        let free = (0..oracle.limits.len()).filter(|&i| oracle.is_free(i)).count();
        match (free, oracle.instance.rows.len()) {
            (0, _) => Method::None,
            (..=MOST_VARIABLES_WITH_KINKS, 0) if self.sqp.has_kinks(oracle) => Method::Sqp,
            (_, 0) => Method::Descent,
            (..=MOST_DENSE_VARIABLES, rows) if free * rows <= MOST_DENSE_ENTRIES => Method::Sqp,
            _ => Method::Augmented,
        }
    }

    /// Descends from `x` with the integers fixed, and offers what it proves feasible to the incumbent.
    pub fn solve(&mut self, oracle: &mut Oracle, x: &mut [f64], incumbent: &mut Incumbent) {
        let (method, before) = (self.method(oracle), incumbent.value);
        if method != Method::None && !oracle.retreat(x) {
            return;
        }
        if let Some(ending) = self.run(method, oracle, x, before) {
            self.sqp.conclude(ending, oracle, x, incumbent);
            if incumbent.value < before && self.uses_more_of_the_bands(oracle, incumbent) {
                let ending = self.sqp.run(oracle, x, f64::INFINITY);
                self.sqp.conclude(ending, oracle, x, incumbent);
            }
            return;
        }
        oracle.prove(|i| [x[i]; LANES], incumbent);
        if method == Method::Augmented && incumbent.value < before {
            incumbent.multipliers.clone_from(&self.sqp.multipliers);
        }
    }

    /// Large multipliers make the unused part of the equalities' bands cost more than the tolerance allows.
    /// This makes that part smaller if they do.
    fn uses_more_of_the_bands(&self, oracle: &mut Oracle, incumbent: &Incumbent) -> bool {
        let settings = oracle.instance.settings;
        let pulls =
            oracle.instance.rows.iter().zip(&self.sqp.multipliers).filter(|it| it.0.is_equality());
        let whole = settings.eq_tol * pulls.map(|it| it.1.abs()).sum::<f64>();
        let affordable = BANDS_COST * settings.tolerance(incumbent.value) / whole;
        let is_too_much = 2.0 * affordable < oracle.spared;
        oracle.spared = if is_too_much { affordable } else { oracle.spared };
        is_too_much
    }

    /// Descends from `x` as if no variable were an integer, and proves nothing. Returns whether the
    /// point is about feasible and better than `to_beat`.
    pub fn relax(&mut self, oracle: &mut Oracle, x: &mut [f64], to_beat: f64) -> bool {
        let method = self.method(oracle);
        oracle.retreat(x)
            && (self.run(method, oracle, x, to_beat))
                .is_none_or(|ending| ending != Ending::Hopeless && self.sqp.is_nearly_feasible())
            && oracle.visit(x) < to_beat
    }

    /// Runs a method. Only SQP says how it ended.
    fn run(&mut self, by: Method, oracle: &mut Oracle, x: &mut [f64], best: f64) -> Option<Ending> {
        let Self { descent, sqp } = self;
        match by {
            Method::None => {}
            Method::Descent => descent.run(oracle, x, best),
            Method::Sqp => return Some(sqp.run(oracle, x, best)),
            Method::Augmented => augmented::run(oracle, descent, x, &mut sqp.multipliers),
        }
        None
    }
}
