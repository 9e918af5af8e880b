#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let high = 3 << 7;
    x * f64::from(u8::max(high, 0))
}

fn main() {}
