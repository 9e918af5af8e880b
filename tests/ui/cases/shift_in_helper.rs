#[ipopt_core::helper]
fn bytes() -> [i8; 1] {
    [1 << 6 << 1 >> 4]
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    x * f64::from(bytes()[0])
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn g(x: f64) -> f64 {
    let mut high = 3;
    high <<= 7;
    x * f64::from(high / 4 + 1_u8)
}

fn main() {}
