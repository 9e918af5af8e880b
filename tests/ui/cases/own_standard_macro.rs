macro_rules! assert {
    ($holds:expr) => {};
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    assert!(x > 0.5);
    x
}

fn main() {}
