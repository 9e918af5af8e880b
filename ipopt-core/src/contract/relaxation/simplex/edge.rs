//! Moving from one vertex to the next, and keeping the inverse up to date.

use super::Simplex;
use super::eight::{Eight, add_multiple, entry};
use crate::contract::relaxation::rows::Side;

impl Simplex {
    /// Writes a row in terms of the active ones, into `direction`.
    #[inline(always)]
    pub(super) fn express(&mut self, side: Side) {
        self.direction.fill(Eight::default());
        let (lines, weights) = self
            .rows
            .cut(side.row)
            .map_or(([side.row; 3], [1.0, 0.0, 0.0]), |cut| (cut.lines, cut.weights));
        for (line, weight) in lines.into_iter().zip(weights).filter(|part| part.1 != 0.0) {
            self.rows.lines.for_each(
                line as usize,
                #[inline(always)]
                |column, coefficient| {
                    add_multiple(
                        &mut self.direction,
                        side.weight * weight * coefficient,
                        &self.inverse[column * self.stride..],
                    );
                },
            );
        }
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
        let mut moved = 0;
        for (k, (rate, run)) in
            self.rates.iter_mut().zip(self.inverse.chunks_exact(self.stride)).enumerate()
        {
            *rate = run[j / 8].0[j % 8];
            self.moving[moved] = k as u32;
            moved += usize::from(*rate != 0.0);
        }
        self.moved = moved;
    }

    /// Moves the columns along the edge.
    #[inline(always)]
    pub(super) fn advance(&mut self, step: f64) {
        let columns = self.active.len();
        self.values[..columns]
            .iter_mut()
            .zip(&self.rates)
            .for_each(|(value, rate)| *value += step * rate);
    }

    /// Makes the edge's row face the other way.
    #[inline(always)]
    pub(super) fn reverse(&mut self, j: usize) {
        for &k in &self.moving[..self.moved] {
            *entry(&mut self.inverse[k as usize * self.stride..], j) *= -1.0;
        }
        self.active[j].weight *= -1.0;
        *entry(&mut self.multipliers, j) *= -1.0;
        *entry(&mut self.direction, j) *= -1.0;
    }

    /// Puts the row expressed in `direction` in place of the edge's row.
    #[inline(always)]
    pub(super) fn pivot(&mut self, j: usize, entering: Side) {
        let reciprocal = 1.0 / *entry(&mut self.direction, j);
        for &k in &self.moving[..self.moved] {
            let (run, factor) = (
                &mut self.inverse[k as usize * self.stride..],
                self.rates[k as usize] * reciprocal,
            );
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
