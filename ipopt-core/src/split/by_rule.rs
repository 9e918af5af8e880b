//! The papers' splitter: multisection of the variables that a published rule chooses.

use ipopt_interval::lanes::LANES;

use super::chooser::Chooser;
use super::multisection::Multisection;
use super::point::can_cut;
use super::{Parent, Plan, Splitter};
use crate::batch::{Batch, Kind};
use crate::instance::Instance;
use crate::method::{Counts, Directions, Split};

pub struct ByRule<'i> {
    instance: &'i Instance<'i>,
    chooser: Chooser<'i>,
    children: Multisection,
}

impl<'i> ByRule<'i> {
    #[cold]
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self { instance, chooser: Chooser::new(instance), children: Multisection::default() }
    }

    fn choose(&mut self, parent: &Parent, counts: &mut Counts) {
        let methods = &self.instance.settings.methods;
        let (wanted, parts) = match methods.directions {
            Directions::Auto => (None, methods.parts),
            Directions::Best(count) => (Some(count as usize), methods.parts),
            Directions::All => (Some(usize::MAX), methods.parts),
            Directions::Adaptive if parent.index < methods.thresholds[0] => {
                (Some(1), methods.parts)
            }
            Directions::Adaptive if parent.index <= methods.thresholds[1] => {
                (Some(2), methods.parts)
            }
            Directions::Adaptive => (Some(2), methods.parts + 1),
        };
        // A gradient that a step has already taken on this box counts once, as if it were stored.
        let needed = matches!(methods.split, Split::Auto | Split::RuleB | Split::RuleC);
        counts.gradients += u64::from(needed && !methods.takes_gradients());
        let chosen = self.chooser.choose(parent.bounds, wanted);
        self.children.begin(&self.instance.domains, parent.bounds, chosen, parts);
    }
}

impl Splitter for ByRule<'_> {
    /// Two cuts are common, and their children should fit into one batch.
    fn room(&self) -> usize {
        4
    }

    /// The rule chooses only when the box is selected, so the plan says just whether it can.
    fn plan(&self, batch: &Batch, lane: usize) -> Plan {
        let mut sides = self.instance.domains.iter().zip(batch.lane(lane)).enumerate();
        let any = sides.any(|(i, (domain, x))| self.instance.is_used(i) && can_cut(domain, x));
        Plan { len: any.into(), ..Plan::default() }
    }

    fn split(&mut self, parent: &Parent, batch: &mut Batch, counts: &mut Counts) -> bool {
        if parent.notes.kind != Kind::Parent {
            self.choose(parent, counts);
        }
        let depth = parent.header.depth.saturating_add(self.children.depth());
        while batch.count < LANES {
            batch.push(self.children.child(), parent.header.lower, depth);
            if !self.children.advance() {
                return true;
            }
        }
        false
    }
}
