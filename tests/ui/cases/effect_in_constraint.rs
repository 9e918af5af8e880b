#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let mut y = x;
    subject_to!({ y *= 2.0; y } <= 1.0);
    y
}

fn main() {}
