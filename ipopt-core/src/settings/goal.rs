//! What to prove.

use ipopt_interval::program::Model;

use super::Settings;
use crate::method::Methods;

/// What a search is to find out about the objective that it minimizes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Optimum,
    /// Whether it is everywhere at least some number.
    Claim(Claim),
    /// Nothing: it is to enclose every feasible point.
    Solutions,
}

/// The two thresholds differ where the claimed number is not a double.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    /// A lower bound of at least this proves the claim.
    pub proved_at: f64,
    /// A feasible point with a value below this refutes it.
    pub refuted_below: f64,
}

/// What to prove.
impl Settings {
    /// A gap of at most this is optimal. The default is 1e-6.
    pub fn abs_tol(self, abs_tol: f64) -> Self {
        Self { abs_tol, ..self }
    }

    /// A gap of at most this times the larger bound's magnitude is optimal too. The default is 1e-6.
    pub fn rel_tol(self, rel_tol: f64) -> Self {
        Self { rel_tol, ..self }
    }

    /// An equality holds where its sides differ by at most this. The default is 1e-8. With 0, the
    /// upper bound comes from a proof that an exact solution lies near the point.
    pub fn eq_tol(self, eq_tol: f64) -> Self {
        Self { eq_tol, ..self }
    }

    /// An inequality holds where it is missed by at most this. The default is 0. Both bounds are
    /// then for the wider problem. The bounds of variables are not loosened.
    ///
    /// It is for a model whose coefficients were rounded, which may be infeasible by a hair.
    pub fn ineq_tol(self, ineq_tol: f64) -> Self {
        Self { ineq_tol, ..self }
    }

    /// Whether to enclose every global minimizer. By default the search proves the optimal value
    /// and gives one point, which is faster.
    pub fn all_minimizers(self, all_minimizers: bool) -> Self {
        Self { all_minimizers, ..self }
    }

    pub(crate) fn claim(&self) -> Option<Claim> {
        match self.question {
            Question::Claim(claim) => Some(claim),
            Question::Optimum | Question::Solutions => None,
        }
    }

    /// Whether the search is for the greatest value of the function as it was written.
    pub(crate) fn maximizes(&self, model: &Model) -> bool {
        model.maximize != self.is_opposite
    }

    /// These settings for another question, without those that hold for the optimum only.
    pub(crate) fn asking(&self, question: Question) -> Self {
        let methods = Methods { optimum: None, ..self.methods };
        Self { question, methods, all_minimizers: false, ..self.clone() }
    }

    /// These settings for a search that only serves another, and whose bounds are not the user's.
    pub(crate) fn serving(&self, question: Question) -> Self {
        let settings = Self { checkpoint: None, resume: None, ..self.asking(question) };
        Self { is_opposite: false, tells_bounds: false, ..settings }
    }

    /// The gap that counts as closed between bounds of this magnitude.
    pub(crate) fn tolerance(&self, magnitude: f64) -> f64 {
        self.abs_tol.max(self.rel_tol * magnitude.abs())
    }

    /// Whether bounds this close prove optimality.
    pub(crate) fn closes(&self, lower: f64, upper: f64) -> bool {
        lower.is_finite()
            && upper.is_finite()
            && upper - lower <= self.tolerance(lower.abs().max(upper.abs()))
    }
}
