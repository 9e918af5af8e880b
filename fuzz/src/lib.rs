//! The model-file readers and the rewriter, taken from their source, since a macro crate cannot be
//! linked.

#![allow(dead_code, reason = "the readers use only part of the graph")]

#[path = "../../ipopt-macros/src/files"]
mod files {
    pub mod encoding;
    pub mod fault;
    pub mod limits;
    pub mod minibex;
    pub mod nl;
}
#[path = "../../ipopt-macros/src/graph/mod.rs"]
mod graph;
#[path = "../../ipopt-macros/src/model.rs"]
mod model;
#[path = "../../ipopt-macros/src/rewrite/mod.rs"]
mod rewrite;
mod rewriting;

use std::path::Path;

use files::fault::Result;
use model::Model;

/// Reads `bytes` as a Minibex file.
pub fn minibex(bytes: &[u8]) {
    let text = files::encoding::decode(bytes);
    check(&text, files::minibex::read(&text));
}

/// Reads `bytes` as an `.nl` file, and again as its `.col` file.
pub fn nl(bytes: &[u8]) {
    let text = files::encoding::decode(bytes);
    let named =
        |mut model: Model| files::nl::name_variables(&mut model.variables, &text).map(|()| model);
    check(&text, files::nl::read(&text).and_then(named));
}

/// A model must be well formed, and a refusal must be one line about a place in the text.
fn check(text: &str, outcome: Result<Model>) {
    match outcome {
        Ok(model) => {
            let Model { graph, variables, .. } = &model;
            assert!((1..=files::limits::VARIABLES).contains(&variables.len()));
            assert!(variables.iter().all(|v| v.lower[0] <= v.lower[1] && v.upper[0] <= v.upper[1]));
            assert!(
                graph
                    .ids()
                    .filter_map(|id| graph.entry(id).variable())
                    .all(|k| k < variables.len())
            );
            assert!(graph.path().is_none());
            rewriting::check(&model);
        }
        Err(fault) => assert!(!fault.report(Path::new("model"), text).contains(char::is_control)),
    }
}
