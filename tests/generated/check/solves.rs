//! The settings under which each problem is solved.

use fastrand::Rng;
use ipopt_core::method::{Device, LocalSearch, Preset, Ranking, Select, Split};
use ipopt_core::{Settings, Status};
use ipopt_interval::Interval;
use ipopt_interval::lanes::Form;
use ipopt_interval::program::{Data, Model, Tape};

use crate::problem::{Family, Problem};
use crate::region::Region;
use crate::report::Report;
use crate::trial::{ALL_MINIMIZERS, Trial};
use crate::with_data::Constructor;
use crate::{loaded, long_runs, traced};

/// Devices that must be seen to change results, and the name of that count.
pub const WATCHED: [(Device, &str); 4] = [
    (Device::Relaxation, "changed by relaxation"),
    (Device::Curvature, "changed by curvature"),
    (Device::Structure, "changed by structure"),
    (Device::Shaving, "changed by shaving"),
];

/// The same for the devices that wait for a long search, unless they are eager.
pub const LATE: [(Device, &str); 6] = [
    (Device::LeastSquares, "changed by least squares"),
    (Device::Convexity, "changed by convexity"),
    (Device::TaylorSeries, "changed by Taylor series"),
    (Device::Symmetry, "changed by symmetry"),
    (Device::LeadingTerms, "changed by leading terms"),
    (Device::CuttingPlanes, "changed by cutting planes"),
];
/// The length from which the solver sweeps a sum in tiles.
const TILED_NODES: usize = 3200;

/// How far an interval parameter may reach to one side.
const REACHES: &[f64] = &[0.0, 0.0, 0.0, 1e-9, 0.5];

/// How far inequalities are loosened on a part of the domain.
const INEQ_TOLS: &[f64] = &[0.0, 0.0, 1e-8, 0.3];

/// The points at which a loaded or traced problem with a branch is solved with every variable fixed.
const FIXED_POINTS: usize = 8;

#[derive(Clone, Copy)]
pub enum Compiled {
    Bare(&'static Model),
    WithData(Constructor),
}

impl Compiled {
    /// The problem with its data. The parameter becomes an interval that reaches this far each way.
    fn bind(self, problem: &Problem, [below, above]: [f64; 2]) -> ipopt_core::Problem {
        match (self, &problem.data) {
            (Self::WithData(make), Some(data)) => {
                make(Interval::new(data.parameter - below, data.parameter + above), &data.rows)
            }
            (Self::Bare(model), None) => ipopt_core::Problem::compiled(model, Ok(Data::default())),
            _ => unreachable!("the build script drew the same problem"),
        }
    }
}

/// The boxes that a short and a long solve may bound: depth of search against the number of
/// problems. The structured searches begin after about a hundred, and count each tuple.
fn box_limits(problem: &Problem) -> [u64; 2] {
    match Family::of(problem.seed) {
        Family::Small | Family::WithData => [100, 600],
        Family::LongSum => [9, 80],
        Family::Squares => [60, 80],
        Family::Wide if problem.constraints.is_empty() => [50, 4000],
        Family::Wide => [24, 600],
    }
}

pub fn check(
    problem: &Problem,
    compiled: Compiled,
    rng: &mut Rng,
    report: &mut Report,
) -> Result<(), String> {
    let family = Family::of(problem.seed);
    let is_small = matches!(family, Family::Small | Family::WithData);
    let ([few, many], forms) =
        (box_limits(problem), [(); 2].map(|()| pick(rng, &Form::available())));
    let default = || Settings::default().threads(1).box_limit(few).form(forms[0]);
    // A wrong cut hides if a local search has found the optimum first.
    let blind = || default().local_search(LocalSearch::Off);
    let mut whole = Trial::new(problem, compiled.bind(problem, [0.0; 2]), Region::of(problem));
    let (device, count) = pick(rng, &WATCHED);
    let long = blind().box_limit(many);
    let first = whole.solve("no local search", long.clone())?;
    let (trace, unfinished) = (first.trace(), first.solution.status() == Status::BoxLimit);
    let name = format!("no local search, no {device}");
    if is_small && whole.solve(&name, long.clone().disable(device))?.trace() != trace {
        report.count(count);
    }
    let usual = whole.solve("default", default().box_limit(many).form(forms[1]))?;
    let (boxes, closed) = (usual.solution.boxes(), usual.solution.status() == Status::Optimal);
    report.add("boxes of the two long solves", boxes + trace.1);
    if family == Family::Wide && closed {
        report.count("wide problems closed");
    } else if family == Family::LongSum && trace.1 > 1 && nodes(&whole.compiled) >= TILED_NODES {
        report.count("sums long enough for tiles");
    }
    let plain = Device::ALL.iter().fold(blind(), |plain, &device| plain.disable(device));
    if family != Family::LongSum {
        let alone = whole.solve("plain", plain.clone())?.trace();
        // The earlier steps settle most of the boxes on which a wrong Taylor model would show.
        whole.solve("Taylor series alone", plain.clone().enable(Device::TaylorSeries).eager())?;
        if whole.solve("affine forms alone", plain.enable(Device::Affine))?.trace() != alone {
            report.count("changed by affine forms");
        }
    }
    let eager = whole.solve("eager, no local search", blind().eager())?.trace();
    // Few problems have a symmetry, and all of those have four variables.
    let is_rare = |device| device == Device::Symmetry && problem.variables.len() == 4;
    for (device, count) in LATE.into_iter().filter(|it| is_small && (rng.bool() || is_rare(it.0))) {
        if whole.solve(&format!("eager, no {device}"), blind().eager().disable(device))?.trace()
            != eager
        {
            report.count(count);
        }
    }
    if family == Family::Squares {
        let without = blind().eager().disable(Device::LeastSquares);
        if whole.solve("eager, no least squares", without)?.trace() != eager {
            report.count("changed by condensed rows");
        }
    }
    whole.solve("eager", default().eager())?;
    whole.solve(ALL_MINIMIZERS, default().all_minimizers(true))?;
    if problem.constraints.iter().any(|constraint| constraint.relation == "==") {
        whole.solve("eq_tol 0", default().eq_tol(0.0))?;
    }
    let (name, settings) = mixed(rng, few);
    whole.solve(&name, settings)?;
    if unfinished && (is_small || family == Family::Wide && problem.constraints.is_empty()) {
        long_runs::add(&mut whole, &long, trace, report)?;
    }
    let anchor = whole.region.nearest(&problem.anchor);
    let best = whole.judge(anchor.clone(), rng, report);
    let best = best.map_err(|fault| format!("in {forms:?}: {fault}"))?;

    if is_small {
        whole.ask_other_questions(&best, &blind(), report)?;
    }

    if problem.data.is_none() {
        at_run_time(problem, &best, &default(), rng, report)?;
    }

    let centre = if rng.bool() { best } else { anchor };
    let region = whole.region.around(&centre, rng);
    // The oracle keeps the parameter's one value, for which the bounds must hold as for any other.
    let reach = [(); 2].map(|()| if problem.data.is_some() { pick(rng, REACHES) } else { 0.0 });
    let narrowed = compiled.bind(problem, reach).with_bounds(region.bounds());
    let mut part = Trial::new(problem, narrowed, region);
    part.ineq_tol = pick(rng, INEQ_TOLS);
    if reach != [0.0; 2] {
        report.count("interval parameters");
    }
    let outcome = (|| {
        part.solve(
            "no local search, no tolerance",
            blind().form(forms[1]).box_limit(3 * few).abs_tol(0.0).rel_tol(0.0),
        )?;
        part.solve("eager, no tolerance", blind().eager().abs_tol(0.0).rel_tol(0.0))?;
        let (name, settings) = mixed(rng, few);
        part.solve(&name, settings)?;
        part.judge(centre, rng, report)
    })();
    outcome.map(drop).map_err(|fault| {
        let place = format!("within {:?}, loosened by {}", part.region, part.ineq_tol);
        format!("in {forms:?}, {place}, any parameter within {reach:?}: {fault}")
    })
}

/// Solves the problem once more, from a file or from a trace. One with a branch gets both.
fn at_run_time(
    problem: &Problem,
    best: &[f64],
    settings: &Settings,
    rng: &mut Rng,
    report: &mut Report,
) -> Result<(), String> {
    let has_branch = problem.to_string().contains("(if ");
    let loaded = if has_branch || rng.bool() { loaded::load(problem)? } else { None };
    let traced = (has_branch || loaded.is_none()).then(|| traced::trace(problem)).flatten();
    let (twin, traced) = traced.unzip();
    for (count, made) in
        [("models loaded", Some(problem).zip(loaded)), ("models traced", twin.as_ref().zip(traced))]
    {
        let Some((problem, made)) = made else { continue };
        let mut trial = Trial::new(problem, made, Region::of(problem));
        report.count(count);
        trial.solve(count, settings.clone())?;
        trial.judge(best.to_vec(), rng, report)?;
        // A branch that is misread away from the optimum does not change it.
        for _ in 0..if has_branch { FIXED_POINTS } else { 0 } {
            let point = trial.region.sample(rng);
            let region = trial.region.at(&point);
            let fixed = trial.compiled.clone().with_bounds(region.bounds());
            let mut fixed = Trial::new(problem, fixed, region);
            fixed.solve(&format!("{count}, at {point:?}"), settings.clone())?;
            fixed.judge(point, rng, report)?;
        }
    }
    Ok(())
}

fn nodes(compiled: &ipopt_core::Problem) -> usize {
    let (model, data) = compiled.compiled_parts();
    Tape::bind(&model.tuned, data).nodes().len()
}

pub fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

/// A preset or a random choice of methods, and a description.
pub fn mixed(rng: &mut Rng, boxes: u64) -> (String, Settings) {
    let form = pick(rng, &Form::available());
    let mut settings = Settings::default().threads(1).box_limit(boxes).form(form);
    if rng.u32(..3) == 0 {
        let preset = pick(rng, Preset::ALL);
        return (format!("{preset} in {form:?}"), settings.preset(preset));
    }
    let mut name = format!("{form:?}");
    if rng.bool() {
        let (split, select) = (pick(rng, Split::ALL), pick(rng, Select::ALL));
        let (ranking, local) = (pick(rng, Ranking::ALL), pick(rng, LocalSearch::ALL));
        settings = settings.split(split).select(select).ranking(ranking).local_search(local);
        name += &format!(" {split} {select} {ranking} {local}");
    }
    for &device in Device::ALL {
        if rng.u32(..5) == 0 {
            let on = rng.bool();
            settings = if on { settings.enable(device) } else { settings.disable(device) };
            name += &format!(" {}{device}", if on { '+' } else { '-' });
        }
    }
    if rng.bool() {
        settings = settings.eager();
        name += " eager";
    }
    if rng.u32(..4) == 0 {
        settings = settings.all_minimizers(true);
        name += &format!(" {ALL_MINIMIZERS}");
    }
    (name, settings)
}
