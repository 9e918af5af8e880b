//! Vectors stored in blocks that fill a vector register.

use std::array::from_fn;

/// Eight entries of a vector, in one cache line. The last block of a vector is padded with zeros.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Block(pub [f64; 8]);

#[inline(always)]
pub fn entry(vector: &mut [Block], j: usize) -> &mut f64 {
    &mut vector[j / 8].0[j % 8]
}

/// `sum += factor * terms`.
#[inline(always)]
pub fn add_multiple(sum: &mut [Block], factor: f64, terms: &[Block]) {
    for (sum, terms) in sum.iter_mut().zip(terms) {
        // Without this the compiler vectorizes across the blocks, by gathering.
        let terms = std::hint::black_box(terms);
        sum.0 = from_fn(|k| sum.0[k] + factor * terms.0[k]);
    }
}

/// Finds the greatest of many scores, which come `N` at a time. For each of the `N` places it holds
/// the greatest score so far, and the block that had it.
pub struct ArgMax<const N: usize>(pub [f64; N], pub [usize; N]);

impl<const N: usize> ArgMax<N> {
    #[inline(always)]
    pub fn note(&mut self, block: usize, scores: [f64; N]) {
        self.1 = from_fn(|k| if scores[k] > self.0[k] { block } else { self.1[k] });
        self.0 = from_fn(|k| if scores[k] > self.0[k] { scores[k] } else { self.0[k] });
    }

    /// The position of the greatest score, if that is above `least`.
    #[inline(always)]
    pub fn position(&self, least: f64) -> Option<usize> {
        let k = (1..N).fold(0, |best, k| if self.0[k] > self.0[best] { k } else { best });
        (self.0[k] > least).then(|| self.1[k] * N + k)
    }
}
