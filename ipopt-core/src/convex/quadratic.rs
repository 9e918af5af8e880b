//! A quadratic form in the changes of some nodes, bounded below by a diagonal one.

use std::collections::{BTreeMap, HashMap};

use ipopt_interval::Interval;
use ipopt_interval::program::Tape;

use crate::disjoint::Disjoint;
use crate::linalg::{cholesky, packed};
use crate::terms::Sum;

/// Stands for the number 1 among the columns.
pub const ONE: usize = usize::MAX;
/// The most columns that are factored together. A larger block must have a dominant diagonal.
const MOST_DENSE: usize = 1500;
/// The most products of coefficients: reach against memory.
const MOST_ENTRIES: usize = 4_000_000;
/// The shares of its diagonal that are taken off a block in turn. A positive one shows strict convexity, and
/// the last lets a singular block pass.
const SHIFTS: [f64; 4] = [1e-2, 1e-5, 1e-9, -1e-12];

/// `Σ weight·a·b` over pairs of nodes.
#[derive(Default)]
pub struct Quadratic(pub Vec<(u32, u32, Interval)>);

/// The coefficients of the products of two columns, the greater first.
type Entries = Vec<(usize, usize, Interval)>;

impl Quadratic {
    /// Numbers `μ` for which the form is at least `Σ μ·column²`. The columns are the variables and the
    /// nonlinear nodes that its nodes are sums of. With `constants`, those sums keep their constant terms.
    pub fn diagonal(&self, tape: &Tape, constants: bool) -> Option<Vec<(usize, f64)>> {
        let is_plain = self.0.iter().all(|&(a, b, weight)| a == b && weight.lo() >= 0.0);
        let (mut forms, mut entries) = (HashMap::new(), Entries::new());
        for &(a, b, weight) in &self.0 {
            for slot in [a, b] {
                forms.entry(slot).or_insert_with(|| match slot {
                    u32::MAX => vec![(ONE, Interval::ONE)],
                    _ => {
                        let sum = Sum::under(tape, slot as usize);
                        let level = (constants && sum.constant != Interval::ZERO)
                            .then_some((ONE, sum.constant));
                        sum.summands().chain(level).collect()
                    }
                });
            }
            let (a, b) = (&forms[&a], &forms[&b]);
            // A square that is not negative may be left out.
            if !is_plain || a.len() == 1 {
                (entries.len() + a.len() * b.len() <= MOST_ENTRIES).then_some(())?;
                for &(i, p) in a {
                    entries.extend(b.iter().map(|&(j, q)| (i.max(j), i.min(j), weight * p * q)));
                }
            }
        }
        let mut found = Vec::new();
        for (columns, entries) in blocks(entries) {
            let dense = (2..=MOST_DENSE)
                .contains(&columns.len())
                .then(|| by_cholesky(columns.len(), &entries));
            let diagonal = dense.flatten().unwrap_or_else(|| by_dominance(columns.len(), &entries));
            found.extend(columns.into_iter().zip(diagonal));
        }
        found.iter().all(|it| it.1.is_finite()).then_some(found)
    }
}

/// The blocks that share no column, each with its columns and its entries by their places among those.
fn blocks(mut entries: Entries) -> Vec<(Vec<usize>, Entries)> {
    entries.sort_unstable_by_key(|it| (it.0, it.1));
    entries.dedup_by(|next, kept| {
        (next.0, next.1) == (kept.0, kept.1) && {
            kept.2 += next.2;
            true
        }
    });
    let mut columns = Vec::from_iter(entries.iter().flat_map(|it| [it.0, it.1]));
    columns.sort_unstable();
    columns.dedup();
    let (place, mut joined) =
        (|column| columns.partition_point(|&it| it < column), Disjoint::new(columns.len()));
    entries.iter().for_each(|it| joined.join(place(it.0), place(it.1)));
    let (mut blocks, mut within) = (BTreeMap::<usize, (Vec<usize>, Entries)>::new(), Vec::new());
    for (k, &column) in columns.iter().enumerate() {
        let own = &mut blocks.entry(joined.leader(k)).or_default().0;
        within.push(own.len());
        own.push(column);
    }
    for (i, j, value) in entries.into_iter().map(|(i, j, value)| (place(i), place(j), value)) {
        blocks.entry(joined.leader(i)).or_default().1.push((within[i], within[j], value));
    }
    blocks.into_values().collect()
}

/// By `c·a·b ≥ −|c|·(a² + b²)/2`.
fn by_dominance(n: usize, entries: &Entries) -> Vec<f64> {
    let mut diagonal = vec![Interval::ZERO; n];
    for &(i, j, value) in entries {
        let part = if i == j { value } else { -value.abs() * 0.5.into() };
        diagonal[i] += part;
        diagonal[j] += if i == j { Interval::ZERO } else { part };
    }
    diagonal.into_iter().map(Interval::lo).collect()
}

/// If Cholesky's method succeeds on a matrix in floating point, then that matrix plus a
/// [`margin`](packed::margin) of its diagonal is positive semidefinite (Rump 2006). What the form has beyond
/// that is bounded by dominance.
fn by_cholesky(n: usize, entries: &Entries) -> Option<Vec<f64>> {
    SHIFTS.into_iter().find_map(|shift| {
        let (mut matrix, mut rest) = (vec![0.0; n * n], entries.clone());
        for (i, j, value) in &mut rest {
            let entry = value.mid() * if i == j { 1.0 - shift } else { 0.5 };
            let times = if i == j { Interval::ONE + packed::margin(n).into() } else { 2.0.into() };
            (entry.abs() < 1e100 && (i != j || entry > 1e-100)).then_some(())?;
            matrix[*i * n + *j] = entry;
            *value -= times * entry.into();
        }
        cholesky::factor(&mut matrix, n).then(|| by_dominance(n, &rest))
    })
}
