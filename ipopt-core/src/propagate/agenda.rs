//! Propagation that visits only the rows whose variables have changed (AC-3; Mackworth 1977).
//!
//! In a sparse model a change then costs what it reaches, and travels along a chain of rows in one go,
//! where a sweep of the whole tape takes it one row further.

use std::collections::VecDeque;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Cone, Evaluator};

use super::{narrow, restrict};
use crate::batch::Batch;
use crate::dispatch::in_form;
use crate::instance::Instance;

/// A model is sparse if the rows of an average variable are at most this share of its tape.
const SPARSE: f64 = 0.25;
/// Rows that share nodes each visit them. Together they may be this many times the tape.
const MOST_OVERLAP: usize = 3;

pub struct Agenda {
    /// Of each row, and last of the objective.
    cones: Vec<Cone>,
    /// For each variable, the cones that read it.
    readers: Vec<Vec<usize>>,
    waiting: VecDeque<usize>,
    is_waiting: Vec<bool>,
    /// The variables that the latest run may have changed.
    pub touched: Vec<usize>,
    is_touched: Vec<bool>,
}

impl Agenda {
    /// There is none if sweeps of the whole tape do as well.
    pub fn new(instance: &Instance) -> Option<Self> {
        let (tape, n, rows) = (&instance.tape, instance.dimension(), instance.rows.len());
        if rows == 0 || !tape.streams().is_empty() {
            return None;
        }
        let roots = instance.rows.iter().map(|row| row.slot).chain([tape.objective()]);
        let (mut cones, mut readers) = (Vec::new(), vec![Vec::new(); n]);
        let (mut total, mut reach) = (0, 0);
        for (k, cone) in Cone::all(tape, roots).enumerate() {
            cone.variables.iter().for_each(|&i| readers[i].push(k));
            total += cone.size();
            reach += if k < rows { cone.size() * cone.variables.len() } else { 0 };
            if total > MOST_OVERLAP * tape.size() {
                return None;
            }
            cones.push(cone);
        }
        let is_sparse = instance.settings.threshold(reach as f64) <= SPARSE * (n * total) as f64;
        is_sparse.then(|| Self {
            cones,
            readers,
            waiting: VecDeque::new(),
            is_waiting: vec![false; rows + 1],
            touched: Vec::new(),
            is_touched: vec![false; n],
        })
    }

    /// Narrows the boxes after a change of `variable`, with at most the work of so many `rounds` over the tape.
    pub fn run(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        batch: &mut Batch,
        variable: usize,
        cutoff: f64,
        rounds: usize,
    ) {
        self.touched.drain(..).for_each(|i| self.is_touched[i] = false);
        self.touch(variable, true, usize::MAX);
        evaluator.set_count(batch.count);
        let (this, budget) = (&mut *self, rounds * instance.tape.size());
        in_form!(instance.settings.form, |this: &mut Agenda,
                                          instance: &Instance<'_>,
                                          evaluator: &mut Evaluator<'_>,
                                          batch: &mut Batch,
                                          cutoff: f64,
                                          budget: usize| {
            let mut work = 0;
            while batch.alive != 0
                && work < budget
                && let Some(k) = this.next()
            {
                this.visit(instance, evaluator, batch, k, cutoff);
                work += this.cones[k].size();
            }
        });
        while self.next().is_some() {}
    }

    /// The objective often reads every variable, so it waits until no row does.
    fn next(&mut self) -> Option<usize> {
        let objective = self.cones.len() - 1;
        let k = self.waiting.pop_front().unwrap_or(objective);
        std::mem::take(&mut self.is_waiting[k]).then_some(k)
    }

    #[inline(always)]
    fn visit(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        batch: &mut Batch,
        k: usize,
        cutoff: f64,
    ) {
        let cone = &self.cones[k];
        cone.variables.iter().for_each(|&i| evaluator.values_mut()[i] = batch.bounds[i]);
        batch.alive = evaluator.forward_within(cone, batch.alive);
        let (slot, allowed) = match instance.rows.get(k) {
            Some(row) => (row.slot, row.allowed),
            None => {
                let slot = instance.tape.objective();
                batch.raise(batch.alive, &evaluator.values()[slot].lo, cutoff);
                (slot, Interval::new(f64::NEG_INFINITY, cutoff))
            }
        };
        restrict(instance, evaluator.values_mut(), batch, slot, allowed);
        batch.alive = evaluator.backward_within(cone, batch.alive);
        for place in 0..cone.variables.len() {
            let i = self.cones[k].variables[place];
            let shrunk = narrow(instance, batch, i, &evaluator.values()[i]);
            self.touch(i, shrunk & batch.alive != 0, k);
        }
    }

    /// Notes that variable `i` may have changed. If it `has_shrunk` much, its readers but `by` are due.
    #[inline(always)]
    fn touch(&mut self, i: usize, has_shrunk: bool, by: usize) {
        if !std::mem::replace(&mut self.is_touched[i], true) {
            self.touched.push(i);
        }
        for &k in self.readers[i].iter().filter(|&&k| has_shrunk && k != by) {
            if !std::mem::replace(&mut self.is_waiting[k], true) && k + 1 < self.cones.len() {
                self.waiting.push_back(k);
            }
        }
    }
}
