#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let mut y = x;
    let rest: f64 = [true, false].iter().map(|&b| { if b { y = 0.0 } 1.0 }).skip(1).sum();
    y + rest
}

fn main() {}
