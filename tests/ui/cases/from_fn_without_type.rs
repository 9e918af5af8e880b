#[ipopt_core::objective]
fn f(x: f64) -> f64 {
    let a = std::array::from_fn(|_| x);
    let [b, c] = a;
    b + c
}

fn main() {}
