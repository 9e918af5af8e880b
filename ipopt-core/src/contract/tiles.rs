//! Long sums in few variables, such as fits to data, swept a tile of terms at a time.
//!
//! Each sweep over a whole long tape streams its workspace through memory. Ranges and derivatives
//! add up over the terms, so here all sweeps finish one tile before the next begins. Tiles that
//! differ only in their constants share one workspace, which stays in the cache.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Evaluator, Lanes, Status};
use ipopt_interval::program::{Op, Tape};

use super::curvature::{Quadratic, at};
use super::dispatch::in_form;
use super::{Contractor, mean_value, monotonicity};
use crate::batch::{Batch, lanes};
use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::method::Device;
use crate::split::Merits;
use crate::terms::{Excerpts, Sum};

/// About this many nodes make a tile: a workspace within the second cache level, against overhead.
const TILE_NODES: usize = 400;

/// A tape of fewer tiles is swept whole.
const FEWEST_TILES: usize = 8;

/// Every box gets a Hessian here, which costs two sweeps for each variable.
const MOST_VARIABLES: usize = 8;

pub struct Tiles {
    /// Runs of tiles of one shape, with the constants of each tile in turn.
    runs: Vec<(Tape, Vec<Vec<Interval>>)>,
    /// The part of the objective that is in no tile.
    constant: Interval,
    centres: Vec<Lanes>,
    direction: Vec<Lanes>,
    /// The value and the gradient at the centres, and the Hessian on the boxes.
    quadratic: Quadratic,
}

impl Tiles {
    /// There are none unless the problem is a long sum of terms that share little.
    pub fn new(instance: &Instance) -> Option<Self> {
        let (tape, n) = (&instance.tape, instance.dimension());
        let count = tape.nodes().len() / TILE_NODES;
        let devices = [Device::Monotonicity, Device::MeanValue, Device::Curvature];
        let applies = count >= FEWEST_TILES
            && n <= MOST_VARIABLES
            && instance.rows.is_empty()
            && tape.defined();
        if !applies || !devices.iter().all(|&device| instance.settings.methods.has(device)) {
            return None;
        }
        let sum = Sum::of(instance).filter(|sum| sum.terms.len() >= count)?;
        let (mut excerpts, variables) = (Excerpts::new(tape), Vec::from_iter(0..n));
        let (mut runs, mut nodes) = (Vec::<(Tape, Vec<_>)>::new(), 0);
        for terms in sum.terms.chunks(sum.terms.len() / count) {
            let tile = excerpts.tape(&variables, terms, Interval::ZERO);
            nodes += tile.nodes().len();
            if nodes > 2 * tape.nodes().len()
                || tile.constants().iter().any(|constant| constant.is_empty())
            {
                return None;
            }
            let constants = tile.constants().to_vec();
            match runs.last_mut().filter(|run| {
                run.0.nodes() == tile.nodes() && run.0.objective() == tile.objective()
            }) {
                Some(run) => run.1.push(constants),
                None => runs.push((tile, vec![constants])),
            }
        }
        let lanes = vec![Lanes::ZERO; n];
        Some(Self {
            runs,
            constant: sum.constant,
            centres: lanes.clone(),
            direction: lanes,
            quadratic: Quadratic::new(n),
        })
    }

    /// Sums the objective's range and `gradient` on the boxes, and its quadratic around the centres.
    /// Returns the range, the status on the boxes, and the lanes whose centre is in the domain.
    #[inline(always)]
    fn sum<A: Arithmetic>(
        &mut self,
        instance: &Instance,
        batch: &Batch,
        gradient: &mut [Lanes],
    ) -> (Lanes, Status, u8) {
        let Self { runs, centres, direction, quadratic, .. } = self;
        let (n, count) = (centres.len(), batch.count);
        let mut range = Lanes::splat(self.constant);
        quadratic.value = range;
        for sums in [&mut *gradient, &mut quadratic.slope, &mut quadratic.matrix] {
            sums.fill(Lanes::ZERO);
        }
        let (mut status, mut defined) =
            (Status { empty: 0, defined: !0, continuous: !0, smooth: !0 }, !0);
        for (tape, tiles) in &*runs {
            let mut evaluator = Evaluator::new(tape, instance.settings.form);
            evaluator.set_count(count);
            let seeds = [(tape.objective() as u32, Lanes::splat(Interval::ONE))];
            for constants in tiles {
                for (node, value) in tape.nodes().iter().zip(evaluator.values_mut()) {
                    if let Op::Constant(k) = node.op {
                        *value = Lanes::splat(constants[k as usize]);
                    }
                }
                evaluator.values_mut()[..n].copy_from_slice(centres);
                defined &= evaluator.forward().defined;
                add::<A>(&mut quadratic.value, &evaluator.values()[tape.objective()], count);
                evaluator.gradient(&seeds);
                for (sum, term) in quadratic.slope.iter_mut().zip(evaluator.adjoints()) {
                    add::<A>(sum, term, count);
                }
                evaluator.values_mut()[..n].copy_from_slice(&batch.bounds);
                let tile = evaluator.forward();
                status.empty |= tile.empty;
                status.defined &= tile.defined;
                status.continuous &= tile.continuous;
                status.smooth &= tile.smooth;
                add::<A>(&mut range, &evaluator.values()[tape.objective()], count);
                evaluator.gradient(&seeds);
                for (sum, term) in gradient.iter_mut().zip(evaluator.adjoints()) {
                    add::<A>(sum, term, count);
                }
                for j in 0..if status.smooth == 0 { 0 } else { n } {
                    direction[j] = Lanes::splat(Interval::ONE);
                    for (i, term) in evaluator.hessian_product(direction).iter().enumerate().skip(j)
                    {
                        add::<A>(&mut quadratic.matrix[at(i, j)], term, count);
                    }
                    direction[j] = Lanes::ZERO;
                }
            }
        }
        (range, status, defined)
    }
}

#[inline(always)]
fn add<A: Arithmetic>(sum: &mut Lanes, term: &Lanes, count: usize) {
    for first in (0..count).step_by(A::WIDTH) {
        (A::load(sum, first) + A::load(term, first)).store(sum, first);
    }
}

impl Contractor<'_> {
    /// Does the work of the first- and second-order steps, but for backward propagation, which gains
    /// little on a long sum. Returns whether it could for every box left.
    pub(super) fn by_tiles(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) -> bool {
        let (form, this) = (self.instance.settings.form, self);
        in_form!(form, |this: &mut Contractor<'_>,
                        batch: &mut Batch,
                        incumbent: &mut Incumbent|
         -> bool { this.sweep_tiles::<A>(batch, incumbent) })
    }

    #[inline(always)]
    fn sweep_tiles<A: Arithmetic>(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) -> bool {
        let Self { instance, evaluator, lagrangian, tiles: Some(tiles), .. } = self else {
            return false;
        };
        for ((centre, x), domain) in
            tiles.centres.iter_mut().zip(&batch.bounds).zip(&instance.domains)
        {
            (0..batch.count).for_each(|lane| {
                centre.set(lane, domain.witness(domain.nearest(x.get(lane).mid())))
            });
        }
        let (range, status, defined) = tiles.sum::<A>(instance, batch, &mut lagrangian.gradient);
        batch.counts.gradients += batch.count as u64;
        for lane in lanes(batch.alive & defined) {
            incumbent
                .offer(tiles.quadratic.value.hi[lane], tiles.centres.iter().map(|x| x.lo[lane]));
        }
        let cutoff = incumbent.cutoff(instance.settings);
        batch.alive &= !status.empty;
        batch.raise(batch.alive, &range.lo, cutoff);
        batch.cap(batch.alive, &range.hi);
        // The mean-value form reads its centres and their value from an evaluator's slots.
        let values = evaluator.values_mut();
        values[..tiles.centres.len()].copy_from_slice(&tiles.centres);
        values[instance.tape.objective()] = tiles.quadratic.value;
        tiles.quadratic.place::<A>(&batch.bounds, &tiles.centres, batch.count);
        tiles.quadratic.raise::<A>(status.smooth, batch, cutoff);
        monotonicity::contract(instance, lagrangian, status, batch);
        mean_value::contract::<A>(
            instance,
            lagrangian,
            values,
            batch.alive & status.continuous,
            batch,
            cutoff,
        );
        let by_slope = Merits::finite_smear(&lagrangian.gradient, status.continuous, batch);
        Merits::by_smear(&lagrangian.gradient, by_slope, batch);
        self.note_resolved(batch, defined);
        batch.alive & !(by_slope & status.smooth) == 0
    }
}
