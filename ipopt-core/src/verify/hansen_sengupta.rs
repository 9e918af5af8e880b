//! The interval Newton step of Hansen and Sengupta (1981), for a sparse square system.
//!
//! Let `J` hold the slopes of `F` on a box `X` around `c`. With `G = C·J` and `k = C·F(c)`, for any
//! matrix `C`, every zero in `X` has
//!
//! ```text
//! xᵢ ∈ cᵢ − (kᵢ + Σ Gᵢⱼ·(Xⱼ − cⱼ)) / Gᵢᵢ,   summed over j ≠ i.
//! ```
//!
//! If each such image lies in the interior of `Xᵢ`, then `X` holds exactly one zero (Neumaier 1990,
//! Theorem 5.1.8). The products are formed as midpoints and radii in plain floating point (Rump 1999):
//! a sum of `n` products is off by less than `(n + 4)·ε` times the sum of their magnitudes.

use ipopt_interval::Interval;

use super::gauss_seidel::Roots;
use crate::linalg::{gauss_jordan, refill, reset};

/// Added to every radius. It covers underflow, and its own products do not underflow.
const TINY: f64 = 1e-150;

#[derive(Default)]
pub struct HansenSengupta {
    /// `X`, which a step narrows.
    pub bounds: Vec<Interval>,
    /// `c`.
    pub centre: Vec<f64>,
    /// `F(c)`.
    pub residual: Vec<Interval>,
    /// The entries of `J` that may not be zero, each with its equation and its unknown.
    pub slopes: Vec<(usize, usize, Interval)>,
    /// The image of each unknown, before it is cut to `X`. There are none if the step failed.
    pub images: Vec<Interval>,
    /// The transpose of `C` is its right half.
    tableau: Vec<f64>,
    /// The columns of `G`, and then `k`.
    middles: Vec<f64>,
    radii: Vec<f64>,
    /// How far each side reaches from the centre.
    reaches: Vec<f64>,
}

impl HansenSengupta {
    #[inline(always)]
    pub fn step(&mut self) -> Roots {
        self.images.clear();
        if !self.precondition() {
            return Roots::Unknown;
        }
        let n = self.bounds.len();
        let up = |sum: f64| sum * (1.0 + 2.0 * error(n)) + TINY;
        let reach = |x: Interval, centre: f64| (x.hi() - centre).max(centre - x.lo());
        refill(&mut self.reaches, (0..n).map(|j| reach(self.bounds[j], self.centre[j])));
        let mut inside = true;
        for i in 0..n {
            let around =
                |middle: f64, radius: f64| Interval::point(middle) + Interval::new(-radius, radius);
            let size = |j: usize| self.middles[j * n + i].abs() + up(self.radii[j * n + i]);
            let others: f64 = (0..n).filter(|&j| j != i).map(|j| size(j) * self.reaches[j]).sum();
            let rest = around(self.middles[n * n + i], up(up(self.radii[n * n + i]) + others));
            let pivot = around(self.middles[i * n + i], up(self.radii[i * n + i]));
            // A number that overflowed or is NaN leaves one of the two without bounds, or empty.
            let is_usable = [rest, pivot].iter().all(|it| it.is_bounded() && !it.is_empty());
            let image = match is_usable && !pivot.contains(0.0) {
                true => Interval::point(self.centre[i]) - rest / pivot,
                false => Interval::ENTIRE,
            };
            let x = &mut self.bounds[i];
            inside &= x.lo() < image.lo() && image.hi() < x.hi();
            *x = x.intersect(image);
            if x.is_empty() {
                return Roots::None;
            }
            self.reaches[i] = reach(*x, self.centre[i]);
            self.images.push(image);
        }
        if inside { Roots::One } else { Roots::Unknown }
    }

    /// How wide rounding in `F(c)` alone has made the image of unknown `i`, if it has bounds.
    pub fn noise(&self, i: usize) -> Option<f64> {
        let n = self.bounds.len();
        self.images.get(i).filter(|image| image.is_bounded()).map(|_| 2.0 * self.radii[n * n + i])
    }

    /// Forms `G` and `k`, with the inverse of the midpoint of `J` for `C`.
    #[inline(always)]
    fn precondition(&mut self) -> bool {
        let n = self.bounds.len();
        let residuals = self.residual.iter().enumerate().map(|(equation, &x)| (equation, n, x));
        let entries = self.slopes.iter().copied().chain(residuals);
        let mut all = entries.clone().map(|entry| entry.2).chain(self.bounds.iter().copied());
        if !all.all(|x| x.is_bounded() && !x.is_empty()) {
            return false;
        }
        reset(&mut self.tableau, 2 * n * n, 0.0);
        for &(equation, unknown, slope) in &self.slopes {
            self.tableau[unknown * 2 * n + equation] = slope.mid();
        }
        if !gauss_jordan::invert(&mut self.tableau, n) {
            return false;
        }
        reset(&mut self.middles, n * n + n, 0.0);
        reset(&mut self.radii, n * n + n, 0.0);
        for (equation, column, x) in entries {
            let middle = x.mid();
            let radius = (x.hi() - middle).max(middle - x.lo()) + error(n) * middle.abs() + TINY;
            let weights = &self.tableau[equation * 2 * n + n..][..n];
            let sums =
                self.middles[column * n..][..n].iter_mut().zip(&mut self.radii[column * n..]);
            for ((middles, radii), weight) in sums.zip(weights) {
                (*middles, *radii) = (*middles + weight * middle, *radii + weight.abs() * radius);
            }
        }
        true
    }
}

fn error(n: usize) -> f64 {
    (n + 4) as f64 * f64::EPSILON
}
