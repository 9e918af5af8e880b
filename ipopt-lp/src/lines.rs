//! Sparse affine functions whose coefficients are intervals.

use ipopt_interval::Interval;

/// One coefficient, known to lie within `radius` of `value`.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The column that it multiplies.
    pub column: u32,
    /// The coefficient's midpoint.
    pub value: f64,
    pub(crate) radius: f64,
}

impl Entry {
    /// An interval that holds the coefficient.
    pub fn range(self) -> Interval {
        let value = Interval::point(self.value);
        if self.radius == 0.0 { value } else { value + Interval::new(-self.radius, self.radius) }
    }
}

/// Affine functions of the columns. Line `k` is column `k` itself for `k < columns`; the rest are
/// *compound*.
#[derive(Debug, Default)]
pub struct Lines {
    /// The number of columns.
    pub columns: usize,
    entries: Vec<Entry>,
    /// For each compound line: the end of its entries, and its constant term.
    compound: Vec<(u32, Entry)>,
}

impl Lines {
    /// Starts with the columns alone.
    pub fn new(columns: usize) -> Self {
        Self { columns, ..Self::default() }
    }

    /// The number of lines, which includes the columns.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "a program has at least its objective")]
    pub fn len(&self) -> usize {
        self.columns + self.compound.len()
    }

    /// Adds a line, and returns its number.
    pub fn push(
        &mut self,
        terms: impl Iterator<Item = (u32, Interval)>,
        constant: Interval,
    ) -> u32 {
        let entry = |(column, range): (u32, Interval)| {
            let value = range.mid();
            Entry { column, value, radius: (range - Interval::point(value)).mag() }
        };
        self.entries.extend(terms.map(entry));
        self.compound.push((self.entries.len() as u32, entry((0, constant))));
        self.len() as u32 - 1
    }

    /// Keeps only the first `len` lines.
    pub fn truncate(&mut self, len: usize) {
        self.compound.truncate(len - self.columns);
        self.entries.truncate(self.compound.last().map_or(0, |last| last.0 as usize));
    }

    /// The coefficients and the constant term of a compound line.
    #[inline(always)]
    pub fn get(&self, line: usize) -> (&[Entry], Entry) {
        let k = line - self.columns;
        let start = k.checked_sub(1).map_or(0, |before| self.compound[before].0);
        let (end, constant) = self.compound[k];
        (&self.entries[start as usize..end as usize], constant)
    }

    /// Calls `visit` with each column of a line and its approximate coefficient.
    #[inline(always)]
    pub fn for_each(&self, line: usize, mut visit: impl FnMut(usize, f64)) {
        if line < self.columns {
            visit(line, 1.0);
        } else {
            self.get(line).0.iter().for_each(|entry| visit(entry.column as usize, entry.value));
        }
    }

    /// Computes the compound lines from the columns. The constant terms are multiplied by `affine`,
    /// which is 1 at a point and 0 along a direction.
    #[inline(always)]
    pub fn evaluate(&self, values: &mut [f64], affine: f64) {
        let (columns, lines) = values.split_at_mut(self.columns);
        let mut start = 0;
        for (value, &(end, constant)) in lines.iter_mut().zip(&self.compound) {
            let entries = self.entries[start..end as usize].iter();
            *value = entries.fold(affine * constant.value, |sum, entry| {
                sum + entry.value * columns[entry.column as usize]
            });
            start = end as usize;
        }
    }
}
