use ipopt_core::special::*;

fn erf(x: f64) -> f64 {
    x
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    erf(x)
}

fn main() {}
