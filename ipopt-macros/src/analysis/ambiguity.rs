//! The operations on which SIR's label may be ambiguous somewhere in the declared box.

use ipopt_interval::program::AmbiguityKind;

use super::Ranges;
use crate::graph::Id;
use crate::model::Model;

/// The live nodes that `ranges` cannot clear, operands first.
pub fn ambiguities(model: &Model, ranges: &Ranges) -> Vec<(Id, AmbiguityKind)> {
    let (graph, live) = (&model.graph, model.graph.live(model.roots()));
    let found = graph.ids().filter(|id| live[id.index()]).filter_map(|id| {
        let entry = graph.entry(id);
        let varying =
            |k| entry.operands().get(k).filter(|&&it| graph.varies(it)).map(|&it| ranges.of(it));
        Some((id, entry.op.ambiguity([0, 1].map(varying))?))
    });
    found.collect()
}
