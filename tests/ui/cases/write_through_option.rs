#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let mut slot = Some([x]);
    if let Some(inner) = &mut slot {
        inner[0] = 2.0;
    }
    slot.unwrap()[0]
}

fn main() {}
