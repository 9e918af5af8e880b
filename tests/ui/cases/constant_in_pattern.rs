#[allow(non_upper_case_globals)]
const off: u8 = 0;

#[ipopt_core::objective(n = 0..=3)]
fn f(n: u8) -> f64 {
    match n {
        off => 1.0,
        _ => 2.0,
    }
}

fn main() {}
