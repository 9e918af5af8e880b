//! Bounds and narrows eight boxes of a fit, from the forms of its columns.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Form, LANES, Lanes, Pack};

use super::columns::Columns;
use super::separable::Separable;
use super::solver::Solver;
use super::streams::Streams;
use crate::affine::{Forms, Numbers, ZERO};
use crate::batch::{lanes, mask};
use crate::dispatch::in_form;
use crate::linalg::refill;
use crate::pace::Pace;

/// The most batches for which the second-order bound is passed over while it drops no box.
const LONGEST_PAUSE: f32 = 8.0;

pub struct Bounder {
    /// The rows that are laid out, and the others if there are any.
    pub fit: Separable,
    streams: Option<Streams>,
    forms: Forms,
    denominators: Option<Forms>,
    /// Each row's weight on each box.
    weights: Vec<Numbers>,
    solver: Solver,
    second_order_pace: Pace,
    /// For a linear fit: a point, and its residuals in extended precision.
    pub anchor: Option<(Vec<f64>, Vec<Interval>)>,
}

/// What is known of the points of each box whose objective is at most the cutoff.
pub struct Verdict {
    /// A lower bound on their objective, which is +∞ if there are none.
    pub lower: Numbers,
    /// By variable: their values, a good point, and what a split promises.
    pub bounds: Vec<Lanes>,
    pub point: Vec<Numbers>,
    pub merit: Vec<Numbers>,
}

impl Bounder {
    pub fn new(fit: Separable, streams: Option<Streams>, form: Form) -> Self {
        let forms = Forms::new(&fit.tape, &fit.entries, true);
        let mut columns = Columns::new(&forms.outputs, fit.linear.len() + 1, fit.nonlinear.len());
        streams.iter().for_each(|streams| streams.add_rows(&mut columns));
        let solver = Solver::new(form, columns);
        let denominators = fit.denominators.as_ref().map(|it| Forms::new(&it.0, &it.1, false));
        let weights = fit.weights.iter().map(|&weight| [weight; LANES]).collect();
        Self {
            fit,
            streams,
            forms,
            denominators,
            weights,
            solver,
            second_order_pace: Pace::default(),
            anchor: None,
        }
    }

    /// Whether [`fit`](Self::fit) has every row.
    pub fn is_laid_out(&self) -> bool {
        self.streams.is_none()
    }

    /// Tells it the best point, unless that is empty.
    pub fn expect(&mut self, point: &[f64]) {
        if let Some(streams) = self.streams.as_mut().filter(|_| !point.is_empty()) {
            streams.expect(self.fit.linear.iter().map(|&i| point[i]));
        }
    }

    pub fn bound(&mut self, boxes: &[Lanes], wanted: u8, cutoff: f64) -> Verdict {
        let is_laid_out = self.is_laid_out();
        let Self { fit, streams, forms, denominators, weights, solver, second_order_pace, anchor } =
            self;
        let form = solver.form;
        if let Some(denominators) = denominators {
            denominators.sweep(form, boxes);
            divide(weights, &fit.weights, denominators);
        }
        let room =
            if cutoff.is_finite() { (Interval::point(cutoff) - fit.least).hi() } else { cutoff };
        let (q, nonlinear) =
            (fit.linear.len(), Vec::from_iter(fit.nonlinear.iter().map(|&i| boxes[i])));
        forms.sweep(form, &nonlinear);
        let unit = Lanes::splat(Interval::new(-1.0, 1.0));
        refill(
            &mut solver.sides,
            fit.linear.iter().map(|&i| boxes[i]).chain(nonlinear.iter().map(|_| unit)),
        );
        {
            let (columns, forms, weights) = (&mut solver.columns, &*forms, &weights[..]);
            in_form!(form, |columns: &mut Columns, forms: &Forms, weights: &[Numbers]| {
                columns.read(forms, weights)
            });
        }
        if let Some(streams) = streams {
            streams.condense(form, &nonlinear, &mut solver.columns);
        }
        let origin = |i: usize| anchor.as_ref().map_or(0.0, |anchor| anchor.0[i]);
        if let Some((_, residuals)) = anchor.as_ref() {
            let mut entries =
                Vec::from_iter(forms.outputs.iter().map(|&it| forms.head(it).range.get(0)));
            entries[q..]
                .iter_mut()
                .step_by(q + 1)
                .zip(residuals)
                .for_each(|(entry, &residual)| *entry = residual);
            for lane in lanes(wanted) {
                solver.columns.write(lane, &entries, &fit.weights);
                for (side, &i) in solver.sides.iter_mut().zip(&fit.linear) {
                    side.set(lane, side.get(lane) - origin(i).into());
                }
            }
        }
        let mut least = solver.run(wanted, room);
        let mut verdict = Verdict {
            lower: ZERO,
            bounds: boxes.to_vec(),
            point: vec![ZERO; boxes.len()],
            merit: vec![ZERO; boxes.len()],
        };
        for (unknown, &i) in fit.linear.iter().chain(&fit.nonlinear).enumerate() {
            for lane in lanes(wanted) {
                let real = |x: Interval| {
                    if unknown < q {
                        x + origin(i).into()
                    } else {
                        forms.side(unknown - q, lane, x)
                    }
                };
                verdict.point[i][lane] = real(solver.linearized.point[unknown][lane].into()).mid();
                verdict.bounds[i].set(lane, real(solver.sides[unknown].get(lane)));
            }
        }
        let mut left = wanted & mask(|lane| least[lane] <= room);
        let near = if nonlinear.is_empty() || !is_laid_out { 0 } else { solver.near(left, room) };
        if near != 0 && second_order_pace.is_due() {
            let narrowed = fit.nonlinear.iter().map(|&i| {
                let mut side = boxes[i];
                for lane in lanes(near) {
                    let both = side.get(lane).intersect(verdict.bounds[i].get(lane));
                    side.set(lane, if both.is_empty() { side.get(lane) } else { both });
                }
                side
            });
            let found = solver.second_order(fit, &Vec::from_iter(narrowed), near, weights);
            least = from_fn(|lane| least[lane].max(found[lane]));
            let dropped = left & mask(|lane| least[lane] > room);
            second_order_pace.note(dropped != 0, LONGEST_PAUSE);
            left &= !dropped;
        }
        if left != 0 && denominators.is_none() {
            let (solver, mut merit) = (&*solver, vec![ZERO; nonlinear.len()]);
            let found = &mut merit[..];
            in_form!(form, |solver: &Solver, room: f64, found: &mut [Numbers]| {
                solver.blame(room, found)
            });
            fit.nonlinear.iter().zip(merit).for_each(|(&i, merit)| verdict.merit[i] = merit);
        }
        let is_free = |lane: usize| fit.linear.iter().any(|&i| !boxes[i].get(lane).is_bounded());
        let overflows =
            |lane: usize| solver.columns.usable.iter().any(|usable| usable[lane] == 0.0);
        let is_open = fit.has_free_variable && denominators.is_none() && is_laid_out;
        let far = left & mask(|lane| is_open && (is_free(lane) || overflows(lane)));
        let far = solver.far_out(fit, &nonlinear, far, room);
        least = from_fn(|lane| least[lane].max(far[lane]));
        verdict.lower =
            least.map(|it| if it.is_finite() { (fit.least + it.into()).lo() } else { it });
        verdict
    }
}

/// Divides each row's own weight by the most that its denominator may be, and rounds that down.
fn divide(weights: &mut [Numbers], own: &[f64], denominators: &Forms) {
    for ((weight, own), &register) in weights.iter_mut().zip(own).zip(&denominators.outputs) {
        let Lanes { lo, hi } = &denominators.head(register).range;
        *weight = from_fn(|k| {
            let quotient = own / Pack::max(lo[k].abs(), hi[k].abs()) * (1.0 - 2.0 * f64::EPSILON);
            if quotient.is_normal() && lo[k] <= hi[k] { quotient } else { 0.0 }
        });
    }
}
