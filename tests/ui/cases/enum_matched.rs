pub enum Loss {
    Power(f64),
    Plain,
}

#[ipopt_core::objective]
fn f(x: f64, #[param] loss: &Loss) -> f64 {
    match loss {
        Loss::Power(_) => x * x,
        _ => x,
    }
}

fn main() {}
