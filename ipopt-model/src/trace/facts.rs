//! What is known of a value, so that a comparison need not be followed both ways.

use ipopt_interval::Interval;

/// A test of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Comparison {
    /// Whether it holds where the first number is less, equal, or greater.
    fn accepts(self) -> [bool; 3] {
        [(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|(a, b)| self.holds(a, b))
    }

    pub(super) fn holds(self, a: f64, b: f64) -> bool {
        match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Equal => a == b,
            Self::AtLeast => a >= b,
            Self::Greater => a > b,
        }
    }

    /// The same test with its sides exchanged.
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
        }
    }
}

/// A value lies between two limits, and is none of a few numbers.
pub struct Facts {
    least: f64,
    most: f64,
    excluded: Vec<f64>,
}

impl Default for Facts {
    fn default() -> Self {
        Self { least: f64::NEG_INFINITY, most: f64::INFINITY, excluded: Vec::new() }
    }
}

impl Facts {
    /// The outcome of comparing the value with `limit`, if it is certain for a value in `range`.
    pub fn decide(&self, test: Comparison, limit: f64, range: Interval) -> Option<bool> {
        let (least, most) = (self.least.max(range.lo()), self.most.min(range.hi()));
        let may_equal = least <= limit && limit <= most && !self.excluded.contains(&limit);
        let possible = [least < limit, may_equal, most > limit];
        let may_be = |outcome| (0..3).any(|k| possible[k] && test.accepts()[k] == outcome);
        (!(may_be(true) && may_be(false))).then(|| may_be(true))
    }

    pub fn learn(&mut self, test: Comparison, limit: f64, outcome: bool) {
        let [may_be_less, may_equal, may_be_greater] = test.accepts().map(|it| it == outcome);
        if !may_be_less {
            self.least = self.least.max(limit);
        }
        if !may_be_greater {
            self.most = self.most.min(limit);
        }
        if !may_equal {
            self.excluded.push(limit);
        }
    }
}
