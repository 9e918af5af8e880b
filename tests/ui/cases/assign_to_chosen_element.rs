#[ipopt_core::objective]
fn f(mut x: [f64; 2]) -> f64 {
    *x.iter_mut().max_by(|a, b| a.total_cmp(b)).unwrap() = 0.0;
    x[0] + x[1]
}

fn main() {}
