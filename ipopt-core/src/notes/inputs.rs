//! What was given, but did not count: undefined points, loops without rows, and a start out of bounds.

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::program::Regularity;

use super::case::{Note, Scene};
use crate::sample::{fraction, sample};

/// The most points that are tried for one where the function is undefined, and the most operations for
/// them all: small parts found against the time to print a result.
const MOST_POINTS: usize = 40;
const MOST_OPERATIONS: usize = 400_000;
/// The most terms that are named.
const NAMED: usize = 3;

impl Scene<'_> {
    pub fn inputs(&self) -> Vec<Note> {
        let mut notes = self.empty_loops();
        notes.extend(self.undefined_parts());
        notes.extend(self.start());
        notes
    }

    fn undefined_parts(&self) -> Vec<Note> {
        let (problem, domain) = (&self.case.problem, self.domain());
        let is_doubtful = |it: &ipopt_interval::program::Sighting| {
            it.regularity == Regularity::Partial || it.is_undefined
        };
        let is_total = |node: &ipopt_interval::program::Node| {
            node.op.regularity([Interval::ENTIRE; 3]) > Regularity::Partial
        };
        let is_safe = self.written().nodes.iter().all(is_total)
            && !self.written().constants.iter().any(|it| it.is_empty());
        if is_safe
            || domain.iter().any(|side| side.is_empty())
            || !self.survey(&domain).iter().any(is_doubtful)
        {
            return Vec::new();
        }
        let (mut found, mut state) = (BTreeMap::new(), 0);
        for attempt in 0..(MOST_OPERATIONS / problem.size()).clamp(2, MOST_POINTS) {
            let coordinate = |variable| {
                Interval::point(sample(variable, attempt % 2 == 0, fraction(&mut state)))
            };
            let point = Vec::from_iter(problem.variables.iter().map(coordinate));
            if let Some(slot) = self
                .survey(&point)
                .iter()
                .position(|it| it.is_undefined)
                .filter(|&slot| slot >= point.len())
            {
                found.entry(slot).or_insert(point);
            }
        }
        let note = |(slot, point): (usize, Vec<Interval>)| {
            let text = match self.place(slot, &point) {
                place if place.is_empty() => {
                    format!("{} is undefined, so no point counts.", self.name(slot))
                }
                place => format!(
                    "{} is undefined in part of the box, as at {place}, and that part was left out. If that is \
                     meant, a bound or a constraint can say so.",
                    self.name(slot)
                ),
            };
            Note { kind: "undefined", text }
        };
        found.into_iter().take(NAMED).map(note).collect()
    }

    fn empty_loops(&self) -> Vec<Note> {
        let (written, tables) = (self.written(), &self.case.problem.data.tables);
        let empty = written
            .loops
            .iter()
            .filter(|it| tables.get(it.table as usize).is_none_or(|table| table.rows == 0));
        let note = |repeat: &ipopt_interval::program::Loop| {
            let total = (repeat.start as usize..repeat.end as usize)
                .rfind(|&slot| written.nodes[slot].op.is_total());
            let name = total.map_or_else(|| "A loop".to_owned(), |slot| self.name(slot));
            Note {
                kind: "no_rows",
                text: format!("{name} ran over no rows. Check that the data was read."),
            }
        };
        empty.take(NAMED).map(note).collect()
    }

    fn start(&self) -> Option<Note> {
        let (start, domain) = (self.case.problem.start.as_ref()?, self.domain());
        let names =
            self.list(|i| (!domain[i].contains(start[i])).then(|| format!(" = {:?}", start[i])));
        let text = format!(
            "The start lies outside the bounds, with {names}, and was moved inside. Widen them if it should count."
        );
        (!names.is_empty()).then_some(Note { kind: "start", text })
    }
}
