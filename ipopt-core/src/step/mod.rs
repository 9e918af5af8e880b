//! What every step of the search has in common.
//!
//! A [`Step`] works on a whole [`Batch`]. It asks the [`Workspace`] for the enclosures that it
//! needs, and never reads what another step left behind. So the steps run in any combination.

mod centres;
mod workspace;

pub use centres::Centres;
pub use workspace::{Buffers, Workspace};

use crate::batch::Batch;

/// One method that is applied to boxes.
pub trait Step: Send {
    /// Narrows boxes, raises their bounds, drops them, or notes how to split them. A box never
    /// grows, and the batch keeps every point of it that the search still needs.
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace);

    /// The step's type, without its path.
    #[cfg(test)]
    fn name(&self) -> &'static str {
        let path = std::any::type_name::<Self>().trim_end_matches("<'_>");
        path.rsplit("::").next().unwrap_or(path)
    }
}

/// Steps that run one after another.
#[derive(Default)]
pub struct Steps<'i>(pub Vec<Box<dyn Step + 'i>>);

impl<'i> Steps<'i> {
    /// Appends a step if it is `wanted`.
    pub fn with(self, wanted: bool, step: impl Step + 'i) -> Self {
        self.with_some(wanted.then_some(step))
    }

    /// Appends a step if there is one.
    pub fn with_some(mut self, step: Option<impl Step + 'i>) -> Self {
        if let Some(step) = step {
            self.0.push(Box::new(step));
        }
        self
    }

    /// Applies each step, until no box is left. The first box has its range before any step, so its steps
    /// also end with the time: each allocates its memory there.
    pub fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        for step in &mut self.0 {
            if batch.alive == 0 || work.is_root && work.instance.is_late() {
                break;
            }
            step.apply(batch, work);
        }
    }
}
