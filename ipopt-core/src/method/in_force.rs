//! The methods in force.

use super::{Device, Directions, LocalSearch, Preconditioner, Ranking, Select, Split};
use crate::Error;

/// The most parts of one cut. More would only hide a typing error.
const MOST_PARTS: u32 = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Methods {
    /// One bit for each device that is on.
    pub devices: u32,
    pub split: Split,
    pub directions: Directions,
    pub parts: u32,
    pub thresholds: [f64; 2],
    pub select: Select,
    pub ranking: Ranking,
    /// As the user gave it, until `Settings::for_model` mirrors it for a maximum.
    pub optimum: Option<f64>,
    pub delta: f64,
    pub reject_above: Option<usize>,
    pub local_search: LocalSearch,
    pub preconditioner: Preconditioner,
    pub box_width: Option<f64>,
}

const fn bit(device: Device) -> u32 {
    1 << device as u32
}

impl Methods {
    pub const DEFAULT: Self = Self {
        devices: !(bit(Device::Concavity) | bit(Device::Peeling) | bit(Device::Newton)),
        local_search: LocalSearch::Auto,
        ..Self::BARE
    };

    /// Plain branch and bound, which every preset starts from.
    pub const BARE: Self = Self {
        devices: 0,
        split: Split::Auto,
        directions: Directions::Auto,
        parts: 2,
        thresholds: [0.2, 0.4],
        select: Select::BestFirst,
        ranking: Ranking::Bound,
        optimum: None,
        delta: 0.5,
        reject_above: None,
        local_search: LocalSearch::Off,
        preconditioner: Preconditioner::InverseMidpoint,
        box_width: None,
    };

    /// Whether a device is on.
    #[inline]
    pub fn has(&self, device: Device) -> bool {
        self.devices & bit(device) != 0
    }

    /// Turns a device on or off.
    pub fn switch(&mut self, device: Device, on: bool) {
        self.devices = if on { self.devices | bit(device) } else { self.devices & !bit(device) };
    }

    /// Whether boxes are split by the merits that the steps give, and not by a published rule.
    pub fn splits_by_merit(&self) -> bool {
        (self.split, self.directions, self.parts, self.box_width)
            == (Split::Auto, Directions::Auto, 2, None)
    }

    /// Whether a point is tried in every box, at the centre of its mean-value form.
    pub fn tries_centres(&self) -> bool {
        self.has(Device::MeanValue)
            || self.splits_by_merit()
            || self.local_search == LocalSearch::Auto
    }

    /// Whether a step encloses the gradient on every box.
    pub fn takes_gradients(&self) -> bool {
        self.tries_centres() || self.has(Device::Monotonicity) || self.has(Device::Peeling)
    }

    /// Whether a method needs to know more about an open box than its bound and its depth.
    pub fn keeps_notes(&self) -> bool {
        (self.select, self.ranking, self.reject_above) != (Select::BestFirst, Ranking::Bound, None)
            || self.local_search == LocalSearch::Stalled
            || self.has(Device::Peeling)
            || !self.splits_by_merit()
    }

    pub fn check(&self) -> Result<(), Error> {
        let wrong = |name, value: String, expected| Err(Error::Setting { name, value, expected });
        let [low, high] = self.thresholds;
        if self.directions == Directions::Best(0) {
            wrong("directions", 0.to_string(), "at least 1")
        } else if !(2..=MOST_PARTS).contains(&self.parts) {
            wrong("parts", self.parts.to_string(), "from 2 to 1024")
        } else if !(0.0 < low && low < high && high < 1.0) {
            wrong("thresholds", format!("{low}, {high}"), "increasing, and between 0 and 1")
        } else if !(0.0 < self.delta && self.delta < 1.0) {
            wrong("delta", self.delta.to_string(), "between 0 and 1")
        } else if let Some(optimum) = self.optimum.filter(|optimum| !optimum.is_finite()) {
            wrong("known_optimum", optimum.to_string(), "finite")
        } else if let Some(length) = self.reject_above.filter(|&length| length < 2) {
            wrong("reject_above", length.to_string(), "at least 2")
        } else if let Some(width) = self.box_width.filter(|w| !(*w > 0.0 && w.is_finite())) {
            wrong("box_width", width.to_string(), "finite and positive")
        } else {
            Ok(())
        }
    }
}
