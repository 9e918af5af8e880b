trait Positive {
    fn count(&self) -> usize;
}

impl Positive for [f64; 2] {
    fn count(&self) -> usize {
        self.iter().filter(|v| **v > 0.0).count()
    }
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    [x, 1.0].count() as f64
}

fn main() {}
