//! Bindings, branches, loops and calls.

use ipopt_core::{Settings, Status, objective};

use crate::agreement::agrees;
use crate::solves_to;

#[test]
fn bindings_and_patterns() {
    agrees!(|x, y| {
        struct Point {
            x: f64,
            y: f64,
        }
        let (x, [first, .., last]) = (x + 1.0, [x, 2.0, y]);
        let mut p = Point { y: last, x };
        p.y *= first;
        let Point { x: mut a, y: mut b } = p;
        (a, b) = (b, a - b);
        std::mem::swap(&mut a, &mut b);
        let late;
        late = a * 2.0;
        let [_, rest @ ..] = [a, b, late];
        rest[0] - 3.0 * rest[1]
    });
}

#[test]
fn branches_merge_values_and_assignments() {
    agrees!(|x, y| if x < y {
        x.exp()
    } else if x == y {
        7.0
    } else {
        y * y
    });
    agrees!(|x, y| {
        let (mut a, mut list) = (1.0, [x, y]);
        if x >= 0.5 && !(y > 1.0) || y != 0.0 && x / y < -1.0 {
            a += x;
            list[1] = 4.0;
        } else {
            a *= 3.0;
            list.swap(0, 1);
        }
        a + list[0] - 2.0 * list[1] + f64::from((x < 0.0) ^ (-1.0..1.0).contains(&y))
    });
    agrees!(|x, y| match (x as i64, y > 0.0) {
        (0, true) => 1.0,
        (-2 | 3, _) => y,
        (k @ 1..=2, _) if y < 1.0 => k as f64,
        _ => x,
    });
}

#[test]
fn only_the_branch_taken_must_be_defined() {
    agrees!(|x, y| if x > 0.0 { x.ln() / y } else { (-x).sqrt() });
    agrees!(|x, y| if x.abs() <= 1.0 {
        x.asin()
    } else if y != 0.0 {
        1.0 / y
    } else {
        0.0
    });
}

#[test]
fn early_exits() {
    agrees!(|x, y| {
        if x <= 0.0 {
            if y < 0.0 {
                return y;
            }
        } else if y == 0.0 {
            return 5.0;
        }
        y.abs().sqrt() + if x > 0.0 { x.ln() / y } else { y.sqrt() }
    });
    agrees!(|x, y| {
        let mut sum = 0.0;
        'outer: for i in 0..4 {
            for j in 0..3 {
                if x < j as f64 - 1.0 {
                    continue 'outer;
                }
                sum += 1.0;
                if sum > 4.0 * y {
                    break 'outer;
                }
                if i == j {
                    continue;
                }
                sum += (x - j as f64 + 1.0).sqrt();
            }
        }
        sum
    });
    agrees!(|x, y| {
        let (mut k, mut z) = (0, x);
        while k < 5 && z < y {
            z += 0.75;
            k += 1;
        }
        let mut n = 1;
        let power = loop {
            n *= 3;
            if n > 20 {
                break n;
            }
        };
        z + f64::from(power + k)
            + 'found: {
                if x < 0.0 {
                    break 'found 1.0;
                }
                2.0
            }
    });
}

#[test]
fn closures_and_nested_items() {
    agrees!(|x, y| {
        let mut scale = 2.0;
        let frozen = move |v: f64| v * scale;
        scale = 5.0;
        let mut calls = 0.0;
        let mut count = |v: f64| {
            calls += v;
            calls
        };
        let counted = count(x) * count(y);
        fn chebyshev(n: u32, x: f64) -> f64 {
            match n {
                0 => 1.0,
                1 => x,
                _ => TWO * x * chebyshev(n - 1, x) - chebyshev(n - 2, x),
            }
        }
        fn twice(f: impl Fn(f64) -> f64, x: f64) -> f64 {
            f(f(x))
        }
        fn bump(all: &mut [f64], by: f64) {
            for v in all {
                *v += by;
            }
        }
        const TWO: f64 = 2.0;
        let mut pair = [x, y];
        bump(&mut pair, scale);
        frozen(y) + counted + chebyshev(5, x) + twice(f64::sin, y) + pair[0] * pair[1]
    });
}

#[test]
fn iterators() {
    agrees!(|x, y| {
        let v = [x, y, x * y, 2.0, x - y];
        let a: f64 = v.windows(2).map(|w| w[1] - w[0] * w[0]).sum();
        let b: f64 = v.iter().zip(&v[1..]).enumerate().map(|(i, (p, q))| i as f64 * p - q).sum();
        let c = v.iter().rev().skip(1).step_by(2).fold(0.0, |s, v| 2.0 * s + v);
        let d: f64 = v.chunks(2).map(|c| c.iter().product::<f64>() + c.len() as f64).sum();
        let e = v.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let f = v.into_iter().chain([1.0]).take(3).reduce(f64::min).unwrap();
        a + b + c + d + e + f + v.last().unwrap() + v.get(9).copied().unwrap_or(0.5)
    });
    agrees!(|x, y| {
        let v = [x, y, x + y];
        let a: f64 = v.iter().filter(|v| **v > 0.0).map(|v| v.ln()).sum();
        let b = (0..3).flat_map(|i| (0..i).map(move |j| v[i] * v[j])).sum::<f64>();
        let c = (1..9).filter(|k| k % 3 == 0).enumerate().map(|(i, k)| i * k).sum::<usize>();
        let some = v.iter().any(|&v| v <= 0.0 || v.ln() > 1.0);
        a + b + c as f64 + f64::from(some) + v.iter().filter(|&&v| v < 1.0).count() as f64
    });
    agrees!(|x, y| {
        let mut grid = [[0.0; 2]; 2];
        for (i, row) in grid.iter_mut().enumerate() {
            row.iter_mut().zip([x, y]).for_each(|(cell, v)| *cell = v + i as f64);
        }
        let powers: [f64; 3] = std::array::from_fn(|k| x.powi(k as i32));
        let mut list = vec![1.0; 2];
        list.push(y);
        list.extend(powers.map(|p| p * y));
        let squares: Vec<f64> = list.iter().map(|v| v * v).collect();
        grid.iter().flatten().product::<f64>() + squares[2..].iter().sum::<f64>()
    });
}

#[test]
fn extremes_and_searches() {
    agrees!(|x, y| {
        let v = [x, y, 0.5];
        let most = v.iter().map(|v| v.abs()).max_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
        let least = v.into_iter().min_by(f64::total_cmp).unwrap();
        let (first, _) = v.iter().enumerate().min_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        let (tie, _) = v.iter().enumerate().max_by(|a, b| b.1.total_cmp(a.1)).unwrap();
        most + 2.0 * least + (8 * first + 32 * tie) as f64
    });
    agrees!(|x, y| {
        use std::cmp::max;
        let k = [x as i32, y as i32, 1];
        let (sines, cosines): (Vec<f64>, Vec<f64>) = [x, y].iter().map(|v| v.sin_cos()).unzip();
        let tests = [k.contains(&-2), matches!(k[0], 1 | 3 if y > 0.0)].map(f64::from);
        let spread = k.iter().max().unwrap() - max(*k.iter().min().unwrap(), -1);
        sines[1] * cosines[0] + tests[0] + 2.0 * tests[1] + 4.0 * f64::from(spread)
    });
}

#[objective(x = 0.0..=4.0)]
fn jump(x: f64) -> f64 {
    if x < 1.0 { x + 5.0 } else { x }
}

#[objective(x = 0.0..=3.0)]
fn staircase(x: f64) -> f64 {
    subject_to!(x + x.floor() == 1.5);
    x
}

#[test]
fn jumps_are_solved_soundly() {
    solves_to(&jump::problem(), 1.0);
    assert_eq!(
        staircase::problem().solve(&Settings::default()).unwrap().status(),
        Status::Infeasible
    );
}

#[objective(x = -4.0..=4.0)]
fn asserted(x: f64) -> f64 {
    assert!(x >= 1.0, "x is {x}");
    if x < 2.0 {
        unreachable!();
    }
    x
}

#[test]
fn a_point_that_panics_does_not_count() {
    solves_to(&asserted::problem(), 2.0);
}
