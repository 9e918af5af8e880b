trait Smallest {
    fn first(&self) -> Option<f64>;
}

impl Smallest for [f64; 2] {
    fn first(&self) -> Option<f64> {
        Some(self[0].min(self[1]))
    }
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    [x, 1.0].first().unwrap()
}

fn main() {}
