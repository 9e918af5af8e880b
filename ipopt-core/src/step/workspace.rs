//! The enclosures that steps share. Each is computed when a step first asks for it.
//!
//! Steps only shrink boxes, so what was enclosed earlier in a batch still holds on what is left.

use ipopt_interval::lanes::{Evaluator, Findings, Lanes};

use super::centres::{self, Centres};
use crate::batch::Batch;
use crate::derivatives::Lagrangian;
use crate::dispatch::in_form;
use crate::improve::{Improver, Incumbent, probe};
use crate::instance::Instance;
use crate::method::Counts;

/// The memory behind one thread's workspaces.
pub struct Buffers<'i> {
    instance: &'i Instance<'i>,
    evaluator: Evaluator<'i>,
    lagrangian: Lagrangian,
    centres: Centres,
}

impl<'i> Buffers<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let (evaluator, lagrangian) = (instance.evaluator(), Lagrangian::new(instance));
        Self { instance, evaluator, lagrangian, centres: Centres::new(instance.dimension()) }
    }
}

/// Which enclosures the buffers hold for the present batch.
#[derive(Default)]
struct Known {
    ranges: Option<Findings>,
    slopes: Option<Findings>,
    centres: bool,
    is_served: bool,
}

/// What a step may use, beside the batch.
pub struct Workspace<'a, 'i> {
    pub instance: &'i Instance<'i>,
    pub incumbent: &'a mut Incumbent,
    pub improver: &'a mut Improver<'i>,
    pub counts: &'a mut Counts,
    /// Whether the batch is the whole domain, where every gain is inherited by all other boxes.
    pub is_root: bool,
    /// A lower bound on the optimum that a step has proved for the whole domain.
    pub proved: f64,
    buffers: &'a mut Buffers<'i>,
    known: Known,
}

impl<'a, 'i> Workspace<'a, 'i> {
    pub fn new(
        buffers: &'a mut Buffers<'i>,
        incumbent: &'a mut Incumbent,
        improver: &'a mut Improver<'i>,
        counts: &'a mut Counts,
    ) -> Self {
        let (instance, known) = (buffers.instance, Known::default());
        Self {
            instance,
            incumbent,
            improver,
            counts,
            is_root: false,
            proved: f64::NEG_INFINITY,
            buffers,
            known,
        }
    }

    /// Points whose value is above this do not matter.
    pub fn cutoff(&self) -> f64 {
        self.incumbent.cutoff(self.instance.settings)
    }

    /// Forgets every enclosure, for another batch or to enclose the same one more tightly.
    pub fn forget(&mut self) {
        self.known = Known::default();
    }

    /// The range of every node on the boxes. Computing it also bounds the objective, and drops the
    /// boxes above the cutoff.
    pub fn ranges(&mut self, batch: &mut Batch) -> (Findings, &[Lanes]) {
        let status = match self.known.ranges {
            Some(status) => status,
            None => {
                let cutoff = self.cutoff();
                batch.enclose(&mut self.buffers.evaluator, cutoff)
            }
        };
        self.known.ranges = Some(status);
        (status, self.buffers.evaluator.values())
    }

    /// An evaluator that holds the [`ranges`](Self::ranges), for sweeps that change them.
    pub fn take_ranges(&mut self, batch: &mut Batch) -> &mut Evaluator<'i> {
        self.ranges(batch);
        self.scratch().0
    }

    /// The same, for sweeps that leave them as they are.
    pub fn borrow_ranges(&mut self, batch: &mut Batch) -> &mut Evaluator<'i> {
        self.ranges(batch);
        &mut self.buffers.evaluator
    }

    /// An evaluator that holds nothing of use, with the incumbent and the local search.
    pub fn scratch(&mut self) -> (&mut Evaluator<'i>, &mut Incumbent, &mut Improver<'i>) {
        self.known.ranges = None;
        (&mut self.buffers.evaluator, self.incumbent, self.improver)
    }

    /// The Lagrangian with its gradient on the boxes, and how smooth the problem is there.
    pub fn slopes(&mut self, batch: &mut Batch) -> (Findings, &Lagrangian) {
        let status = match self.known.slopes {
            Some(status) => status,
            None => self.differentiate(batch),
        };
        self.known.slopes = Some(status);
        (status, &self.buffers.lagrangian)
    }

    /// The lanes in which the slopes, if they were taken, showed every constraint to hold strictly.
    pub fn feasible(&self) -> u8 {
        if self.known.slopes.is_some() { self.buffers.lagrangian.feasible } else { 0 }
    }

    /// The lanes in which the slopes, if they were taken, left it open whether the problem is defined.
    pub fn maybe_undefined(&self) -> u8 {
        self.known.slopes.map_or(0, |findings| !findings.defined)
    }

    fn differentiate(&mut self, batch: &mut Batch) -> Findings {
        let (status, _) = self.ranges(batch);
        if batch.alive != 0 {
            let Buffers { instance, evaluator, lagrangian, .. } = &mut *self.buffers;
            lagrangian.differentiate(instance, evaluator, &self.incumbent.multipliers);
            self.counts.gradients += u64::from(batch.alive.count_ones());
        }
        status
    }

    /// The [`slopes`](Self::slopes), and a centre in each box. Computing the centres also offers
    /// them to the incumbent.
    pub fn centres(&mut self, batch: &mut Batch) -> (Findings, &Lagrangian, &Centres) {
        let (status, _) = self.slopes(batch);
        if !self.known.centres && batch.alive != 0 {
            (self.known.centres, self.known.ranges) = (true, None);
            let (buffers, incumbent) = (&mut *self.buffers, &mut *self.incumbent);
            let (batch, continuous) = (&*batch, status.continuous);
            in_form!(
                buffers.instance.settings.form,
                |buffers: &mut Buffers<'_>,
                 batch: &Batch,
                 continuous: u8,
                 incumbent: &mut Incumbent| {
                    let Buffers { instance, evaluator, lagrangian, centres } = buffers;
                    let point =
                        |i| centres::optimal(&batch.bounds[i], &lagrangian.gradient[i], continuous);
                    evaluator.set_count(batch.count);
                    let status = probe(instance, evaluator, batch.alive, point, incumbent);
                    let values = evaluator.values();
                    centres.points.copy_from_slice(&values[..batch.bounds.len()]);
                    centres.objective = values[instance.tape.objective()];
                    (centres.defined, centres.empty) = (status.defined, status.empty);
                    for first in (0..batch.count).step_by(A::WIDTH) {
                        lagrangian.value::<A>(values, first).store(&mut centres.lagrangian, first);
                    }
                }
            );
        }
        (status, &self.buffers.lagrangian, &self.buffers.centres)
    }

    /// Takes the gradient and the centres of a problem without constraints from a step that summed
    /// them by tiles. It exchanges buffers with that step.
    pub fn adopt(&mut self, status: Findings, gradient: &mut Vec<Lanes>, centres: &mut Centres) {
        std::mem::swap(&mut self.buffers.lagrangian.gradient, gradient);
        std::mem::swap(&mut self.buffers.centres, centres);
        self.known = Known { ranges: None, slopes: Some(status), centres: true, is_served: true };
    }

    /// Says that the boxes have a bound which a sweep of the whole tape would cost more to improve than it
    /// gains.
    pub fn pass_over_whole_sweeps(&mut self) {
        self.known.is_served = true;
    }

    /// Whether a step has said so, or has bounded the boxes by tiles. Steps that need such a sweep then pass.
    pub fn is_served(&self) -> bool {
        self.known.is_served
    }
}
