//! A point in each box, around which centred forms expand.

use ipopt_interval::lanes::{LANES, Lanes};

use crate::point::is_vast;

/// The centres of a batch, and the values there.
pub struct Centres {
    /// The points, by variable.
    pub points: Vec<Lanes>,
    pub objective: Lanes,
    pub lagrangian: Lanes,
    /// The lanes in which the problem is proved to be defined at the centre.
    pub defined: u8,
    /// The lanes in which it is proved not to be.
    pub empty: u8,
}

impl Centres {
    pub fn new(dimension: usize) -> Self {
        let points = vec![Lanes::ZERO; dimension];
        Self { points, objective: Lanes::ZERO, lagrangian: Lanes::ZERO, defined: 0, empty: 0 }
    }
}

/// The centre at which the mean-value form has its greatest lower bound (Baumann 1988). Outside the
/// `valid` lanes it is the midpoint, and in a vast interval the point nearest to zero.
#[inline(always)]
pub fn optimal(x: &Lanes, slope: &Lanes, valid: u8) -> [f64; LANES] {
    let mut centre = [0.0; LANES];
    for (lane, centre) in centre.iter_mut().enumerate() {
        let (lo, hi) = (x.lo[lane], x.hi[lane]);
        let share = slope.lo[lane] / (slope.lo[lane] - slope.hi[lane]);
        let share = if slope.lo[lane] > 0.0 {
            0.0
        } else if slope.hi[lane] < 0.0 {
            1.0
        } else {
            share
        };
        let share = if (valid >> lane & 1 == 1) & (share >= 0.0) { share } else { 0.5 };
        let point = if is_vast(lo, hi) { 0.0 } else { (1.0 - share) * lo + share * hi };
        let point = if point > lo { point } else { lo };
        *centre = if point < hi { point } else { hi };
    }
    centre
}
