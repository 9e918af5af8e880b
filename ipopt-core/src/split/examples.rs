//! The papers' worked examples of choosing variables.

use std::time::Instant;

use ipopt_interval::Interval;
use ipopt_interval::program::{Data, Model, Tape};

use super::chooser::Chooser;
use super::multisection::Multisection;
use crate::batch::{Batch, lanes};
use crate::contract::assessment::Assessment;
use crate::improve::{Improver, Incumbent};
use crate::instance::Instance;
use crate::method::{Counts, Preset, Split};
use crate::step::{Buffers, Step, Workspace};
use crate::{Settings, objective};

/// Pedamallu et al. (2007), equation 3.1.
#[objective(bare, maximize, x1 = -1.0..=10.0, x2 = -10.0..=20.0, x3 = 1.0..=5.0, x4 = 1.0..=10.0)]
fn tree(x1: f64, x2: f64, x3: f64, x4: f64) -> f64 {
    (x1 + x2) * (x3 + x4) + (x1 + x3).sin()
}

/// Pedamallu et al. (2008), equations 1 to 3.
#[objective(bare, x1 = -2.0..=4.0, x2 = 0.0..=10.0, x3 = -2.0..=1.0, x4 = -10.0..=0.0)]
fn system(x1: f64, x2: f64, x3: f64, x4: f64) -> f64 {
    subject_to!(1.0 - (10.0 * x1 + 6.0 * (x1 * x2) - 6.0 * (x3 * x4)) == 0.0);
    subject_to!(6.0 * (x1 * x4) + 6.0 * (x2 * x3) - 10.0 * x3 - 4.0 == 0.0);
    subject_to!((x1 * x2).sin() * (x1.powi(2) - x2).cos() + x1 * x4 == 0.0);
    0.0
}

/// Each of Rules A to D prefers another variable.
#[objective(bare, a = 100.0..=110.0, b = -1.0..=1.0, c = 5.0..=6.0, d = 0.01..=0.5)]
fn disputed(a: f64, b: f64, c: f64, d: f64) -> f64 {
    a + 10.0 * b.powi(2) + 200.0 * c + d
}

fn instance<'s>(model: &Model, settings: &'s Settings) -> (Instance<'s>, Vec<Interval>) {
    let tape = Tape::bind(&model.written, &Data::default());
    let instance = Instance::new(tape, &model.variables, settings, Instant::now());
    let bounds = instance.domains.iter().map(|domain| domain.outer).collect();
    (instance, bounds)
}

/// The variables chosen on the whole domain, counted from 1.
fn chosen(model: &Model, split: Split, wanted: Option<usize>) -> Vec<usize> {
    let settings = Settings::default().split(split);
    let (instance, bounds) = instance(model, &settings);
    Chooser::new(&instance).choose(&bounds, wanted).iter().map(|i| i + 1).collect()
}

#[test]
fn sir_and_the_gradient_rules_choose_as_in_2007() {
    assert_eq!(chosen(tree::MODEL, Split::SirBounds, None), [2, 1]);
    assert_eq!(chosen(tree::MODEL, Split::SirWidths, None), [2, 1]);
    assert_eq!(chosen(tree::MODEL, Split::SirBounds, Some(3)), [2, 1, 4]);
    for rule in [Split::RuleB, Split::RuleC] {
        let mut pair = chosen(tree::MODEL, rule, Some(2));
        pair.sort_unstable();
        assert_eq!(pair, [2, 4]);
    }
}

#[test]
fn rules_a_to_d_follow_their_merits() {
    let rules = [Split::RuleA, Split::RuleB, Split::RuleC, Split::RuleD];
    assert_eq!(rules.map(|rule| chosen(disputed::MODEL, rule, None)), [[1], [2], [3], [4]]);
}

#[test]
fn iir_has_the_ranges_and_weights_of_2008() {
    let settings = Settings::default().split(Split::Iir);
    let (instance, bounds) = instance(system::MODEL, &settings);
    let mut evaluator = instance.evaluator();
    evaluator.set_count(1);
    evaluator.values_mut().iter_mut().zip(&bounds).for_each(|(slot, &x)| slot.set(0, x));
    evaluator.forward();
    let ranges = instance.rows.iter().map(|row| evaluator.values()[row.slot].get(0));
    let ranges: Vec<_> = ranges.map(|x| [x.lo().round(), x.hi().round()]).collect();
    assert_eq!(ranges, [[-339.0, 261.0], [-374.0, 196.0], [-41.0, 21.0]]);

    let mut chooser = Chooser::new(&instance);
    assert_eq!(chooser.choose(&bounds, None), [3, 0]);
    let weights = chooser.iir.pool.iter().map(|&(i, weight)| (i + 1, (100.0 * weight).round()));
    assert_eq!(weights.collect::<Vec<_>>(), [(4, 161.0), (1, 154.0), (2, 141.0)]);
}

#[test]
fn children_have_the_infeasibilities_of_table_3() {
    let settings = Settings::default().preset(Preset::Pedamallu2008);
    let (instance, bounds) = instance(system::MODEL, &settings);
    let total = |pair: [usize; 2]| {
        let (mut children, mut batch) = (Multisection::default(), Batch::new(4));
        children.begin(&instance.domains, &bounds, &pair.map(|i| i - 1), 2);
        while batch.count == 0 || children.advance() {
            batch.push(children.child(), f64::NEG_INFINITY, 0);
        }
        let (mut buffers, mut improver) = (Buffers::new(&instance), Improver::new(&instance));
        let (mut incumbent, mut counts) = (Incumbent::default(), Counts::default());
        let mut work = Workspace::new(&mut buffers, &mut incumbent, &mut improver, &mut counts);
        Assessment.apply(&mut batch, &mut work);
        let total: f64 = lanes(batch.alive).map(|lane| batch.notes[lane].infeasibility).sum();
        (total.round(), batch.alive.count_ones())
    };
    assert_eq!(total([1, 4]), (2141.0, 3));
    let others = [[1, 2], [3, 4], [1, 3], [2, 3], [2, 4]].map(|pair| total(pair).0);
    assert_eq!(others, [3088.0, 3728.0, 2848.0, 3788.0, 3788.0]);
}
