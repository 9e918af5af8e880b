//! Methods as objectives, vector types, generic helpers and sorting.

use std::collections::VecDeque;
use std::ops::Index;

use ipopt_core::{Error, Interval, Settings, helper, objective};
use num_traits::Float;

use crate::agreement::agrees;
use crate::solves_to;

struct Line<'a, T> {
    points: &'a [(f64, f64)],
    weights: VecDeque<f64>,
    _label: T,
}

impl<T> Line<'_, T> {
    const OFFSET: f64 = 1.0;

    #[objective(slope = -9.0..=9.0)]
    fn misfit(&self, slope: f64, #[param] floor: f64) -> f64 {
        let terms = self.points.iter().zip(&self.weights);
        floor + terms.map(|((x, y), w)| w * (slope * x + Self::OFFSET - y).powi(2)).sum::<f64>()
    }
}

#[test]
fn a_method_has_a_problem_beside_it() {
    let line = Line { points: &[(1.0, 3.0), (2.0, 5.0)], weights: [1.0, 2.0].into(), _label: () };
    solves_to(&line.misfit_problem(0.5), 0.5);
    solves_to(&line.misfit_problem(Interval::ONE), 1.0);
    assert_eq!(line.misfit(1.0, 0.0), 9.0);
}

struct Pair([f64; 2]);

impl Index<usize> for Pair {
    type Output = f64;

    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

struct Column(Vec<f64>);

impl Column {
    fn len(&self) -> usize {
        self.0.len()
    }
}

impl Index<usize> for Column {
    type Output = f64;

    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

#[objective(p = [-5.0..=5.0; 2])]
fn indexed(p: &Pair, #[param] centre: &Pair, #[param] column: &Column) -> f64 {
    let spread: f64 = (0..column.len()).map(|k| (p[1] - column[k]).powi(2)).sum();
    (p[0] - centre[0]).powi(2) + centre[1] + spread + column[1]
}

#[test]
fn any_type_that_usize_indexes_is_a_list() {
    let solution = solves_to(&indexed::problem(&Pair([1.0, 2.0]), &Column(vec![0.0, 2.0])), 6.0);
    assert!(solution.point().unwrap().iter().all(|x| (x - 1.0).abs() < 1e-2));
    let short = indexed::problem(&Pair([1.0, 2.0]), &Column(vec![0.0]));
    assert!(matches!(short.solve(&Settings::default()), Err(Error::Data { name: "column", .. })));
}

#[helper]
fn smoothstep<T: Float>(x: T) -> T {
    let (two, three) = (T::from(2).unwrap(), T::from(3.0).unwrap());
    let x = x.max(T::zero()).min(T::one());
    x * x * (three - two * x) / two
}

#[helper]
fn shifted<T: From<f64> + std::ops::Add<Output = T>>(x: T) -> T {
    x + T::from(0.5) + 0.25.into()
}

#[test]
fn generic_code_makes_constants() {
    agrees!(|x, y| smoothstep(x) + shifted(y));
}

#[test]
fn lists_of_known_length_are_sorted() {
    agrees!(|x, y| {
        let mut v = vec![x, 1.0, y, x * y, -0.5];
        v.sort_by(|a, b| b.partial_cmp(a).unwrap());
        let mut whole = [x as i32, y as i32, 0];
        whole.sort_unstable();
        v[0] + 2.0 * v[1] + 4.0 * v[3] + f64::from(whole[1])
    });
    agrees!(|x, y| {
        let mut jobs = [(x, 1.0), (y, 2.0), (1.0, 4.0), (x, 8.0)];
        jobs.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()).reverse());
        jobs.iter().enumerate().map(|(k, job)| k as f64 * job.1).sum()
    });
}
