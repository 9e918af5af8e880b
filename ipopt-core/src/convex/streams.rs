//! The tangent of a streamed tape, whose totals are terms of the sum. Each tile then has one of its own.

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Op, Tape};

use super::tangent::{Request, Tangent};
use crate::terms::{Excerpts, Sum, read_by};

impl Request<'_> {
    /// The tangent of the sum of the `seeds`, each a node of any tape with its weight.
    pub fn tangent(&self, tape: &Tape, seeds: &[(usize, Interval)]) -> Option<Tangent> {
        if tape.streams().is_empty() {
            return self.of_laid_out(tape, seeds);
        }
        let mut weights = BTreeMap::new();
        seeds
            .iter()
            .for_each(|&(slot, weight)| *weights.entry(slot).or_insert(Interval::ZERO) += weight);
        let (sum, n) = (Sum::weighted(tape, weights), tape.variables());
        let is_leaf = |slot: usize| slot >= n && tape.nodes()[slot].op == Op::Variable;
        let others = Vec::from_iter(sum.terms.iter().filter(|term| !is_leaf(term.slot)).copied());
        let read = read_by(tape, others.iter().map(|term| term.slot));
        (0..read.len()).all(|slot| !(read[slot] && is_leaf(slot))).then_some(())?;
        let outer = Excerpts::new(tape).tape(&Vec::from_iter(0..n), &others, sum.constant);
        let part = |share: f64| Self { budget: 0.5 * share * self.budget, ..*self };
        let mut total = part(1.0).of_laid_out(&outer, &[(outer.objective(), Interval::ONE)])?;
        for stream in tape.streams() {
            let weight = |leaf| {
                sum.summands().find(|it| it.0 == leaf as usize).map_or(Interval::ZERO, |it| it.1)
            };
            for run in stream.tiling.runs() {
                let totals = run.totals.iter().zip(&stream.leaves);
                let seeds =
                    Vec::from_iter(totals.map(|(&slot, &leaf)| (slot as usize, weight(leaf))));
                let share = run.tape.nodes().len() as f64 / tape.size() as f64;
                for tile in run.tiles() {
                    total.add(&part(share).of_laid_out(&tile, &seeds)?);
                }
            }
        }
        Some(total)
    }
}
