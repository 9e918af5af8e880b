//! Vectors with an entry for each active row, laid out for the widest registers.

use std::array::from_fn;

/// Eight numbers in one cache line. A run of them has an entry for each active row, then zeros.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Eight(pub [f64; 8]);

#[inline(always)]
pub fn entry(run: &mut [Eight], j: usize) -> &mut f64 {
    &mut run[j / 8].0[j % 8]
}

/// `sum += factor * terms`.
#[inline(always)]
pub fn add_multiple(sum: &mut [Eight], factor: f64, terms: &[Eight]) {
    for (sum, terms) in sum.iter_mut().zip(terms) {
        // Without this the compiler vectorizes across the eights, by gathering.
        let terms = std::hint::black_box(terms);
        sum.0 = from_fn(|k| sum.0[k] + factor * terms.0[k]);
    }
}
