//! A proved lower bound on a quadratic over a box, for eight at once.
//!
//! This is the αBB underestimator (Adjiman, Dallwig, Floudas and Neumaier 1998). For `l <= d <= u`
//! and a *weight* `α >= 0`, the term `α·(d − l)(d − u)/2` is at most 0. Adding one for each variable
//! makes the quadratic convex, and then its unconstrained minimum is a lower bound. Any such weights
//! are valid, and a few rounds of reweighting bring them near the best.

use ipopt_interval::lanes::{Arithmetic, LANES, Lanes, Mask, MaskOf, Pack};

use crate::batch::{Batch, mask};
pub use crate::linalg::packed::at;
use crate::linalg::packed::{self, margin};

/// The most rounds of reweighting. Each tightens the bound, and costs a factorization.
const ROUNDS: usize = 4;

/// A step's size is at most this many times its centre's magnitude, however wide the box is, and at
/// least the second, which keeps quotients by it finite.
const WIDEST_SCALE: f64 = 4.0;
const LEAST_SCALE: f64 = 1e-60;

/// The least and greatest distance that reweighting uses. A wider range moves the weights faster,
/// and less steadily.
const DISTANCES: [f64; 2] = [0.1, 10.0];

/// `value + slope·d + dᵀ·matrix·d / 2` for `d` in `steps`.
pub struct Quadratic {
    pub value: Lanes,
    pub slope: Vec<Lanes>,
    pub matrix: Vec<Lanes>,
    steps: Vec<Lanes>,
    /// A positive, finite size for each step.
    pub scale: Vec<[f64; LANES]>,
    factor: Vec<[f64; LANES]>,
    weights: Vec<[f64; LANES]>,
    solution: Vec<[f64; LANES]>,
}

impl Quadratic {
    pub fn new(n: usize) -> Self {
        let (intervals, numbers) = (|len| vec![Lanes::ZERO; len], |len| vec![[0.0; LANES]; len]);
        Self {
            value: Lanes::ZERO,
            slope: intervals(n),
            matrix: intervals(at(n, 0)),
            steps: intervals(n),
            scale: numbers(n),
            factor: numbers(at(n, 0)),
            weights: numbers(n),
            solution: numbers(n),
        }
    }

    /// Sets the steps to those from the centres to the boxes, which hold them.
    #[inline(always)]
    pub fn place<A: Arithmetic>(&mut self, boxes: &[Lanes], centres: &[Lanes], count: usize) {
        for first in (0..count).step_by(A::WIDTH) {
            for (i, (x, centre)) in boxes.iter().zip(centres).enumerate() {
                let centre = A::load(centre, first);
                let step = A::load(x, first) - centre;
                step.store(&mut self.steps[i], first);
                let scale =
                    step.mag().min(centre.mag().max(Pack::splat(1.0)) * Pack::splat(WIDEST_SCALE));
                scale.max(Pack::splat(LEAST_SCALE)).store(&mut self.scale[i], first);
            }
        }
    }

    /// Raises the batch's bounds in `valid`, and returns the lanes in which it found one. It leaves
    /// the coefficients changed, in those lanes to a quadratic that is nowhere higher.
    #[inline(always)]
    pub fn raise<A: Arithmetic>(&mut self, valid: u8, batch: &mut Batch, cutoff: f64) -> u8 {
        let mut lower = [f64::NEG_INFINITY; LANES];
        for first in (0..batch.count).step_by(A::WIDTH) {
            self.drop_fixed::<A>(first);
            self.lower::<A>(first, valid & batch.alive, cutoff).store(&mut lower, first);
        }
        let valid = valid & mask(|lane| lower[lane].is_finite());
        batch.raise(valid, &lower, cutoff);
        valid
    }

    /// Takes the variables whose step is zero out of the quadratic.
    #[inline(always)]
    fn drop_fixed<A: Arithmetic>(&mut self, first: usize) {
        let Self { slope, matrix, steps, .. } = self;
        for (i, step) in steps.iter().enumerate() {
            let fixed = A::load(step, first).is_zero();
            if fixed.any() {
                A::select(fixed, A::number(0.0), A::load(&slope[i], first))
                    .store(&mut slope[i], first);
                for j in 0..steps.len() {
                    let (entry, unit) =
                        (&mut matrix[at(i.max(j), i.min(j))], f64::from(u8::from(i == j)));
                    A::select(fixed, A::number(unit), A::load(entry, first)).store(entry, first);
                }
            }
        }
    }

    /// The bound for the lanes from `first`. It stops once the `wanted` lanes have passed `enough`.
    #[inline(always)]
    fn lower<A: Arithmetic>(&mut self, first: usize, wanted: u8, enough: f64) -> A::Pack {
        self.make_thin::<A>(first);
        let finite = self.is_finite::<A>(first);
        let wanted = wanted & finite.bits() << first;
        let none = A::Pack::splat(f64::NEG_INFINITY);
        let mut best = none;
        for round in 1..=ROUNDS {
            packed::factor::<A>(
                &self.matrix,
                &self.scale,
                &mut self.weights,
                &mut self.factor,
                first,
            );
            best = self.free_minimum::<A>(first).max(best);
            if round == ROUNDS || (!best.gt(Pack::splat(enough))).bits() & wanted >> first == 0 {
                break;
            }
            self.reweigh::<A>(first);
        }
        Pack::select(finite, best, none)
    }

    /// Where every thin coefficient is a real number. Elsewhere there is no bound, and the signs
    /// mean nothing: some arithmetics store the "number" −∞ as the empty interval, from +∞ to −∞.
    #[inline(always)]
    fn is_finite<A: Arithmetic>(&self, first: usize) -> MaskOf<A> {
        let mut finite = MaskOf::<A>::splat(true);
        for coefficients in [std::slice::from_ref(&self.value), &self.slope, &self.matrix] {
            for coefficient in coefficients {
                let size = A::Pack::load(&coefficient.lo, first).abs();
                finite = finite & size.lt(Pack::splat(f64::INFINITY));
            }
        }
        finite
    }

    /// Replaces the interval coefficients by numbers, without raising the quadratic. What their radii
    /// could take off is moved into the diagonal and the constant, by `2|a·b| <= a²·t + b²/t`.
    #[inline(always)]
    fn make_thin<A: Arithmetic>(&mut self, first: usize) {
        let (zero, matrix) = (A::Pack::splat(0.0), &mut self.matrix);
        let mut value = A::load(&self.value, first);
        self.weights.iter_mut().for_each(|excess| zero.store(excess, first));
        for i in 0..self.slope.len() {
            let (middle, radius) = centred(A::load(&self.slope[i], first));
            A::point(middle).store(&mut self.slope[i], first);
            let size = A::Pack::load(&self.scale[i], first);
            value = value - A::point(radius.mul_up(size));
            let mut excess = radius;
            for j in 0..i {
                let (middle, radius) = centred(A::load(&matrix[at(i, j)], first));
                A::point(middle).store(&mut matrix[at(i, j)], first);
                excess = excess.add_up(radius.mul_up(Pack::load(&self.scale[j], first)));
                let other = &mut self.weights[j];
                A::Pack::load(other, first).add_up(radius.mul_up(size)).store(other, first);
            }
            excess.store(&mut self.weights[i], first);
        }
        value.store(&mut self.value, first);
        for i in 0..self.slope.len() {
            let (diagonal, size) = (&mut matrix[at(i, i)], Pack::load(&self.scale[i], first));
            let excess = A::Pack::load(&self.weights[i], first).div_up(size);
            A::point(A::load(diagonal, first).lo().sub_down(excess)).store(diagonal, first);
            // This weight is the best one for the linear part alone.
            let radius = A::load(&self.steps[i], first).width() * Pack::splat(0.5);
            let weight = A::load(&self.slope[i], first).mag() / radius;
            Pack::select(radius.gt(zero), weight, zero).store(&mut self.weights[i], first);
        }
    }

    /// Completes the square: `c + g·d + |Rᵀd|²/2 >= c − |y|²/2`, where `R·y = g`.
    #[inline(always)]
    fn free_minimum<A: Arithmetic>(&mut self, first: usize) -> A::Pack {
        let n = self.slope.len();
        let (half, mut squares) = (A::number(0.5), A::Pack::splat(f64::MIN_POSITIVE));
        // Stays zero unless a coefficient is not finite.
        let mut spoiled = A::Pack::splat(0.0);
        let mut value = A::load(&self.value, first);
        for i in 0..n {
            let (weight, step) =
                (A::Pack::load(&self.weights[i], first), A::load(&self.steps[i], first));
            let weighted = weight.gt(Pack::splat(0.0));
            let step = A::select(weighted, step, A::number(0.0));
            let (half_weight, lo, hi) =
                (half * A::point(weight), A::point(step.lo()), A::point(step.hi()));
            let given = A::load(&self.slope[i], first);
            let slope = given - half_weight * (lo + hi);
            value = value + half_weight * lo * hi + (slope - A::point(slope.lo())) * step;
            spoiled = spoiled
                + A::Pack::splat(0.0) * (weight + step.width() + given.lo() + slope.width());
            let mut entry = slope.lo();
            for (a, b) in self.factor[at(i, 0)..at(i, i)].iter().zip(&self.solution) {
                entry = (-A::Pack::load(a, first)).mul_add(Pack::load(b, first), entry);
            }
            entry = entry * Pack::load(&self.factor[at(i, i)], first);
            entry.store(&mut self.solution[i], first);
            squares = entry.mul_add(entry, squares);
        }
        value.lo().sub_down(squares.mul_up(Pack::splat(0.5 + margin(n)))) + spoiled
    }

    /// Scales each weight by how far the free minimizer lies from the box's middle, in radii.
    #[inline(always)]
    fn reweigh<A: Arithmetic>(&mut self, first: usize) {
        for i in (0..self.slope.len()).rev() {
            let back =
                A::Pack::load(&self.solution[i], first) * Pack::load(&self.factor[at(i, i)], first);
            for (rest, entry) in self.solution[..i].iter_mut().zip(&self.factor[at(i, 0)..]) {
                let left = (-back).mul_add(Pack::load(entry, first), Pack::load(rest, first));
                left.store(rest, first);
            }
            let (middle, radius) = centred(A::load(&self.steps[i], first));
            let [least, most] = [A::Pack::splat(DISTANCES[0]), A::Pack::splat(DISTANCES[1])];
            let distance = ((back + middle).abs() / radius).max(least).min(most);
            (A::Pack::load(&self.weights[i], first) * distance * distance.sqrt())
                .store(&mut self.weights[i], first);
        }
    }
}

/// A midpoint and a radius around it. The midpoint is not finite if the interval is not.
#[inline(always)]
pub fn centred<A: Arithmetic>(x: A) -> (A::Pack, A::Pack) {
    let middle = (x.lo() + x.hi()) * Pack::splat(0.5);
    (middle, x.hi().sub_up(middle).max(middle.sub_up(x.lo())))
}
