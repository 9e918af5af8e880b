#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64, #[param] data: &[f64]) -> f64 {
    let mut all = Vec::new();
    for v in data {
        all.push(v * x);
    }
    all[0]
}

fn main() {}
