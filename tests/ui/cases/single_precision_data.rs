#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64, #[param] a: f32) -> f64 {
    x * f64::from(a * a)
}

fn main() {}
