#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64, #[param] data: &[f64]) -> f64 {
    let mut scaled: Vec<f64> = data.iter().map(|v| v * x).collect();
    scaled.sort_by(f64::total_cmp);
    scaled[0]
}

fn main() {}
