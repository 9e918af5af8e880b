//! The twin compiles wherever the function does, and the reading is right.

use ipopt_core::{helper, objective};

use crate::agreement::agrees;
use crate::solves_to;

#[test]
fn borrows_and_inference_are_as_in_the_function() {
    agrees!(|x, y| {
        let table: &'static [f64] = &[0.1, 0.2 * 3.0];
        let chosen = if x > 0.0 { &0.3 } else { &table[1] };
        let owned = vec![x, y];
        let total = || owned.iter().sum::<f64>();
        let boxed: Box<[f64]> = owned.iter().map(|v| v * 0.1).collect();
        let mut grown = Vec::new();
        grown.push(total() + total());
        let mut digits = 1..4;
        let has_two = digits.any(|k| k == 2);
        let late = owned.iter().map(|v| v * v).sum();
        grown.push(late);
        chosen + boxed[1] + grown[0] + x.max(late) + f64::from(has_two)
    });
}

#[test]
fn patterns_and_items_are_as_in_the_function() {
    agrees!(|x, y| {
        struct Point {
            x: f64,
            y: f64,
        }
        const SCALE: f64 = 0.1 * 3.0;
        const fn twice(n: usize) -> usize {
            debug_assert!(n > 0);
            2 * n
        }
        static ROW: [f64; twice(1)] = [0.7; twice(1)];
        let Point { x: ref first, mut y } = Point { x, y };
        let &(a, &b) = &(*first, &y);
        let &mut mut c = &mut y;
        c += const { 0.1 + 0.2 };
        let kind = match (a as i32, [b, c]) {
            (-1 | 1, [low, ..]) if low < 0.5 => low,
            (n @ 2.., _) => f64::from(n),
            other => other.1[1],
        };
        assert! { SCALE > 0.0 }
        kind * SCALE + ROW[1]
    });
}

macro_rules! written_by_a_macro {
    ($name:ident, $x:ident, $sum:expr, $top:expr, $block:block) => {
        #[objective($x = 0.0..=$top * 0.5, maximize)]
        fn $name($x: f64) -> f64 {
            $block;
            subject_to!($sum * 2.0 >= 3.0);
            println!("{}", $x);
            private::half($sum * 4.0)
        }
    };
}
written_by_a_macro!(fragments, x, x + 1.0, 1.0 + 1.0, { assert!(x >= 0.0) });

#[test]
fn fragments_keep_their_precedence() {
    solves_to(&fragments::problem(), 4.0);
    assert_eq!(fragments(1.0), 4.0);
}

#[helper]
fn scaler(by: f64) -> impl Fn(f64) -> f64 {
    fn limit(by: f64) {
        subject_to!(by <= 0.5);
    }
    limit(by);
    move |v| v * by * 0.1
}

#[objective(maximize, x = 0.0..=1.0)]
#[expect(overflowing_literals, clippy::unnecessary_cast)]
fn nested(x: f64) -> f64 {
    fn limit(x: f64) {
        subject_to!(x <= 0.75);
    }
    limit(x);
    scaler(x)(20.0) + f64::from(256 as u8)
}

#[test]
fn nested_functions_keep_their_constraints_and_lints() {
    solves_to(&nested::problem(), 1.0);
}

mod private {
    type Real = f64;

    struct Sum {
        total: Real,
    }

    #[ipopt_core::helper]
    pub fn mean(all: impl IntoIterator<Item = Real>, count: impl Fn() -> Real) -> Real {
        let sum = Sum { total: all.into_iter().sum() };
        sum.total / count()
    }

    #[ipopt_core::helper]
    pub const fn half(x: Real) -> Real {
        x * 0.5
    }

    #[ipopt_core::helper]
    pub static SINGLE: f32 = 0.5;
}

#[helper]
#[objective(x = 0.0..=1.0)]
fn both(x: f64) -> f64 {
    private::mean([x, 2.0], || 2.0) + private::half(x) + f64::from(private::SINGLE)
}

#[objective(x = 0.0..=1.0)]
fn outer(x: f64) -> f64 {
    2.0 * both(x)
}

#[test]
fn a_helper_has_its_twin_where_it_is_defined() {
    solves_to(&both::problem(), 1.5);
    solves_to(&outer::problem(), 3.0);
}
