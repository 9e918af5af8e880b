//! What the fuzzers of the model-file readers and the rewriter check.

mod rewriting;

use std::path::Path;

use ipopt_model::{Loaded, Model, Purpose, load_from};

/// Reads `bytes` as a Minibex file.
pub fn minibex(bytes: &[u8]) {
    check(load_from(Path::new("model.bch"), bytes, &|_| None, Purpose::Compiling));
}

/// Reads `bytes` as an `.nl` file in either form, and again as its `.col` file.
pub fn nl(bytes: &[u8]) {
    check(load_from(
        Path::new("model.nl"),
        bytes,
        &|_| Some(Ok(bytes.to_vec())),
        Purpose::Compiling,
    ));
}

/// A model must be well formed, and a refusal must be one line about a place in the file.
fn check(outcome: Result<Loaded, String>) {
    match outcome {
        Ok(Loaded { model, .. }) => {
            let Model { graph, variables, .. } = &model;
            assert!(!variables.is_empty());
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
        Err(message) => assert!(!message.contains(char::is_control)),
    }
}
