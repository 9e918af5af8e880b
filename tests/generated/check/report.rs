//! How much was checked.

use std::collections::BTreeMap;

/// Returns the formatted fault unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($fault:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($fault)*));
        }
    };
}
pub(crate) use ensure;

/// Counts by name, so that a run which checks nothing cannot pass.
#[derive(Debug, Default)]
pub struct Report(pub BTreeMap<&'static str, u64>);

impl Report {
    pub fn count(&mut self, name: &'static str) {
        self.add(name, 1);
    }

    pub fn add(&mut self, name: &'static str, count: u64) {
        *self.0.entry(name).or_default() += count;
    }
}
