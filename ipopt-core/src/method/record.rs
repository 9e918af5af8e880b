//! The methods in force.

use super::{Device, Directions, LocalSearch, Preconditioner, Ranking, Select, Split};
use crate::Error;

/// The most parts of one cut. More would only hide a typing error.
const MOST_PARTS: u32 = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Methods {
    /// One bit for each device that is on.
    devices: u32,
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

/// The devices that only the default contractor has.
const CONTRACTORS: u32 = bit(Device::Propagation)
    | bit(Device::MeanValue)
    | bit(Device::Curvature)
    | bit(Device::Shaving)
    | bit(Device::Relaxation);

/// The devices that the default roles can do without.
const OPTIONAL: u32 = CONTRACTORS & !bit(Device::Propagation)
    | bit(Device::Rewriting)
    | bit(Device::Structure)
    | bit(Device::Monotonicity);

impl Methods {
    pub const DEFAULT: Self = Self {
        devices: !(bit(Device::Concavity) | bit(Device::Peeling) | bit(Device::Newton)),
        local_search: LocalSearch::Auto,
        ..Self::BARE
    };

    /// Plain branch and bound, which every preset starts from.
    pub const BARE: Self = Self {
        devices: bit(Device::GapTest),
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
    #[inline(always)]
    pub fn has(&self, device: Device) -> bool {
        self.devices & bit(device) != 0
    }

    /// Turns a device on or off.
    pub fn switch(&mut self, device: Device, on: bool) {
        self.devices = if on { self.devices | bit(device) } else { self.devices & !bit(device) };
    }

    /// Whether the default roles cover all that was chosen.
    pub fn is_standard(&self) -> bool {
        Self { devices: self.devices | OPTIONAL, ..*self } == Self::DEFAULT
    }

    /// Whether boxes are split as the default contractor plans.
    pub fn splits_by_plan(&self) -> bool {
        (self.split, self.directions, self.parts, self.box_width)
            == (Split::Auto, Directions::Auto, 2, None)
    }

    /// Whether the default contractor has anything to do.
    pub fn needs_contractor(&self) -> bool {
        self.devices & CONTRACTORS != 0
            || self.splits_by_plan()
            || self.local_search == LocalSearch::Auto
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
