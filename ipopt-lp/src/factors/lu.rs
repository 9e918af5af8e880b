//! Sparse Gaussian elimination of a square matrix.
//!
//! Most rows and columns of a simplex basis are singletons, and pivot without fill. What is left is small,
//! and is eliminated in a dense array by a Markowitz rule with a threshold (Suhl and Suhl 1990).

/// A pivot is at least this share of the largest entry in its column, and at least the second number.
const THRESHOLD: f64 = 0.1;
const LEAST_PIVOT: f64 = 1e-11;
/// Smaller entries that elimination leaves are rounding errors.
const NOISE: f64 = 1e-15;
/// The largest block that is left for the dense array.
const MOST_DENSE: usize = 2500;

pub type Entry = (u32, f64);

#[derive(Clone, Copy, Debug)]
struct Pivot {
    row: u32,
    column: u32,
    reciprocal: f64,
    /// Where its entries in the later columns begin and end.
    upper: [u32; 2],
}

/// A matrix, row by row. No row has a column twice.
#[derive(Debug, Default)]
pub struct Matrix {
    pub entries: Vec<Entry>,
    /// Where each row begins, and where the last ends.
    pub starts: Vec<usize>,
}

impl Matrix {
    pub fn row(&self, i: usize) -> &[Entry] {
        &self.entries[self.starts[i]..self.starts[i + 1]]
    }

    pub fn transpose(&self, columns: usize, into: &mut Self) {
        into.starts.clear();
        into.starts.resize(columns + 2, 0);
        self.entries.iter().for_each(|entry| into.starts[entry.0 as usize + 2] += 1);
        (2..columns + 2).for_each(|k| into.starts[k] += into.starts[k - 1]);
        into.entries.resize(self.entries.len(), (0, 0.0));
        for i in 0..self.starts.len() - 1 {
            for &(column, value) in self.row(i) {
                let next = &mut into.starts[column as usize + 1];
                into.entries[*next] = (i as u32, value);
                *next += 1;
            }
        }
        into.starts.pop();
    }
}

#[derive(Debug, Default)]
pub struct Lu {
    pivots: Vec<Pivot>,
    /// Each multiplier of a later row, after that row and the pivot's.
    lower: Vec<(u32, u32, f64)>,
    upper: Vec<Entry>,
    columns: Matrix,
    /// How many entries each row and each column has left. It is 0 for one that has pivoted.
    counts: [Vec<u32>; 2],
    dense: Vec<f64>,
}

impl Lu {
    pub fn size(&self) -> usize {
        self.pivots.len() + self.lower.len() + self.upper.len()
    }

    /// Fails if the matrix is singular.
    pub fn factor(&mut self, matrix: &Matrix) -> bool {
        let n = matrix.starts.len() - 1;
        matrix.transpose(n, &mut self.columns);
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
        for (counts, lines) in self.counts.iter_mut().zip([matrix, &self.columns]) {
            counts.clear();
            counts.extend((0..n).map(|i| lines.row(i).len() as u32));
        }
        self.take_singletons(matrix) && self.take_the_rest(matrix) && self.pivots.len() == n
    }

    fn finish(&mut self, row: u32, column: u32, value: f64) -> bool {
        let upper = [self.pivots.last().map_or(0, |last| last.upper[1]), self.upper.len() as u32];
        self.pivots.push(Pivot { row, column, reciprocal: value.recip(), upper });
        value.abs() > LEAST_PIVOT
    }

    fn take_singletons(&mut self, matrix: &Matrix) -> bool {
        let single = |side: usize| {
            (0..).zip(&self.counts[side]).filter(|it| *it.1 == 1).map(move |it| (side, it.0))
        };
        let mut open: Vec<(usize, u32)> = single(1).chain(single(0)).collect();
        while let Some((side, line)) = open.pop() {
            let lines = [matrix, &self.columns];
            let is_left = |entry: &&Entry| {
                self.counts[side][line as usize] == 1 && self.counts[1 - side][entry.0 as usize] > 0
            };
            let Some(&(other, value)) = lines[side].row(line as usize).iter().find(is_left) else {
                continue;
            };
            (self.counts[side][line as usize], self.counts[1 - side][other as usize]) = (0, 0);
            for &(crossing, entry) in lines[1 - side].row(other as usize) {
                let count = &mut self.counts[side][crossing as usize];
                if *count > 0 {
                    *count -= 1;
                    open.extend((*count == 1).then_some((side, crossing)));
                    if side == 0 {
                        self.lower.push((crossing, line, entry / value))
                    } else {
                        self.upper.push((crossing, entry))
                    }
                }
            }
            let (row, column) = if side == 0 { (line, other) } else { (other, line) };
            if !self.finish(row, column, value) {
                return false;
            }
        }
        true
    }

    fn take_the_rest(&mut self, matrix: &Matrix) -> bool {
        let [rows, columns] = self
            .counts
            .each_ref()
            .map(|counts| Vec::from_iter((0..).zip(counts).filter(|it| *it.1 > 0).map(|it| it.0)));
        let (k, mut dense) = (rows.len(), std::mem::take(&mut self.dense));
        if k != columns.len() || k > MOST_DENSE {
            return false;
        }
        dense.clear();
        dense.resize(k * k, 0.0);
        // For each row and each column, the places that have ever held an entry.
        let (mut in_row, mut in_column) = (vec![Vec::new(); k], vec![Vec::new(); k]);
        for (i, &row) in rows.iter().enumerate() {
            for (j, value) in matrix
                .row(row as usize)
                .iter()
                .filter_map(|it| Some((columns.binary_search(&it.0).ok()?, it.1)))
            {
                dense[i * k + j] = value;
                in_row[i].push(j);
                in_column[j].push(i);
            }
        }
        let mut left = Vec::from_iter(0..k);
        while let Some(place) = (0..left.len()).min_by_key(|&place| in_column[left[place]].len()) {
            let (j, size) = (left.swap_remove(place), |i: usize, j: usize, dense: &[f64]| {
                dense[i * k + j].abs()
            });
            let below = std::mem::take(&mut in_column[j]);
            let largest = below.iter().fold(0.0, |most: f64, &i| most.max(size(i, j, &dense)));
            let stable =
                below.iter().copied().filter(|&i| size(i, j, &dense) >= THRESHOLD * largest);
            let Some(i) = stable.min_by_key(|&i| in_row[i].len()) else { return false };
            let (pivot, mut across) = (dense[i * k + j], std::mem::take(&mut in_row[i]));
            across.iter().for_each(|&l| in_column[l].retain(|&other| other != i));
            across.retain(|&l| l != j && size(i, l, &dense) > NOISE);
            self.upper.extend(across.iter().map(|&l| (columns[l], dense[i * k + l])));
            for other in below.into_iter().filter(|&other| other != i) {
                let factor = dense[other * k + j] / pivot;
                in_row[other].retain(|&l| l != j);
                if factor.abs() > NOISE {
                    self.lower.push((rows[other], rows[i], factor));
                    for &l in &across {
                        if dense[other * k + l] == 0.0 {
                            in_row[other].push(l);
                            in_column[l].push(other);
                        }
                        // An entry that cancels stays apart from 0, so that it is not listed twice.
                        let entry = dense[other * k + l] - factor * dense[i * k + l];
                        dense[other * k + l] = if entry == 0.0 { NOISE * NOISE } else { entry };
                    }
                }
            }
            if !self.finish(rows[i], columns[j], pivot) {
                return false;
            }
        }
        self.dense = dense;
        true
    }

    fn upper(&self, pivot: &Pivot) -> &[Entry] {
        &self.upper[pivot.upper[0] as usize..pivot.upper[1] as usize]
    }

    /// Solves `M·x = b`, and leaves `b` changed.
    pub fn solve(&self, b: &mut [f64], x: &mut [f64]) {
        self.lower
            .iter()
            .for_each(|&(row, above, factor)| b[row as usize] -= factor * b[above as usize]);
        for pivot in self.pivots.iter().rev() {
            let rest =
                self.upper(pivot).iter().fold(b[pivot.row as usize], |rest, &(column, entry)| {
                    rest - entry * x[column as usize]
                });
            x[pivot.column as usize] = rest * pivot.reciprocal;
        }
    }

    /// Solves `Mᵀ·y = a`, and leaves `a` zero.
    pub fn solve_transposed(&self, a: &mut [f64], y: &mut [f64]) {
        y.fill(0.0);
        for pivot in &self.pivots {
            if a[pivot.column as usize] != 0.0 {
                let value = std::mem::take(&mut a[pivot.column as usize]) * pivot.reciprocal;
                y[pivot.row as usize] = value;
                self.upper(pivot)
                    .iter()
                    .for_each(|&(column, entry)| a[column as usize] -= entry * value);
            }
        }
        self.lower
            .iter()
            .rev()
            .for_each(|&(row, above, factor)| y[above as usize] -= factor * y[row as usize]);
    }
}
