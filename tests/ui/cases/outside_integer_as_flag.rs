const MASK: u8 = 5;

#[ipopt_core::objective]
fn f(x: f64) -> f64 {
    x * (!MASK) as f64
}

fn main() {}
