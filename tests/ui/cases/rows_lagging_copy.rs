#[ipopt_core::objective]
fn f(x: f64, #[param] t: &[f64]) -> f64 {
    let (mut area, mut before, mut sum) = (0.0, 0.0, 0.0);
    for t in t {
        area += before;
        before = sum;
        sum += t * x;
    }
    area
}

fn main() {}
