fn shown(x: f64) -> f64 {
    x
}

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let mut total = x;
    println!("{}", shown(total));
    println!("{}", {
        total = shown(2.0);
        total
    });
    total
}

fn main() {}
