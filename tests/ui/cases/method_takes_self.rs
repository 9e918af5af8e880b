struct Model;

impl Model {
    #[ipopt_core::objective(x = 0.0..=1.0)]
    fn f(&mut self, x: f64) -> f64 {
        x
    }
}

fn main() {}
