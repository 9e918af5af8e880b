//! The published algorithms. Each is a list of devices for the one search, with its rules.

use crate::Settings;
use crate::method::Device::{Concavity, GapTest, Midpoint, Monotonicity, Newton, Peeling};
use crate::method::{
    Device, Directions, LocalSearch, Methods, Preconditioner, Preset, Ranking, Select, Split,
};

impl Settings {
    /// Runs a published algorithm on one thread. It replaces every method chosen so far, and the
    /// stopping rule if the paper states one, so call it first. Limits stay as they are.
    pub fn preset(mut self, preset: Preset) -> Self {
        self.methods = Methods::BARE;
        let with = |devices: &[Device]| devices.iter().copied().fold(self.threads(1), Self::enable);
        match preset {
            Preset::Pedamallu2007 => with(&[Midpoint, GapTest])
                .split(Split::SirBounds)
                .directions(Directions::Best(2))
                .abs_tol(1e-13)
                .rel_tol(0.0),
            Preset::CsendesRatz1997 => {
                with(&[Monotonicity]).split(Split::RuleC).abs_tol(0.01).rel_tol(0.0)
            }
            Preset::RejectIndex => with(&[Midpoint, Monotonicity, Concavity, Newton, GapTest])
                .split(Split::RuleC)
                .directions(Directions::Adaptive)
                .select(Select::FeasibleRejectIndex),
            Preset::Kearfott1992 => with(&[Peeling, Newton, GapTest])
                .split(Split::RuleC)
                .preconditioner(Preconditioner::AwayFromBounds)
                .local_search(LocalSearch::PointNewton)
                .box_width(1e-3)
                .all_minimizers(true),
            Preset::Pedamallu2008 => with(&[GapTest])
                .split(Split::Iir)
                .select(Select::StageTree)
                .ranking(Ranking::Swapping)
                .local_search(LocalSearch::Stalled),
        }
    }
}
