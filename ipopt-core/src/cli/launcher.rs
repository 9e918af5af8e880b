//! Whether a launcher such as `mpirun` started this process as one rank of a job.
//!
//! A launcher says so in the environment, which every descendant of the rank inherits. A shell, or
//! a tool such as a profiler that was told to run the solver, leaves the rank's place to the solver.
//! Any other program holds that place itself, and a solver that it starts is only its child.

use std::ffi::OsStr;
use std::path::Path;
use std::{env, fs};

/// Launchers set one of these.
const LAUNCHED: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_SIZE"];

/// One of these holds the number of ranks.
const SIZES: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];

/// A script in one of these is taken to set up the solver's environment.
const SHELLS: [&str; 9] = ["sh", "bash", "dash", "zsh", "ksh", "csh", "tcsh", "fish", "busybox"];

/// The job that this process belongs to, or descends from.
#[derive(Clone, Copy)]
pub struct Job {
    /// How many ranks it has, if the launcher says.
    ranks: Option<usize>,
    /// Whether another process is the rank, and started this one.
    pub is_inherited: bool,
}

impl Job {
    pub fn find() -> Option<Self> {
        let mark =
            LAUNCHED.iter().find_map(|name| Some(format!("{name}={}", env::var(name).ok()?)))?;
        let ranks = SIZES.iter().find_map(|name| env::var(name).ok()?.parse().ok());
        let ancestors = std::iter::successors(parent("self"), |process| parent(process));
        let mut within_rank = ancestors.take_while(|process| has_variable(process, &mark));
        Some(Self { ranks, is_inherited: within_rank.any(|process| !is_wrapper(&process)) })
    }

    /// What to tell a user whose solver works alone, though the job may have other ranks.
    pub fn warning(self, checkpoints: bool) -> Option<String> {
        let cause = match (self.is_inherited, cfg!(feature = "mpi")) {
            _ if self.ranks == Some(1) => return None,
            (true, _) => "it is the child of an MPI rank, and no rank itself",
            (false, false) => "it was built without the feature `mpi`",
            (false, true) => "it could not join the other ranks of its MPI job",
        };
        let advice = if checkpoints { "; each such solver needs its own checkpoint" } else { "" };
        Some(format!("warning: this solver works alone, because {cause}{advice}"))
    }
}

/// One of the files in which Linux describes a process. It is empty on other systems.
fn describe(process: &str, file: &str) -> String {
    String::from_utf8_lossy(&fs::read(format!("/proc/{process}/{file}")).unwrap_or_default()).into()
}

fn parent(process: &str) -> Option<String> {
    let status = describe(process, "status");
    status.lines().find_map(|line| Some(line.strip_prefix("PPid:")?.trim().to_owned()))
}

fn has_variable(process: &str, assignment: &str) -> bool {
    describe(process, "environ").split('\0').any(|entry| entry == assignment)
}

fn is_wrapper(process: &str) -> bool {
    let program = fs::read_link(format!("/proc/{process}/exe")).unwrap_or_default();
    let is_shell = SHELLS.iter().any(|shell| program.file_name() == Some(OsStr::new(shell)));
    let own = env::args_os().next().unwrap_or_default();
    let names_solver = describe(process, "cmdline")
        .split('\0')
        .skip(1)
        .any(|argument| Path::new(argument).file_name() == Path::new(&own).file_name());
    (is_shell || names_solver) && !has_loaded_mpi(process)
}

fn has_loaded_mpi(process: &str) -> bool {
    let maps = describe(process, "maps");
    let mut files = maps.lines().filter_map(|line| line.rsplit_once('/'));
    files.any(|(_, name)| ["libmpi.", "libmpi_", "libmpich"].iter().any(|it| name.starts_with(it)))
}
