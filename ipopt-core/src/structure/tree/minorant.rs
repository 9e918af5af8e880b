//! Lower bounds on a function over a box.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Pack;

/// The bounds and slopes of terms are at most this, so that no sum of them overflows upward.
pub const LARGEST: f64 = 1e290;

/// Covers the rounding errors of one method below, relative to the magnitudes that it adds. None
/// rounds a magnitude more than eight times, by at most `EPSILON / 2` each.
const ROUNDING: f64 = 5.0 * f64::EPSILON;

/// Covers products that underflow.
const UNDERFLOW: f64 = f64::MIN_POSITIVE;

/// Two lower bounds on one function: `flat`, and the plane `level + Σ slope·x`.
///
/// The flat one is better on wide boxes. The plane's error falls with the square of their width,
/// and the slopes of neighbouring terms cancel when planes are added.
#[derive(Clone, Copy, Debug)]
pub struct Minorant<const W: usize> {
    pub flat: f64,
    pub level: f64,
    pub slope: [f64; W],
}

impl<const W: usize> Minorant<W> {
    /// The bound where no point matters. It must not be added.
    pub const VOID: Self = Self::constant(f64::INFINITY);

    pub const fn constant(flat: f64) -> Self {
        Self { flat, level: flat, slope: [0.0; W] }
    }

    #[inline]
    pub fn is_void(&self) -> bool {
        self.flat == f64::INFINITY
    }

    /// Roughly the plane's height at the centre of `cells`; −∞ if they have no centre.
    #[inline]
    pub fn height(&self, cells: &[Interval; W]) -> f64 {
        let rise =
            (0..W).fold(0.0, |rise, k| rise + self.slope[k] * (cells[k].lo() + cells[k].hi()));
        Pack::max(self.level + 0.5 * rise, f64::NEG_INFINITY)
    }

    /// Drops the plane unless it is above the flat bound at the centre.
    #[inline]
    pub fn simplified(self, cells: &[Interval; W]) -> Self {
        let height = self.height(cells);
        if height > self.flat && height < f64::INFINITY { self } else { Self::constant(self.flat) }
    }

    /// A bound on the sum of two functions over `cells`.
    #[inline]
    pub fn plus(&self, other: &Self, cells: &[Interval; W]) -> Self {
        let slope: [f64; W] = std::array::from_fn(|k| self.slope[k] + other.slope[k]);
        let level = self.level + other.level;
        let size = (0..W).fold(level.abs(), |size, k| {
            let reach = Pack::max(-cells[k].lo(), cells[k].hi());
            size + Pack::max(slope[k].abs() * reach, 0.0)
        });
        Self { flat: self.flat.add_down(other.flat), level: lowered(level, size), slope }
    }

    /// A number below the function on all of `cells`.
    #[inline]
    pub fn least(&self, cells: &[Interval; W]) -> f64 {
        Pack::max(least(self.level, self.slope, cells), self.flat)
    }

    /// The level of a plane with another slope that lies below the function on `cells`.
    #[inline]
    pub fn level_under(&self, slope: &[f64; W], cells: &[Interval; W]) -> f64 {
        let plane = least(self.level, std::array::from_fn(|k| self.slope[k] - slope[k]), cells);
        Pack::max(plane, least(self.flat, slope.map(|slope| -slope), cells))
    }
}

/// A number below `level + Σ slope·x` on `cells`, even if each slope has been rounded once.
#[inline]
fn least<const W: usize>(level: f64, slope: [f64; W], cells: &[Interval; W]) -> f64 {
    let (mut total, mut size) = (level, level.abs());
    for (slope, x) in slope.into_iter().zip(cells) {
        let dip = (slope * if slope > 0.0 { x.lo() } else { x.hi() }).nan_to_zero();
        (total, size) = (total + dip, size + dip.abs());
    }
    lowered(total, size)
}

/// Takes the rounding errors off a sum of magnitudes `size`. It is −∞ after an overflow.
#[inline]
fn lowered(total: f64, size: f64) -> f64 {
    Pack::max(total - (ROUNDING * size + UNDERFLOW), f64::NEG_INFINITY)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CELLS: [Interval; 2] = [Interval::new(-1.0, 1.0); 2];

    #[test]
    fn opposite_slopes_cancel() {
        let rising = Minorant { flat: -1.0, level: 1.0, slope: [2.0, 0.0] };
        let falling = Minorant { flat: -2.0, level: 0.5, slope: [-2.0, 0.5] };
        let least = rising.plus(&falling, &CELLS).least(&CELLS);
        assert!(least <= 1.0 && least > 1.0 - 1e-14, "{least}");
    }

    #[test]
    fn rounding_never_raises_a_bound() {
        let one = Minorant::constant(1.0);
        let tiny = Minorant { flat: -1e-30, level: 0.0, slope: [1e-30, 0.0] };
        assert!(one.plus(&tiny, &CELLS).least(&CELLS) < 1.0);
        assert!(one.level_under(&tiny.slope, &CELLS) < 1.0);
    }

    #[test]
    fn no_slope_lies_below_a_constant_on_the_whole_line() {
        let (one, cells) = (Minorant::constant(1.0), [Interval::ENTIRE; 2]);
        assert_eq!(one.plus(&one, &cells).least(&cells), 2.0);
        assert_eq!(one.level_under(&[0.0, 1e-300], &cells), f64::NEG_INFINITY);
    }
}
