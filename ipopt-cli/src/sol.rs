//! The `.sol` file, in its text form.

use std::io::Write;
use std::path::{Path, PathBuf};

use ipopt_core::__private::interval::decimal;
use ipopt_core::{Problem, Solution, Status};
use ipopt_model::NlFacts;

/// The options of a file that states none. Pyomo and JuMP need at least three.
const USUAL_OPTIONS: [i64; 3] = [1, 1, 0];

/// The kind of a suffix that has a real value for each objective.
const REAL_ON_OBJECTIVES: u8 = 6;

/// Where the answer goes, and what it must repeat of the model.
pub struct Answer {
    path: PathBuf,
    nl: NlFacts,
    variables: usize,
    maximize: bool,
}

impl Answer {
    /// Fails now, and not after the search, if the file cannot be made.
    pub fn new(path: PathBuf, problem: &Problem, nl: NlFacts) -> Result<Self, String> {
        let maximize = problem.compiled_parts().0.maximize;
        let answer = Self { path, nl, variables: problem.variables().len(), maximize };
        answer.draft().map(|_| answer)
    }

    pub fn write(&self, solution: &Solution) -> Result<(), String> {
        let (mut draft, text) = (self.draft()?, self.lines(solution).join("\n") + "\n");
        draft.write_all(text.as_bytes()).map_err(|error| self.failure(error))?;
        draft.persist(&self.path).map(drop).map_err(|error| self.failure(error.error))
    }

    /// A file beside the answer, so that no reader ever sees half of one.
    fn draft(&self) -> Result<tempfile::NamedTempFile, String> {
        let folder = self.path.parent().filter(|it| *it != Path::new("")).unwrap_or(".".as_ref());
        let create = |path: &Path| std::fs::File::create_new(path);
        tempfile::Builder::new().make_in(folder, create).map_err(|error| self.failure(error))
    }

    fn failure(&self, error: std::io::Error) -> String {
        format!("cannot write {}: {error}", self.path.display())
    }

    fn lines(&self, solution: &Solution) -> Vec<String> {
        let (point, (options, tolerance)) = (solution.point().unwrap_or_default(), self.options());
        let mut lines = self.message(solution);
        lines.extend([String::new(), "Options".to_owned()]);
        lines.push((options.len() + 2 * usize::from(tolerance.is_some())).to_string());
        lines.extend(options.iter().map(i64::to_string));
        let duals = self.duals(solution).unwrap_or_default();
        let counts = [self.nl.constraints, duals.len(), self.variables, point.len()];
        lines.extend(counts.map(|count| count.to_string()));
        lines.extend(
            tolerance.iter().chain(&duals).chain(point).map(|value| format!("{:?}", value + 0.0)),
        );
        lines.push(format!("objno 0 {}", code(solution)));
        let bound = if self.maximize { solution.upper() } else { solution.lower() };
        if bound.is_finite() && self.nl.has_objective {
            let name = "bestbound";
            lines.push(format!("suffix {REAL_ON_OBJECTIVES} 1 {} 0 0", name.len() + 1));
            lines.extend([name.to_owned(), format!("0 {bound:?}")]);
        }
        lines
    }

    /// The multiplier of each row of the file, which is the sum of those of its sides.
    fn duals(&self, solution: &Solution) -> Option<Vec<f64>> {
        let mut duals = solution.point().map(|_| vec![0.0; self.nl.constraints])?;
        for (constraint, &row) in solution.constraints().iter().zip(&self.nl.rows) {
            duals[row] += constraint.multiplier?;
        }
        Some(duals)
    }

    /// The options of the model's first line. If the second is 3, a tolerance follows them.
    fn options(&self) -> (Vec<i64>, Option<f64>) {
        let stated = || {
            let (count, rest) = self.nl.options.split_first()?;
            let count = count.parse().ok().filter(|count| (3..=9).contains(count))?;
            let (options, rest) = rest.split_at_checked(count)?;
            let options: Vec<_> =
                options.iter().map(|it| it.parse().ok()).collect::<Option<_>>()?;
            let tolerance = if options[1] == 3 { Some(rest.first()?.parse().ok()?) } else { None };
            Some((options, tolerance))
        };
        stated().unwrap_or((USUAL_OPTIONS.to_vec(), None))
    }

    fn message(&self, solution: &Solution) -> Vec<String> {
        let (name, version) = (crate::NAME, env!("CARGO_PKG_VERSION"));
        let mut lines = vec![format!("{name} {version}: {}", solution.status())];
        if solution.status() != Status::Infeasible {
            let goal = if self.maximize { "maximum" } else { "minimum" };
            let (lower, upper) =
                (decimal::down(solution.lower(), 17), decimal::up(solution.upper(), 17));
            lines[0] += &format!("; the {goal} is proved to be in [{lower}, {upper}]");
        }
        for (what, tolerance) in
            [("equalities", solution.eq_tol()), ("inequalities", solution.ineq_tol())]
        {
            let tolerance = tolerance.filter(|&tolerance| tolerance > 0.0);
            lines.extend(tolerance.map(|it| format!("{what} hold to within {it:e}")));
        }
        lines.extend(solution.notes().iter().map(|note| format!("note: {note}")));
        lines
    }
}

/// AMPL's `solve_result_num`. Tools read the 100s as optimal, so an open gap is always in the 400s.
/// Ten more say that there is no point.
fn code(solution: &Solution) -> u32 {
    let limit = |code: u32| code + if solution.point().is_some() { 0 } else { 10 };
    match solution.status() {
        Status::Optimal => 0,
        Status::Infeasible => 200,
        Status::Unbounded => 300,
        Status::BoxLimit => limit(402),
        Status::TimeLimit => limit(403),
        Status::Interrupted => limit(405),
        Status::MemoryLimit => limit(408),
        _ => limit(400),
    }
}
