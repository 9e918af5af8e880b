//! Long sums in few variables, such as fits to data, swept a tile of terms at a time.
//!
//! Each sweep over a whole long tape streams its workspace through memory. Ranges and derivatives
//! add up over the terms, so a [`Tiling`] gives them within the cache.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Findings, Lanes, TiledSum};
use ipopt_interval::program::{TILE_NODES, Tiling};

use super::curvature::{Quadratic, at};
use crate::batch::{Batch, lanes};
use crate::dispatch::in_form;
use crate::fit::Separable;
use crate::instance::Instance;
use crate::method::Device;
use crate::pace::Pace;
use crate::split::finite_smear;
use crate::step::{Centres, Step, Workspace};
use crate::terms::{Excerpts, Sum};

/// A tape of fewer tiles is swept whole.
const FEWEST_TILES: usize = 8;

/// Every box gets a Hessian here, which costs two sweeps for each variable.
const MOST_VARIABLES: usize = 8;

/// The most batches for which tiles are passed over where the objective is not smooth.
const LONGEST_PAUSE: f32 = 16.0;

/// Bounds the boxes to second order, and gives the workspace their gradients and centres.
pub struct Tiles {
    pace: Pace,
    tiling: Tiling,
    centres: Centres,
    gradient: Vec<Lanes>,
    /// The value and the gradient at the centres, and the Hessian on the boxes.
    quadratic: Quadratic,
}

impl Tiles {
    /// There are none unless the problem is a long sum of terms that share little.
    pub fn new(instance: &Instance) -> Option<Self> {
        let (tape, n) = (&instance.tape, instance.dimension());
        let count = tape.nodes().len() / TILE_NODES;
        let applies = count >= FEWEST_TILES
            && n <= MOST_VARIABLES
            && instance.rows.is_empty()
            && tape.defined()
            && tape.streams().is_empty();
        if !applies
            || instance.settings.methods.has(Device::LeastSquares)
                && Separable::of(instance).is_some()
        {
            return None;
        }
        let sum = Sum::of(instance).filter(|sum| sum.terms.len() >= count)?;
        let (mut excerpts, variables) = (Excerpts::new(tape), Vec::from_iter(0..n));
        let (mut tiling, mut nodes, mut offset) = (Tiling::default(), 0, sum.constant);
        for terms in sum.terms.chunks(sum.terms.len() / count) {
            let tile =
                excerpts.tape(&variables, terms, std::mem::replace(&mut offset, Interval::ZERO));
            nodes += tile.nodes().len();
            if nodes > 2 * tape.nodes().len() || !tile.defined() {
                return None;
            }
            tiling.push(&tile, &[tile.objective() as u32]);
        }
        let (centres, quadratic) = (Centres::new(n), Quadratic::new(n));
        Some(Self { tiling, pace: Pace::default(), centres, gradient: Vec::new(), quadratic })
    }

    /// Sums the objective's range and gradient on the boxes, and its quadratic around the centres.
    /// Returns the range, and the status on the boxes.
    fn sum(&mut self, instance: &Instance, batch: &Batch) -> (Lanes, Findings) {
        let Self { tiling, centres, quadratic, .. } = self;
        let (n, form, mut sums) =
            (instance.dimension(), instance.settings.form, [TiledSum::default()]);
        centres.defined = tiling.sum(form, &centres.points, batch.count, 1, &mut sums).defined;
        (centres.objective, centres.lagrangian, centres.empty) = (sums[0].value, sums[0].value, 0);
        quadratic.value = sums[0].value;
        quadratic.slope.copy_from_slice(&sums[0].gradient);
        let status = tiling.sum(form, &batch.bounds, batch.count, 2, &mut sums);
        let [TiledSum { value, gradient, hessian }] = sums;
        (0..n).for_each(|i| (0..=i).for_each(|j| quadratic.matrix[at(i, j)] = hessian[j * n + i]));
        self.gradient = gradient;
        (value, status)
    }
}

impl Step for Tiles {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        // Backward propagation needs the whole tape, and is worth it on the first box.
        if work.is_root || !self.pace.is_due() {
            return;
        }
        let (tiles, form) = (self, work.instance.settings.form);
        in_form!(form, |tiles: &mut Tiles, batch: &mut Batch, work: &mut Workspace<'_, '_>| {
            tiles.bound::<A>(batch, work)
        });
    }
}

impl Tiles {
    #[inline(always)]
    fn bound<A: Arithmetic>(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let instance = work.instance;
        for ((centre, x), domain) in
            self.centres.points.iter_mut().zip(&batch.bounds).zip(&instance.domains)
        {
            (0..batch.count).for_each(|lane| {
                centre.set(lane, domain.witness(domain.nearest(x.get(lane).mid())))
            });
        }
        let (range, status) = self.sum(instance, batch);
        work.counts.gradients += batch.count as u64;
        let Centres { points, objective, defined, .. } = &self.centres;
        for lane in lanes(batch.alive & defined) {
            work.incumbent.offer(objective.hi[lane], points.iter().map(|x| x.lo[lane]));
        }
        batch.alive &= !status.empty;
        batch.raise(batch.alive, &range.lo, work.cutoff());
        batch.cap(batch.alive, &range.hi);
        self.quadratic.place::<A>(&batch.bounds, points, batch.count);
        self.quadratic.raise::<A>(status.smooth, batch, work.cutoff());
        // Where a box is not smooth, or its slopes are infinite, the whole tape tells more.
        let suffices = batch.alive & !(status.smooth & finite_smear(&self.gradient, batch)) == 0;
        self.pace.note(suffices, LONGEST_PAUSE);
        if suffices {
            work.adopt(status, &mut self.gradient, &mut self.centres);
        }
    }
}
