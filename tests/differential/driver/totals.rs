//! The figures of a whole run.

use std::collections::BTreeMap;
use std::fmt;

use crate::batch::Fate;

#[derive(Default)]
pub struct Totals {
    programs: usize,
    /// How often each message was the first of a refusal.
    refusals: BTreeMap<String, usize>,
    /// How often each kind of failure was seen.
    failures: BTreeMap<&'static str, usize>,
    data_errors: usize,
    points: u64,
    sharp_points: u64,
}

impl Totals {
    pub fn add(&mut self, fate: &Fate) {
        self.programs += 1;
        if let Some((name, _)) = fate.failure() {
            *self.failures.entry(name).or_default() += 1;
        }
        match fate {
            Fate::Refused(message) => {
                let first = message.lines().next().unwrap_or_default();
                *self.refusals.entry(first.chars().take(110).collect()).or_default() += 1;
            }
            Fate::Ran(verdict) => {
                self.data_errors += usize::from(verdict.has_data_error);
                self.points += verdict.points;
                self.sharp_points += verdict.sharp_points;
            }
            Fate::Invalid(_) | Fate::MacroPanic(_) => {}
        }
    }

    pub fn has_compared(&self) -> bool {
        self.points > 0
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut refusals: Vec<_> = self.refusals.iter().collect();
        refusals.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        writeln!(f, "Refusals:")?;
        for (message, count) in refusals {
            writeln!(f, "{count:>8}  {message}")?;
        }
        let refused: usize = self.refusals.values().sum();
        let share = 100.0 * refused as f64 / self.programs.max(1) as f64;
        let count = |name| self.failures.get(name).copied().unwrap_or(0);
        let caught = count("misread, and caught");
        writeln!(f, "Totals:\n{:>8}  programs", self.programs)?;
        writeln!(f, "{refused:>8}  refused ({share:.1}%)")?;
        writeln!(f, "{:>8}  with an error for some data set", self.data_errors)?;
        writeln!(f, "{:>8}  points, {} with a narrow value", self.points, self.sharp_points)?;
        writeln!(f, "{:>8}  misread, {caught} caught by `solve`", count("misread") + caught)?;
        writeln!(f, "{:>8}  false alarms", count("false alarm"))?;
        writeln!(f, "{:>8}  panics of the macro", count("panic of the macro"))?;
        writeln!(f, "{:>8}  crashes at run time", count("crash"))?;
        writeln!(f, "{:>8}  invalid without the macro", count("invalid Rust"))
    }
}
