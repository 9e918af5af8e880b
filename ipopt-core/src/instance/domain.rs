//! One variable's bounds, and what is measured against them.

use ipopt_interval::Interval;
use ipopt_interval::program::Variable;

/// The values that a variable may take.
///
/// An exact bound such as 0.1 need not be a double. Boxes reach out to `outer`, so that they lose
/// no feasible point. Incumbents stay within `inner`, so that they are feasible.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    pub outer: Interval,
    /// The least and the greatest double proved to be within the bounds. They are reversed where
    /// there is none, as in [0.1, 0.1].
    pub inner: [f64; 2],
    pub integer: bool,
    /// Whether it is only the amount by which an equality is missed, within its tolerance.
    pub is_slack: bool,
}

/// Bounds wider than this many times a variable's magnitude say nothing about its scale.
const WIDEST_SCALE: f64 = 1e3;

impl Domain {
    pub fn new(variable: &Variable) -> Self {
        let (lower, upper) = match variable.integer {
            true => (variable.lower.map(f64::ceil), variable.upper.map(f64::floor)),
            false => (variable.lower, variable.upper),
        };
        Self {
            outer: Interval::new(lower[0], upper[1]),
            inner: [lower[1], upper[0]],
            integer: variable.integer,
            is_slack: false,
        }
    }

    /// Rounds a side inward for an integer, and widens it just enough to reach `inner`.
    #[inline(always)]
    pub fn fit(&self, lo: f64, hi: f64) -> (f64, f64) {
        let [least, most] = self.inner;
        let (lo, hi) = if self.integer { (lo.ceil(), hi.floor()) } else { (lo, hi) };
        (if lo < most { lo } else { most }, if hi > least { hi } else { least })
    }

    /// The allowed double nearest to `x`, which is finite.
    #[inline(always)]
    pub fn nearest(&self, x: f64) -> f64 {
        let x = if self.integer { x.round_ties_even() } else { x };
        let [least, most] = self.inner;
        let x = if x > least { x } else { least };
        if x < most { x } else { most }
    }

    /// The width of `x` on a scale that compares between variables: at most 1, and never 0.
    pub fn relative_width(&self, x: Interval) -> f64 {
        let scale = self.outer.width().min(WIDEST_SCALE * x.mig().max(1.0));
        (x.width() / scale).min(1.0).max(f64::MIN_POSITIVE.sqrt())
    }

    /// The size against which a side around `x` counts as small.
    pub fn scale(&self, x: Interval) -> f64 {
        self.outer.width().min(1.0).max(x.mig())
    }

    /// Whether it is a real variable that is not fixed.
    pub fn is_unknown(&self) -> bool {
        !self.integer && self.inner[0] < self.inner[1]
    }

    /// An interval that holds a value within the exact bounds, given a result of `nearest`.
    pub fn witness(&self, x: f64) -> Interval {
        if self.inner[0] <= self.inner[1] { Interval::point(x) } else { self.outer }
    }

    /// The part of `old` within `new`, fitted.
    pub fn narrowed(&self, old: Interval, new: Interval) -> Interval {
        let common = old.intersect(new);
        let (lo, hi) = self.fit(common.lo(), common.hi());
        if common.is_empty() { common } else { Interval::new(lo, hi) }
    }

    /// Whether the variable can move continuously within `x`, which is then no face of the domain.
    pub fn is_movable(&self, x: Interval) -> bool {
        !self.integer && x.hi() > self.inner[0] && x.lo() < self.inner[1]
    }

    /// The lower and the upper face of the domain within `x`. A face is as wide as its bound is
    /// uncertain.
    pub fn faces(&self, x: Interval) -> [Option<Interval>; 2] {
        let faces = [Interval::new(x.lo(), self.inner[0]), Interval::new(self.inner[1], x.hi())];
        faces.map(|face| Some(face).filter(|face| !face.is_empty()))
    }

    /// Whether the minimizers that a box must keep lie strictly within this variable's bounds:
    /// `x` touches neither, or peeling has given its faces to other boxes.
    pub fn is_interior(&self, x: Interval, is_peeled: bool) -> bool {
        self.is_movable(x) && (is_peeled || self.faces(x) == [None; 2])
    }
}
