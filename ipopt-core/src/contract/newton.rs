//! The interval Newton step on the reduced gradient, after the concavity test.
//!
//! An unknown is a variable by which the derivative is zero at every minimizer that the box must
//! keep: it is continuous, read by no undecided constraint, and strictly within its bounds. The other
//! variables are parameters, and keep their whole intervals.

use ipopt_interval::Interval;

use super::concavity;
use super::preconditioner::{Aim, optimal};
use crate::batch::{Batch, lanes};
use crate::derivatives::{Derivatives, MOST_UNKNOWNS, inverse_midpoint};
use crate::instance::Instance;
use crate::method::{Counts, Device, Preconditioner};
use crate::step::{Step, Workspace};
use crate::verify::{Roots, System};

pub struct Newton<'i> {
    instance: &'i Instance<'i>,
    derivatives: Derivatives<'i>,
    unknowns: Vec<usize>,
    system: System,
    centre: Vec<Interval>,
}

impl Step for Newton<'_> {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        for lane in lanes(batch.alive) {
            let mut bounds = Vec::from_iter(batch.lane(lane));
            match self.contract(&mut bounds, batch.notes[lane].peeled, work.counts) {
                Roots::None => batch.discard(lane),
                Roots::One | Roots::Unknown => batch.write(lane, &bounds),
            }
        }
    }
}

impl<'i> Newton<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self {
            instance,
            derivatives: Derivatives::new(instance),
            unknowns: Vec::new(),
            system: System::default(),
            centre: Vec::new(),
        }
    }

    /// Applies whichever of the concavity test and the Newton step is on.
    fn contract(&mut self, bounds: &mut [Interval], peeled: u32, counts: &mut Counts) -> Roots {
        let (domains, methods) = (&self.instance.domains, &self.instance.settings.methods);
        let is_peeled = |i: usize| i < peeled as usize;
        if !self.derivatives.enclose(bounds) {
            return Roots::Unknown;
        }
        let Self { derivatives, unknowns, system, .. } = self;
        let interior = |i: usize, x| domains[i].is_interior(x, is_peeled(i));
        unknowns.clear();
        unknowns.extend((0..bounds.len()).filter(|&i| {
            let tested = methods.has(Device::Concavity) || interior(i, bounds[i]);
            tested && derivatives.is_unknown(i, bounds[i]) && derivatives.is_free(i)
        }));
        let size = unknowns.len();
        if size == 0 || size > MOST_UNKNOWNS {
            return Roots::Unknown;
        }
        counts.hessians += 1;
        derivatives.hessian(unknowns, &mut system.jacobian);
        if methods.has(Device::Concavity) {
            for (k, &i) in unknowns.iter().enumerate() {
                let curvature = system.jacobian[k * size + k];
                bounds[i] = concavity::contract(&domains[i], bounds[i], curvature, is_peeled(i));
                if bounds[i].is_empty() {
                    return Roots::None;
                }
            }
            let kept = |k: usize| interior(unknowns[k], bounds[unknowns[k]]);
            let mut entries = (0..size * size).map(|k| kept(k / size) && kept(k % size));
            system.jacobian.retain(|_| entries.next() == Some(true));
            unknowns.retain(|&i| interior(i, bounds[i]));
        }
        if !methods.has(Device::Newton) {
            return Roots::Unknown;
        }
        self.step(bounds, methods.preconditioner)
    }

    /// One step in these unknowns on a box where they are proved free, keeping every point at
    /// which the derivatives by them are zero.
    pub fn isolate(&mut self, bounds: &mut [Interval], unknowns: &[usize]) -> Roots {
        let derivatives = &mut self.derivatives;
        if unknowns.len() > MOST_UNKNOWNS
            || !derivatives.enclose(bounds)
            || !unknowns.iter().all(|&i| derivatives.is_free(i))
        {
            return Roots::Unknown;
        }
        unknowns.clone_into(&mut self.unknowns);
        derivatives.hessian(unknowns, &mut self.system.jacobian);
        self.step(bounds, Preconditioner::InverseMidpoint)
    }

    /// One Gauss–Seidel sweep. The Hessian must be in place.
    fn step(&mut self, bounds: &mut [Interval], preconditioner: Preconditioner) -> Roots {
        let Self { instance, derivatives, unknowns, system, centre, .. } = self;
        bounds[..].clone_into(centre);
        unknowns.iter().for_each(|&i| centre[i] = Interval::point(bounds[i].mid()));
        if unknowns.is_empty() || !derivatives.enclose(centre) {
            return Roots::Unknown;
        }
        system.bounds.clear();
        system.centre.clear();
        system.residual.clear();
        for &i in unknowns.iter() {
            system.bounds.push(bounds[i]);
            system.centre.push(centre[i].lo());
            system.residual.push(derivatives.slope(i));
        }
        let roots = if preconditioner == Preconditioner::InverseMidpoint {
            let mut rows = inverse_midpoint(&system.jacobian).into_iter().flatten();
            system.sweep(|_, _| rows.next())
        } else {
            system.sweep(|system, k| {
                let touches = instance.domains[unknowns[k]].faces(system.bounds[k]);
                let aim = aim(preconditioner, touches.map(|face| face.is_some()));
                if instance.out_of_time() { None } else { optimal(system, k, aim) }
            })
        };
        if roots != Roots::None {
            for (&i, x) in unknowns.iter().zip(&system.bounds) {
                let (lo, hi) = instance.domains[i].fit(x.lo(), x.hi());
                bounds[i] = Interval::new(lo, hi);
            }
        }
        roots
    }
}

/// Kearfott's Definition 4.5 and its variants, by whether a variable touches each of its bounds.
fn aim(preconditioner: Preconditioner, touches: [bool; 2]) -> Aim {
    use Preconditioner::{AwayFromBounds, LeftOptimal, RightOptimal, TowardBounds};
    match (preconditioner, touches) {
        (LeftOptimal, _) | (AwayFromBounds, [true, false]) | (TowardBounds, [false, true]) => {
            Aim::Left
        }
        (RightOptimal, _) | (AwayFromBounds, [false, true]) | (TowardBounds, [true, false]) => {
            Aim::Right
        }
        _ => Aim::Width,
    }
}
