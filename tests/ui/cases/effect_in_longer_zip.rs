#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let mut y = x;
    let count = (0..3).map(|_| y *= 2.0).zip(0..1).count();
    y + count as f64
}

fn main() {}
