//! What to prove.

use super::Settings;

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

    /// Whether to enclose every global minimizer. By default the search proves the optimal value
    /// and gives one point, which is faster.
    pub fn all_minimizers(self, all_minimizers: bool) -> Self {
        Self { all_minimizers, ..self }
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
