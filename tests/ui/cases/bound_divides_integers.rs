#[ipopt_core::objective(x = 0..=1 / 2)]
fn f(x: f64) -> f64 {
    x
}

fn main() {}
