#[ipopt_core::objective]
fn f(x: f64) -> f64 {
    x * (1 << 31) as f64
}

fn main() {}
