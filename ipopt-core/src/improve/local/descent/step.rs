//! One iteration's gradient and direction, in the variables that no bound holds back.

use crate::improve::local::oracle::Oracle;
use crate::linalg::reset;

#[derive(Default)]
pub struct Step {
    /// Those variables, in increasing order. The two vectors are zero in the others.
    pub moving: Vec<usize>,
    pub gradient: Vec<f64>,
    pub direction: Vec<f64>,
}

impl Step {
    /// Takes the gradient after a visit to `x`, and clears the direction.
    pub fn begin(&mut self, oracle: &mut Oracle, x: &[f64]) {
        oracle.avoid_edge(x);
        oracle.gradient(&mut self.gradient);
        reset(&mut self.direction, x.len(), 0.0);
        self.moving.clear();
        for (i, slope) in self.gradient.iter_mut().enumerate() {
            let [least, most] = oracle.limits[i];
            if least == most || x[i] == least && *slope > 0.0 || x[i] == most && *slope < 0.0 {
                *slope = 0.0;
            } else {
                self.moving.push(i);
            }
        }
    }
}
