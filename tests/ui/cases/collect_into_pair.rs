#[ipopt_core::objective]
fn f(x: f64) -> f64 {
    let (a, b): (Vec<f64>, Vec<f64>) = [(x, 1.0), (2.0, x)].into_iter().collect();
    a[1] + b[0]
}

fn main() {}
