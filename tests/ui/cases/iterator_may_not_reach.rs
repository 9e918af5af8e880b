#[ipopt_core::objective]
fn f(x: [f64; 3]) -> f64 {
    x.iter().flat_map(|v| [v.ln(), *v]).take(2).sum()
}

fn main() {}
