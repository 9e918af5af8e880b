//! What the products of the residuals with chosen vectors prove about one box, in interval arithmetic.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Form, LANES, Lanes, Pack};

use super::columns::Projection;
use crate::affine::Numbers;
use crate::dispatch::in_form;

/// A projection in one lane, around a point. With `δ = ε − point`, it lies in
/// `Σ bᵢ·coefficientᵢ + Σ δⱼ·rateⱼ`, where the last `b` is 1.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub projection: &'a Projection,
    pub point: &'a [Numbers],
    pub lane: usize,
}

/// A projection as `rest + factor·(x − origin)`, for one unknown `x`.
#[derive(Default)]
pub struct Apart {
    pub rest: Lanes,
    factor: Lanes,
    origin: Lanes,
}

impl Apart {
    /// The part of that unknown's `side` on which the projection can be in `allowed`.
    pub fn narrowed(&self, lane: usize, side: Interval, allowed: Interval) -> Interval {
        let [rest, factor, origin] =
            [&self.rest, &self.factor, &self.origin].map(|it| it.get(lane));
        if factor.contains(0.0) { side } else { side.intersect(origin + (allowed - rest) / factor) }
    }
}

/// A number that overflowed may be any.
fn number(x: f64) -> Interval {
    if x.is_finite() { Interval::point(x) } else { Interval::ENTIRE }
}

fn within(radius: f64) -> Interval {
    Interval::new(-1.0, 1.0) * number(radius)
}

impl Reading<'_> {
    fn linear(&self) -> usize {
        self.projection.sums.len() - 1
    }

    /// `numbers` from this lane on.
    #[inline(always)]
    fn load<A: Arithmetic>(&self, numbers: &Numbers) -> A {
        let x = A::Pack::load(numbers, self.lane);
        A::select(x.abs().le(Pack::splat(f64::MAX)), A::point(x), A::splat(Interval::ENTIRE))
    }

    #[inline(always)]
    fn slope<A: Arithmetic>(&self, column: usize, j: usize) -> A {
        self.load(&self.projection.slopes[column * (self.point.len() - self.linear()) + j])
    }

    /// Of `bᵢ`, with each `ε` within its side, or else at the point.
    #[inline(always)]
    fn coefficient<A: Arithmetic>(&self, column: usize, sides: Option<&[Lanes]>) -> A {
        let (sum, q) = (&self.projection.sums[column], self.linear());
        let error: A = self.load(&sum.error);
        let mut total = self.load::<A>(&sum.centre) + error.hull(-error);
        for unknown in q..self.point.len() {
            let at = match sides {
                Some(sides) => A::load(&sides[unknown], self.lane),
                None => self.load(&self.point[unknown]),
            };
            total = total + self.slope::<A>(column, unknown - q) * at;
        }
        total
    }

    /// An unknown's factor and origin: its term is the factor times its distance from the origin.
    #[inline(always)]
    fn term<A: Arithmetic>(&self, unknown: usize, sides: &[Lanes]) -> (A, A) {
        let q = self.linear();
        if unknown < q {
            return (self.coefficient(unknown, None), A::splat(Interval::ZERO));
        }
        let mut rate: A = self.slope(q, unknown - q);
        for (i, side) in sides[..q].iter().enumerate() {
            rate = rate + A::load(side, self.lane) * self.slope(i, unknown - q);
        }
        (rate, self.load(&self.point[unknown]))
    }

    /// The projection in every lane, with the term of one unknown set apart.
    pub fn apart(self, form: Form, left_out: Option<usize>, sides: &[Lanes]) -> Apart {
        let reading = self;
        in_form!(form, |reading: Reading<'_>, left_out: Option<usize>, sides: &[Lanes]| -> Apart {
            let mut apart = Apart::default();
            for lane in (0..LANES).step_by(A::WIDTH) {
                let reading = Reading { lane, ..reading };
                let mut rest: A = reading.coefficient(reading.linear(), None);
                for (unknown, side) in sides.iter().enumerate() {
                    let (factor, origin) = reading.term::<A>(unknown, sides);
                    if left_out == Some(unknown) {
                        factor.store(&mut apart.factor, lane);
                        origin.store(&mut apart.origin, lane);
                    } else {
                        rest = rest + factor * (A::load(side, lane) - origin);
                    }
                }
                rest.store(&mut apart.rest, lane);
            }
            apart
        })
    }

    /// For the vector `u`, whose product is `g ≥ least`: a lower bound `g²/|u|²` on `|r|²`, and `τ = g/|u|²`. Then
    /// `|r − τ·u|²` is at most `|r|²` less that bound.
    pub fn least_square(&self, least: f64) -> (f64, Interval) {
        let square = self.projection.square[self.lane];
        if !(least > 0.0 && least.is_finite() && square.is_finite()) {
            return (0.0, Interval::ZERO);
        }
        let ratio = Interval::point(least) / square.into();
        ((ratio * least.into()).lo(), ratio)
    }

    /// That bound, given the product's range where the linear variables are at the point.
    pub fn least_square_around(&self, at_point: Interval, sides: &[Lanes]) -> f64 {
        let side = |unknown: usize| sides[unknown].get(self.lane);
        let term = |i: usize| {
            (side(i) - number(self.point[i][self.lane]))
                * self.coefficient::<Interval>(i, Some(sides))
        };
        self.least_square((at_point + (0..self.linear()).map(term).sum()).lo()).0
    }

    /// About what the errors of the entries take off that bound.
    pub fn loss(&self) -> f64 {
        let sizes = self.point[..self.linear()].iter().map(|b| b[self.lane].abs()).chain([1.0]);
        2.0 * sizes
            .zip(&self.projection.sums)
            .map(|(size, sum)| size * sum.error[self.lane])
            .sum::<f64>()
    }

    /// The values of `z·r`, if `r` is within the root of `gap` of a vector whose product with `z` is `centre`.
    pub fn allowed(&self, centre: Interval, gap: f64) -> Interval {
        centre + within((number(self.projection.square[self.lane]) * number(gap)).sqrt().hi())
    }

    /// `β` and the `ηₗ` for which `|bᵢ| ≤ β + Σ ηₗ·|bₗ|` wherever the product is in `allowed`.
    pub fn magnitudes(
        &self,
        i: usize,
        sides: &[Lanes],
        allowed: Interval,
    ) -> (Interval, Vec<Interval>) {
        let coefficient = |column| self.coefficient::<Interval>(column, Some(sides));
        let over = |x: Interval| number(x.mag()) / number(coefficient(i).mig());
        let others =
            (0..self.linear()).map(|l| if l == i { Interval::ZERO } else { over(coefficient(l)) });
        (over(allowed - coefficient(self.linear())), others.collect())
    }
}

/// Bounds on the `|bᵢ|`, from one row of [`magnitudes`](Reading::magnitudes) for each and any positive
/// `scales`. With `M` the largest `|bᵢ|/scaleᵢ`, they give `M ≤ β + η·M`, and so `M ≤ β/(1 − η)` if `η < 1`.
pub fn reaches(rows: &[(Interval, Vec<Interval>)], scales: &[f64]) -> Option<Vec<f64>> {
    let (mut most, mut leak) = (0f64, 0f64);
    for ((own, others), &scale) in rows.iter().zip(scales) {
        let passed: Interval =
            others.iter().zip(scales).map(|(&rate, &scale)| rate * number(scale)).sum();
        let [own, passed] = [*own, passed].map(|it| it / number(scale));
        (own.is_bounded() && passed.is_bounded() && scale > 0.0).then_some(())?;
        (most, leak) = (most.max(own.hi()), leak.max(passed.hi()));
    }
    let largest = Interval::point(most) / (Interval::ONE - leak.into());
    (leak < 1.0).then(|| scales.iter().map(|&scale| (largest * scale.into()).hi()).collect())
}
