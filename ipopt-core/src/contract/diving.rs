//! Good points for a large problem, from its sparse relaxation.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES};

use crate::batch::Batch;
use crate::improve::{Improver, Incumbent, holding, probe};
use crate::instance::Instance;
use crate::method::LocalSearch;
use crate::propagate;
use crate::relax::Relaxation;

/// The share of all pivots that proposals may take, without and with an incumbent. Each counts as a few more.
const SHARES: [f64; 2] = [0.5, 0.08];
const OVERHEAD: u64 = 20;
/// Rounds of propagation with the integers fixed. A side that is then narrower than this is fixed too.
const ROUNDS: usize = 6;
const NARROW: f64 = 1e-6;
/// The most assignments of the integers that are remembered, so that none is tried twice.
const REMEMBERED: usize = 100_000;

pub struct Proposer<'i> {
    instance: &'i Instance<'i>,
    /// Made at first use.
    workspace: Option<Box<(Evaluator<'i>, Batch)>>,
    spent: u64,
    tried: HashSet<u64>,
}

impl<'i> Proposer<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self { instance, workspace: None, spent: 0, tried: HashSet::new() }
    }

    /// The relaxation has just bounded a box, and is of no more use for it afterward. If it `was_pushed`, the
    /// LP has left its solution, whose integers are whole, so there is no dive.
    pub fn propose(
        &mut self,
        relaxation: &mut Relaxation,
        was_pushed: bool,
        incumbent: &mut Incumbent,
        improver: &mut Improver,
    ) {
        let (instance, before) = (self.instance, relaxation.pivots());
        let is_due =
            self.spent as f64 <= SHARES[usize::from(incumbent.value.is_finite())] * before as f64;
        let is_whole = relaxation.has_integers() && relaxation.branch.is_none();
        if !(is_due || is_whole) || instance.settings.methods.local_search != LocalSearch::Auto {
            return;
        }
        if was_pushed || relaxation.dive(incumbent.cutoff(instance.settings), &incumbent.point) {
            let mut hasher = DefaultHasher::new();
            let values = instance.domains.iter().zip(&relaxation.solution);
            values
                .filter(|it| it.0.integer)
                .for_each(|(_, x)| (x.round() as i64).hash(&mut hasher));
            if self.tried.len() > REMEMBERED {
                self.tried.clear();
            }
            if self.tried.insert(hasher.finish()) || is_due {
                self.complete(relaxation, incumbent, improver);
            }
        }
        self.spent += relaxation.pivots() - before + OVERHEAD;
    }

    /// Looks for values of the real variables that go with the integers of the relaxation's solution.
    fn complete(
        &mut self,
        relaxation: &mut Relaxation,
        incumbent: &mut Incumbent,
        improver: &mut Improver,
    ) {
        let (instance, best) = (self.instance, incumbent.value);
        let (evaluator, batch) = &mut **self.workspace.get_or_insert_with(|| {
            Box::new((instance.evaluator(), Batch::new(instance.dimension())))
        });
        let mut start = relaxation.solution.clone();
        let fixed = |(domain, &x): (&crate::instance::Domain, &f64)| {
            if domain.integer { domain.witness(domain.nearest(x)) } else { domain.outer }
        };
        let mut limits = Vec::from_iter(instance.domains.iter().zip(&start).map(fixed));
        batch.clear();
        batch.push(&limits, f64::NEG_INFINITY, 0);
        propagate::settle(instance, evaluator, batch, f64::INFINITY, ROUNDS);
        if batch.alive == 0 {
            return;
        }
        let mut sides = Vec::from_iter(batch.lane(0));
        for ((side, limit), domain) in sides.iter_mut().zip(&mut limits).zip(&instance.domains) {
            // The ends of such a side are those of a tolerance, and a short number in it is the one meant.
            if side.width() < NARROW && side.contains(domain.nearest(side.mid().round())) {
                *side = Interval::point(domain.nearest(side.mid().round()));
                *limit = *side;
            }
        }
        let is_found = relaxation.home_in(&sides, |point| {
            evaluator.set_count(1);
            let defined = probe(instance, evaluator, 1, |i| [point[i]; LANES], incumbent).defined;
            point.clone_into(&mut start);
            instance
                .rows
                .iter()
                .fold(defined, |all, row| all & holding(row, &evaluator.values()[row.slot]))
                & 1
                == 1
        });
        let is_better = incumbent.value < best;
        if is_better && improver.is_solvent()
            || !is_found && (improver.is_due() || !best.is_finite() && improver.is_solvent())
        {
            improver.descend_paid(&start, &limits, incumbent);
        }
    }
}
