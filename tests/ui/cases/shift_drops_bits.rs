#[ipopt_core::objective]
fn f(x: f64) -> f64 {
    let bytes: [u8; 2] = [200, 1];
    x * f64::from(bytes[0] << 1)
}

fn main() {}
