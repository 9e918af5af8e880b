//! Proves that a box holds exactly one solution, or none.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, Lanes};

use crate::derivatives::Jacobian;
use crate::instance::Instance;
use crate::verify::{HansenSengupta, Roots};

/// The proof needs room around the root. So the box is widened up to so often, each time to its
/// Newton image and this share of that more (Rump 1983).
const INFLATIONS: usize = 8;
const ROOM: f64 = 0.5;

/// The most steps that narrow a proved box. Convergence is quadratic, so few are ever made.
const MOST_STEPS: usize = 12;

pub enum Verdict {
    Empty,
    Unknown,
    /// A solution is in `tight`, and no other is in `alone_in`, which holds the box that was given.
    One {
        tight: Vec<Interval>,
        alone_in: Vec<Interval>,
    },
}

pub struct Isolator<'i> {
    instance: &'i Instance<'i>,
    evaluator: Evaluator<'i>,
    jacobian: Jacobian<'i>,
    newton: HansenSengupta,
}

impl<'i> Isolator<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let (evaluator, jacobian) = (instance.evaluator(), Jacobian::new(instance));
        Self { instance, evaluator, jacobian, newton: HansenSengupta::default() }
    }

    pub fn isolate(&mut self, hull: &[Interval]) -> Verdict {
        if hull.iter().all(|x| x.is_point()) && self.is_solution(hull) {
            return Verdict::One { tight: hull.to_vec(), alone_in: hull.to_vec() };
        }
        let mut sides = self.instance.domains.iter().zip(hull);
        if self.jacobian.unknowns.is_empty() || sides.any(|(it, x)| it.integer && !x.is_point()) {
            return Verdict::Unknown;
        }
        let mut region = hull.to_vec();
        for attempt in 0..INFLATIONS {
            // Rounding in the preconditioner leaks from wide sides into far narrower ones.
            let widest =
                self.jacobian.unknowns.iter().map(|&i| region[i].width()).fold(0.0, f64::max);
            let leak = if attempt < INFLATIONS / 2 { 0.0 } else { widest };
            for &i in &self.jacobian.unknowns {
                let x = region[i];
                let room = ROOM * x.width().max(leak)
                    + 4.0 * f64::EPSILON * x.mag()
                    + f64::MIN_POSITIVE.sqrt();
                region[i] = x + Interval::new(-room, room);
            }
            let mut tight = region.clone();
            match self.step(&mut tight) {
                Roots::None => return Verdict::Empty,
                Roots::One => return self.locate(hull, tight, region),
                Roots::Unknown if self.newton.images.is_empty() => break,
                Roots::Unknown => {}
            }
            for (&i, image) in self.jacobian.unknowns.iter().zip(&self.newton.images) {
                region[i] = hull[i].hull(*image);
            }
        }
        Verdict::Unknown
    }

    /// Newton's step on a box.
    fn step(&mut self, bounds: &mut [Interval]) -> Roots {
        self.enclose(bounds);
        self.newton.images.clear();
        if !self.jacobian.pose(0, &mut self.newton) {
            return Roots::Unknown;
        }
        let roots = self.newton.step();
        self.jacobian.unknowns.iter().zip(&self.newton.bounds).for_each(|(&i, &x)| bounds[i] = x);
        roots
    }

    fn enclose(&mut self, bounds: &[Interval]) {
        let boxes: Vec<_> = bounds.iter().copied().map(Lanes::splat).collect();
        self.jacobian.enclose(&mut self.evaluator, &boxes, 1);
    }

    /// Narrows the one zero of the equalities in `alone_in`, and finds out if it is a solution.
    fn locate(
        &mut self,
        hull: &[Interval],
        mut tight: Vec<Interval>,
        alone_in: Vec<Interval>,
    ) -> Verdict {
        for _ in 0..MOST_STEPS {
            let before = tight.clone();
            self.step(&mut tight);
            if before.iter().zip(&tight).all(|(old, new)| new.width() >= 0.5 * old.width()) {
                break;
            }
        }
        let is_apart = tight.iter().zip(hull).any(|(x, &side)| x.intersect(side).is_empty());
        // The last step enclosed the constraints on a box around this one.
        if is_apart || self.jacobian.excludes(0) {
            return Verdict::Empty;
        }
        let mut sides = self.instance.domains.iter().zip(&tight);
        let is_inside =
            sides.all(|(it, x)| !it.is_unknown() || it.inner[0] <= x.lo() && x.hi() <= it.inner[1]);
        if !(is_inside && self.jacobian.admits(0, false)) {
            // On the edge of the feasible set, only a zero that is a point of doubles can be placed.
            tight.iter_mut().for_each(|x| *x = roundest(*x).into());
            if !self.is_solution(&tight) {
                return Verdict::Unknown;
            }
        }
        Verdict::One { tight, alone_in }
    }

    /// Whether a point is within the bounds and meets every constraint exactly.
    fn is_solution(&self, point: &[Interval]) -> bool {
        let instance = self.instance;
        // Unlike the vector kernels, this form knows that `sin(0)` and `exp(0)` are exact.
        let mut exact = Evaluator::new(&instance.tape, Form::Portable);
        exact.set_count(1);
        exact.values_mut().iter_mut().zip(point).for_each(|(to, &x)| *to = Lanes::splat(x));
        let mut sides = instance.domains.iter().zip(point);
        sides.all(|(it, x)| it.inner[0] <= x.lo() && x.hi() <= it.inner[1])
            && exact.forward().defined & 1 == 1
            && instance.rows.iter().all(|row| row.holds_on(exact.values()[row.slot].get(0)))
    }
}

/// A double in `x` with as few bits as any.
fn roundest(x: Interval) -> f64 {
    let shortened =
        (0..f64::MANTISSA_DIGITS).rev().map(|cut| f64::from_bits(x.mag().to_bits() >> cut << cut));
    let mut candidates = [0.0].into_iter().chain(shortened.map(|size| size.copysign(x.lo())));
    candidates.find(|&candidate| x.contains(candidate)).unwrap_or(x.lo())
}
