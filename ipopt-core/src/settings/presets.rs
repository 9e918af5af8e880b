//! The published algorithms, as settings.

use super::Settings;
use crate::method::{
    Device, Directions, LocalSearch, Methods, Preconditioner, Preset, Ranking, Select, Split,
};

impl Settings {
    /// Runs a published algorithm on one thread. It replaces every method chosen so far, and the
    /// stopping rule if the paper states one, so call it first. Limits stay as they are.
    pub fn preset(self, preset: Preset) -> Self {
        let bare = Self { methods: Methods::BARE, ..self }.threads(1);
        match preset {
            Preset::Pedamallu2007 => bare
                .split(Split::SirBounds)
                .directions(Directions::Best(2))
                .enable(Device::Midpoint)
                .abs_tol(1e-13)
                .rel_tol(0.0),
            Preset::CsendesRatz1997 => bare
                .split(Split::RuleC)
                .enable(Device::Monotonicity)
                .disable(Device::GapTest)
                .abs_tol(0.01)
                .rel_tol(0.0),
            Preset::RejectIndex => bare
                .split(Split::RuleC)
                .directions(Directions::Adaptive)
                .select(Select::FeasibleRejectIndex)
                .enable(Device::Midpoint)
                .enable(Device::Monotonicity)
                .enable(Device::Concavity)
                .enable(Device::Newton),
            Preset::Kearfott1992 => bare
                .split(Split::RuleC)
                .enable(Device::Peeling)
                .enable(Device::Newton)
                .preconditioner(Preconditioner::AwayFromBounds)
                .local_search(LocalSearch::PointNewton)
                .box_width(1e-3)
                .all_minimizers(true),
            Preset::Pedamallu2008 => bare
                .split(Split::Iir)
                .select(Select::StageTree)
                .ranking(Ranking::Swapping)
                .local_search(LocalSearch::Stalled),
        }
    }
}
