#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    if 0.1 * 3.0 <= 0.3 { x } else { -x }
}

fn main() {}
