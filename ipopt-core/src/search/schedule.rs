//! Which steps run, and in what order. The default and every preset are selections from these lists.

use crate::contract::{
    affine, assessment, basin, convexity, curvature, leading_terms, least_squares, mean_value,
    midpoint, monotonicity, newton, ordering, propagation, range, resolution, stationarity, system,
    taylor_models, taylor_series, tightening, tiles, wholeness,
};
use crate::instance::Instance;
use crate::method::{Device, LocalSearch};
use crate::settings::Question;
use crate::split::{SmearMerits, SourceMerits};
use crate::step::Steps;

/// Rounds of propagation before the gradient is taken, where there are constraints.
const CONSTRAINED_ROUNDS: usize = 4;

pub struct Schedule<'i> {
    /// For a box that was just selected, before it is split.
    pub before_split: Steps<'i>,
    /// For every batch of new boxes, in all lanes at once.
    pub cheap: Steps<'i>,
    /// For the boxes that are left after local search has had its turn.
    pub costly: Steps<'i>,
}

impl<'i> Schedule<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        match instance.settings.question {
            Question::Optimum | Question::Claim(_) => Self::for_an_objective(instance),
            Question::Solutions => Self::for_solutions(instance),
        }
    }

    #[cold]
    fn for_solutions(instance: &'i Instance<'i>) -> Self {
        let has = |device| instance.settings.methods.has(device);
        let tightens = instance.is_square() && (has(Device::Shaving) || has(Device::Relaxation));
        let propagation = propagation::Propagation { rounds: CONSTRAINED_ROUNDS };
        Self {
            before_split: Steps::default(),
            cheap: Steps::default()
                .with(true, range::Range)
                .with(has(Device::Propagation), propagation)
                .with(true, system::System::new(instance)),
            costly: Steps::default()
                .with(has(Device::LeadingTerms), leading_terms::LeadingTerms::new())
                .with(tightens, tightening::Tightening::new(instance))
                .with(tightens, system::System::new(instance)),
        }
    }

    fn for_an_objective(instance: &'i Instance<'i>) -> Self {
        let methods = &instance.settings.methods;
        let has = |device| methods.has(device);
        let (by_merit, centres) = (methods.splits_by_merit(), methods.tries_centres());
        let (propagates, constrained) = (has(Device::Propagation), !instance.rows.is_empty());
        let newton = has(Device::Newton) || has(Device::Concavity);
        // Propagation is a feasibility test too, but writes no notes.
        let assesses = !propagates || methods.keeps_notes();
        // A box that was split by merit, and is then too small to cut, is bounded once more instead.
        let tries_small = (!by_merit || newton || has(Device::Peeling))
            && methods.local_search != LocalSearch::PointNewton;
        Self {
            before_split: Steps::default()
                .with(has(Device::Midpoint) && !centres, midpoint::Midpoint::OfAll)
                .with_some(newton.then(|| newton::Newton::new(instance))),
            cheap: Steps::default()
                .with(has(Device::Symmetry), ordering::Ordering)
                .with_some(has(Device::Curvature).then(|| tiles::Tiles::new(instance)).flatten())
                .with(true, range::Range)
                .with(
                    propagates && constrained,
                    propagation::Propagation { rounds: CONSTRAINED_ROUNDS },
                )
                .with(assesses, assessment::Assessment)
                .with(has(Device::Peeling), stationarity::Stationarity)
                .with(has(Device::Monotonicity), monotonicity::Monotonicity)
                .with(by_merit, SourceMerits::default())
                .with(propagates, propagation::Propagation { rounds: 1 })
                .with(has(Device::MeanValue), mean_value::MeanValue)
                .with(by_merit, SmearMerits)
                .with(centres, resolution::Resolution)
                .with(assesses, assessment::Reassessment),
            costly: Steps::default()
                .with(has(Device::LeadingTerms), leading_terms::LeadingTerms::new())
                .with_some(
                    has(Device::TaylorSeries)
                        .then(|| taylor_series::TaylorSeries::new(instance))
                        .flatten(),
                )
                .with_some(
                    has(Device::Convexity).then(|| convexity::Convexity::new(instance)).flatten(),
                )
                .with(has(Device::LeastSquares), least_squares::LeastSquares::default())
                .with_some(instance.settings.claim().map(basin::Basin::new))
                .with_some(has(Device::Affine).then(|| affine::Affine::new(instance)).flatten())
                .with(has(Device::Curvature), curvature::Curvature::new())
                .with_some(
                    has(Device::TaylorSeries)
                        .then(|| taylor_models::TaylorModels::new(instance))
                        .flatten(),
                )
                .with(
                    has(Device::Shaving) || has(Device::Relaxation),
                    tightening::Tightening::new(instance),
                )
                .with_some(
                    has(Device::Relaxation).then(|| wholeness::Wholeness::new(instance)).flatten(),
                )
                .with(tries_small, midpoint::Midpoint::OfSmall),
        }
    }
}

#[cfg(test)]
mod tests {
    use ipopt_interval::program::{Data, Tape};

    use super::*;
    use crate::method::Preset;
    use crate::{Settings, objective};

    #[objective(bare, x = -1.0..=2.0)]
    fn parabola(x: f64) -> f64 {
        x * x
    }

    fn names(settings: &Settings) -> [String; 3] {
        let tape = Tape::bind(&parabola::MODEL.written, &Data::default());
        let started = std::time::Instant::now();
        let instance = Instance::new(tape, &parabola::MODEL.variables, settings, started);
        let Schedule { before_split, cheap, costly } = Schedule::new(&instance);
        [before_split, cheap, costly]
            .map(|steps| Vec::from_iter(steps.0.iter().map(|step| step.name())).join(" "))
    }

    #[test]
    fn enabling_newton_adds_to_the_default_steps() {
        let [_, cheap, costly] = names(&Settings::default());
        let with_newton = names(&Settings::default().enable(Device::Newton));
        assert_eq!(with_newton, ["Newton".into(), cheap, costly + " Midpoint"]);
    }

    #[test]
    fn a_preset_takes_a_default_step_without_the_others() {
        let preset = Settings::default().preset(Preset::CsendesRatz1997);
        assert_eq!(names(&preset)[1], "Range Assessment Monotonicity Reassessment");
        let mixed = names(&preset.enable(Device::Propagation));
        assert_eq!(mixed[1], "Range Assessment Monotonicity Propagation Reassessment");
    }
}
