//! Code whose spelling suggests another meaning than it has. What is refused is in `tests/ui`.

use ipopt_core::{helper, objective};

use crate::agreement::agrees;
use crate::solves_to;

mod material {
    pub const TAU: f64 = 40.0;
}

mod cmp {
    #[ipopt_core::helper]
    pub fn max(a: f64, b: f64) -> f64 {
        a.hypot(b)
    }
}

#[helper]
fn doubled(r#v: f64) -> f64 {
    2.0 * v
}

#[helper]
fn cubed(v: f64) -> f64 {
    use num_traits::Pow;
    v.pow(3_u8) * f64::from(2_i32.pow(1))
}

#[test]
fn names_resolve_as_in_rust() {
    agrees!(|x, y| {
        use material::TAU;
        use std::f64::consts::*;
        x * TAU + y * PI
    });
    agrees!(|x, y| cmp::max(x, y) + f64::from(std::cmp::max(x as i32, 1)));
    agrees!(|x, y| {
        let (r#type, shift) = (x, y);
        let r#shift = shift * 3.0;
        r#type + doubled(shift)
    });
}

#[test]
fn references_to_references_stay_apart() {
    agrees!(|x, y| {
        fn flip<T>(a: &mut T, b: &mut T) {
            std::mem::swap(a, b);
        }
        fn trade(a: &mut f64, b: &mut f64) {
            std::mem::swap(a, b);
            *a += 1.0;
        }
        let (mut p, mut q) = (x, y);
        let (mut a, mut b) = (&mut p, &mut q);
        flip(&mut a, &mut b);
        *a *= 2.0;
        trade(&mut a, &mut b);
        std::mem::swap(&mut a, &mut b);
        let deep = &mut b;
        **deep -= 8.0;
        p + 3.0 * q
    });
}

#[test]
fn closures_run_when_rust_runs_them() {
    agrees!(|x, y| {
        let (mut base, mut copy) = (x, ([0.0; 2], 1.0));
        copy = (std::array::from_fn(|k| base + k as f64), y);
        base = 100.0;
        let pair: [f64; 2] = copy.0;
        pair[1] + base
    });
    agrees!(|x, y| {
        let mut sum = 0.0;
        Some(x).zip(Some(y)).map(|(a, b)| sum += a * b);
        let running = [x, y].into_iter().map(|v| {
            sum += v;
            sum
        });
        running.zip([1.0, 2.0, 3.0]).map(|(a, b)| a * b).sum::<f64>() + sum
    });
}

#[test]
fn integers_keep_their_types() {
    agrees!(|x, y| {
        let counts: Vec<u32> = (0..3).map(|n| (1..=n).map(|k| k + 1).product()).collect();
        f64::from(counts[(x.abs() as usize).min(2)] / counts[(y.abs() as usize).min(2)])
    });
    agrees!(|x, y| (x as i32 as u64 as i64) as f64 + f64::from(y as i64 as usize as i16));
    agrees!(|x, y| {
        use num_traits::Pow;
        use std::ops::{Add, Neg};
        x.pow(2) / 2.0 + x.add(y.neg()) + cubed(y)
    });
}

#[objective(x = 0.0..=1.0)]
fn stepped(x: f64) -> f64 {
    let (mut t, mut sum) = (0.0, 0.0);
    while t < 0.95 {
        sum -= x * t;
        t += 0.1;
    }
    sum + (1.1 * 100.0) as usize as f64
}

#[test]
fn a_decision_with_a_margin_is_taken() {
    solves_to(&stepped::problem(), 105.5);
}
