mod cmp {
    pub fn max(a: f64, b: f64) -> f64 {
        a + b
    }
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    cmp::max(x, 0.5)
}

fn main() {}
