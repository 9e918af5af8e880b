//! One local solve over the free variables, by the method that fits the problem.

use ipopt_interval::lanes::LANES;

use super::augmented;
use super::descent::Descent;
use super::oracle::Oracle;
use super::sqp::{Ending, Sqp};
use crate::improve::Incumbent;

/// The most free variables, and the most entries of the Jacobian, for dense quadratic programs:
/// accurate points against cubic time.
const MOST_DENSE_VARIABLES: usize = 200;
const MOST_DENSE_ENTRIES: usize = 1 << 20;

/// Without constraints, the most free variables for which kinks are worth quadratic programs.
const MOST_VARIABLES_WITH_KINKS: usize = 60;

/// Points closer than this, relative to each variable's scale, are the same minimizer.
const SAME_POINT: f64 = 1e-2;

#[derive(Default)]
pub struct Continuous {
    descent: Descent,
    sqp: Sqp,
}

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

    /// Descends from `x`, with the integers fixed. If that ends at a point proved feasible, it
    /// offers it to the incumbent and returns its value.
    pub fn solve(
        &mut self,
        oracle: &mut Oracle,
        x: &mut [f64],
        incumbent: &mut Incumbent,
    ) -> Option<f64> {
        let method = self.method(oracle);
        if !matches!(method, Method::None) && !oracle.retreat(x) {
            return None;
        }
        let before = incumbent.value;
        match method {
            Method::None => {}
            Method::Descent => self.descent.run(oracle, x, before),
            Method::Sqp => return self.solve_by_sqp(oracle, x, incumbent),
            Method::Augmented => {
                augmented::run(oracle, &mut self.descent, x, &mut self.sqp.multipliers)
            }
        }
        let feasible = oracle.prove(|i| [x[i]; LANES], incumbent) != 0;
        if matches!(method, Method::Augmented) && incumbent.value < before {
            incumbent.multipliers.clone_from(&self.sqp.multipliers);
        }
        feasible.then(|| oracle.value(0))
    }

    /// Descends from `x` as if no variable were an integer, and proves nothing. Returns the value,
    /// unless the point is infeasible or no better than `to_beat`.
    pub fn relax(&mut self, oracle: &mut Oracle, x: &mut [f64], to_beat: f64) -> Option<f64> {
        if !oracle.retreat(x) {
            return None;
        }
        match self.method(oracle) {
            Method::None => {}
            Method::Descent => self.descent.run(oracle, x, to_beat),
            Method::Sqp
                if self.sqp.run(oracle, x, to_beat) == Ending::Hopeless
                    || !self.sqp.is_nearly_feasible() =>
            {
                return None;
            }
            Method::Sqp => {}
            Method::Augmented => {
                augmented::run(oracle, &mut self.descent, x, &mut self.sqp.multipliers)
            }
        }
        Some(oracle.visit(x)).filter(|&value| value < to_beat)
    }

    fn solve_by_sqp(
        &mut self,
        oracle: &mut Oracle,
        x: &mut [f64],
        incumbent: &mut Incumbent,
    ) -> Option<f64> {
        let before = incumbent.value;
        let ending = self.sqp.run(oracle, x, before);
        if ending == Ending::Hopeless {
            return None;
        }
        let value =
            if ending == Ending::Infeasible { None } else { self.sqp.settle(oracle, x, incumbent) };
        let ties =
            ending == Ending::Converged
                && oracle.visit(x)
                    <= incumbent.value + oracle.instance.settings.tolerance(incumbent.value)
                && (incumbent.multipliers.is_empty()
                    || incumbent.point.iter().enumerate().all(|(i, &best)| {
                        (x[i] - best).abs() <= SAME_POINT * oracle.scale(i, best)
                    }));
        if ties || incumbent.value < before && self.sqp.is_nearly_feasible() {
            incumbent.multipliers.clone_from(&self.sqp.multipliers);
        }
        if (value.is_none() || ending != Ending::Converged) && !self.sqp.fallback.is_empty() {
            oracle.prove(|i| [self.sqp.fallback[i]; LANES], incumbent);
        }
        value
    }
}
