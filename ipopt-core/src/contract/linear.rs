//! Bounds and narrows one box by its linear relaxation, which also says where to split the box and
//! where to start a local search.

use ipopt_interval::lanes::{LANES, Lanes};

use super::diving::Proposer;
use crate::batch::Batch;
use crate::improve::{Improver, Incumbent};
use crate::instance::Instance;
use crate::pace::{Pace, shrinkage};
use crate::relax::Relaxation;
use crate::split::Pseudocosts;

/// Another round follows if the sides lost this share of their widths on average.
const WORTH_A_ROUND: f64 = 0.2;

/// Pushing each bound over the relaxation pays if the sides lose this share on average.
const PAYING_PUSH: f64 = 0.1;

/// The most boxes for which that is passed over while it does not pay.
const LONGEST_PAUSE: f32 = 12.0;

/// What a pivot costs, in the unit that local searches are paid in.
const SWEEPS_PER_PIVOT: f64 = 0.5;

pub struct Linear<'i> {
    instance: &'i Instance<'i>,
    relaxation: Relaxation<'i>,
    push_pace: Pace,
    proposer: Proposer<'i>,
    pub pseudocosts: Pseudocosts,
}

impl<'i> Linear<'i> {
    /// There is none if the problem is too large to relax.
    pub fn new(instance: &'i Instance<'i>) -> Option<Self> {
        let (relaxation, pseudocosts) =
            (Relaxation::new(instance)?, Pseudocosts::new(instance.dimension()));
        Some(Self {
            instance,
            relaxation,
            push_pace: Pace::default(),
            proposer: Proposer::new(instance),
            pseudocosts,
        })
    }

    /// Whether it is a sparse program with integers, whose boxes cost less than shaving them would.
    pub fn is_discrete(&self) -> bool {
        self.relaxation.is_sparse() && self.relaxation.has_integers()
    }

    /// Whether splitting variable `i` can tighten the relaxation.
    pub fn branches_on(&self, i: usize) -> bool {
        self.relaxation.branches_on(i)
    }

    /// Relaxes one lane over the `ranges` of its nodes. Returns whether the box shrank enough for
    /// another round.
    pub fn contract(
        &mut self,
        ranges: &[Lanes],
        batch: &mut Batch,
        lane: usize,
        incumbent: &mut Incumbent,
        improver: &mut Improver,
    ) -> bool {
        let (is_discrete, instance, relaxation) =
            (self.is_discrete(), self.instance, &mut self.relaxation);
        // While an integer is fractional, a split gains more than the same pivots spent on pushes.
        let (push, pivots) = (self.push_pace.is_due(), relaxation.pivots());
        let key = (batch.origin[lane].1.to_bits(), batch.depth[lane]);
        let lower = relaxation.bound(ranges, lane, key, incumbent, push);
        improver.earn(SWEEPS_PER_PIVOT * (relaxation.pivots() - pivots) as f64);
        batch.raise(1 << lane, &[lower; LANES], incumbent.cutoff(instance.settings));
        if lower == f64::INFINITY || batch.alive >> lane & 1 == 0 {
            batch.discard(lane);
            return false;
        }
        let (mut gain, mut count) = (0.0, 0.0);
        for (i, (domain, new)) in instance.domains.iter().zip(&relaxation.bounds).enumerate() {
            let old = batch.bounds[i].get(lane);
            let new = domain.narrowed(old, *new);
            if new.is_empty() {
                batch.discard(lane);
                return false;
            }
            if relaxation.branches_on(i) && old.lo() < old.hi() {
                (gain, count) = (gain + shrinkage(old, new), count + 1.0);
            }
            batch.bounds[i].set(lane, new);
        }
        if push && relaxation.branch.is_none() {
            self.push_pace.note(gain > PAYING_PUSH * count, LONGEST_PAUSE);
        }
        self.pseudocosts.weigh(instance, &mut relaxation.merit, &relaxation.solution, batch, lane);
        if let Some((i, x)) = relaxation.branch {
            (batch.merit[i][lane], batch.cut_at[i][lane]) = (f64::MAX, x);
        }
        let (may_propose, was_pushed) =
            (relaxation.can_dive(), push && relaxation.branch.is_none());
        relaxation.bequeath((batch.value.lo[lane].to_bits(), batch.depth[lane] + 1));
        let promising = relaxation.is_exact() && improver.is_solvent();
        if (promising || improver.is_due()) && !instance.is_large_and_discrete() {
            improver.descend(relaxation.solution.iter().copied(), incumbent);
        }
        if may_propose {
            self.proposer.propose(relaxation, was_pushed, incumbent, improver);
        }
        if is_discrete {
            batch.depth[lane] == 0 && (gain > 0.0 || relaxation.awaits_planes())
        } else {
            gain > WORTH_A_ROUND * count
        }
    }
}
