//! The operations on which SIR's label may be ambiguous somewhere in the declared box.

use std::cell::OnceCell;

use ipopt_interval::program::AmbiguityKind;

use super::Ranges;
use crate::graph::Id;
use crate::model::Model;

/// The live nodes that `ranges` cannot clear, operands first.
pub fn ambiguities(model: &Model, ranges: &Ranges) -> Vec<(Id, AmbiguityKind)> {
    let (graph, live) = (&model.graph, OnceCell::new());
    let found = graph.ids().filter_map(|id| {
        let entry = graph.entry(id);
        let varying =
            |k| entry.operands().get(k).filter(|&&it| graph.varies(it)).map(|&it| ranges.of(it));
        Some((id, entry.op.ambiguity([0, 1].map(varying))?))
    });
    found.filter(|(id, _)| live.get_or_init(|| graph.live(model.roots()))[id.index()]).collect()
}
