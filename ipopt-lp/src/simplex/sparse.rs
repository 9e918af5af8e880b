//! What differs where the active rows are kept as sparse factors: a solve starts from an earlier vertex, and
//! the steepest edge chooses the row that enters.

use super::{FAR, LOOSE, Simplex};
use crate::block::{Block, entry};
use crate::factors::{Factors, Matrix, NOISE};
use crate::rows::{Cut, LEAST_SQUARE, Side};

/// Multipliers start at least about this far from zero, which keeps ties from stalling the dual method.
const PERTURBATION: f64 = 2e-11;
/// Smaller pivots are taken for rounding errors, and multipliers may be this far below zero.
const LEAST_PIVOT: f64 = 1e-8;
const DUAL_FEASIBLE: f64 = 1e-12;

/// A basis numbers its cuts from here, so that it outlasts the addition of lines.
const FIRST_CUT: u32 = 1 << 30;

#[derive(Debug, Default)]
pub struct Sparse {
    pub factors: Factors,
    /// The compound lines that each column is in.
    columns: Matrix,
    /// What each row's scaled violation counts for.
    pub prices: Vec<f64>,
    /// Where `direction` is not zero.
    support: Vec<usize>,
    /// Buffers of the ratio test.
    ratios: Vec<(f64, f64, usize)>,
    flips: Vec<(usize, f64)>,
    /// The rates along the last edge, while the prices are updated.
    edge: Vec<f64>,
    /// Whether the factors are to be kept as they are, for [`Simplex::back_to`].
    pub is_marked: bool,
}

/// The active rows of a vertex, for a program with other ranges to start from.
#[derive(Clone, Debug, Default)]
pub struct Basis {
    /// Each row's number, which for a cut counts on from `FIRST_CUT` through `cuts`, and its sign in the last bit.
    rows: Vec<u32>,
    cuts: Vec<Cut>,
}

impl Basis {
    /// Gives each line its number in a program that has lost some others.
    pub fn renumber(&mut self, new: impl Fn(usize) -> usize) {
        for code in self.rows.iter_mut().filter(|code| **code >> 1 < FIRST_CUT) {
            *code = (new(*code as usize >> 1) as u32) << 1 | *code & 1;
        }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.cuts[..])
    }
}

/// A vertex to come back to.
pub struct Mark {
    active: Vec<Side>,
    values: Vec<f64>,
    vectors: [Vec<Block>; 2],
    signs: Vec<f64>,
    prices: Vec<f64>,
    size: f64,
    changes: usize,
}

impl Sparse {
    pub fn new(lines: &crate::Lines) -> Self {
        let (mut matrix, mut sparse) =
            (Matrix { entries: Vec::new(), starts: vec![0; lines.columns + 1] }, Self::default());
        for line in lines.columns..lines.len() {
            lines.for_each(line, |column, value| matrix.entries.push((column as u32, value)));
            matrix.starts.push(matrix.entries.len());
        }
        matrix.transpose(lines.columns, &mut sparse.columns);
        sparse
    }
}

impl Simplex {
    /// Whether it keeps sparse factors. The methods below need those.
    pub fn is_sparse(&self) -> bool {
        self.sparse.is_some()
    }

    /// The active rows.
    pub fn basis(&self) -> Basis {
        let mut basis = Basis::default();
        for side in &self.active {
            let cut = self.rows.cut(side.row);
            let row = cut.map_or(side.row, |_| FIRST_CUT + basis.cuts.len() as u32);
            basis.cuts.extend(cut);
            basis.rows.push(row << 1 | u32::from(side.weight < 0.0));
        }
        basis
    }

    /// Starts at the vertex of a basis, and adds its cuts, which must still hold. If that fails,
    /// [`start`](Self::start) must be called.
    pub fn resume(&mut self, objective: u32, basis: &Basis) -> bool {
        self.active.clear();
        for (j, &code) in basis.rows.iter().enumerate() {
            let row = match code >> 1 {
                row if row == LOOSE >> 1 => Some(LOOSE),
                row if row >= FIRST_CUT => self.rows.insert(basis.cuts[(row - FIRST_CUT) as usize]),
                row => Some(row),
            };
            let Some(row) = row else { return false };
            let unit = self.rows.unit[if row == LOOSE { j } else { row as usize }];
            self.active.push(Side { row, weight: if code & 1 == 1 { -unit } else { unit } });
            *entry(&mut self.loose, j) = if row == LOOSE { -1.0 } else { 1.0 };
        }
        self.factor_anew() && self.place_vertex() && {
            self.aim_at(objective, true);
            true
        }
    }

    pub(super) fn factor_anew(&mut self) -> bool {
        let Some(sparse) = &mut self.sparse else { return false };
        sparse.prices.clear();
        sparse.is_marked = false;
        self.is_broken = !sparse.factors.factor(&self.rows, &self.active, LOOSE);
        !self.is_broken
    }

    /// Moves to where the active rows meet, after a change to their bounds. Fails if that is not finite.
    pub fn place_vertex(&mut self) -> bool {
        let (Some(sparse), rows, n) =
            (self.sparse.as_mut().filter(|_| !self.is_broken), &self.rows, self.active.len())
        else {
            return false;
        };
        self.values[..n].fill(0.0);
        rows.lines.evaluate(&mut self.values, 1.0);
        for (j, (&side, wanted)) in self.active.iter().zip(&mut sparse.factors.by_row).enumerate() {
            *wanted = match side.row {
                LOOSE => side.weight * 0f64.max(rows.lo[j]).min(rows.hi[j]),
                _ => (-rows.slack(side, &self.values, 1.0)).max(-FAR),
            };
        }
        sparse.factors.solve(rows, &mut self.values[..n]);
        rows.lines.evaluate(&mut self.values, 1.0);
        self.values.iter().all(|value| value.is_finite())
    }

    /// Finds the multipliers that add the active rows up to `objective`.
    pub fn aim_at(&mut self, objective: u32, is_perturbed: bool) {
        self.size = self.rows.scale[objective as usize];
        self.express(Side { row: objective, weight: self.size.recip() });
        std::mem::swap(&mut self.multipliers, &mut self.direction);
        for j in (0..self.active.len()).filter(|&j| is_perturbed && self.active[j].row != LOOSE) {
            let (multiplier, random) =
                (entry(&mut self.multipliers, j), (j as f64 * 0.618_033_988_7).fract());
            *multiplier = multiplier.max(PERTURBATION * (1.0 + random));
        }
    }

    /// The vertex, for a few pivots that are then undone.
    pub fn mark(&mut self) -> Mark {
        let sparse = self.sparse.as_mut().expect("it is sparse");
        sparse.is_marked = true;
        let vectors = [self.multipliers.clone(), self.loose.clone()];
        Mark {
            active: self.active.clone(),
            values: self.values.clone(),
            vectors,
            signs: sparse.factors.signs.clone(),
            size: self.size,
            prices: sparse.prices.clone(),
            changes: sparse.factors.changes(),
        }
    }

    /// Undoes the pivots since the last mark. Unless it comes back `again`, that mark then ends.
    pub fn back_to(&mut self, mark: &Mark, again: bool) {
        let sparse = self.sparse.as_mut().expect("it is sparse");
        sparse.factors.undo(mark.changes);
        sparse.factors.signs.clone_from(&mark.signs);
        sparse.prices.clone_from(&mark.prices);
        (sparse.is_marked, self.size) = (again, mark.size);
        self.active.clone_from(&mark.active);
        self.values.clone_from(&mark.values);
        self.multipliers.clone_from(&mark.vectors[0]);
        self.loose.clone_from(&mark.vectors[1]);
    }

    pub(super) fn express_sparsely(&mut self, side: Side) {
        let Some(sparse) = self.sparse.as_mut().filter(|_| !self.is_broken) else {
            return self.direction.fill(Block::default());
        };
        sparse.factors.express(&self.rows, side);
        self.direction.fill(Block::default());
        sparse.support.clear();
        for (j, (&value, sign)) in
            sparse.factors.by_row.iter().zip(&sparse.factors.signs).enumerate()
        {
            if value.abs() > NOISE {
                *entry(&mut self.direction, j) = value * sign;
                sparse.support.push(j);
            }
        }
    }

    /// Finds how every line moves as some active rows slacken, each by so much.
    pub(super) fn take_edge_sparsely(&mut self, slacks: &[(usize, f64)]) {
        let (Some(sparse), n) = (&mut self.sparse, self.active.len()) else { return };
        sparse.factors.by_row.fill(0.0);
        slacks.iter().for_each(|&(j, slack)| sparse.factors.by_row[j] = slack);
        sparse.factors.solve(&self.rows, &mut self.rates[..n]);
        self.rates[n..].fill(0.0);
        for k in 0..n {
            let rate = self.rates[k];
            if rate != 0.0 {
                sparse
                    .columns
                    .row(k)
                    .iter()
                    .for_each(|&(line, value)| self.rates[line as usize] += rate * value);
            }
        }
    }

    /// Comes before active row `j`, whose edge was just taken, is replaced by the row in `direction`.
    #[inline(always)]
    pub(super) fn update_factors(&mut self, j: usize) {
        let own = *entry(&mut self.direction, j);
        if let Some(Sparse { factors, support, .. }) = self.sparse.as_deref_mut() {
            factors.replace(j, own, support.iter().map(|&j| (j, self.direction[j / 8].0[j % 8])));
        }
    }

    /// Comes before that in the dual method, which alone reads the prices.
    #[inline(always)]
    pub(super) fn update_prices(&mut self, j: usize, entering: Side) {
        let own = *entry(&mut self.direction, j);
        let Some(sparse) = self.sparse.as_deref_mut() else { return };
        let weights = sparse.support.iter().map(|&j| (j, self.direction[j / 8].0[j % 8]));
        // A length counts the rows that are no column's bound.
        let counts = |side: Side| (self.active.len() as u32..LOOSE).contains(&side.row);
        let mut parts = std::mem::take(&mut sparse.flips);
        parts.clear();
        parts.extend(weights.filter(|part| counts(self.active[part.0])));
        let square = parts.iter().map(|it| it.1 * it.1).sum::<f64>() + f64::from(counts(entering));
        sparse.edge.resize(self.rates.len(), 0.0);
        std::mem::swap(&mut self.rates, &mut sparse.edge);
        self.take_edge_sparsely(&parts);
        let Some(Sparse { prices, edge, flips, .. }) = self.sparse.as_deref_mut() else {
            return;
        };
        *flips = parts;
        prices.resize(self.rows.unit.len(), 1.0);
        self.rows.reprice([edge, &self.rates], own, square, prices);
        if let Some(price) = prices.get_mut(self.active[j].row as usize) {
            *price = (square / (own * own)).max(LEAST_SQUARE).sqrt().recip();
        }
    }

    /// The ratio test with long steps (Maros 2003): each active row goes to its other bound while the entering
    /// row is still violated after that. Returns the row that leaves, and takes the rest off the `violation`.
    pub(super) fn flip_until_blocked(&mut self, violation: &mut f64) -> Option<usize> {
        let sparse = self.sparse.as_deref_mut()?;
        let (mut ratios, mut flips) =
            (std::mem::take(&mut sparse.ratios), std::mem::take(&mut sparse.flips));
        let at = |vector: &[Block], j: usize| vector[j / 8].0[j % 8];
        ratios.clear();
        flips.clear();
        for &j in &sparse.support {
            let rate = if self.active[j].row == LOOSE {
                at(&self.direction, j).abs()
            } else {
                at(&self.direction, j)
            };
            ratios.extend(
                (rate > LEAST_PIVOT).then(|| (at(&self.multipliers, j).max(0.0) / rate, rate, j)),
            );
        }
        ratios.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, rate, j) in &ratios {
            let span = self.span(j);
            if rate * span >= *violation - self.rows.tolerance {
                break;
            }
            *violation -= rate * span;
            flips.push((j, span));
        }
        // Among the rows that block at about the same step, the largest pivot wins (Harris 1973).
        let (mut limit, mut best) = (f64::INFINITY, None::<(f64, usize)>);
        for &(ratio, rate, j) in &ratios[flips.len()..] {
            if ratio > limit {
                break;
            }
            limit = limit.min(ratio + DUAL_FEASIBLE / rate);
            best = best.filter(|best| best.0 >= rate).or(Some((rate, j)));
        }
        if flips.iter().any(|flip| flip.1 > 0.0) {
            self.take_edge_sparsely(&flips);
            self.advance(1.0);
        }
        flips.iter().for_each(|flip| self.reverse(flip.0));
        let sparse = self.sparse.as_deref_mut()?;
        (sparse.ratios, sparse.flips) = (ratios, flips);
        best.map(|best| best.1)
    }

    /// Factors anew if that is due, and returns whether the factors can still be used.
    pub(super) fn keep_factors_short(&mut self) -> bool {
        let Some(sparse) = self.sparse.as_mut().filter(|it| it.factors.is_worn() && !it.is_marked)
        else {
            return true;
        };
        self.is_broken = !sparse.factors.factor(&self.rows, &self.active, LOOSE);
        !self.is_broken
    }
}
