//! Cutting planes that tie several terms together, or use that a variable is whole.
//!
//! They are found once a search has proved to be long, for its first box, and become lines of the LP. They hold at
//! the points of that box that matter, so a box that is not inside it gets none.
//!
//! | Module | Cuts |
//! |---|---|
//! | [`ipopt_lp::round_rows`] | Gomory's, and mixed-integer rounding |
//! | `implications` | The bounds that a binary variable implies |
//! | `products` | A row times a bound |
//! | `cycles` | Odd cycles of products |

mod cycles;
mod implications;
mod products;

use ipopt_interval::Interval;
use ipopt_lp::{Certificate, Combination, Inequality};

use super::Relaxation;
use super::ancestry::{Ancestor, Ancestry};
use super::lift::Meaning;
use crate::batch::Batch;
use crate::instance::Instance;
use crate::method::Device;
use crate::propagate;
use implications::Implications;
use products::Products;

/// The pivots before the first try, and how much longer each later one waits. With so many lines, the first follows
/// the first solve and its dive.
const FIRST_WAIT: u64 = 1000;
const MANY_LINES: usize = 300;
const WAIT_GROWTH: u64 = 8;
/// The rounds of propagation on the box, and the share of the usual gap for which tangents are added.
const PROPAGATION_ROUNDS: usize = 4;
const FINER: f64 = 0.1;
/// The most rounds of cuts, and the most cuts of one.
const MOST_ROUNDS: usize = 60;
const MOST_CUTS: usize = 200;
/// The rounds end when so many of them have added less than this share to the gain.
const STALLED_ROUNDS: usize = 3;
const STALLED_GAIN: f64 = 0.02;
/// A cut is dropped after so many rounds away from the vertex.
const OLDEST: usize = 3;
/// The cuts are kept if they close this share of the gap: fewer boxes against slower pivots.
const PAYING: f64 = 0.05;

pub struct Planes {
    /// The latest box that had no parent.
    pub root: Option<Vec<Interval>>,
    /// The box on which the cuts hold, if there are any.
    scope: Option<Vec<Interval>>,
    /// The count of pivots from which to try again.
    due: u64,
    /// How many lines are the model's own.
    lines: usize,
}

impl Planes {
    pub fn new(instance: &Instance, lines: usize, cuts_last: bool) -> Self {
        let due = if cuts_last && instance.settings.methods.has(Device::CuttingPlanes) {
            instance.settings.threshold(if lines > MANY_LINES { 1 } else { FIRST_WAIT })
        } else {
            u64::MAX
        };
        Self { root: None, scope: None, due, lines }
    }

    /// Whether there are cuts, and they hold on a box with these sides.
    pub fn hold_on(&self, side: impl Fn(usize) -> Interval) -> bool {
        self.scope.as_ref().is_some_and(|scope| is_inside(side, scope))
    }
}

fn is_inside(side: impl Fn(usize) -> Interval, outer: &[Interval]) -> bool {
    outer.iter().enumerate().all(|(i, &outer)| side(i).is_subset(outer))
}

impl Relaxation<'_> {
    /// Whether the next box will get the first cuts.
    pub fn awaits_planes(&self) -> bool {
        self.lp.pivots >= self.planes.due && self.planes.scope.is_none()
    }

    /// Finds cuts for a box with these sides, if it has none and that is due.
    pub(super) fn provide_planes(&mut self, side: impl Fn(usize) -> Interval, cutoff: f64) {
        if self.lp.pivots < self.planes.due || self.planes.hold_on(&side) {
            return;
        }
        let root = self.planes.root.as_ref().filter(|root| is_inside(&side, root));
        let domain = || self.instance.domains.iter().map(|it| it.outer).collect();
        let scope = root.filter(|_| self.planes.scope.is_none()).cloned().unwrap_or_else(domain);
        self.find_planes(scope, cutoff);
        self.planes.due =
            WAIT_GROWTH * self.lp.pivots + self.instance.settings.threshold(FIRST_WAIT);
    }

    #[cold]
    fn find_planes(&mut self, scope: Vec<Interval>, cutoff: f64) {
        let (instance, objective) = (self.instance, self.lifted.objective);
        let (mut evaluator, mut batch) = (instance.evaluator(), Batch::new(scope.len()));
        batch.push(&scope, f64::NEG_INFINITY, 0);
        propagate::settle(instance, &mut evaluator, &mut batch, cutoff, PROPAGATION_ROUNDS);
        if batch.alive == 0 {
            return;
        }
        let node = |slot: usize| evaluator.values()[slot].get(0);
        if self.planes.scope.take().is_some() {
            self.ancestry = Ancestry::default();
        }
        self.set_planes(&[]);
        self.enclose(node, true);
        if !self
            .ancestry
            .root()
            .is_some_and(|root| root.holds(&scope) && self.lp.resume(objective, &root.basis))
        {
            self.lp.start(objective);
        }
        let implications = Implications::new(instance, &self.lifted, &self.lp.rows, cutoff);
        let (products, mut sum) =
            (Products::new(&self.lifted), Combination::new(&self.lp.rows.lines));
        let (mut pool, mut values) = (Vec::<(Inequality, usize)>::new(), Vec::new());
        let gap = |value: f64| {
            (cutoff - value).min(1.0 + value.abs()).max(instance.settings.tolerance(value))
        };
        loop {
            let is_open = self.add_tangents(cutoff, |value| FINER * gap(value)).is_none();
            let value = self.lp.value(objective);
            values.push(value);
            let least = STALLED_GAIN * (value - values[0]).max(PAYING * gap(value));
            let is_stalled = values
                .iter()
                .nth_back(STALLED_ROUNDS)
                .is_some_and(|earlier| value - earlier <= least);
            if !(is_open && value < cutoff)
                || is_stalled
                || values.len() > MOST_ROUNDS
                || instance.out_of_time()
            {
                break;
            }
            let (mut found, whole) = (Vec::new(), &self.lifted.whole);
            ipopt_lp::round_rows(&mut self.lp, whole, &mut found);
            implications.separate(&self.lp, &mut sum, &mut found);
            products.separate(&self.lp, whole, &mut sum, &mut found);
            cycles::separate(&products, &self.lp, &mut sum, &mut found);
            if found.is_empty() {
                break;
            }
            let new = ipopt_lp::select(found, &self.lp.rows.scale, MOST_CUTS);
            self.renew_planes(&mut pool, new, node);
        }
        let (first, last) = (values[0], self.lp.value(objective));
        if last - first > instance.settings.threshold(PAYING) * gap(first) && !pool.is_empty() {
            self.renew_planes(&mut pool, Vec::new(), node);
            let sides = (0..).zip(scope.iter().copied()).collect();
            let root = Ancestor { basis: self.lp.basis(), sides, value: last, branch: None };
            if self.lp.is_sparse() {
                self.ancestry = Ancestry::default();
                self.ancestry.set_root(root);
            }
            self.planes.scope = Some(scope);
        } else {
            self.set_planes(&[]);
        }
    }

    /// Drops the cuts that have been idle for long, adds the `new`, and returns to the vertex.
    fn renew_planes(
        &mut self,
        pool: &mut Vec<(Inequality, usize)>,
        new: Vec<Inequality>,
        node: impl Fn(usize) -> Interval,
    ) {
        let (first, mut basis) = (self.planes.lines, self.lp.basis());
        pool.iter_mut().for_each(|cut| cut.1 += 1);
        for (side, _) in self.lp.multipliers() {
            let cut = (side.row as usize).checked_sub(first).and_then(|k| pool.get_mut(k));
            cut.into_iter().for_each(|cut| cut.1 = 0);
        }
        let kept = Vec::from_iter((0..pool.len()).filter(|&k| pool[k].1 <= OLDEST));
        basis.renumber(|line| {
            line.checked_sub(first).map_or(line, |k| first + kept.partition_point(|&it| it < k))
        });
        pool.retain(|cut| cut.1 <= OLDEST);
        pool.extend(new.into_iter().map(|cut| (cut, 0)));
        self.set_planes(pool);
        self.enclose(node, true);
        if !(self.lp.is_sparse() && self.lp.resume(self.lifted.objective, &basis)) {
            self.lp.start(self.lifted.objective);
        }
    }

    /// Makes the LP anew, with these cuts after the model's lines.
    fn set_planes(&mut self, pool: &[(Inequality, usize)]) {
        let first = self.planes.lines;
        self.lp.change_lines(|lines| {
            lines.truncate(first);
            for (cut, _) in pool {
                lines.push(cut.terms.iter().copied(), cut.constant);
            }
        });
        self.lifted.meanings.truncate(first);
        self.lifted.meanings.resize(first + pool.len(), Meaning::Plane);
        self.certificate = Certificate::new(&self.lp.rows);
    }
}
