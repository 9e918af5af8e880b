#[ipopt_core::objective(x = 0.0..=std::f64::consts::PI / 2)]
fn f(x: f64) -> f64 {
    x
}

fn main() {}
