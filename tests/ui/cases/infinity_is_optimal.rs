#[ipopt_core::objective(maximize, x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    if x > 0.5 { f64::INFINITY } else { x }
}

fn main() {}
