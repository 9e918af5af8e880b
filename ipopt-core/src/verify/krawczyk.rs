//! Krawczyk's (1969) existence test, with epsilon-inflation (Rump 1983).
//!
//! Let `F` be continuous on a box `X` around `x`, with its slopes there in `J`. If
//!
//! ```text
//! x − C·F(x) + (I − C·J)·(X − x)
//! ```
//!
//! lies in the interior of `X` for some matrix `C`, then `C` is regular, and by Brouwer's theorem `F`
//! has a zero in `X`.

use ipopt_interval::Interval;

use crate::linalg::{refill, reset};

/// The factor by which each box exceeds the image of the last.
const INFLATION: f64 = 2.0;

#[derive(Default)]
pub struct Krawczyk {
    /// `x`.
    pub centre: Vec<f64>,
    /// `C`, which is a guess at the inverse of the Jacobian.
    pub inverse: Vec<f64>,
    /// `X`.
    pub bounds: Vec<Interval>,
    /// The last image, which holds every zero in `X`.
    pub images: Vec<Interval>,
    /// `−C·F(x)`.
    newton: Vec<Interval>,
    /// `I − C·J`.
    residual: Vec<Interval>,
    /// How far the last image reaches from `x`.
    radii: Vec<f64>,
}

impl Krawczyk {
    /// Takes an enclosure of each entry of `F(x)`, once `x` and `C` are in place.
    pub fn begin(&mut self, value: impl Fn(usize) -> Interval) {
        let term = |sum, (k, &c): (usize, &f64)| sum - Interval::point(c) * value(k);
        let newton = |row: &[f64]| row.iter().enumerate().fold(Interval::ZERO, term);
        refill(&mut self.newton, self.inverse.chunks_exact(self.centre.len()).map(newton));
        refill(&mut self.radii, self.newton.iter().map(|step| step.mag()));
    }

    /// Chooses the next `X`, and sets `J` to zero. Fails if it would not be bounded.
    pub fn inflate(&mut self) -> bool {
        let size = self.centre.len();
        reset(&mut self.residual, size * size, Interval::ZERO);
        self.bounds.clear();
        for (k, (&x, radius)) in self.centre.iter().zip(&self.radii).enumerate() {
            let radius = INFLATION * (radius + f64::EPSILON * x.abs()) + f64::MIN_POSITIVE.sqrt();
            if !(x.abs() + radius).is_finite() {
                return false;
            }
            self.bounds.push(Interval::new(x - radius, x + radius));
            self.residual[k * size + k] = Interval::ONE;
        }
        true
    }

    /// Adds to one entry of `J`.
    pub fn add_slope(&mut self, equation: usize, unknown: usize, slope: Interval) {
        let size = self.centre.len();
        for k in (0..size).take_while(|_| slope != Interval::ZERO) {
            let weight = Interval::point(self.inverse[k * size + equation]);
            self.residual[k * size + unknown] -= weight * slope;
        }
    }

    /// Whether the image lies in the interior of `X`, which proves that `X` holds a zero.
    pub fn maps_inside(&mut self) -> bool {
        let centre = |k: usize| Interval::point(self.centre[k]);
        let term =
            |sum, (l, &entry): (usize, &Interval)| sum + entry * (self.bounds[l] - centre(l));
        let mut inside = true;
        self.images.clear();
        for (k, row) in self.residual.chunks_exact(self.centre.len()).enumerate() {
            let step = row.iter().enumerate().fold(self.newton[k], term);
            let (image, x) = (centre(k) + step, self.bounds[k]);
            inside &= !image.is_empty() && x.lo() < image.lo() && image.hi() < x.hi();
            self.radii[k] = step.mag();
            self.images.push(image);
        }
        inside
    }
}
