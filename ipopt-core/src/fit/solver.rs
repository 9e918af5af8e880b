//! Linearized steps on the columns of eight boxes, each followed by what it proves.

use std::array::from_fn;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Form, LANES, Lanes, Memory, Pack};

use super::certificate::{Reading, reaches};
use super::columns::{Columns, Projection};
use super::linearized::Linearized;
use super::separable::Separable;
use super::{far, second_order};
use crate::affine::{Numbers, ZERO};
use crate::batch::{lanes, mask};
use crate::dispatch::in_form;
use crate::linalg::least_squares::add_product;
use crate::linalg::reset;

/// The most steps on each batch. They end once the predicted sum changes by less than `SETTLED` of itself,
/// or is below `HOPELESS` of what it must pass: boxes saved against their cost.
const STEPS: usize = 5;
const SETTLED: f64 = 0.05;
const HOPELESS: f64 = 0.1;
/// The nonlinear variables are narrowed too once the predicted sum is this share of that.
const NEAR: f64 = 0.3;
/// The second-order bound is tried where the entries' errors take at most this share off the sum.
const SMALL_LOSS: f64 = 0.2;
/// In the merits, a row's error counts up to this many times the residuals' length. A row at a pole is
/// lost either way.
const WORST_ERROR: f64 = 3.0;
/// An error counts as at most this, so that a sum of them is finite.
const HUGE_ERROR: f64 = 1e300;

pub struct Solver {
    pub form: Form,
    pub columns: Columns,
    pub linearized: Linearized,
    /// The linear variables, and then the `ε` of the others.
    pub sides: Vec<Lanes>,
    /// A lower bound on the sum of squares, and the factor of the residual that goes with it.
    least: [(f64, Interval); LANES],
    z: Vec<Numbers>,
    projections: [Projection; 2],
    memory: Memory,
}

impl Solver {
    pub fn new(form: Form, columns: Columns) -> Self {
        Self {
            form,
            columns,
            linearized: Linearized::default(),
            sides: Vec::new(),
            least: [(0.0, Interval::ZERO); LANES],
            z: Vec::new(),
            projections: Default::default(),
            memory: Memory::default(),
        }
    }

    /// A lower bound on the sum of squares where that is at most `room`, and +∞ if it is nowhere.
    pub fn run(&mut self, wanted: u8, room: f64) -> Numbers {
        let (form, solver) = (self.form, self);
        in_form!(form, |solver: &mut Solver, wanted: u8, room: f64| -> Numbers {
            solver.steps(wanted, room)
        })
    }

    #[inline(always)]
    fn steps(&mut self, mut wanted: u8, room: f64) -> Numbers {
        let (q, n, mut best) = (self.columns.width - 1, self.sides.len(), ZERO);
        let is_unbounded =
            lanes(wanted).any(|lane| self.sides.iter().any(|it| !it.get(lane).is_bounded()));
        self.linearized.start(n);
        let mut before = ZERO;
        for step in 1..=STEPS {
            self.linearized.step(&self.columns, &self.sides, wanted);
            self.columns.project(&self.linearized.residual, &mut self.projections[0]);
            wanted = self.certify(wanted, room, &mut best);
            // What the step predicts is the most that its certificate could show.
            let hoped = self.projections[0].square;
            let is_moving =
                |lane: usize| (hoped[lane] - before[lane]).abs() > SETTLED * hoped[lane];
            let is_last = step == STEPS
                || wanted & mask(|lane| is_moving(lane) && hoped[lane] > HOPELESS * room) == 0;
            let narrows = room.is_finite() && (is_last || is_unbounded);
            let is_near = wanted & mask(|lane| hoped[lane] > NEAR * room) != 0;
            before = hoped;
            if narrows && is_unbounded && step == 1 && q > 1 {
                self.enclose_linear(wanted, room);
            }
            // The linear variables alone are told apart even where the others are not.
            for among in
                [q, n].into_iter().take(if narrows { 1 + usize::from(n > q && is_near) } else { 0 })
            {
                for unknown in 0..if wanted == 0 { 0 } else { among } {
                    let empty = self.narrow(unknown, among, wanted, room);
                    lanes(empty).for_each(|lane| best[lane] = f64::INFINITY);
                    wanted &= !empty;
                }
                wanted = self.certify(wanted, room, &mut best);
            }
            if wanted == 0 || is_last && !is_unbounded {
                break;
            }
        }
        best
    }

    /// The product with the vector that isolates an unknown.
    fn isolating(&self, lane: usize) -> Reading<'_> {
        Reading { projection: &self.projections[1], ..self.reading(lane) }
    }

    /// The product with the predicted residuals.
    fn reading(&self, lane: usize) -> Reading<'_> {
        Reading { projection: &self.projections[0], point: &self.linearized.point, lane }
    }

    /// The lanes that only the entries' errors keep below `room`, and in which those are small.
    pub fn near(&self, wanted: u8, room: f64) -> u8 {
        let is_near = |&lane: &usize| {
            let (square, loss) = (self.projections[0].square[lane], self.reading(lane).loss());
            square + loss > room && loss < SMALL_LOSS * square
        };
        let is_finite = |&lane: &usize| self.projections[0].square[lane].is_finite();
        lanes(wanted).filter(is_near).filter(is_finite).fold(0, |near, lane| near | 1 << lane)
    }

    /// Another lower bound on the sum of squares, on `boxes` of the nonlinear variables.
    pub fn second_order(
        &mut self,
        fit: &Separable,
        boxes: &[Lanes],
        wanted: u8,
        weights: &[Numbers],
    ) -> Numbers {
        let counted = weights.iter().zip(&self.columns.usable);
        let weights =
            Vec::from_iter(counted.map(|(weight, usable)| from_fn(|k| weight[k] * usable[k])));
        let factors =
            [&self.linearized.residual[..], &weights, &self.linearized.point[..fit.linear.len()]];
        let products =
            second_order::enclose(self.form, &mut self.memory, fit, boxes, wanted, factors);
        from_fn(|lane| self.reading(lane).least_square_around(products[lane], &self.sides))
    }

    /// Returns the lanes that are left.
    fn certify(&mut self, wanted: u8, room: f64, best: &mut Numbers) -> u8 {
        let product = self.reading(0).apart(self.form, None, &self.sides).rest;
        for lane in lanes(wanted) {
            self.least[lane] = self.reading(lane).least_square(product.lo[lane]);
            best[lane] = best[lane].max(self.least[lane].0);
        }
        wanted & mask(|lane| best[lane] <= room)
    }

    /// Projects onto the vector that isolates an unknown, and returns the values that this may take.
    #[inline(always)]
    fn isolate(
        &mut self,
        unknown: usize,
        among: usize,
        wanted: u8,
        room: f64,
    ) -> [Interval; LANES] {
        self.linearized.isolate(unknown, among, &mut self.z);
        self.columns.project(&self.z, &mut self.projections[1]);
        let mut product = ZERO;
        for (z, u) in self.z.iter().zip(&self.linearized.residual) {
            add_product(&mut product, z, u);
        }
        let mut allowed = [Interval::ENTIRE; LANES];
        for lane in lanes(wanted) {
            let [of_u, of_z] = self.projections.each_ref().map(|it| it.square[lane]);
            let (error, (least, ratio)) =
                (self.columns.rounding() * of_u.sqrt() * of_z.sqrt(), self.least[lane]);
            let centre = ratio * (Interval::point(product[lane]) + Interval::new(-error, error));
            let found = self.isolating(lane).allowed(centre, (room - least).next_up());
            allowed[lane] = if found.is_empty() { Interval::ENTIRE } else { found };
        }
        allowed
    }

    /// Returns the lanes that are left without a point.
    #[inline(always)]
    fn narrow(&mut self, unknown: usize, among: usize, wanted: u8, room: f64) -> u8 {
        let (allowed, mut empty) = (self.isolate(unknown, among, wanted, room), 0);
        let apart = self.isolating(0).apart(self.form, Some(unknown), &self.sides);
        for lane in lanes(wanted) {
            match apart.narrowed(lane, self.sides[unknown].get(lane), allowed[lane]) {
                side if side.is_empty() => empty |= 1 << lane,
                side => self.sides[unknown].set(lane, side),
            }
        }
        empty
    }

    /// Bounds linear variables that have no bounds, all at once.
    #[inline(never)]
    fn enclose_linear(&mut self, wanted: u8, room: f64) {
        let (q, mut found): (_, [(Vec<_>, Vec<_>); LANES]) =
            (self.columns.width - 1, Default::default());
        for i in 0..q {
            let allowed = self.isolate(i, q, wanted, room);
            for lane in lanes(wanted) {
                let reading = self.isolating(lane);
                found[lane].0.push(reading.magnitudes(i, &self.sides, allowed[lane]));
                found[lane].1.push(self.projections[1].square[lane].sqrt());
            }
        }
        for lane in lanes(wanted) {
            for (side, reach) in self
                .sides
                .iter_mut()
                .zip(reaches(&found[lane].0, &found[lane].1).unwrap_or_default())
            {
                let both = side.get(lane).intersect(Interval::new(-reach, reach));
                side.set(lane, if both.is_empty() { side.get(lane) } else { both });
            }
        }
    }

    /// Each nonlinear variable's part in the errors and in the products that the bound has lost.
    #[inline(always)]
    pub fn blame(&self, room: f64, merit: &mut [Numbers]) {
        let (columns, q) = (&self.columns, self.columns.width - 1);
        let worst = WORST_ERROR * room.clamp(f64::MIN_POSITIVE, f64::MAX).sqrt();
        let size = |i: usize| {
            if i < q {
                self.linearized.point[i].map(|x| x.abs() + f64::MIN_POSITIVE.sqrt())
            } else {
                [1.0; LANES]
            }
        };
        for row in 0..columns.rows {
            let (entries, usable) = (columns.row(row), &columns.usable[row]);
            let error = |i: usize| -> Numbers {
                let (size, error) = (size(i), &entries[i].error);
                from_fn(|k| {
                    if usable[k] > 0.0 { Pack::min(size[k] * error[k], HUGE_ERROR) } else { worst }
                })
            };
            // The row's total is capped, and its entries keep their proportions.
            let total = (0..=q)
                .map(error)
                .fold(ZERO, |a, b| from_fn(|k| a[k] + b[k]))
                .map(|it| it.max(worst));
            let scale = total.map(|total| worst / total);
            for ((i, j, _), share) in columns.slopes(row).zip(columns.shares(row)) {
                let error = error(i);
                add_product(&mut merit[j], &from_fn(|k| error[k] * scale[k]), share);
            }
        }
        let (of_u, rows) = (&self.projections[0], columns.rows as f64);
        for (i, j) in (0..q).flat_map(|i| (0..columns.nonlinear).map(move |j| (i, j))) {
            let (side, slope) = (&self.sides[i], &of_u.slopes[i * columns.nonlinear + j]);
            let loss = |k: usize| {
                (side.hi[k] - side.lo[k]) * slope[k].abs() * (rows / of_u.square[k]).sqrt()
            };
            merit[j] = from_fn(|k| {
                merit[j][k] + if loss(k) < f64::INFINITY { loss(k).min(worst * rows) } else { 0.0 }
            });
        }
    }

    /// The bound from the scaled columns. It leaves the columns and the sides changed.
    pub fn far_out(
        &mut self,
        fit: &Separable,
        nonlinear: &[Lanes],
        wanted: u8,
        room: f64,
    ) -> Numbers {
        let sides = |lane: usize| Vec::from_iter(nonlinear.iter().map(|side| side.get(lane)));
        let cases: [_; LANES] =
            from_fn(
                |lane| if wanted >> lane & 1 == 1 { far::cases(&sides(lane)) } else { Vec::new() },
            );
        let mut least =
            cases.each_ref().map(|cases| if cases.is_empty() { 0.0 } else { f64::INFINITY });
        for case in 0..cases.iter().map(Vec::len).max().unwrap_or(0) {
            let mut active = 0;
            for lane in lanes(wanted).filter(|&lane| case < cases[lane].len()) {
                let found =
                    (least[lane] > 0.0).then(|| far::entries(fit, &sides(lane), cases[lane][case]));
                if let Some(entries) = found.flatten() {
                    self.columns.write(lane, &entries, &fit.weights);
                    active |= 1 << lane;
                }
            }
            if active != 0 {
                reset(&mut self.sides, fit.linear.len(), Lanes::splat(Interval::ENTIRE));
                self.sides.extend(nonlinear.iter().map(|_| Lanes::ZERO));
                let found = self.run(active, room);
                lanes(active).for_each(|lane| least[lane] = least[lane].min(found[lane]));
            }
        }
        least
    }
}
