//! Values and derivatives at points, eight to a sweep.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Findings, LANES, Lanes};

use super::lanes::{middle, points};
use super::penalty::Penalty;
use crate::improve::{Incumbent, holding, probe};
use crate::instance::Instance;
use crate::linalg::{refill, reset};

/// Where a derivative does not exist on a bound, it is taken this share of the variable's scale
/// inside. A smaller value gives a truer slope, and a worse conditioned one.
const NUDGE: f64 = 1e-10;

/// What one node of a sweep costs, in multiplications of dense linear algebra: the unit of work.
const NODE_COST: u64 = 8;

/// The clock is read after about this much work, so that a stop is prompt and the reading is cheap.
const WORK_PER_CLOCK_READING: u64 = 200_000;

/// After this much work, a fraction of a second's, a search begins nothing optional.
const AMPLE_WORK: u64 = 400_000_000;

/// Gains below this share of the tolerance are not pursued. Less would take more steps.
const NEGLIGIBLE_SHARE: f64 = 1e-3;

/// The problem within the limits of one search.
pub struct Oracle<'i> {
    pub instance: &'i Instance<'i>,
    pub evaluator: Evaluator<'i>,
    /// The least and greatest value of each variable. They are equal for one that is fixed.
    pub limits: Vec<[f64; 2]>,
    /// What [`value`](Self::value) adds to the objective for violated rows.
    pub penalty: Penalty,
    /// The weighted nodes whose sum is differentiated.
    pub seeds: Vec<(u32, Lanes)>,
    /// The share of each equality's band that is left unused.
    pub spared: f64,
    directions: Vec<Lanes>,
    status: Findings,
    work: u64,
    /// The work done before this search.
    started_at: u64,
    sweep_cost: u64,
    clock_read_at: u64,
    expired: bool,
}

impl<'i> Oracle<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self {
            instance,
            evaluator: instance.evaluator(),
            limits: Vec::new(),
            penalty: Penalty::default(),
            work: 0,
            started_at: 0,
            sweep_cost: NODE_COST * instance.tape.size().max(1) as u64,
            seeds: Vec::new(),
            spared: super::target::BAND_SPARED,
            directions: Vec::new(),
            status: Findings::default(),
            clock_read_at: 0,
            expired: false,
        }
    }

    /// Begins a search, confined to the allowed points of `bounds`.
    pub fn begin(&mut self, bounds: &[Interval]) {
        self.started_at = self.work;
        self.widen(bounds);
    }

    /// Frees the variables that were fixed since then.
    pub fn widen(&mut self, bounds: &[Interval]) {
        let finite = bounds.iter().map(|x| [x.lo().max(f64::MIN), x.hi().min(f64::MAX)]);
        let limits = finite.zip(&self.instance.domains);
        refill(&mut self.limits, limits.map(|(ends, domain)| ends.map(|end| domain.nearest(end))));
    }

    pub fn is_free(&self, i: usize) -> bool {
        self.limits[i][0] < self.limits[i][1]
    }

    /// The value within the limits of variable `i` that is nearest to `x`.
    #[inline]
    pub fn clamp(&self, i: usize, x: f64) -> f64 {
        let [least, most] = self.limits[i];
        let x = if x > least { x } else { least };
        if x < most { x } else { most }
    }

    /// The least positive step from `x` along `direction` at which a variable reaches a limit.
    pub fn room(&self, x: &[f64], direction: &[f64]) -> f64 {
        let moves = self.limits.iter().zip(x).zip(direction);
        let steps = moves.map(|((limits, x), &d)| (limits[usize::from(d > 0.0)] - x) / d);
        steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min)
    }

    /// The size of a large change in variable `i`, when its value is `x`.
    #[inline]
    pub fn scale(&self, i: usize, x: f64) -> f64 {
        (self.limits[i][1] - self.limits[i][0]).min(x.abs().max(1.0))
    }

    /// A gain that is not worth a step, near this value of the objective.
    pub fn negligible(&self, value: f64) -> f64 {
        (NEGLIGIBLE_SHARE * self.instance.settings.tolerance(value)).max(f64::EPSILON * value.abs())
    }

    /// The work of this search, in sweeps.
    pub fn sweeps(&self) -> u64 {
        (self.work - self.started_at) / self.sweep_cost
    }

    /// Whether this search has done enough, or time has run out.
    pub fn is_spent(&mut self) -> bool {
        self.work - self.started_at > AMPLE_WORK || self.out_of_time()
    }

    /// Whether the time limit has passed. It is cheap enough to ask after every sweep.
    pub fn out_of_time(&mut self) -> bool {
        if self.work - self.clock_read_at >= WORK_PER_CLOCK_READING {
            (self.clock_read_at, self.expired) = (self.work, self.instance.out_of_time());
        }
        self.expired
    }

    /// Counts arithmetic done outside the sweeps as work, and returns whether there is time left.
    pub fn spend(&mut self, multiplications: usize) -> bool {
        self.work += multiplications as u64;
        !self.out_of_time()
    }

    /// Evaluates eight points, each moved within the limits. `coordinate(i)` gives variable `i`.
    #[inline]
    pub fn sample(&mut self, coordinate: impl Fn(usize) -> [f64; LANES]) {
        for i in 0..self.limits.len() {
            self.evaluator.values_mut()[i] = points(coordinate(i).map(|x| self.clamp(i, x)));
        }
        self.sweep();
    }

    /// Evaluates the boxes that the evaluator holds.
    pub fn sweep(&mut self) -> Findings {
        self.work += self.sweep_cost;
        self.status = self.evaluator.forward();
        self.status
    }

    /// Evaluates `x` in every lane, and returns its value.
    pub fn visit(&mut self, x: &[f64]) -> f64 {
        self.sample(|i| [x[i]; LANES]);
        self.value(0)
    }

    /// Offers eight points to the incumbent, and returns the lanes that are proved feasible.
    pub fn prove(
        &mut self,
        coordinate: impl Fn(usize) -> [f64; LANES],
        incumbent: &mut Incumbent,
    ) -> u8 {
        let limits = &self.limits;
        let within = |i: usize| coordinate(i).map(|x| x.max(limits[i][0]).min(limits[i][1]));
        self.work += self.sweep_cost;
        self.status = probe(self.instance, &mut self.evaluator, u8::MAX, within, incumbent);
        self.feasible()
    }

    /// The lanes of the last sweep in which every row holds.
    pub fn feasible(&self) -> u8 {
        let rows = self.instance.rows.iter().map(|row| holding(row, self.node(row.slot)));
        rows.fold(self.status.defined & !self.status.empty, |all, one| all & one)
    }

    /// The enclosures of a node in the last sweep.
    #[inline]
    pub fn node(&self, slot: usize) -> &Lanes {
        &self.evaluator.values()[slot]
    }

    /// Copies the point in one lane of the last sweep.
    pub fn read(&self, lane: usize, x: &mut [f64]) {
        x.iter_mut().zip(self.evaluator.values()).for_each(|(x, value)| *x = value.lo[lane]);
    }

    /// The objective plus the penalty in one lane of the last sweep; +∞ where it is undefined.
    #[inline]
    pub fn value(&self, lane: usize) -> f64 {
        let value = self.node(self.instance.tape.objective()).hi[lane];
        let value = self.penalty.add_to(value, &self.instance.rows, self.evaluator.values(), lane);
        let defined = (self.status.defined & !self.status.empty) >> lane & 1 == 1;
        if defined && value.is_finite() { value } else { f64::INFINITY }
    }

    /// After a [`visit`](Self::visit) to `x`, moves just inside the limits if the functions are not
    /// smooth there. So a root at 0 gets a steep slope instead of none.
    pub fn avoid_edge(&mut self, x: &[f64]) {
        let on_edge = |i: usize| self.is_free(i) && self.limits[i].contains(&x[i]);
        if self.status.smooth & 1 == 1 || !(0..x.len()).any(on_edge) {
            return;
        }
        for (i, &x) in x.iter().enumerate() {
            let ([least, most], nudge) = (self.limits[i], NUDGE * self.scale(i, x));
            let below = if x == most { x - nudge } else { x };
            let inside = if x == least { x + nudge } else { below };
            self.evaluator.values_mut()[i] = points([inside; LANES]);
        }
        self.sweep();
        if !self.value(0).is_finite() {
            self.visit(x);
        }
    }

    /// Differentiates the sum that [`seeds`](Self::seeds) gives. The result is by variable.
    pub fn differentiate(&mut self) -> &[Lanes] {
        self.work += self.sweep_cost;
        self.evaluator.gradient(&self.seeds);
        &self.evaluator.adjoints()[..self.limits.len()]
    }

    /// Differentiates up to eight nodes, one in each lane. The result is by variable.
    pub fn jacobian(&mut self, slots: impl Iterator<Item = usize>) -> &[Lanes] {
        self.seeds.clear();
        for (lane, slot) in slots.enumerate() {
            let mut seed = Lanes::ZERO;
            seed.set(lane, Interval::ONE);
            self.seeds.push((slot as u32, seed));
        }
        self.differentiate()
    }

    /// The gradient of [`value`](Self::value) at the point last visited.
    pub fn gradient(&mut self, gradient: &mut Vec<f64>) {
        refill(&mut self.seeds, [(self.instance.tape.objective() as u32, Lanes::ONE)]);
        self.penalty.seed(&self.instance.rows, self.evaluator.values(), &mut self.seeds);
        refill(gradient, self.differentiate().iter().map(|slope| middle(slope, 0)));
    }

    /// The Hessian in `variables` of the sum last differentiated, whose seeds and points were alike
    /// in every lane.
    pub fn hessian(&mut self, variables: &[usize], hessian: &mut Vec<f64>) {
        let n = variables.len();
        reset(hessian, n * n, 0.0);
        self.directions.resize(self.limits.len(), Lanes::ZERO);
        for (block, chunk) in variables.chunks(LANES).enumerate() {
            if self.out_of_time() {
                return;
            }
            for (lane, &i) in chunk.iter().enumerate() {
                self.directions[i].set(lane, Interval::ONE);
            }
            self.work += 2 * self.sweep_cost;
            let product = self.evaluator.hessian_product(&self.directions);
            for (row, &i) in hessian.chunks_exact_mut(n).zip(variables) {
                for lane in 0..chunk.len() {
                    row[block * LANES + lane] = middle(&product[i], lane);
                }
            }
            chunk.iter().for_each(|&i| self.directions[i] = Lanes::ZERO);
        }
    }
}
