//! A sparse matrix, stored row by row.

#[derive(Default)]
pub struct SparseRows {
    /// Columns and values.
    entries: Vec<(usize, f64)>,
    /// Where each row's entries start and end.
    spans: Vec<(usize, usize)>,
}

impl SparseRows {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.spans.clear();
    }

    /// How many entries are not zero.
    pub fn entries(&self) -> usize {
        self.entries.len()
    }

    /// Appends a row, and returns its entries that are not zero.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) -> &mut [(usize, f64)] {
        let start = self.entries.len();
        self.entries.extend(entries.into_iter().filter(|entry| entry.1 != 0.0));
        self.spans.push((start, self.entries.len()));
        &mut self.entries[start..]
    }

    #[inline]
    pub fn row(&self, k: usize) -> &[(usize, f64)] {
        &self.entries[self.spans[k].0..self.spans[k].1]
    }

    /// Row `k` times `x`.
    #[inline]
    pub fn times(&self, k: usize, x: &[f64]) -> f64 {
        self.row(k).iter().fold(0.0, |sum, &(i, entry)| sum + entry * x[i])
    }

    /// The sum of the magnitudes of the terms in [`times`](Self::times).
    pub fn magnitude(&self, k: usize, x: &[f64]) -> f64 {
        self.row(k).iter().fold(0.0, |sum, &(i, entry)| sum + (entry * x[i]).abs())
    }
}
