//! Preconditioned interval Gauss–Seidel (Kearfott 1992, Algorithm 2.1).

use ipopt_interval::Interval;

/// Every root `x` in `bounds` has `residual + J·(x − centre) = 0` for some `J` in `jacobian`.
#[derive(Debug, Default)]
pub struct System {
    pub bounds: Vec<Interval>,
    pub centre: Vec<f64>,
    pub residual: Vec<Interval>,
    /// One row for each equation.
    pub jacobian: Vec<Interval>,
}

/// What a sweep proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Roots {
    None,
    /// Every image was strictly inside its bounds, so there is exactly one (Theorem 2.2).
    One,
    Unknown,
}

impl System {
    pub fn size(&self) -> usize {
        self.bounds.len()
    }

    /// Encloses unknown `i` of every root. With `G = weights·J` and `k = weights·residual`, it lies in
    /// `centreᵢ − (k + Σ Gⱼ·(xⱼ − centreⱼ)) / Gᵢ`, summed over `j ≠ i`. Any weights are valid.
    pub fn image(&self, i: usize, weights: &[f64]) -> Interval {
        if !weights.iter().all(|weight| weight.is_finite()) {
            return Interval::ENTIRE;
        }
        let combine = |entries: &[Interval], stride: usize| -> Interval {
            let terms = weights.iter().zip(entries.iter().step_by(stride));
            terms.filter(|term| *term.0 != 0.0).map(|(&y, &x)| Interval::point(y) * x).sum()
        };
        let coefficient = |j: usize| combine(&self.jacobian[j..], self.size());
        let pivot = coefficient(i);
        if pivot.contains(0.0) {
            return Interval::ENTIRE;
        }
        let others = (0..self.size()).filter(|&j| j != i);
        let rest: Interval = others.map(|j| coefficient(j) * self.step(j)).sum();
        let image = Interval::point(self.centre[i]) - (combine(&self.residual, 1) + rest) / pivot;
        // Only an entry that overflowed can make it empty.
        if image.is_empty() { Interval::ENTIRE } else { image }
    }

    /// How far unknown `j` may be from the centre.
    pub fn step(&self, j: usize) -> Interval {
        self.bounds[j] - Interval::point(self.centre[j])
    }

    /// Narrows each unknown in turn. One for which `weights` gives nothing stays as it is.
    pub fn sweep(&mut self, mut weights: impl FnMut(&Self, usize) -> Option<Vec<f64>>) -> Roots {
        let mut inside = true;
        for i in 0..self.size() {
            let image = weights(self, i).map_or(Interval::ENTIRE, |row| self.image(i, &row));
            let x = &mut self.bounds[i];
            inside &= x.lo() < image.lo() && image.hi() < x.hi();
            *x = x.intersect(image);
            if x.is_empty() {
                return Roots::None;
            }
        }
        if inside { Roots::One } else { Roots::Unknown }
    }
}
