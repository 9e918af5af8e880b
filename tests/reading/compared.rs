//! `solve` holds the macro's reading against the compiled function.

use std::ops::Index;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};

use ipopt_core::{Error, Interval, Problem, Settings, helper, objective};

use crate::solves_to;

/// Has a standard name where no twin can see it: on a reference to a number.
trait Dipped {
    fn abs(self) -> f64;
}

impl Dipped for &f64 {
    fn abs(self) -> f64 {
        if f64::abs(*self) < 1e-3 { -1.0 } else { f64::abs(*self) }
    }
}

#[objective(x = -1.0..=1.0)]
#[allow(clippy::needless_borrow)]
fn dips(x: f64, #[param] lift: &[f64]) -> f64 {
    (&x).abs() + lift[0]
}

#[helper]
fn at_most<T: PartialOrd>(a: T, b: T) {
    subject_to!(a <= b);
}

#[objective(x = -1e-4..=1e-4, n = 0..=5)]
#[allow(clippy::needless_borrow)]
fn constrained(x: f64, n: i32, #[param] is_hidden: bool) -> f64 {
    let all = vec![x, 1.0];
    subject_to!(n > 1 && n < 4, x <= all.into_iter().sum(), 0.1 + 0.2 == 0.3, x <= f64::INFINITY);
    at_most(x, 1.0);
    if is_hidden {
        subject_to!((&x).abs() <= 0.5);
    }
    f64::from(n)
}

struct Backwards(Vec<f64>);

impl Backwards {
    fn first(&self) -> Option<&f64> {
        self.0.last()
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}

impl Index<usize> for Backwards {
    type Output = f64;

    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

#[objective(maximize, x = 0.0..=1.0)]
fn borrowed(x: f64, #[param] list: &Backwards) -> f64 {
    x + list.first().unwrap()
}

#[objective(x = 0.0..=1.0)]
fn timed(x: f64, #[param] horizon: f64) -> f64 {
    let (mut t, mut sum) = (0.0, 0.0);
    for _ in 0..20 {
        if t < horizon {
            sum -= 1.0 + x;
        }
        t += 0.1;
    }
    sum
}

#[track_caller]
fn misread(problem: &Problem) -> (Vec<f64>, f64) {
    match problem.solve(&Settings::default()) {
        Err(Error::Misread { point, value, .. }) => (point, value),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_difference_is_an_error_wherever_it_is_seen() {
    let (point, value) = misread(&dips::problem(&[Interval::new(3.0, 3.0)]));
    assert!(f64::abs(point[0]) < 1e-3 && value == 2.0);
    let (point, value) = misread(&borrowed::problem(&Backwards(vec![1.0, 5.0])));
    assert_eq!(value, point[0] + 5.0);
    solves_to(&borrowed::problem(&Backwards(vec![5.0, 5.0])), 6.0);
    assert_eq!(misread(&constrained::problem(true)).1, -1.5);
    solves_to(&constrained::problem(false), 2.0);
    misread(&timed::problem(1.0));
    solves_to(&timed::problem(0.95), -20.0);
}

static HEARD: AtomicUsize = AtomicUsize::new(0);

fn heard() -> bool {
    HEARD.fetch_add(1, Ordering::Relaxed) == usize::MAX
}

#[helper]
fn talkative(x: f64) -> f64 {
    std::eprintln!("{x} {}", heard());
    dbg!(x) * x
}

#[objective(x = -1.0..=3.0)]
fn noisy(x: f64) -> f64 {
    println! { "{}", heard() }
    const fn one() -> f64 {
        let one = 1.0;
        debug_assert!(one > 0.0);
        one
    }
    debug_assert!(heard() || x > 9.0);
    if x < 0.0 {
        panic!("{}", heard());
    }
    assert!(x <= 2.0, "{}", heard());
    talkative(x - one())
}

#[test]
fn the_function_is_not_heard_until_the_user_calls_it() {
    solves_to(&noisy::problem(), 0.0);
    assert_eq!(HEARD.load(Ordering::Relaxed), 0);
    assert_eq!((talkative(2.0), HEARD.load(Ordering::Relaxed)), (4.0, 1));
}

#[objective(x = 0.0..=1.0)]
#[allow(clippy::eq_op, reason = "the two are equal only as doubles")]
fn cancelled(x: f64) -> f64 {
    (0.1 + 0.2 - 0.3) + x * ((1e16 + 1.0) - 1e16)
}

#[objective(x = 0.0..=1.0)]
fn absorbed(x: f64, #[param] rows: &[f64]) -> f64 {
    let mut sum = x;
    for big in rows {
        sum += big;
        sum -= big;
    }
    sum
}

#[objective(n = 0..=200, m = 0..=200)]
fn overflowing(n: u8, m: u8) -> f64 {
    subject_to!(n >= m);
    f64::from(n - m) + f64::from(n + m)
}

#[objective(x = 1.0..=1e300)]
fn wide(x: f64) -> f64 {
    (x * x).sqrt() + x.acosh() + x.asinh() + (-x).exp().powi(3) * 0.0
}

#[objective(x = 1.0..=2.0)]
fn endless(x: f64, #[param] steps: usize) -> f64 {
    (0..steps - 1).fold(x, |y, _| y.sqrt() + x)
}

#[test]
fn rounding_and_overflow_are_no_difference() {
    solves_to(&cancelled::problem(), 0.0);
    solves_to(&absorbed::problem(&[1e17, 3e9]), 0.0);
    solves_to(&overflowing::problem(), 0.0);
    solves_to(&endless::problem(0), 1.0);
    solves_to(&wide::problem(), 1.0 + 1_f64.asinh());
}

#[derive(Clone)]
struct Owned(f64);

struct Unique(f64);

#[objective(x = [0.0..=1.0; 2], grid = [[0..=1; 2]; 1])]
#[allow(clippy::needless_pass_by_value, clippy::too_many_arguments)]
fn arguments(
    x: Vec<f64>,
    grid: &mut [[u8; 2]],
    #[param] arguments: &mut [f64],
    #[param] long: &[f64; 300],
    #[param] (a, on): (f32, bool),
    #[param] owned: Owned,
    #[param] lent: &mut Owned,
) -> f64 {
    let data = arguments[0] + long[299] + f64::from(a) + f64::from(on) + owned.0 + lent.0;
    x[1] + f64::from(grid[0][1]) + data
}

#[objective(x = 0.0..=1.0)]
fn uncallable(
    x: f64,
    #[param] unique: Unique,
    #[param] mixed: &[(f64, Unique)],
    #[param] table: &'static [f64],
) -> f64 {
    x + unique.0 + mixed[0].0 + mixed[0].1.0 + table[0]
}

#[test]
fn every_kind_of_argument_is_passed_or_left_alone() {
    let long = [1.0; 300];
    solves_to(
        &arguments::problem(&mut [1.0], &long, (1.0, true), Owned(1.0), &mut Owned(1.0)),
        6.0,
    );
    solves_to(&uncallable::problem(Unique(1.0), &[(1.0, Unique(1.0))], &[1.0]), 4.0);
}

#[test]
fn a_problem_that_keeps_its_function_can_be_shared() {
    fn shared<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(it: T) -> T {
        it
    }
    solves_to(&shared(absorbed::problem(&[1.0])), 0.0);
}
