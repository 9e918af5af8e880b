//! How to cut a box.
//!
//! A [`Splitter`] is asked twice. When a box has been bounded, it makes a [`Plan`], which is stored
//! with the box. When the box is selected, it adds the children to a batch.

mod by_merit;
mod by_rule;
mod chooser;
#[cfg(test)]
mod examples;
mod iir;
mod merit;
mod multisection;
pub mod peeling;
mod point;
mod pseudocost;
mod rules;
mod sir;

use ipopt_interval::Interval;

use crate::batch::{Batch, Notes};
use crate::instance::Instance;
use crate::method::Counts;
use crate::settings::Question;

pub use merit::{SmearMerits, SourceMerits, finite_smear};
pub use point::{can_cut, halves, is_small};
pub use pseudocost::Pseudocosts;

/// A way to cut boxes.
pub trait Splitter: Send {
    /// How many lanes must be free for it to take a parent.
    fn room(&self) -> usize;

    /// What to remember about the box in one lane. The plan is empty if the box cannot be cut.
    fn plan(&self, batch: &Batch, lane: usize) -> Plan;

    /// Adds children of `parent` to the batch, and returns whether they were its last. If not, the
    /// next call must bring the same parent, with [`Kind::Parent`](crate::batch::Kind) in its notes.
    fn split(&mut self, parent: &Parent, batch: &mut Batch, counts: &mut Counts) -> bool;
}

/// The splitter that the settings ask for.
pub fn splitter<'i>(instance: &'i Instance<'i>) -> Box<dyn Splitter + 'i> {
    if instance.settings.methods.splits_by_merit()
        || instance.settings.question == Question::Solutions
    {
        Box::new(by_merit::ByMerit(instance))
    } else {
        Box::new(by_rule::ByRule::new(instance))
    }
}

/// A box that is to be split.
pub struct Parent<'a> {
    pub header: Header,
    pub notes: Notes,
    pub bounds: &'a [Interval],
    /// Its RejectIndex pup, if that is kept.
    pub index: f64,
    /// How many other boxes are open.
    pub waiting: usize,
}

/// The most cuts in a plan: three fill the eight lanes.
const MOST_CUTS: usize = 3;

/// What is known about an open box.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub lower: f64,
    pub depth: u32,
    pub plan: Plan,
}

impl Header {
    /// Without a plan, a box is bounded again before it is split.
    pub fn unplanned(lower: f64, depth: u32) -> Self {
        Self { lower, depth, plan: Plan::default() }
    }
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
