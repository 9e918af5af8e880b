//! Sweeps over the part of a tape that one node depends on.

use std::marker::PhantomData;

use super::Evaluator;
use crate::program::Tape;
use crate::sweep::{Backward, Forward, Pass, Step};

/// A node, with all that it is computed from.
pub struct Cone {
    /// The variables that it reads.
    pub variables: Vec<usize>,
    steps: Vec<Step>,
}

impl Cone {
    /// The cone of each root, made when the iterator gets there. The tape must have no streams.
    pub fn all(tape: &Tape, roots: impl Iterator<Item = usize>) -> impl Iterator<Item = Self> {
        let nodes = tape.nodes();
        let mut seen_by = vec![usize::MAX; nodes.len()];
        roots.enumerate().map(move |(k, root)| {
            let (mut open, mut slots) = (vec![root], Vec::new());
            while let Some(slot) = open.pop() {
                if std::mem::replace(&mut seen_by[slot], k) != k {
                    slots.push(slot);
                    open.extend(nodes[slot].operands().iter().map(|&operand| operand as usize));
                }
            }
            slots.sort_unstable();
            let steps = slots.iter().filter_map(|&slot| Step::new(slot, &nodes[slot])).collect();
            slots.retain(|&slot| slot < tape.variables());
            Self { variables: slots, steps }
        })
    }

    /// Its variables and operations.
    pub fn size(&self) -> usize {
        self.variables.len() + self.steps.len()
    }
}

impl Evaluator<'_> {
    /// Encloses the nodes of a cone in the `live` lanes. Returns those in which all may be defined.
    /// The other nodes keep their values, and no other sweep may build on this one but
    /// [`backward_within`](Self::backward_within).
    pub fn forward_within(&mut self, cone: &Cone, live: u8) -> u8 {
        self.work.calls.status.empty = if self.void { !0 } else { !(live & self.in_use()) };
        let sweep = PhantomData::<Forward>;
        self.form.run(Pass { work: &mut self.work, route: &cone.steps[..], sweep });
        !self.work.calls.status.empty
    }

    /// [`backward`](Self::backward) on the cone that was just enclosed. Returns the `live` lanes that are left.
    pub fn backward_within(&mut self, cone: &Cone, live: u8) -> u8 {
        self.work.calls.status.empty |= !live;
        let sweep = PhantomData::<Backward>;
        self.form.run(Pass { work: &mut self.work, route: &cone.steps[..], sweep });
        !self.work.calls.status.empty
    }
}
