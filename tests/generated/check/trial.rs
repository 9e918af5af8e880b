//! Final results, held against feasible points and against each other.

use fastrand::Rng;
use ipopt_core::{Settings, Solution, Status};
use ipopt_interval::Interval;

use crate::descent::{descend, merit};
use crate::oracle::{self, Exact};
use crate::problem::{Family, Problem};
use crate::real::{Gap, Real};
use crate::region::Region;
use crate::report::{Report, ensure};

/// Random points, of which the best starts a descent, and the most evaluations that a descent
/// makes. A sum over many rows gets fewer of each.
const STARTS: usize = 24;
const STEPS: usize = 120;

const EQ_TOL: f64 = 1e-8;

/// How the name of a run ends if it asked for every minimizer.
pub const ALL_MINIMIZERS: &str = "all minimizers";

/// One solve, in terms of the minimized objective.
pub struct Run {
    name: String,
    exact_equalities: bool,
    bounds: [f64; 2],
    pub solution: Solution,
}

/// The problem on one region, and its solves.
pub struct Trial<'a> {
    pub problem: &'a Problem,
    pub compiled: ipopt_core::Problem,
    pub region: Region,
    /// The tolerance for inequalities in all its solves.
    pub ineq_tol: f64,
    runs: Vec<Run>,
}

enum Verdict {
    Feasible { value: Exact, exactly: bool },
    Infeasible,
    Undecided,
}

impl Run {
    /// What differs if the search took other steps.
    pub fn trace(&self) -> ([f64; 2], u64) {
        (self.bounds, self.solution.boxes())
    }
}

impl<'a> Trial<'a> {
    pub fn new(problem: &'a Problem, compiled: ipopt_core::Problem, region: Region) -> Self {
        Self { problem, compiled, region, ineq_tol: 0.0, runs: Vec::new() }
    }

    pub fn solve(&mut self, name: &str, settings: Settings) -> Result<&Run, String> {
        let solution = self.compiled.solve(&settings.ineq_tol(self.ineq_tol));
        let solution = solution.map_err(|error| format!("{name}: {error}"))?;
        let (lower, upper) = (solution.lower(), solution.upper());
        let bounds = if self.problem.maximize { [-upper, -lower] } else { [lower, upper] };
        let exact_equalities = solution.eq_tol() == Some(0.0);
        self.runs.push(Run { name: name.to_owned(), exact_equalities, bounds, solution });
        Ok(&self.runs[self.runs.len() - 1])
    }

    /// Checks every run, and returns the best point known.
    pub fn judge(
        &self,
        start: Vec<f64>,
        rng: &mut Rng,
        report: &mut Report,
    ) -> Result<Vec<f64>, String> {
        self.runs.iter().try_for_each(|run| self.check_alone(run, report))?;
        for (a, b) in self.runs.iter().flat_map(|a| self.runs.iter().map(move |b| (a, b))) {
            ensure!(
                a.bounds[0] <= b.bounds[1] || a.exact_equalities && !b.exact_equalities,
                "{} gives {:?}, but {} gives {:?}",
                a.name,
                a.bounds,
                b.name,
                b.bounds
            );
        }
        let points = self.candidates(start, rng);
        let mut witnessed = false;
        for point in &points {
            let Verdict::Feasible { value, exactly } = self.verdict(point) else { continue };
            witnessed = true;
            self.check_listed(point, value, report)?;
            for Run { name, bounds, solution, .. } in
                self.runs.iter().filter(|run| exactly || !run.exact_equalities)
            {
                ensure!(
                    bounds[0] <= value.best_lower && solution.status() != Status::Infeasible,
                    "{name} gives {bounds:?} ({}), but {point:?} is feasible with {value:?}",
                    solution.status()
                );
            }
        }
        if witnessed {
            report.count("regions with a feasible sample");
        }
        Ok(self.best(points))
    }

    /// If `point` is feasible, no claim that it refutes may be proved, and it must be among the solutions.
    pub fn ask_other_questions(
        &self,
        point: &[f64],
        settings: &Settings,
        report: &mut Report,
    ) -> Result<(), String> {
        let Verdict::Feasible { value, exactly } = self.verdict(point) else { return Ok(()) };
        let (problem, failed) = (&self.compiled, |error| format!("another question: {error}"));
        let own = if self.problem.maximize { -value.around } else { value.around };
        let (above, below) = (own.hi().next_up(), own.lo().next_down());
        if above.is_finite() && below.is_finite() {
            for answer in
                [problem.prove_at_least(above, settings), problem.prove_at_most(below, settings)]
            {
                let answer = answer.map_err(failed)?;
                ensure!(answer.status() != Status::Proved, "{point:?} refutes\n{answer}");
                report.count("false claims");
            }
        }
        let conflict = problem.conflict(settings).map_err(failed)?;
        ensure!(conflict.status() != Status::Infeasible, "{point:?} refutes\n{conflict}");
        if exactly {
            let answer = problem.solutions(settings).map_err(failed)?;
            let holds =
                |sides: &[Interval]| sides.iter().zip(point).all(|(side, &x)| side.contains(x));
            ensure!(
                answer.solutions().iter().any(|it| holds(it.bounds())),
                "{point:?} is not in\n{answer}"
            );
            report.count("solutions listed");
        }
        Ok(())
    }

    fn check_alone(&self, run: &Run, report: &mut Report) -> Result<(), String> {
        let Run { name, bounds: [lower, upper], solution, .. } = run;
        report.count("solves");
        match solution.status() {
            Status::Optimal => {
                report.count("solves optimal");
                let tolerance = 0.01f64.max(1e-6 * lower.abs().max(upper.abs()));
                ensure!(upper - lower <= tolerance, "{name} calls [{lower}, {upper}] optimal");
            }
            Status::Infeasible => report.count("solves infeasible"),
            _ => {}
        }
        let is_open = solution.status() == Status::PrecisionLimit
            || !(lower.is_finite() && upper.is_finite());
        ensure!(!is_open || !solution.notes().is_empty(), "{name} has no note:\n{solution}");
        let Some(point) = solution.point() else {
            ensure!(*upper == f64::INFINITY, "{name} gives {upper} without a point");
            return Ok(());
        };
        // The nearest allowed point is finite, so this refuses one that is not.
        let inside = self.region.nearest(point) == point;
        ensure!(inside, "{name} gives {point:?}, outside the bounds");
        match self.verdict(point) {
            // The point only lies next to a solution.
            _ if run.exact_equalities => {}
            Verdict::Feasible { value, .. } => {
                ensure!(
                    value.best_upper <= *upper,
                    "{name} gives {upper} at {point:?}, not {value:?}"
                );
                report.count("points confirmed");
            }
            Verdict::Infeasible
                if solution.notes().iter().any(|it| it.text.contains("next to it")) => {}
            Verdict::Infeasible => {
                return Err(format!("{name} gives {point:?}, which is infeasible"));
            }
            Verdict::Undecided => {}
        }
        Ok(())
    }

    /// A feasible point that reaches a lower bound is a minimizer, so every list must hold it.
    fn check_listed(&self, point: &[f64], value: Exact, report: &mut Report) -> Result<(), String> {
        if !self.runs.iter().any(|run| !run.exact_equalities && value.around.hi() <= run.bounds[0])
        {
            return Ok(());
        }
        for Run { name, solution, .. } in &self.runs {
            let boxes = solution.minimizers();
            if !boxes.is_empty() || name.ends_with(ALL_MINIMIZERS) {
                let holds =
                    |sides: &[Interval]| sides.iter().zip(point).all(|(side, &x)| side.contains(x));
                let listed = boxes.iter().any(|cluster| holds(cluster.bounds()));
                ensure!(listed, "{name} gives {boxes:?}, without the minimizer {point:?}");
                report.count("minimizers listed");
            }
        }
        Ok(())
    }

    /// Points that are likely to be good: the solves' own, and the ends of two descents.
    fn candidates(&self, start: Vec<f64>, rng: &mut Rng) -> Vec<Vec<f64>> {
        let thrift = match Family::of(self.problem.seed) {
            Family::LongSum => 8,
            Family::Squares => 2,
            _ => 1,
        };
        let descend =
            |start, step| descend(self.problem, &self.region, start, step, STEPS / thrift);
        let random = self.best((0..STARTS / thrift).map(|_| self.region.sample(rng)).collect());
        let mut points = vec![start];
        for point in self.runs.iter().filter_map(|run| run.solution.point()) {
            if !points.iter().any(|known| known == point) {
                points.push(point.to_vec());
            }
        }
        let polished = descend(self.best(points.clone()), 0.01);
        let descended = descend(random.clone(), 0.5);
        points.extend([polished, descended, random]);
        points
    }

    fn best(&self, points: Vec<Vec<f64>>) -> Vec<f64> {
        let ranked = points.into_iter().map(|point| (merit(self.problem, &point), point));
        ranked.reduce(|a, b| if b.0 < a.0 { b } else { a }).expect("there are points").1
    }

    fn verdict(&self, point: &[f64]) -> Verdict {
        let sides = self.region.0.iter().zip(&self.problem.variables);
        let exact = point.iter().zip(sides).map(|(&x, (side, variable))| match variable.bounds {
            [Some(only), _] if side.ends[0] > side.ends[1] => Real::decimal(only),
            _ => x.into(),
        });
        let outputs = match oracle::evaluate(self.problem, exact, None) {
            Ok(outputs) => outputs,
            Err(Gap::Undefined) => return Verdict::Infeasible,
            Err(Gap::Unknown) => return Verdict::Undecided,
        };
        let (mut holds, mut exactly) = (true, true);
        for (constraint, output) in self.problem.constraints.iter().zip(&outputs[1..]) {
            let allowed = match constraint.relation {
                "<=" => Interval::new(f64::NEG_INFINITY, self.ineq_tol),
                ">=" => Interval::new(-self.ineq_tol, f64::INFINITY),
                _ => Interval::new(-EQ_TOL, EQ_TOL),
            };
            if output.value.refutes(allowed) {
                return Verdict::Infeasible;
            }
            holds &= output.value.around.is_subset(allowed);
            exactly &= constraint.relation != "==" || output.value.around == Interval::ZERO;
        }
        if holds {
            Verdict::Feasible { value: outputs[0].value, exactly }
        } else {
            Verdict::Undecided
        }
    }
}
