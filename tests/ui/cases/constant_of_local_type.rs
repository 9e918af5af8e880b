#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    struct Unit;
    impl Unit {
        const SIZE: f64 = 2.0;
    }
    Unit::SIZE * x
}

fn main() {}
