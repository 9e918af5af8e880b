//! The goal of the search: when a box is finished, and when the whole search is.

use super::{Finished, Search};
use crate::batch::lanes;
use crate::method::Device;
use crate::settings::Question;
use crate::split::{Header, is_small};

/// A box's values count as falling with the incumbent's if they come within this share of it:
/// `unbounded` said too seldom against said of a problem that is not.
const FALLING: f64 = 1e-2;

/// A box this narrow, on its variables' scales, counts as one root of a square system: roots told
/// apart against boxes along a curve of them.
const ONE_ROOT: f64 = 1e-4;

impl Search<'_> {
    /// Whether no open box matters any more.
    pub fn is_done(&self) -> bool {
        let settings = self.instance.settings;
        let is_answered = || match settings.question {
            Question::Optimum => {
                !settings.all_minimizers
                    && settings.closes(self.lower(), self.incumbent.value)
                    && (settings.methods.has(Device::GapTest) || self.floor <= self.open.lower())
            }
            Question::Claim(claim) => {
                self.incumbent.value < claim.refuted_below || self.lower() >= claim.proved_at
            }
            Question::Solutions => false,
        };
        self.open.is_empty()
            || self.proved == f64::INFINITY
            || self.open.lower() > self.incumbent.cutoff(settings)
            || is_answered()
    }

    /// Puts each box of the batch that still matters back into the list, or finishes it.
    pub(super) fn settle(&mut self) {
        let settings = self.instance.settings;
        for lane in lanes(self.batch.cut_off(self.incumbent.cutoff(settings))) {
            let (lower, depth) = (self.batch.value.lo[lane], self.batch.depth[lane]);
            let (plan, narrow) =
                (self.brancher.splitter.plan(&self.batch, lane), self.is_narrow(lane));
            // A box that has shrunk too far to cut is bounded once more, as it now is.
            let again = plan.is_empty() && (depth == 0 || self.batch.origin[lane].0 != u32::MAX);
            if !narrow && (again || !plan.is_empty() && self.batch.resolved >> lane & 1 == 0) {
                self.open.push_noted(
                    Header { lower, depth: depth + u32::from(again), plan },
                    &self.batch.notes[lane],
                    self.batch.lane(lane),
                );
                continue;
            }
            self.floor = self.floor.min(lower);
            if !narrow {
                self.note_stuck(lower, self.values_fall(self.batch.value.hi[lane]));
                let stuck = &mut self.instance.evidence().stuck;
                if stuck.as_ref().is_none_or(|known| lower < known.0) {
                    *stuck = Some((lower, self.batch.lane(lane).collect()));
                }
            }
            if settings.all_minimizers {
                self.finished.push(Finished { lower, bounds: self.batch.lane(lane).collect() });
            }
        }
    }

    /// Notes a part of the domain that is given up with this bound. Where that is infinite, it
    /// matters whether the values fall or only their enclosure does.
    pub fn note_stuck(&mut self, lower: f64, falls: bool) {
        let falls = falls && self.incumbent.value.is_finite();
        self.stuck = self.stuck.min(if falls { lower } else { lower.max(f64::MIN) });
    }

    /// Whether a box whose values are at most `upper` shows how low the objective gets. Under
    /// constraints it may hold no feasible point, so the incumbent must have followed it down.
    fn values_fall(&self, upper: f64) -> bool {
        let best = self.incumbent.value;
        let slack = FALLING * best.abs();
        let followed = self.instance.rows.is_empty() || upper >= best - slack;
        upper <= best + slack && followed
    }

    /// Whether a box needs no more work. For an optimum it is then as small as was asked: by its
    /// sides, or in that every feasible point of it is optimal to within the tolerance. A cutoff one
    /// tolerance down drops such boxes instead.
    fn is_narrow(&self, lane: usize) -> bool {
        let (settings, batch) = (self.instance.settings, &self.batch);
        match settings.question {
            Question::Optimum => {}
            Question::Claim(claim) => return batch.value.lo[lane] >= claim.proved_at,
            Question::Solutions => {
                let is_small = || is_small(self.instance, batch.lane(lane));
                return batch.resolved >> lane & 1 == 1 || is_small();
            }
        }
        if settings.methods.box_width.is_some() {
            return is_small(self.instance, batch.lane(lane));
        }
        (settings.all_minimizers || !settings.methods.has(Device::ToleranceCutoff))
            && settings.closes(batch.value.lo[lane], batch.value.hi[lane].max(self.incumbent.value))
            && !(settings.all_minimizers && self.may_hold_several_roots(lane))
    }

    /// The feasible points of a square system lie apart, however flat the objective is between them.
    fn may_hold_several_roots(&self, lane: usize) -> bool {
        let mut sides = self.instance.domains.iter().zip(self.batch.lane(lane));
        self.instance.is_square()
            && sides
                .any(|(domain, x)| domain.is_unknown() && x.width() > ONE_ROOT * domain.scale(x))
    }
}
