#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    x.powi((0.29 * 100.0) as i32)
}

fn main() {}
