//! Moving from one vertex to the next, and keeping the inverse up to date.

use super::Simplex;
use crate::block::{Block, add_multiple, entry};
use crate::rows::Side;

impl Simplex {
    /// Writes a row as a combination of the active ones, into `direction`.
    #[inline(always)]
    pub(super) fn express(&mut self, side: Side) {
        if self.is_sparse() {
            return self.express_sparsely(side);
        }
        self.direction.fill(Block::default());
        self.rows.for_each(
            side,
            #[inline(always)]
            |column, coefficient| {
                add_multiple(
                    &mut self.direction,
                    coefficient,
                    &self.inverse[column * self.stride..],
                )
            },
        );
    }

    /// How far an active row can slacken before it meets its other side.
    #[inline(always)]
    pub(super) fn span(&self, j: usize) -> f64 {
        let Side { row, weight } = self.active[j];
        if row as usize >= self.values.len() {
            return f64::INFINITY;
        }
        let bound =
            if weight > 0.0 { self.rows.hi[row as usize] } else { self.rows.lo[row as usize] };
        ((bound - self.value(row)) * weight).max(0.0)
    }

    /// Reads how the columns move as active row `j` slackens.
    #[inline(always)]
    pub(super) fn take_edge(&mut self, j: usize) {
        if self.is_sparse() {
            return self.take_edge_sparsely(&[(j, 1.0)]);
        }
        let mut moved = 0;
        let runs = self.inverse.chunks_exact(self.stride);
        for (k, (rate, run)) in self.rates.iter_mut().zip(runs).enumerate() {
            *rate = run[j / 8].0[j % 8];
            self.moving[moved] = k as u32;
            moved += usize::from(*rate != 0.0);
        }
        self.moved = moved;
    }

    /// Moves the columns along the edge.
    #[inline(always)]
    pub(super) fn advance(&mut self, step: f64) {
        let known = if self.is_sparse() { self.values.len() } else { self.active.len() };
        for (value, rate) in self.values[..known].iter_mut().zip(&self.rates) {
            *value += step * rate;
        }
    }

    /// Replaces active row `j`, whose edge was just taken, by its other inequality.
    #[inline(always)]
    pub(super) fn reverse(&mut self, j: usize) {
        for &k in &self.moving[..self.moved] {
            *entry(&mut self.inverse[k as usize * self.stride..], j) *= -1.0;
        }
        if let Some(sparse) = &mut self.sparse {
            sparse.factors.signs[j] *= -1.0;
        }
        self.active[j].weight *= -1.0;
        *entry(&mut self.multipliers, j) *= -1.0;
        *entry(&mut self.direction, j) *= -1.0;
    }

    /// Replaces active row `j`, whose edge was just taken, by the row in `direction`.
    #[inline(always)]
    pub(super) fn pivot(&mut self, j: usize, entering: Side) {
        self.update_factors(j);
        let reciprocal = 1.0 / *entry(&mut self.direction, j);
        for &k in &self.moving[..self.moved] {
            let run = &mut self.inverse[k as usize * self.stride..];
            let factor = self.rates[k as usize] * reciprocal;
            add_multiple(run, -factor, &self.direction);
            *entry(run, j) = factor;
        }
        let factor = *entry(&mut self.multipliers, j) * reciprocal;
        add_multiple(&mut self.multipliers, -factor, &self.direction);
        *entry(&mut self.multipliers, j) = factor;
        *entry(&mut self.loose, j) = 1.0;
        self.active[j] = entering;
        self.pivots += 1;
    }
}
