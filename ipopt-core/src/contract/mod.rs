//! Bounding and shrinking boxes. This file assembles the default order.
//!
//! The cheap steps handle all lanes at once, on every batch. The costly ones follow, each at a
//! [`Pace`] that its results set.

mod aim;
mod assessment;
mod concavity;
mod curvature;
mod derivatives;
mod dispatch;
mod first_order;
mod gauss_seidel;
mod lagrangian;
mod mean_value;
mod monotonicity;
mod newton;
mod pace;
pub mod peeling;
mod point_newton;
mod preconditioner;
mod propagation;
mod relaxation;
mod shaving;
mod tighten;
mod tiles;

use ipopt_interval::lanes::Evaluator;

use crate::batch::{Batch, lanes};
use crate::improve::{Improver, Incumbent};
use crate::instance::Instance;
use crate::method::{Device, LocalSearch};
use crate::split::Merits;
pub use assessment::{Assessor, centre, middle};
use curvature::Curvature;
pub use gauss_seidel::Roots;
use lagrangian::Lagrangian;
pub use newton::{Effect, Newton};
use pace::Pace;
pub use point_newton::point_newton;
use tighten::Tightener;
use tiles::Tiles;

/// How often the first box is contracted again because the incumbent has improved.
const ROOT_PASSES: usize = 3;

/// What the first-order steps cost, in the unit that local searches are paid in.
const SWEEPS_PER_BATCH: f64 = 4.0;

/// The batches before the second-order bound is first tried far from the incumbent.
const FIRST_FAR_CURVATURE: f32 = 4.0;

/// It pays there if it drops this many boxes for each batch's worth of work.
const PAYING_CURVATURE: f32 = 0.25;

/// What it costs in batches: for each sweep beside the first-order steps, and in all beside a
/// relaxation.
const CURVATURE_SWEEP_COST: f32 = 0.5;
const CONSTRAINED_CURVATURE_COST: f32 = 0.3;

/// Its longest pause in multiples of that cost, near the incumbent and far from it.
const LONGEST_CURVATURE_PAUSES: [f32; 2] = [2.0, 16.0];

/// Without constraints, shaving and relaxing cost as much as dozens of batches. So they wait this
/// many batches, and pause for up to so many unless they drop the last share of the boxes.
const FIRST_TIGHTENING: f32 = 150.0;
const LONGEST_TIGHTENING_PAUSE: f32 = 2000.0;
const PAYING_TIGHTENING: f32 = 0.75;

/// The most batches for which tiles are passed over where the objective is not smooth.
const LONGEST_TILES_PAUSE: f32 = 16.0;

pub struct Contractor<'i> {
    instance: &'i Instance<'i>,
    evaluator: Evaluator<'i>,
    lagrangian: Lagrangian,
    merits: Merits,
    /// The costly steps are made at first use: many problems close without them.
    curvature: Option<Curvature>,
    tightener: Option<Tightener<'i>>,
    /// For boxes near the incumbent, and for the rest.
    curvature_pace: [Pace; 2],
    tightening_pace: Pace,
    tiles: Option<Tiles>,
    tiles_pace: Pace,
}

impl<'i> Contractor<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self {
            instance,
            evaluator: instance.evaluator(),
            lagrangian: Lagrangian::new(instance),
            merits: Merits::default(),
            curvature: None,
            tightener: None,
            tiles: Tiles::new(instance),
            tiles_pace: Pace::default(),
            curvature_pace: [Pace::default(), Pace::after(FIRST_FAR_CURVATURE)],
            tightening_pace: Pace::after(if instance.rows.is_empty() {
                FIRST_TIGHTENING
            } else {
                0.0
            }),
        }
    }

    /// Whether a box costs so little that extra cuts should fill idle lanes.
    pub fn is_cheap(&self) -> bool {
        self.instance.rows.is_empty()
    }

    /// Shrinks, bounds or drops each box, and leaves the merits of splitting in the batch.
    pub fn contract(
        &mut self,
        batch: &mut Batch,
        incumbent: &mut Incumbent,
        improver: &mut Improver,
    ) {
        let is_root = batch.count == 1 && batch.depth[0] == 0 && improver.is_fresh();
        let before = incumbent.cutoff(self.instance.settings);
        let mut tiled = !is_root && self.tiles.is_some() && self.tiles_pace.is_due();
        if tiled {
            tiled = self.by_tiles(batch, incumbent);
            self.tiles_pace.note(tiled, LONGEST_TILES_PAUSE);
        }
        if !tiled {
            self.first_order(batch, incumbent);
        }
        if is_root && self.instance.settings.methods.local_search == LocalSearch::Auto {
            self.open_root(batch, incumbent, improver);
        } else if batch.alive != 0 {
            improver.earn(SWEEPS_PER_BATCH);
            if incumbent.value < before {
                improver.polish(incumbent);
            } else if self.instance.rows.is_empty() && improver.is_due() {
                let best = lanes(batch.alive)
                    .min_by(|&a, &b| batch.value.lo[a].total_cmp(&batch.value.lo[b]));
                improver.descend(batch.lane(best.unwrap_or(0)).map(|x| x.mid()), incumbent);
            }
        }
        for _ in 0..if is_root { ROOT_PASSES } else { usize::from(!tiled) } {
            let before = incumbent.cutoff(self.instance.settings);
            self.second_order(batch, incumbent, is_root);
            self.tighten(batch, incumbent, improver);
            if incumbent.value >= before {
                break;
            }
        }
    }

    /// Looks for a first incumbent, and contracts the whole domain under its cut.
    fn open_root(&mut self, batch: &mut Batch, incumbent: &mut Incumbent, improver: &mut Improver) {
        let (instance, whole_lower) = (self.instance, batch.whole_lower);
        improver.earn(0.0);
        if batch.cut_off(incumbent.cutoff(instance.settings)) == 0 {
            return;
        }
        let aimed = aim::aim(instance, &mut self.evaluator, batch, incumbent);
        if batch.cut_off(incumbent.cutoff(instance.settings)) == 0 {
            return;
        }
        match aimed {
            Some(point) => improver.descend(point, incumbent),
            None if incumbent.value.is_finite() => improver.polish(incumbent),
            None => improver.descend(batch.lane(0).map(crate::split::ordinary_point), incumbent),
        }
        if batch.cut_off(incumbent.cutoff(instance.settings)) != 0 {
            self.first_order(batch, incumbent);
        }
        batch.whole_lower = whole_lower;
    }

    fn second_order(&mut self, batch: &mut Batch, incumbent: &mut Incumbent, forced: bool) {
        let instance = self.instance;
        let alive = batch.cut_off(incumbent.cutoff(instance.settings));
        if alive == 0
            || !instance.settings.methods.has(Device::Curvature)
            || instance.dimension() > curvature::MOST_VARIABLES
            || !incumbent.value.is_finite()
        {
            return;
        }
        let near = Curvature::near(batch, incumbent);
        let pace = &mut self.curvature_pace[usize::from(near == 0)];
        if !pace.is_due() && !forced {
            return;
        }
        let curvature = self.curvature.get_or_insert_with(|| Curvature::new(instance));
        curvature.bound(instance, &mut self.evaluator, &mut self.lagrangian, batch, incumbent);
        let cost = match instance.rows.is_empty() {
            true => CURVATURE_SWEEP_COST * (1 + instance.dimension()) as f32,
            false => CONSTRAINED_CURVATURE_COST,
        };
        let dropped = (alive & !batch.alive).count_ones() as f32;
        let paid = dropped > 0.0 && (near != 0 || dropped >= PAYING_CURVATURE * cost);
        pace.note(paid, cost * LONGEST_CURVATURE_PAUSES[usize::from(near == 0)]);
    }

    fn tighten(&mut self, batch: &mut Batch, incumbent: &mut Incumbent, improver: &mut Improver) {
        let instance = self.instance;
        let alive = batch.cut_off(incumbent.cutoff(instance.settings));
        let wanted = [Device::Shaving, Device::Relaxation]
            .iter()
            .any(|&device| instance.settings.methods.has(device));
        if alive == 0 || !wanted || !self.tightening_pace.is_due() {
            return;
        }
        let tightener = self.tightener.get_or_insert_with(|| Tightener::new(instance));
        tightener.tighten(&mut self.evaluator, batch, incumbent, improver);
        if instance.rows.is_empty() {
            let dropped = (alive & !batch.alive).count_ones() as f32;
            let paid = dropped >= PAYING_TIGHTENING * alive.count_ones() as f32;
            self.tightening_pace.note(paid, LONGEST_TIGHTENING_PAUSE);
        }
    }
}
