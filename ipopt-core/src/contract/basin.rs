//! Proves a claim around a point where it is tight, as that of a Lyapunov function is at 0.
//!
//! No enclosure on a box around such a point `p` reaches the claimed value `c`. But by Taylor's theorem
//!
//! ```text
//! f(p + d) = f(p) + g·d + ½ dᵀHd.
//! ```
//!
//! Let `f(p) ≥ c` exactly, and let each `gᵢ` be exactly 0, or point into the domain from a bound, so
//! that `gᵢ·dᵢ ≥ |gᵢ|·dᵢ²/rᵢ` within a distance `rᵢ`. Then `f ≥ c` on any box around `p` on which
//! `H + diag(2|gᵢ|/rᵢ)` is positive semidefinite.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, LANES, Lanes};

use crate::batch::{Batch, mask};
use crate::derivatives::MOST_UNKNOWNS;
use crate::dispatch::in_form;
use crate::instance::{Domain, Instance};
use crate::linalg::packed::{self, at};
use crate::settings::Claim;
use crate::step::{Step, Workspace};

/// Values are exact only at round points, so the incumbent is moved to a multiple of this.
const GRID: f64 = 1.0 / 64.0;

/// The radii that are tried, on the variables' scales: a large basin against a first try that holds.
const RADII: [f64; LANES] = [1.0, 0.5, 0.25, 0.125, 0.05, 1e-2, 1e-3, 1e-5];

pub struct Basin {
    claim: Claim,
    /// The last point that was tried.
    tried: Vec<f64>,
    /// The boxes on which the claim is proved.
    regions: Vec<Vec<Interval>>,
}

impl Basin {
    pub fn new(claim: Claim) -> Self {
        Self { claim, tried: Vec::new(), regions: Vec::new() }
    }

    fn try_around(&mut self, guess: impl Iterator<Item = f64>, work: &mut Workspace) {
        let (instance, least) = (work.instance, self.claim.proved_at);
        let round = |(domain, x): (&Domain, f64)| domain.nearest((x / GRID).round() * GRID);
        let point: Vec<_> = instance.domains.iter().zip(guess).map(round).collect();
        let holds =
            |region: &Vec<Interval>| region.iter().zip(&point).all(|(side, &x)| side.contains(x));
        if point != self.tried
            && point.iter().all(|x| x.is_finite())
            && !self.regions.iter().any(holds)
        {
            self.regions.extend(region(instance, work.scratch().0, &point, least));
            self.tried = point;
        }
    }
}

impl Step for Basin {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (instance, least) = (work.instance, self.claim.proved_at);
        let is_tight = work.incumbent.value <= least + instance.settings.tolerance(least);
        if is_tight && instance.dimension() <= MOST_UNKNOWNS {
            self.try_around(work.incumbent.point.clone().into_iter(), work);
            // The claim may be tight at several points. The search then sinks into the others.
            let lane = batch.alive.trailing_zeros() as usize;
            if batch.lane(lane).all(|x| x.width() < GRID) {
                self.try_around(batch.lane(lane).map(Interval::mid), work);
            }
        }
        for region in &self.regions {
            let inside =
                mask(|lane| batch.lane(lane).zip(region).all(|(x, &side)| x.is_subset(side)));
            batch.raise(inside, &[least; LANES], f64::INFINITY);
        }
    }
}

/// A box around `point` on which the objective is at least `least`.
#[cold]
fn region(
    instance: &Instance,
    evaluator: &mut Evaluator,
    point: &[f64],
    least: f64,
) -> Option<Vec<Interval>> {
    let (n, seed) =
        (point.len(), [(instance.tape.objective() as u32, Lanes::splat(Interval::ONE))]);
    // Unlike the vector kernels, this form knows that `sin(0)` and `exp(0)` are exact.
    let mut exact = Evaluator::new(&instance.tape, Form::Portable);
    exact.set_count(1);
    exact.values_mut().iter_mut().zip(point).for_each(|(to, &x)| *to = Lanes::splat(x.into()));
    if exact.forward().smooth & 1 == 0 || exact.values()[seed[0].0 as usize].lo[0] < least {
        return None;
    }
    exact.gradient(&seed);

    let (mut boxes, mut bonuses) = (vec![Lanes::ZERO; n], vec![Lanes::ZERO; n]);
    for (i, (domain, &x)) in instance.domains.iter().zip(point).enumerate() {
        let (slope, scale) = (exact.adjoints()[i].get(0), domain.scale(x.into()));
        for (lane, radius) in RADII.into_iter().enumerate() {
            let radius = if instance.is_used(i) { radius * scale } else { f64::INFINITY };
            let side = Interval::new(x - radius, x + radius).intersect(domain.outer);
            let step = side - x.into();
            ((slope * step).lo() >= 0.0).then_some(())?;
            boxes[i].set(lane, side);
            // A variable that cannot change the value has no part in the quadratic form.
            bonuses[i].set(
                lane,
                match side.is_point() || !instance.is_used(i) {
                    true => Interval::point(f64::MAX.sqrt()),
                    false => Interval::point(2.0 * slope.mig()) / step.mag().into(),
                },
            );
        }
    }
    evaluator.set_count(LANES);
    evaluator.values_mut()[..n].copy_from_slice(&boxes);
    let smooth = evaluator.forward().smooth;
    evaluator.gradient(&seed);
    let proved = smooth & semidefinite(instance, evaluator, bonuses);
    (proved != 0)
        .then(|| boxes.iter().map(|side| side.get(proved.trailing_zeros() as usize)).collect())
}

/// The lanes in which the Hessian plus `diagonal` is positive semidefinite. By Gershgorin's theorem it
/// is enough that its midpoint is, with the radii of each row taken off the diagonal.
fn semidefinite(instance: &Instance, evaluator: &mut Evaluator, mut diagonal: Vec<Lanes>) -> u8 {
    let n = diagonal.len();
    let (mut matrix, mut direction) = (vec![Lanes::ZERO; at(n, 0)], vec![Lanes::ZERO; n]);
    let mut valid = u8::MAX;
    for j in 0..n {
        direction[j] = Lanes::splat(Interval::ONE);
        let column = evaluator.hessian_product(&direction);
        for (i, lane) in (j..n).flat_map(|i| (0..LANES).map(move |lane| (i, lane))) {
            let entry = column[i].get(lane);
            valid &= !(u8::from(entry.is_empty() || !entry.is_bounded()) << lane);
            let middle = Interval::point(entry.mid());
            matrix[at(i, j)].set(lane, middle);
            let change = if i == j { entry } else { -Interval::point((entry - middle).mag()) };
            for k in [i, j].into_iter().skip(usize::from(i == j)) {
                let sum = diagonal[k].get(lane) + change;
                diagonal[k].set(lane, sum);
            }
        }
        direction[j] = Lanes::ZERO;
    }
    (0..n).for_each(|i| matrix[at(i, i)] = diagonal[i]);
    let mut shortfalls = vec![[0.0; LANES]; n];
    let (matrix, weights) = (&matrix[..], &mut shortfalls[..]);
    in_form!(instance.settings.form, |matrix: &[Lanes], weights: &mut [[f64; LANES]]| {
        let (scale, mut factor) =
            (vec![[1.0; LANES]; weights.len()], vec![[0.0; LANES]; matrix.len()]);
        for first in (0..LANES).step_by(A::WIDTH) {
            packed::factor::<A>(matrix, &scale, weights, &mut factor, first);
        }
    });
    valid
        & mask(|lane| {
            (0..n).all(|i| shortfalls[i][lane] == 0.0 && diagonal[i].lo[lane].is_finite())
        })
}
