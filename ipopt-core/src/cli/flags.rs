//! The flags, and the problem and settings that they ask for.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};

use super::methods::MethodFlags;
use super::program::Program;
use super::values::{self, Bound};
use crate::questions::Limit;
use crate::run::Host;
use crate::{Error, Problem, Settings, Solution};

const EXIT_CODES: &str = "Exit codes:
  0         a result was printed; its status says what was proved
  1         the result, a checkpoint or the report could not be written
  2         a flag, the problem or the checkpoint to resume is unusable
  130, 143  Ctrl-C or SIGTERM stopped the search; the bounds so far were printed
  129       so did SIGHUP";

#[derive(Debug, Parser)]
#[command(after_help = EXIT_CODES, args_override_self = true)]
pub struct Flags {
    /// Replace the bounds of a variable or a whole array, as in x=-1..2.5 or y=0..inf; may be repeated
    #[arg(long, alias = "bounds", value_name = "NAME=LOW..HIGH", value_parser = values::bound, help_heading = "Problem")]
    bound: Vec<Bound>,
    /// A good point to start from: one number for each variable, in order
    #[arg(long, value_name = "X1,X2,...", value_parser = values::point, allow_hyphen_values = true, help_heading = "Problem")]
    start: Option<Box<[f64]>>,

    /// A gap of at most this is optimal [default: 1e-6]
    #[arg(long, value_name = "GAP", value_parser = values::tolerance, allow_hyphen_values = true, help_heading = "Goal")]
    abs_tol: Option<f64>,
    /// So is a gap of at most this times the larger bound's magnitude [default: 1e-6]
    #[arg(long, value_name = "SHARE", value_parser = values::tolerance, allow_hyphen_values = true, help_heading = "Goal")]
    rel_tol: Option<f64>,
    /// Equalities hold to within this; 0 proves an exact solution [default: 1e-8]
    #[arg(long, value_name = "ERROR", value_parser = values::tolerance, allow_hyphen_values = true, help_heading = "Goal")]
    eq_tol: Option<f64>,
    /// Inequalities hold to within this; both bounds are then for the wider problem [default: 0]
    #[arg(long, value_name = "ERROR", value_parser = values::tolerance, allow_hyphen_values = true, help_heading = "Goal")]
    ineq_tol: Option<f64>,
    /// Enclose every global minimizer
    #[arg(long, help_heading = "Goal")]
    all_minimizers: bool,

    /// Enclose every solution of the constraints, with exact equalities
    #[arg(
        long,
        group = "question",
        conflicts_with = "all_minimizers",
        help_heading = "Other questions"
    )]
    all_solutions: bool,
    /// Prove or refute that the objective is at least C at every feasible point
    #[arg(long, value_name = "C", value_parser = values::limit, allow_hyphen_values = true, group = "question", conflicts_with = "all_minimizers", help_heading = "Other questions")]
    at_least: Option<[f64; 2]>,
    /// Prove or refute that it is at most C
    #[arg(long, value_name = "C", value_parser = values::limit, allow_hyphen_values = true, group = "question", conflicts_with = "all_minimizers", help_heading = "Other questions")]
    at_most: Option<[f64; 2]>,
    /// Find both the minimum and the maximum
    #[arg(long, group = "question", help_heading = "Other questions")]
    range: bool,
    /// If the problem is infeasible, find a few constraints and bounds that conflict
    #[arg(
        long,
        group = "question",
        conflicts_with = "all_minimizers",
        help_heading = "Other questions"
    )]
    conflict: bool,

    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// Stop after bounding this many boxes
    #[arg(long, value_name = "N", value_parser = values::count, allow_negative_numbers = true, help_heading = "Limits")]
    box_limit: Option<u64>,
    /// Memory for boxes, as in 256M or 4G; near it the search goes depth-first [default: 144M]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes, allow_negative_numbers = true, help_heading = "Limits")]
    memory_limit: Option<usize>,
    /// Threads to search with; 0 is one for each core [default: 0, or 1 under mpirun]
    #[arg(long, value_name = "N", value_parser = values::count, allow_negative_numbers = true, help_heading = "Limits")]
    threads: Option<u64>,

    /// Save the search to this file at intervals and when it stops
    #[arg(long, value_name = "FILE", help_heading = "Checkpoints")]
    pub checkpoint: Option<PathBuf>,
    /// The time between checkpoints [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true, requires = "checkpoint", help_heading = "Checkpoints")]
    checkpoint_interval: Option<Duration>,
    /// Go on from the checkpoint in this file
    #[arg(long, value_name = "FILE", help_heading = "Checkpoints")]
    pub resume: Option<PathBuf>,

    /// Print the result as one line of JSON
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Write a web page with the result, the bounds over time and the boxes
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    pub report: Option<PathBuf>,
    /// The two variables that the report draws the boxes over [default: the first two]
    #[arg(long, value_name = "X,Y", value_parser = values::pair, requires = "report", help_heading = "Output")]
    pub report_axes: Option<[String; 2]>,
    /// Show how the problem was understood, and do not solve it
    #[arg(long, conflicts_with_all = ["json", "report"], help_heading = "Output")]
    pub explain: bool,

    #[command(flatten)]
    methods: MethodFlags,
}

impl Flags {
    /// Reads the program's arguments. A request for help comes back as an error.
    pub fn read(program: &dyn Program) -> Result<(Self, ArgMatches), clap::Error> {
        let mut command = program.command(Self::command().version(env!("CARGO_PKG_VERSION")));
        let matches = command.try_get_matches_from_mut(program.arguments())?;
        let flags = Self::from_arg_matches(&matches).map_err(|error| error.format(&mut command))?;
        Ok((flags, matches))
    }

    pub fn problem(&self, mut problem: Problem) -> Result<Problem, Error> {
        for Bound { name, lower, upper } in &self.bound {
            problem = problem.with_enclosed_bound(name, *lower, *upper);
        }
        if let Some(start) = &self.start {
            problem = problem.with_start(start.iter().copied());
        }
        problem.check().map(|()| problem)
    }

    /// The answer to the question that is asked: one solution, or two for a range.
    pub fn ask(
        &self,
        problem: &Problem,
        settings: &Settings,
        host: Host,
    ) -> Result<Vec<Solution>, Error> {
        let claim = self.at_least.map(Limit::AtLeast).or(self.at_most.map(Limit::AtMost));
        let solution = match claim {
            Some(limit) => problem.prove_on(limit, settings, host),
            None if self.all_solutions => problem.solutions_on(settings, host),
            None if self.conflict => problem.conflict_on(settings, host),
            None if self.range => return problem.range_on(settings, host).map(Vec::from),
            None => problem.solve_on(settings, host),
        };
        solution.map(|solution| vec![solution])
    }

    pub fn settings(&self, clustered: bool) -> Settings {
        // A launcher starts a rank for each core unless it is told otherwise.
        let default = self.methods.apply(Settings::default().threads(clustered.into()));
        Settings {
            abs_tol: self.abs_tol.unwrap_or(default.abs_tol),
            rel_tol: self.rel_tol.unwrap_or(default.rel_tol),
            eq_tol: self.eq_tol.unwrap_or(default.eq_tol),
            ineq_tol: self.ineq_tol.unwrap_or(default.ineq_tol),
            all_minimizers: self.all_minimizers || default.all_minimizers,
            time_limit: self.time_limit,
            box_limit: self.box_limit,
            memory_limit: self.memory_limit,
            threads: self
                .threads
                .map_or(default.threads, |threads| threads.try_into().unwrap_or(usize::MAX)),
            checkpoint: self.checkpoint.clone(),
            checkpoint_interval: self.checkpoint_interval.unwrap_or(default.checkpoint_interval),
            resume: self.resume.clone(),
            ..default
        }
    }
}
