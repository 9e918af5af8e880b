//! Where to cut a box.
//!
//! The contractors leave a merit for each variable in the batch. [`plan`] turns those into a
//! [`Plan`], which is stored with the box. [`apply`] carries it out when the box is selected.
//! With a published rule, a [`Chooser`] and a [`Multisection`] do that instead.

mod chooser;
#[cfg(test)]
mod examples;
mod iir;
mod merit;
mod multisection;
mod point;
mod record;
mod rules;
mod sir;

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::batch::Batch;
use crate::instance::Instance;

pub use chooser::Chooser;
pub use merit::Merits;
pub use multisection::Multisection;
pub use point::{can_cut, halves, is_vast, ordinary_point};
pub use record::Record;

/// The most cuts in a plan: three fill the eight lanes.
const MOST_CUTS: usize = 3;

/// A further cut is made with the first if its merit is at least this share of the first's: fewer
/// levels against boxes that one cut would have spared.
const CLOSE_MERIT: f64 = 0.6;

/// What is known about an open box.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub lower: f64,
    pub depth: u32,
    pub plan: Plan,
}

/// The variables to cut, best first. One may come twice.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plan {
    variables: [u32; MOST_CUTS],
    /// How many there are.
    len: u8,
    /// How many are worth making even when other boxes wait.
    close: u8,
    /// Where to make the first.
    at: f64,
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

/// The cuts of greatest merit for one lane. A cut halves its variable's merit. The plan is empty
/// if no variable can be split.
pub fn plan(instance: &Instance, batch: &Batch, lane: usize) -> Plan {
    let mut best = [(0.0, 0); MOST_CUTS];
    for (variable, merit) in batch.merit.iter().enumerate() {
        let mut merit = merit[lane];
        if merit > best[MOST_CUTS - 1].0
            && point::can_cut(&instance.domains[variable], batch.bounds[variable].get(lane))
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

/// Adds the children of a box to the batch: about `share` of them, if so many fit.
pub fn apply(
    instance: &Instance,
    header: &Header,
    bounds: &[Interval],
    share: usize,
    batch: &mut Batch,
) {
    let plan = &header.plan;
    let first = batch.count;
    let wanted = if share == 0 { 1 } else { share.max(2).ilog2().max(plan.close.into()) };
    let cuts = wanted.min(plan.len.into()).min((LANES - first).ilog2());
    batch.push(bounds, header.lower, header.depth + cuts);
    for (k, &variable) in plan.variables[..cuts as usize].iter().enumerate() {
        let variable = variable as usize;
        for lane in first..batch.count {
            let wish = if k == 0 { plan.at } else { f64::NAN };
            let Some([low, high]) =
                point::halves(&instance.domains[variable], batch.bounds[variable].get(lane), wish)
            else {
                continue;
            };
            let twin = batch.duplicate(lane);
            batch.bounds[variable].set(lane, low);
            batch.bounds[variable].set(twin, high);
            (batch.origin[lane].0, batch.origin[twin].0) = (variable as u32, variable as u32);
        }
    }
}
