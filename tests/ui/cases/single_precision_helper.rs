#[ipopt_core::helper]
fn scale() -> f64 {
    let single: f32 = 0.1;
    f64::from(single)
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    x * scale()
}

fn main() {}
