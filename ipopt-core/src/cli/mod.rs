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
mod live;
mod methods;
#[cfg(feature = "mpi")]
mod mpi;
mod report;
mod values;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::run::{Host, Link, Observer};
use crate::{CheckpointFault, Error, Problem, Settings, Status};
use flags::Flags;
use live::Live;
use report::Report;

/// The exit code when the result, a checkpoint or the report could not be written.
const NOT_WRITTEN: u8 = 1;
/// The exit code when a flag, the problem or the checkpoint to resume is unusable.
const BAD_INPUT: u8 = 2;
/// The exit code after a signal is this plus its number, as in a shell.
const SIGNALLED: u8 = 128;

/// Solves a problem as the program's arguments say, and prints the result. `--help` lists them.
///
/// This is meant to be all of `main`: it handles Ctrl-C and SIGTERM for the rest of the process.
///
/// | Exit code | Meaning |
/// |---|---|
/// | 0 | A result was printed. Its status says what was proved. |
/// | 1 | The result, a checkpoint or the report could not be written. |
/// | 2 | A flag, the problem or the checkpoint to resume is unusable. |
/// | 130, 143 | Ctrl-C or SIGTERM stopped the search, and the bounds so far were printed. |
#[must_use]
pub fn run(problem: Problem) -> ExitCode {
    #[cfg(feature = "mpi")]
    if let Some(world) = mpi::World::join() {
        let code = run_on(problem, Some(&world));
        // The launcher kills every rank when one fails, so only the one that prints may.
        return ExitCode::from(if world.rank() == 0 { code } else { 0 });
    }
    ExitCode::from(run_on(problem, None))
}

fn run_on(problem: Problem, link: Option<&dyn Link>) -> u8 {
    let voice = Voice { muted: link.is_some_and(|link| link.rank() != 0) };
    let flags = match Flags::read(&problem) {
        Ok(flags) => flags,
        Err(help) if !help.use_stderr() => {
            return voice.print(help.render().to_string().trim_end());
        }
        Err(mistake) => {
            voice.say(mistake.render().to_string().trim_end());
            return BAD_INPUT;
        }
    };
    solve(problem, &flags, link, voice).unwrap_or_else(|error| {
        let unwritten =
            matches!(error, Error::Checkpoint { fault: CheckpointFault::Write { .. }, .. });
        voice.fail(error, if unwritten { NOT_WRITTEN } else { BAD_INPUT })
    })
}

fn solve(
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
    let unwritable = report.as_ref().and_then(|report| report.try_out().err());
    let refusals = [unwritable.is_some().into()];
    if link.map_or(refusals.to_vec(), |link| link.all_gather(&refusals)).contains(&1) {
        return Ok(voice.fail(unwritable.unwrap_or_default(), NOT_WRITTEN));
    }
    if cfg!(debug_assertions) {
        voice.say("note: this is a debug build, which is many times slower; build with --release");
    }

    let signal = catch_signals();
    let mut settings =
        Settings { signal: Some(Arc::clone(&signal)), ..flags.settings(link.is_some()) };
    if settings.threads != 1 && link.is_some_and(|link| !link.allows_threads()) {
        voice.say("note: this MPI library allows no threads, so each rank uses one");
        settings.threads = 1;
    }
    let live = Live::new(flags.checkpoint.is_some(), voice);
    let observer = report.as_mut().map(|report| &mut report.trace as &mut dyn Observer);
    let solution = problem.solve_on(&live.attach(settings), Host { link, observer });
    live.clear();
    let solution = solution?;

    let traffic = link.map(|link| link.all_gather(&link.sent()));
    let mut code = if flags.json {
        voice.print(json::line(&solution, traffic))
    } else {
        voice.print(&solution)
    };
    if let Some(error) = solution.checkpoint_error() {
        code =
            voice.fail(format_args!("{error}; an earlier checkpoint there is kept"), NOT_WRITTEN);
    }
    if let Some(Err(error)) = report.map(|report| report.write(&problem, &solution)) {
        code = voice.fail(error, NOT_WRITTEN);
    }
    if code == 0 && solution.status() == Status::Interrupted {
        // In a cluster the signal may have gone to another rank.
        code = SIGNALLED + signal.load(Ordering::Relaxed).max(SIGINT as usize) as u8;
    }
    Ok(code)
}

/// A number that is 0 until a signal asks for a stop, and then that signal's.
fn catch_signals() -> Arc<AtomicUsize> {
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        // Without its handler a signal ends the process, as it does any other.
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
    }
    caught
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
            let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
        }
    }
}
