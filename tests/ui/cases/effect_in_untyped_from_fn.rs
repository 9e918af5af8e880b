#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let mut y = x;
    let pair: ([f64; 2], f64) = (std::array::from_fn(|_| { y *= 2.0; y }), y);
    pair.1
}

fn main() {}
