trait Signed {
    fn pow(self, n: i32) -> f64;
}

impl Signed for f64 {
    fn pow(self, n: i32) -> f64 {
        self.powi(n).copysign(self)
    }
}

#[ipopt_core::objective(x = -1.0..=1.0)]
fn f(x: f64) -> f64 {
    x.pow(2)
}

fn main() {}
