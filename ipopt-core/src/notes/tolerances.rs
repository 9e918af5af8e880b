//! Whether a tolerance, or the lack of one, decided the answer.

use std::time::{Duration, Instant};

use ipopt_interval::Interval;
use ipopt_interval::program::{Relation, Tape};

use super::case::{Note, Scene};
use crate::instance::Instance;
use crate::run::{self, Host};
use crate::{Settings, Status, constraint};

/// An infeasible problem is tried again with its constraints loosened by this. That search may take twice as
/// long as the first, within these limits.
const HAIR: f64 = 1e-9;
const SECONDS: [f64; 2] = [0.05, 2.0];

impl Scene<'_> {
    pub fn tolerances(&self) -> impl Iterator<Item = Note> {
        let texts = [
            self.tiny_range(),
            self.tiny_equality(),
            self.doubtful_sign(),
            self.beside_a_solution(),
            self.nearly_feasible(),
        ];
        texts.into_iter().flatten().map(|text| Note { kind: "tolerance", text })
    }

    fn tiny_range(&self) -> Option<String> {
        let (spread, abs_tol) =
            (self.case.evidence.spread.filter(|_| self.case.seeks_optimum)?, self.case.abs_tol);
        Some(format!(
            "{} varies by at most {spread:.1e}, so every point is optimal to the `abs_tol` of {abs_tol:e}. Set that to 0, or scale the function.",
            self.name(self.written().objective as usize)
        ))
    }

    fn point(&self) -> Option<Vec<Interval>> {
        let point =
            self.result.point.as_ref().filter(|_| !self.written().constraints.is_empty())?;
        Some(point.iter().map(|&x| x.into()).collect())
    }

    fn constraint_name(&self, origin: u32) -> &str {
        self.case
            .problem
            .model
            .constraint_names
            .get(origin as usize)
            .map_or("a constraint", |it| it)
    }

    /// An equality with a constant side that is tiny but not 0, or whose sides are tiny everywhere.
    fn tiny_equality(&self) -> Option<String> {
        let (written, eq_tol) = (self.written(), self.case.eq_tol);
        let mut equalities =
            written.constraints.iter().filter(|it| it.relation == Relation::Equal).peekable();
        let seen = equalities.peek().map(|_| self.survey(&self.domain()))?;
        let is_tiny =
            |slot: u32| (f64::MIN_POSITIVE..eq_tol).contains(&seen[slot as usize].range.mag());
        let found = equalities.find(|row| {
            let node = written.nodes[row.slot as usize];
            let is_difference = node.op
                == ipopt_interval::program::Op::Binary(ipopt_interval::program::Binary::Sub);
            is_tiny(row.slot) || is_difference && node.operands().iter().any(|&side| is_tiny(side))
        })?;
        Some(format!(
            "A side of {} is smaller than the `eq_tol` of {eq_tol:e}, so it holds where that side would be 0. Scale it up, or set `eq_tol` to 0.",
            self.constraint_name(found.origin)
        ))
    }

    /// To first order, each equality's tolerance moves the optimum by its multiplier times that.
    fn doubtful_sign(&self) -> Option<String> {
        let (case, [lower, upper]) = (self.case, [self.result.lower, self.result.upper]);
        let has_equality =
            self.written().constraints.iter().any(|it| it.relation == Relation::Equal);
        (has_equality
            && self.is(Status::Optimal)
            && upper < 0.0
            && lower > -1.0
            && case.eq_tol > 0.0)
            .then_some(())?;
        let sense = if case.maximize == case.problem.model.maximize { 1.0 } else { -1.0 };
        let rows = constraint::at(&case.problem, self.result.point.as_ref()?, Some(sense));
        let shift = |it: &crate::Constraint| {
            if it.slack < 0.0 { (it.multiplier.unwrap_or(0.0) * it.value).abs() } else { 0.0 }
        };
        let (total, most) = (
            rows.iter().map(shift).sum::<f64>(),
            rows.iter().max_by(|a, b| shift(a).total_cmp(&shift(b)))?,
        );
        (2.0 * total >= -upper).then(|| {
            format!("The optimum's sign depends on `eq_tol`, which moves it by about {total:.1e}, most through {}. Set that to 0.", most.name)
        })
    }

    fn beside_a_solution(&self) -> Option<String> {
        let (point, case) = (self.point().filter(|_| !self.is(Status::Refuted))?, self.case);
        let failing = |template| {
            let tape = Tape::bind(template, &case.problem.data).loosened(case.ineq_tol);
            let ranges = crate::terms::ranges(&tape, point.iter().copied());
            let fails = |row: &&ipopt_interval::program::Constraint| match (
                row.relation,
                ranges[row.slot as usize],
            ) {
                (Relation::Equal, range) => case.eq_tol > 0.0 && range.mag() > case.eq_tol,
                (Relation::AtMost, range) => range.hi() > 0.0,
                (Relation::AtLeast, range) => range.lo() < 0.0,
            };
            tape.constraints().iter().find(fails).map(|row| row.origin)
        };
        let tuned = case.problem.model.tuned_for(&case.problem.data);
        let name = self.constraint_name(failing(self.written()).and_then(|_| failing(tuned))?);
        Some(format!(
            "No double was found that meets {name}. The point stands for a solution that is proved to lie next to it."
        ))
    }

    fn nearly_feasible(&self) -> Option<String> {
        let (case, problem) = (self.case, &self.case.problem);
        (self.is(Status::Infeasible) && !self.written().constraints.is_empty()).then_some(())?;
        let time_limit =
            Duration::from_secs_f64((2.0 * case.seconds).clamp(SECONDS[0], SECONDS[1]));
        let settings =
            Settings::default().eq_tol(case.eq_tol + HAIR).threads(1).time_limit(time_limit);
        let tape = Tape::bind(problem.model.tuned_for(&problem.data), &problem.data)
            .loosened(case.ineq_tol + HAIR);
        let instance =
            Instance::new(tape.without_objective(), &problem.variables, &settings, Instant::now());
        let point = run::run(problem, &instance, Host::default()).ok()?.point?;
        let tightest = constraint::at(problem, &point, None)
            .into_iter()
            .min_by(|a, b| a.slack.total_cmp(&b.slack))?;
        Some(format!(
            "It is infeasible only by a rounding error: some point misses no constraint by more than {HAIR:e} beyond its tolerance, and {} most. Try an `ineq_tol` of 1e-8.",
            tightest.name
        ))
    }
}
