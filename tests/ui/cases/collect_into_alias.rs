type Ordered = std::collections::BinaryHeap<u8>;

#[ipopt_core::objective(x = 0.0..=1.0)]
fn f(x: f64) -> f64 {
    let sorted: Ordered = [2, 1].into_iter().collect();
    x * sorted.len() as f64
}

fn main() {}
