mod gains {
    #[ipopt_core::helper]
    pub const GAIN: f64 = 2.0;
}
use gains::*;

const GAIN: f64 = 3.0;

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    GAIN * x
}

fn main() {}
