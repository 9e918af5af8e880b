//! What one iteration passes to the next: the trust radius, the price of a violation, the damping of
//! the Hessian, and whether to go on.

/// The first, least and greatest limit on a scaled step.
const FIRST_RADIUS: f64 = 3.0;
const RADII: [f64; 2] = [1e-6, 1e4];

/// A step of at least this share of the program's solution widens the limit.
const LONG_STEP: f64 = 0.7;

/// The first and the greatest price of a scaled violation, relative to the objective's gradient.
/// A low price lets the objective steer while far from feasible; only a high one ends feasible.
const FIRST_PRICE: f64 = 1e3;
const PRICE_GROWTH: f64 = 10.0;
const GREATEST_PRICE: f64 = 1e10;

/// The first steps are damped, since they have no multipliers to show the rows' curvature. More
/// damping keeps to the basin of the start, and takes more iterations.
const FIRST_DAMPING: f64 = 8.0;
const DAMPING_DECAY: f64 = 0.03;

/// The damping grows by this factor after a program could not be solved.
const STIFFENING: f64 = 1e4;

/// The least damping. Less would follow flatter valleys, and lose more digits on a linear program.
const LEAST_DAMPING: f64 = 1e-9;

/// While the linearized rows are inconsistent, curing this share of the violation is headway,
/// and curing less than the second is being stuck.
const HEADWAY: f64 = 0.05;
const STUCK: f64 = 1e-4;

/// How many iterations in a row may make no headway. One that is stuck counts thrice.
const PATIENCE: u32 = 7;

/// What an iteration found. Lengths and violations are scaled.
#[derive(Clone, Copy)]
pub struct Report {
    /// The largest violation where it started.
    pub infeasibility: f64,
    /// The size of the objective's gradient.
    pub force: f64,
    /// The largest entry of the program's solution, and the multiple of it that was taken.
    pub length: f64,
    pub step: f64,
    /// The fall in merit, and one that would not matter.
    pub gain: f64,
    pub negligible: f64,
    /// Whether the program had to give up a row.
    pub stretched: bool,
}

pub struct Steering {
    pub radius: f64,
    pub price: f64,
    /// The least curvature of the model, relative to the objective's gradient.
    pub damping: f64,
    least_infeasibility: f64,
    idle: u32,
}

impl Steering {
    pub fn new() -> Self {
        Self {
            radius: FIRST_RADIUS,
            price: FIRST_PRICE,
            damping: FIRST_DAMPING,
            least_infeasibility: f64::INFINITY,
            idle: 0,
        }
    }

    /// Widens the limit on the step so that it does not itself keep the rows from holding.
    pub fn make_room(&mut self, infeasibility: f64) {
        self.radius = self.radius.max((2.0 * infeasibility).min(1.0));
    }

    /// Damps more after a program could not be solved. Returns whether that is still possible.
    pub fn stiffen(&mut self) -> bool {
        let possible = self.damping < 1.0;
        self.damping = (self.damping * STIFFENING).min(1.0);
        possible
    }

    /// Prepares the next iteration, and returns whether one is worthwhile.
    pub fn advance(&mut self, report: &Report) -> bool {
        let &Report { infeasibility, force, length, step, gain, negligible, stretched } = report;
        let penalty = |share: f64| share * self.price * force * infeasibility;
        let fell = infeasibility < (1.0 - 2.0 * HEADWAY) * self.least_infeasibility;
        let headway = if stretched { fell || gain > penalty(HEADWAY) } else { gain > negligible };
        self.least_infeasibility =
            if stretched { self.least_infeasibility.min(infeasibility) } else { f64::INFINITY };
        // At a minimum of the violation, only a much higher price can still make a difference.
        let stuck = stretched && gain < penalty(STUCK);
        let strikes = if stuck || step == 0.0 { 3 } else { 1 };
        self.idle = if headway { 0 } else { self.idle + strikes };
        if stretched && length < 0.5 * self.radius {
            self.price =
                (self.price * PRICE_GROWTH.powi(if stuck { 3 } else { 1 })).min(GREATEST_PRICE);
        }
        let (wider, narrower) = (self.radius.max(4.0 * length), length * (2.0 * step).max(0.1));
        let radius = if step >= LONG_STEP { wider } else { narrower };
        // A step that overflowed has no length, and the radius must stay a number.
        self.radius = if radius.is_nan() { RADII[0] } else { radius.clamp(RADII[0], RADII[1]) };
        self.damping = (self.damping * DAMPING_DECAY).max(LEAST_DAMPING);
        self.idle < PATIENCE
    }
}
