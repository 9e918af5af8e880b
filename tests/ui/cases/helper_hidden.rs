mod gains {
    #[ipopt_core::helper]
    pub fn scaled(x: f64) -> f64 {
        2.0 * x
    }
}
use gains::*;

fn scaled(x: f64) -> f64 {
    x
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    scaled(x)
}

fn main() {}
