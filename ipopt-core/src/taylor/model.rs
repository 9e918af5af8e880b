//! A polynomial with an error, in each lane.
//!
//! The coefficients are computed in plain floating point. No monomial exceeds 1 in magnitude, so the sums of the
//! coefficients' magnitudes bound both the terms that a product drops and all rounding. A model that overflows has
//! an error that is infinite or NaN.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes};

use super::monomials::{HIGHEST_ORDER, MOST, Monomials};
use crate::affine::{Numbers, ZERO, centred};
use crate::linalg::least_squares::{add_product, by_lanes};
use crate::linalg::{refill, reset};

/// The share of its terms' magnitudes by which a short sum may be off, and a sum over all monomials.
const SHORT: f64 = 8.0 * f64::EPSILON;
const LONG: f64 = (MOST + 16) as f64 * f64::EPSILON;
/// Added to every error. It covers underflow, and its own products do not underflow.
const TINY: f64 = 1e-150;

#[derive(Clone, Default)]
pub struct Model {
    /// The coefficients of all monomials up to the degree.
    terms: Vec<Numbers>,
    degree: usize,
    /// For each degree up to that, at least the sum of its coefficients' magnitudes.
    sizes: [Numbers; HIGHEST_ORDER + 1],
    pub error: Numbers,
}

#[inline(always)]
fn plus(a: Numbers, b: &Numbers) -> Numbers {
    by_lanes();
    from_fn(|k| a[k] + b[k])
}

impl Model {
    #[inline(always)]
    pub fn centre(&self) -> Numbers {
        self.terms[0]
    }

    /// About the greatest magnitude of its terms from this degree on.
    #[inline(always)]
    fn size_from(&self, degree: usize) -> Numbers {
        self.sizes[..=self.degree].iter().skip(degree).fold(ZERO, plus)
    }

    /// It holds the centre too.
    #[inline(always)]
    pub fn range(&self) -> Lanes {
        let (centre, reach) = (self.centre(), plus(self.size_from(1), &self.error));
        let radius: Numbers = from_fn(|k| reach[k] + SHORT * (reach[k] + centre[k].abs()));
        let end = |sign: f64| -> Numbers {
            from_fn(|k| {
                if radius[k] < f64::MAX {
                    centre[k] + sign * radius[k]
                } else {
                    sign * f64::INFINITY
                }
            })
        };
        Lanes { lo: end(-1.0), hi: end(1.0) }
    }

    /// Takes a new error, to which it adds `rounding` and its own.
    #[inline(always)]
    fn set_error(&mut self, error: Numbers, rounding: Numbers) {
        self.error = from_fn(|k| (error[k] + rounding[k]) * (1.0 + LONG) + TINY);
    }

    #[inline(always)]
    fn measure(&mut self, monomials: &Monomials) {
        for (degree, size) in self.sizes[..=self.degree].iter_mut().enumerate() {
            let terms = self.terms[monomials.of_degree(degree)].iter();
            *size = terms
                .fold(ZERO, |sum, it| plus(sum, &it.map(f64::abs)))
                .map(|it| it * (1.0 + LONG));
        }
    }

    #[inline(always)]
    pub fn set_constant(&mut self, value: &Lanes) {
        let [middle, radius] = centred(value);
        reset(&mut self.terms, 1, middle);
        (self.degree, self.sizes[0]) = (0, middle.map(f64::abs));
        self.set_error(radius, ZERO);
    }

    pub fn set_variable(&mut self, monomials: &Monomials, i: usize, side: &Lanes) {
        let [middle, radius] = centred(side);
        reset(&mut self.terms, monomials.of_degree(1).end, ZERO);
        (self.terms[0], self.terms[i + 1], self.degree) = (middle, radius, 1);
        self.measure(monomials);
        self.set_error(radius.map(|it| 0.0 * it), ZERO);
    }

    /// `a` less its centre.
    #[inline(always)]
    pub fn set_deviation(&mut self, a: &Self) {
        self.terms.clone_from(&a.terms);
        (self.degree, self.sizes, self.error) = (a.degree, a.sizes, a.error);
        (self.terms[0], self.sizes[0]) = (ZERO, ZERO);
    }

    #[inline(always)]
    pub fn add_constant(&mut self, value: &Lanes) {
        let [middle, radius] = centred(value);
        self.terms[0] = plus(self.terms[0], &middle);
        self.sizes[0] = self.terms[0].map(f64::abs);
        self.set_error(plus(self.error, &radius), self.sizes[0].map(|it| f64::EPSILON * it));
    }

    #[inline(always)]
    pub fn set_multiple(&mut self, a: &Self, factor: &Lanes) {
        let ([middle, radius], size) = (centred(factor), a.size_from(0));
        let times = |term: &Numbers| -> Numbers {
            by_lanes();
            from_fn(|k| middle[k] * term[k])
        };
        refill(&mut self.terms, a.terms.iter().map(times));
        for (own, size) in self.sizes[..=a.degree].iter_mut().zip(&a.sizes) {
            *own = times(size).map(|it| it.abs() * (1.0 + SHORT));
        }
        self.degree = a.degree;
        let error = from_fn(|k| (middle[k].abs() + radius[k]) * a.error[k] + radius[k] * size[k]);
        self.set_error(error, from_fn(|k| SHORT * middle[k].abs() * size[k]));
    }

    /// `a + sign·b`.
    #[inline(always)]
    pub fn set_sum(&mut self, monomials: &Monomials, a: &Self, sign: f64, b: &Self) {
        self.terms.clone_from(&a.terms);
        self.terms.resize(a.terms.len().max(b.terms.len()), ZERO);
        for (sum, term) in self.terms.iter_mut().zip(&b.terms) {
            add_product(sum, term, &[sign; LANES]);
        }
        self.degree = a.degree.max(b.degree);
        self.measure(monomials);
        self.set_error(plus(a.error, &b.error), self.size_from(0).map(|it| SHORT * it));
    }

    /// `a·b`, with the terms above the degree `limit` in its error. It is fastest if `b` has few terms.
    #[inline(always)]
    pub fn set_product(&mut self, monomials: &Monomials, a: &Self, b: &Self, limit: usize) {
        self.degree = limit.min(a.degree + b.degree);
        reset(&mut self.terms, monomials.of_degree(self.degree).end, ZERO);
        let mut dropped = ZERO;
        for (degree, size) in b.sizes[..=b.degree].iter().enumerate() {
            add_product(&mut dropped, size, &a.size_from((limit + 1).saturating_sub(degree)));
            let Some(room) = limit.checked_sub(degree) else { continue };
            let kept = &a.terms[..monomials.of_degree(room.min(a.degree)).end];
            for j in monomials.of_degree(degree).filter(|&j| b.terms[j] != ZERO) {
                let factor = b.terms[j];
                for (term, &place) in kept.iter().zip(&monomials.products[j]) {
                    add_product(&mut self.terms[usize::from(place)], term, &factor);
                }
            }
        }
        self.measure(monomials);
        let (of_a, of_b) = (a.size_from(0), b.size_from(0));
        let error =
            from_fn(|k| dropped[k] + a.error[k] * (of_b[k] + b.error[k]) + of_a[k] * b.error[k]);
        self.set_error(error, from_fn(|k| LONG * of_a[k] * of_b[k]));
    }

    /// A lower bound, which is −∞ if nothing is known. It is exact for each `p·εᵢ + q·εᵢ²`.
    pub fn lower(&self, monomials: &Monomials) -> Numbers {
        let (mut loss, size) = (self.error, self.size_from(0));
        for (term, exponents) in self.terms.iter().zip(&monomials.exponents).skip(1) {
            let is_even = exponents.iter().all(|it| it % 2 == 0);
            loss = plus(loss, &term.map(|it| if is_even && it > 0.0 { 0.0 } else { it.abs() }));
        }
        for j in monomials.of_degree(1).filter(|_| self.degree > 1) {
            let (slope, bend) = (self.terms[j], self.terms[usize::from(monomials.products[j][j])]);
            loss = from_fn(|k| {
                let (p, q) = (slope[k].abs(), bend[k].max(0.0));
                loss[k] - if p < 2.0 * q { p - 0.25 * p * (p / q) } else { q }
            });
        }
        from_fn(|k| {
            let loss = loss[k] + 2.0 * LONG * (size[k] + self.error[k]);
            let known = loss.is_finite() && size[k].is_finite();
            if known {
                (Interval::point(self.terms[0][k]) - loss.into()).lo()
            } else {
                f64::NEG_INFINITY
            }
        })
    }
}
