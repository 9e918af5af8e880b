//! The command line of a native solver.
//!
//! ```no_run
//! #[ipopt_core::objective(x = -2.0..=2.0)]
//! fn well(x: f64) -> f64 {
//!     x.powi(4) - x
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     ipopt_core::cli::run(well::problem())
//! }
//! ```

mod flags;
mod json;
mod launcher;
mod live;
mod methods;
#[cfg(feature = "mpi")]
mod mpi;
mod program;
mod report;
mod signals;
mod values;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use signal_hook::consts::SIGINT;

use crate::printable::Printable;
use crate::run::{Host, Link, Observer};
use crate::{CheckpointFault, Error, Problem, Settings, Solution, Status};
use flags::Flags;
use launcher::Job;
use live::Live;
#[doc(hidden)]
pub use program::Program;
use report::Report;

/// The exit code when the result, a checkpoint or the report could not be written.
const NOT_WRITTEN: u8 = 1;
/// The exit code when a flag, the problem or the checkpoint to resume is unusable.
const BAD_INPUT: u8 = 2;
/// The exit code after a signal is this plus its number, as in a shell.
const SIGNALLED: u8 = 128;

/// Solves a problem as the program's arguments say, and prints the result. `--help` lists them.
///
/// This is meant to be all of `main`: it handles Ctrl-C, SIGTERM and SIGHUP for the rest of the
/// process. A second Ctrl-C ends the process at once.
///
/// | Exit code | Meaning |
/// |---|---|
/// | 0 | A result was printed. Its status says what was proved. |
/// | 1 | The result, a checkpoint or the report could not be written. |
/// | 2 | A flag, the problem or the checkpoint to resume is unusable. |
/// | 129, 130, 143 | SIGHUP, Ctrl-C or SIGTERM stopped the search, and the bounds so far were printed. |
#[must_use]
pub fn run(mut problem: Problem) -> ExitCode {
    ExitCode::from(run_program(&mut problem))
}

/// As [`run`], for a program that finds its problem by its arguments.
#[doc(hidden)]
pub fn run_program(program: &mut dyn Program) -> u8 {
    let job = Job::find();
    // Without a launcher, starting MPI would only cost a quarter of a second.
    #[cfg(feature = "mpi")]
    if job.is_some_and(|job| !job.is_inherited)
        && let Some(world) = mpi::World::join()
    {
        let code = run_on(program, job, Some(&world));
        // The launcher kills every rank when one fails, so only the one that prints may.
        return if world.rank() == 0 { code } else { 0 };
    }
    run_on(program, job, None)
}

fn run_on(program: &mut dyn Program, job: Option<Job>, link: Option<&dyn Link>) -> u8 {
    let voice = Voice { muted: link.is_some_and(|link| link.rank() != 0) };
    let (flags, matches) = match Flags::read(program) {
        Ok(read) => read,
        Err(help) if !help.use_stderr() => {
            return voice.print(help.render().to_string().trim_end());
        }
        Err(mistake) => {
            voice.say(mistake.render().to_string().trim_end());
            return BAD_INPUT;
        }
    };
    let is_alone = link.is_none_or(|link| link.ranks() == 1);
    if let Some(warning) =
        job.filter(|_| is_alone).and_then(|job| job.warning(flags.checkpoint.is_some()))
    {
        voice.say(warning);
    }
    let found = program.problem(&matches);
    let is_missing = is_true_on_any_rank(found.is_err(), link);
    let problem = match found {
        Ok((problem, warnings)) if !is_missing => {
            warnings.iter().for_each(|warning| voice.say(format_args!("warning: {warning}")));
            problem
        }
        Ok(_) => return voice.fail("another rank cannot read the problem", BAD_INPUT),
        Err(message) => return voice.fail(message, BAD_INPUT),
    };
    solve(program, problem, &flags, link, voice).unwrap_or_else(|error| {
        let unwritten =
            matches!(error, Error::Checkpoint { fault: CheckpointFault::Write { .. }, .. });
        voice.fail(error, if unwritten { NOT_WRITTEN } else { BAD_INPUT })
    })
}

fn is_true_on_any_rank(here: bool, link: Option<&dyn Link>) -> bool {
    link.map_or(here, |link| link.all_gather(&[here.into()]).contains(&1))
}

fn solve(
    program: &dyn Program,
    problem: Problem,
    flags: &Flags,
    link: Option<&dyn Link>,
    voice: Voice,
) -> Result<u8, Error> {
    let problem = flags.problem(problem)?;
    if flags.explain {
        return Ok(voice.print(problem.explain()?.trim_end()));
    }
    let axes = flags.report_axes.as_ref().map_or(&[][..], |axes| axes);
    let report = flags.report.as_ref().map(|path| Report::new(path, axes, &problem)).transpose()?;
    let mut report = report.filter(|_| !voice.muted);
    let checkpoints: Vec<_> =
        flags.checkpoint.iter().chain(&flags.resume).map(AsRef::as_ref).collect();
    let unwritable = report.as_ref().and_then(|report| report.try_out(&checkpoints).err());
    if is_true_on_any_rank(unwritable.is_some(), link) {
        return Ok(voice.fail(unwritable.unwrap_or_default(), NOT_WRITTEN));
    }
    if cfg!(debug_assertions) {
        voice.say("note: this is a debug build, which is many times slower; build with --release");
    }

    let allows_threads = link.is_none_or(Link::allows_threads);
    let signal = signals::catch(allows_threads);
    let mut settings =
        Settings { signal: Some(Arc::clone(&signal)), ..flags.settings(link.is_some()) };
    if settings.threads != 1 && !allows_threads {
        voice.say("note: this MPI library allows no threads, so each rank uses one");
        settings.threads = 1;
    }
    let live = Live::new(flags.checkpoint.is_some(), voice);
    let observer = report.as_mut().map(|report| &mut report.trace as &mut dyn Observer);
    let tell = |note: &str| live.say(format_args!("note: {note}"));
    let settings = live.attach(settings);
    let solutions = flags.ask(
        &problem,
        &settings,
        Host { link, observer, tell: Some(&tell), ..Host::default() },
    );
    live.clear();
    let solutions = solutions?;

    let traffic = link.map(|link| link.all_gather(&link.sent()));
    let mut code = if flags.json {
        voice.print(json::line(&solutions, traffic))
    } else {
        voice.print(Vec::from_iter(solutions.iter().map(Solution::to_string)).join("\n\n"))
    };
    if let Some(error) = solutions.iter().find_map(Solution::checkpoint_error) {
        code =
            voice.fail(format_args!("{error}; an earlier checkpoint there is kept"), NOT_WRITTEN);
    }
    match report.map_or(Ok(None), |report| report.write(&problem, &settings, &solutions)) {
        Ok(None) => {}
        Ok(Some(note)) => voice.say(format_args!("note: {note}")),
        Err(error) => code = voice.fail(error, NOT_WRITTEN),
    }
    match (!voice.muted).then(|| program.deliver(&solutions[0])) {
        Some(Ok(true)) => return Ok(0),
        Some(Err(error)) => code = voice.fail(error, NOT_WRITTEN),
        Some(Ok(false)) | None => {}
    }
    if code == 0 && solutions.iter().any(|solution| solution.status() == Status::Interrupted) {
        // In a cluster the signal may have gone to another rank.
        code = SIGNALLED
            + match signal.load(Ordering::Relaxed) {
                0 => SIGINT as u8,
                caught => caught as u8,
            };
    }
    Ok(code)
}

/// All output. In a cluster, only the first rank has a voice.
#[derive(Clone, Copy)]
struct Voice {
    muted: bool,
}

impl Voice {
    /// Writes a line to standard output, and returns the exit code. A reader may leave early.
    fn print(self, text: impl Display) -> u8 {
        if self.muted {
            return 0;
        }
        let mut out = io::stdout().lock();
        match out.write_all(format!("{text}\n").as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                self.fail(format_args!("the result cannot be written: {error}"), NOT_WRITTEN)
            }
            _ => 0,
        }
    }

    /// Reports an error, and passes its exit code on.
    fn fail(self, error: impl Display, code: u8) -> u8 {
        self.say(format_args!("error: {error}"));
        code
    }

    /// Writes a line to standard error, if that is possible.
    fn say(self, text: impl Display) {
        if !self.muted {
            let lines: Vec<_> =
                text.to_string().lines().map(|it| Printable(it).to_string()).collect();
            let _ = io::stderr().write_all((lines.join("\n") + "\n").as_bytes());
        }
    }
}
