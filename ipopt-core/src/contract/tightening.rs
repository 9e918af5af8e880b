//! Alternates the two steps that take one box at a time, shaving and the linear relaxation, while
//! they shrink it.

use super::linear::Linear;
use super::shaving::Shaving;
use crate::batch::{Batch, lanes};
use crate::instance::Instance;
use crate::method::Device;
use crate::pace::Pace;
use crate::point::ordinary_point;
use crate::propagate;
use crate::settings::Question;
use crate::step::{Step, Workspace};

/// The most rounds on the first box, where every gain is inherited, and on the others.
const ROOT_ROUNDS: usize = 12;
const ROUNDS: usize = 3;

/// A system has no objective to bound, so its relaxation waits while shaving takes this share off the sides.
const WORTH_SHAVING_AGAIN: f64 = 0.1;

/// The most rounds of propagation before a relaxation is built on their ranges.
const PROPAGATION_ROUNDS: usize = 4;

/// Without constraints, these steps cost as much as dozens of batches. So they wait this many
/// batches, and pause for up to so many unless they drop the last share of the boxes.
const FIRST_WAIT: f32 = 150.0;
const LONGEST_PAUSE: f32 = 2000.0;
const PAYING: f32 = 0.75;

/// What a round costs for each box, in the unit that local searches are paid in.
const SWEEPS_PER_BOX: f64 = 10.0;

pub struct Tightening<'i> {
    instance: &'i Instance<'i>,
    pace: Pace,
    is_combinatorial: bool,
    /// Made at first use: many problems close without them.
    parts: Option<Box<(Option<Shaving>, Option<Linear<'i>>)>>,
}

impl<'i> Tightening<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let wait = if instance.is_led_by_constraints() {
            0.0
        } else {
            instance.settings.threshold(FIRST_WAIT)
        };
        Self {
            instance,
            pace: Pace::after(wait),
            is_combinatorial: instance.is_combinatorial(),
            parts: None,
        }
    }

    /// Its frame takes pages of stack, which a problem that never gets here should not touch.
    #[inline(never)]
    fn tighten(&mut self, batch: &mut Batch, work: &mut Workspace, mut wanted: u8) {
        let instance = self.instance;
        let has = |device| instance.settings.methods.has(device);
        let (shaving, linear) = &mut **self.parts.get_or_insert_with(|| {
            let linear = has(Device::Relaxation).then(|| Linear::new(instance)).flatten();
            Box::new((has(Device::Shaving).then(|| Shaving::new(instance)), linear))
        });
        let (evaluator, incumbent, improver) = work.scratch();
        let is_system = instance.settings.question == Question::Solutions;
        wanted &= if is_system { !batch.resolved } else { u8::MAX };
        for _ in 0..if batch.depth[0] == 0 { ROOT_ROUNDS } else { ROUNDS } {
            let cutoff = incumbent.cutoff(instance.settings);
            let is_discrete =
                batch.depth[0] > 0 && linear.as_ref().is_some_and(Linear::is_discrete);
            let mut shaved = 0;
            if let Some(shaving) = shaving.as_mut().filter(|_| !is_discrete) {
                let worth = |i| linear.as_ref().is_none_or(|linear| linear.branches_on(i));
                for lane in lanes(wanted) {
                    let gain = shaving.shave(instance, evaluator, batch, lane, worth, cutoff);
                    shaved |= u8::from(is_system && gain > WORTH_SHAVING_AGAIN) << lane;
                }
            }
            propagate::settle(instance, evaluator, batch, cutoff, PROPAGATION_ROUNDS);
            let mut shrunk = shaved;
            for lane in
                lanes(wanted & batch.alive & !shaved).take_while(|_| !instance.out_of_time())
            {
                improver.earn(SWEEPS_PER_BOX);
                if let Some(linear) = linear {
                    let again =
                        linear.contract(evaluator.values(), batch, lane, incumbent, improver);
                    shrunk |= u8::from(again) << lane;
                } else if improver.is_due() {
                    improver.descend(batch.lane(lane).map(ordinary_point), incumbent);
                }
            }
            wanted = shrunk & batch.cut_off(incumbent.cutoff(instance.settings));
            if wanted == 0 {
                break;
            }
        }
        if let Some(linear) = linear {
            linear.pseudocosts.learn(batch, incumbent.cutoff(instance.settings));
        }
    }
}

impl Step for Tightening<'_> {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let alive = batch.cut_off(work.cutoff());
        if alive == 0 || work.is_served() {
            return;
        }
        // A box that meets every constraint is like one of a problem without any.
        let free = match self.instance.is_led_by_constraints() {
            _ if self.is_combinatorial => 0,
            true => alive & work.feasible(),
            false => alive,
        };
        let tried = if free != 0 && self.pace.is_due() { free } else { 0 };
        if alive & !free | tried != 0 {
            self.tighten(batch, work, alive & !free | tried);
        }
        if tried != 0 {
            let dropped = (tried & !batch.alive).count_ones() as f32;
            self.pace.note(dropped >= PAYING * tried.count_ones() as f32, LONGEST_PAUSE);
        }
    }
}
