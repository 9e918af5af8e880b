//! Boxes of doubles within a problem's exact bounds, and points in them.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::problem::Problem;
use crate::real::Real;

/// Where functions have poles, kinks, jumps and edges.
const SPECIAL: &[f64] = &[
    0.0,
    0.0,
    0.0,
    1.0,
    1.0,
    -1.0,
    0.5,
    -0.5,
    2.0,
    3.0,
    -2.0,
    0.1,
    0.25,
    1.5,
    std::f64::consts::FRAC_PI_2,
    std::f64::consts::PI,
];

#[derive(Clone, Copy, Debug)]
pub struct Side {
    /// Reversed where the exact bounds hold no double, as in [0.1, 0.1].
    pub ends: [f64; 2],
    pub integer: bool,
}

impl Side {
    /// The nearest allowed value, which is finite.
    pub fn nearest(&self, x: f64) -> f64 {
        let x = if self.integer { x.round() } else { x };
        x.max(self.ends[0]).min(self.ends[1]).clamp(f64::MIN, f64::MAX)
    }

    pub fn sample(&self, rng: &mut Rng) -> f64 {
        let special = SPECIAL[rng.usize(..SPECIAL.len())];
        let [lo, hi] = self.ends.map(|end| self.nearest(end));
        let share = rng.f64();
        self.nearest(match rng.u32(..10) {
            0 => lo,
            1 => hi,
            2 | 3 => special,
            4 => special + (share - 0.5) * 0.1f64.powi(rng.i32(1..18)),
            5..8 if hi - lo > 100.0 => 10.0 * share - 5.0,
            _ => (1.0 - share) * lo + share * hi,
        })
    }

    /// A random part of it that holds `x`.
    pub fn around(&self, x: f64, scale: f64, rng: &mut Rng) -> Self {
        let mut end = |k: usize, sign: f64| match rng.u32(..10) {
            0 => x,
            1 if self.ends[0] <= self.ends[1] => self.ends[k],
            2 => sign * (sign * self.sample(rng)).max(sign * x),
            _ => self.nearest(x + sign * scale * rng.f64()),
        };
        Self { ends: [end(0, -1.0), end(1, 1.0)], ..*self }
    }
}

#[derive(Clone, Debug)]
pub struct Region(pub Vec<Side>);

impl Region {
    pub fn of(problem: &Problem) -> Self {
        let sides = problem.variables.iter().map(|variable| {
            let [lower, upper] = variable.bounds.map(|text| text.map(Real::decimal));
            let lower = lower.map_or(f64::NEG_INFINITY, |bound| bound.up()[1]);
            let upper = upper.map_or(f64::INFINITY, |bound| bound.down()[0]);
            Side { ends: [lower, upper], integer: variable.integer }
        });
        Self(sides.collect())
    }

    /// Its sides, as the library takes them.
    pub fn bounds(&self) -> impl Iterator<Item = RangeInclusive<f64>> {
        self.0.iter().map(|side| side.ends[0]..=side.ends[1])
    }

    pub fn nearest(&self, point: &[f64]) -> Vec<f64> {
        self.0.iter().zip(point).map(|(side, &x)| side.nearest(x)).collect()
    }

    pub fn sample(&self, rng: &mut Rng) -> Vec<f64> {
        self.0.iter().map(|side| side.sample(rng)).collect()
    }

    /// The part that holds `point` alone.
    pub fn at(&self, point: &[f64]) -> Self {
        Self(self.0.iter().zip(point).map(|(side, &x)| Side { ends: [x; 2], ..*side }).collect())
    }

    /// A random part of it that holds `point`.
    pub fn around(&self, point: &[f64], rng: &mut Rng) -> Self {
        let scale = [4.0, 2.0, 1.0, 0.5, 0.1, 1e-3, 1e-9][rng.usize(..7)];
        Self(self.0.iter().zip(point).map(|(side, &x)| side.around(x, scale, rng)).collect())
    }
}
