//! The default splitter: bisection of the variables to which the steps gave the greatest merit.

use ipopt_interval::lanes::LANES;

use super::{MOST_CUTS, Parent, Plan, Splitter, point};
use crate::batch::Batch;
use crate::instance::Instance;
use crate::method::Counts;

/// A further cut is made with the first if its merit is at least this share of the first's: fewer
/// levels against boxes that one cut would have spared.
const CLOSE_MERIT: f64 = 0.6;

pub struct ByMerit<'i>(pub &'i Instance<'i>);

impl Splitter for ByMerit<'_> {
    fn room(&self) -> usize {
        2
    }

    /// Takes the cuts of greatest merit. A cut halves its variable's merit.
    fn plan(&self, batch: &Batch, lane: usize) -> Plan {
        let mut best = [(0.0, 0); MOST_CUTS];
        for (variable, merit) in batch.merit.iter().enumerate() {
            let mut merit = merit[lane];
            if merit > best[MOST_CUTS - 1].0
                && point::can_cut(&self.0.domains[variable], batch.bounds[variable].get(lane))
            {
                for k in 0..MOST_CUTS {
                    if merit > best[k].0 {
                        best.copy_within(k..MOST_CUTS - 1, k + 1);
                        best[k] = (merit, variable as u32);
                        merit *= 0.5;
                    }
                }
            }
        }
        let count = |least: f64| best.iter().filter(|cut| cut.0 > least).count() as u8;
        Plan {
            variables: best.map(|cut| cut.1),
            len: count(0.0),
            close: count(CLOSE_MERIT * best[0].0).min(2),
            at: batch.cut_at.get(best[0].1 as usize).map_or(f64::NAN, |at| at[lane]),
        }
    }

    fn split(&mut self, parent: &Parent, batch: &mut Batch, _: &mut Counts) -> bool {
        let (instance, Parent { header, bounds, .. }) = (self.0, parent);
        let (plan, first) = (&header.plan, batch.count);
        // With few boxes open, each is cut more often, so that no lane idles. A constrained box costs too
        // much for that.
        let lanes = (LANES - first) / (parent.waiting + 1).min(LANES / 2);
        let wanted = if !instance.is_led_by_constraints() {
            lanes.max(2).ilog2().max(plan.close.into())
        } else {
            1
        };
        let cuts = wanted.min(plan.len.into()).min((LANES - first).ilog2());
        batch.push(bounds, header.lower, header.depth + cuts);
        for (k, &variable) in plan.variables[..cuts as usize].iter().enumerate() {
            let variable = variable as usize;
            for lane in first..batch.count {
                let wish = if k == 0 { plan.at } else { f64::NAN };
                let Some([low, high]) = point::halves(
                    &instance.domains[variable],
                    batch.bounds[variable].get(lane),
                    wish,
                ) else {
                    continue;
                };
                let twin = batch.duplicate(lane);
                batch.bounds[variable].set(lane, low);
                batch.bounds[variable].set(twin, high);
                (batch.origin[lane].0, batch.origin[twin].0) = (variable as u32, variable as u32);
            }
        }
        true
    }
}
