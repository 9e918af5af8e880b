//! Convex and concave quadratics, relaxed through their Cholesky factors.
//!
//! McCormick's envelopes of the separate products leave a gap that only splitting closes. But a definite form
//! is `±Σ (Lₖ·x)²`, and tangents of those squares close it on any box. The form less those squares is not
//! quite zero, and interval arithmetic bounds what rounding leaves.

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Unary};

use crate::instance::Instance;
use crate::terms::Sum;

/// The fewest and the most variables. The factor is dense, and a pair of variables gains little.
const SIZES: std::ops::RangeInclusive<usize> = 3..=300;
/// A pivot or a rest within this share of the largest coefficient counts as zero.
const NEGLIGIBLE: f64 = 1e-11;

/// `Σ weight·product = sign·Σ (factorₖ·x)² + linear·x + constant + xᵀ·E·x`, where no `|Eᵢⱼ|` is above `error`.
#[derive(Debug)]
pub struct Definite {
    pub products: Vec<(usize, Interval)>,
    pub sign: f64,
    pub factors: Vec<Vec<(u32, Interval)>>,
    pub linear: Vec<(u32, Interval)>,
    pub constant: Interval,
    variables: Vec<usize>,
    error: f64,
}

impl Definite {
    /// The products of affine functions in the sum that a node is, if they are definite and not only squares.
    pub fn of(instance: &Instance, root: usize) -> Option<Self> {
        let (tape, domains) = (&instance.tape, &instance.domains);
        let affine = |slot: u32| {
            let mut sum = Sum::under(tape, slot as usize);
            sum.terms.iter().all(|it| it.slot < tape.variables()).then_some(())?;
            // A slack has no square to make its products definite, so it counts as a constant.
            let is_fixed = |i: usize| domains[i].is_slack;
            let fixed = sum.summands().filter(|it| is_fixed(it.0));
            sum.constant += fixed.map(|(i, weight)| weight * domains[i].outer).sum();
            sum.terms.retain(|term| !is_fixed(term.slot));
            Some(sum)
        };
        let (mut products, mut parts, mut has_cross_term) = (Vec::new(), Vec::new(), false);
        for (slot, weight) in Sum::under(tape, root).summands() {
            let [a, b] = match (tape.nodes()[slot].op, tape.nodes()[slot].args) {
                (Op::Unary(Unary::Sqr), [a, ..]) => [a, a],
                (Op::Binary(Binary::Mul), [a, b, _]) => [a, b],
                _ => continue,
            };
            if let Some(pair) = affine(a).zip(affine(b)) {
                has_cross_term |= a != b;
                products.push((slot, weight));
                parts.push((pair, weight));
            }
        }
        let read = parts.iter().flat_map(|((a, b), _)| a.summands().chain(b.summands()));
        let variables = Vec::from_iter(std::collections::BTreeSet::from_iter(read.map(|it| it.0)));
        let (n, place) = (variables.len(), |i: usize| variables.partition_point(|&it| it < i));
        (has_cross_term && SIZES.contains(&n)).then_some(())?;
        let (mut matrix, mut linear, mut constant) =
            (vec![Interval::ZERO; n * n], BTreeMap::new(), Interval::ZERO);
        for ((a, b), weight) in &parts {
            constant += *weight * a.constant * b.constant;
            for (own, other) in [(a, b), (b, a)] {
                for (i, p) in own.summands() {
                    *linear.entry(i as u32).or_insert(Interval::ZERO) +=
                        *weight * p * other.constant;
                    other.summands().for_each(|(j, q)| {
                        matrix[place(i) * n + place(j)] += *weight * p * q * 0.5.into()
                    });
                }
            }
        }
        let sign = (0..n).map(|i| matrix[i * n + i].mid()).sum::<f64>().signum();
        let (factors, error) = eliminate(matrix, n, sign)?;
        let entries = |factor: Vec<f64>| {
            variables
                .iter()
                .zip(factor)
                .filter(|it| it.1 != 0.0)
                .map(|(&i, it)| (i as u32, it.into()))
                .collect()
        };
        let (factors, linear) = (
            factors.into_iter().map(entries).collect(),
            linear.into_iter().filter(|it| it.1 != Interval::ZERO).collect(),
        );
        Some(Self { products, sign, factors, linear, constant, variables, error })
    }

    /// The values of `xᵀ·E·x`.
    pub fn rest(&self, node: impl Fn(usize) -> Interval) -> Interval {
        let length: Interval = self.variables.iter().map(|&i| node(i).abs()).sum();
        Interval::new(-self.error, self.error) * length.sqr()
    }
}

/// Takes squares out of `sign` times a symmetric matrix, the largest first. Returns their factors, and the
/// largest entry that is left, if that is negligible.
fn eliminate(mut matrix: Vec<Interval>, n: usize, sign: f64) -> Option<(Vec<Vec<f64>>, f64)> {
    matrix.iter_mut().for_each(|entry| *entry *= sign.into());
    let largest = |matrix: &[Interval]| {
        matrix.iter().fold(
            0.0,
            |most: f64, it| if it.is_empty() { f64::INFINITY } else { most.max(it.mag()) },
        )
    };
    let (least, mut factors) = (NEGLIGIBLE * largest(&matrix), Vec::new());
    while let Some(k) =
        (0..n).max_by(|&a, &b| matrix[a * n + a].mid().total_cmp(&matrix[b * n + b].mid()))
    {
        let pivot = matrix[k * n + k].mid();
        if !(pivot > least && factors.len() < n) || (0..n).any(|i| matrix[i * n + i].hi() < -least)
        {
            break;
        }
        let share = |entry: &Interval| {
            if entry.mag() > 1e-3 * least { entry.mid() / pivot.sqrt() } else { 0.0 }
        };
        let factor = Vec::from_iter(matrix[k * n..][..n].iter().map(share));
        for (row, &outer) in matrix.chunks_exact_mut(n).zip(&factor).filter(|it| *it.1 != 0.0) {
            row.iter_mut()
                .zip(&factor)
                .for_each(|(entry, &inner)| *entry -= Interval::point(outer) * inner.into());
        }
        factors.push(factor);
    }
    let error = largest(&matrix);
    (error <= least && least.is_finite()).then_some((factors, error))
}
