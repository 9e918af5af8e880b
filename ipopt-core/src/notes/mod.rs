//! Sentences that say why a result is what it is, and what to try. They are worked out only when they are
//! asked for, and no bound rests on them.

mod case;

mod gap;
mod inputs;
mod tolerances;

pub use case::{Case, Note};

impl Case {
    pub fn notes(&self, result: &crate::search::Outcome) -> Vec<Note> {
        let scene = case::Scene { case: self, result };
        let mut notes = Vec::from_iter(scene.gap());
        notes.extend(scene.tolerances());
        notes.extend(scene.inputs());
        notes
    }
}
