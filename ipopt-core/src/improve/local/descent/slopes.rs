//! The gradient at a point, in the variables that can follow it.

use crate::improve::local::oracle::Oracle;

#[derive(Default)]
pub struct Slopes {
    /// The variables that no bound holds back, in increasing order.
    pub moving: Vec<usize>,
    /// It is zero in the others.
    pub gradient: Vec<f64>,
}

impl Slopes {
    /// Takes them after a visit to `x`.
    pub fn find(&mut self, oracle: &mut Oracle, x: &[f64]) {
        oracle.avoid_edge(x);
        oracle.gradient(&mut self.gradient);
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
