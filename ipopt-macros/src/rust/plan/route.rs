//! The way from an argument to a cell, by which the entries of a table are seen to be alike.

use syn::Member;

use super::{Action, Cell, Plan, Reading, Step};

/// How a cell is fetched, apart from the indices that are known at build time.
#[derive(PartialEq, Eq, Hash)]
pub struct Route {
    /// The step that the cell is a part of.
    pub base: Step,
    /// The steps from the cell back to the base.
    pub turns: Vec<Turn>,
    reading: Reading,
    test: Option<Step>,
    /// When the cell is needed, if not always.
    pub need: Option<Step>,
}

/// An [`Action`] without its inputs.
#[derive(PartialEq, Eq, Hash)]
pub enum Turn {
    Field(Member),
    Slice,
    Element,
    Whole,
}

impl Plan {
    /// The route of a cell, and the indices along it from the base on.
    pub(super) fn route(&self, cell: &Cell) -> (Route, Vec<i128>) {
        let (&Cell { step: base, reading, test }, need) = (cell, self.needs.get(cell).copied());
        let mut route = Route { base, turns: Vec::new(), reading, test, need };
        let mut indices = Vec::new();
        for step in self.chain(cell.step) {
            route.base = step;
            route.turns.push(match self.action(step) {
                Action::Field(_, member) => Turn::Field(member.clone()),
                Action::Slice(_) => Turn::Slice,
                Action::Whole(_) => Turn::Whole,
                Action::Element(_, index) => {
                    let Action::Known(index) = self.action(*index) else { break };
                    indices.insert(0, *index);
                    Turn::Element
                }
                _ => break,
            });
        }
        (route, indices)
    }

    /// `step`, then what it is a part of, and so on.
    pub(super) fn chain(&self, step: Step) -> impl Iterator<Item = Step> {
        std::iter::successors(Some(step), |&step| match self.action(step) {
            Action::Field(base, _)
            | Action::Slice(base)
            | Action::Whole(base)
            | Action::Element(base, _) => Some(*base),
            _ => None,
        })
    }
}
