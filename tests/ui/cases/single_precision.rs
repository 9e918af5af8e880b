type Single = f32;

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let third: Single = 0.333;
    x * f64::from(third)
}

fn main() {}
