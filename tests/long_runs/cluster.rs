//! Ranks on this machine, under Open MPI's `mpirun`.

use std::path::Path;
use std::process::Command;

use crate::launch::{Ran, SOLVER, prepare, solver};
use crate::{assert_every_order, printed_minimizers};

/// Shared memory and the loopback interface only, and a deadline in case ranks wait for each other.
const LOCAL: &str = "--oversubscribe --bind-to none --timeout 300 --mca pml ob1 --mca btl self,vader \
                     --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";

fn launcher(ranks: usize, program: &[&str]) -> Command {
    let mut command = Command::new("mpirun");
    command.env("OMPI_ALLOW_RUN_AS_ROOT", "1").env("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    command.args(LOCAL.split_whitespace()).args(["-n", &ranks.to_string()]).args(program);
    command
}

fn mpirun(ranks: usize, problem: &str, flags: &str, folder: &Path) -> Ran {
    Ran::of(prepare(launcher(ranks, &[SOLVER]), problem, flags, folder))
}

#[test]
fn every_count_holds_the_optimum_and_loses_no_minimizer() {
    for (ranks, flags) in [(1, ""), (2, ""), (3, "--memory-limit 600K"), (2, "--threads 2")] {
        let ran = mpirun(
            ranks,
            "ring5",
            &format!("--json --disable relaxation,shaving --all-minimizers {flags}"),
            ".".as_ref(),
        );
        assert_every_order(5, &printed_minimizers(&ran.proves("optimal", 10.0)));
        assert_eq!(ran.code, Some(0));
    }
}

#[test]
fn the_ranks_agree_on_every_end() {
    for (problem, flags, status, optimum) in [
        ("volume", "", "optimal", 1.0),
        ("ramp", "--bound x=6..7", "infeasible", 0.0),
        ("endless", "--time-limit 0.2", "time_limit", -5.0),
        ("endless", "--box-limit 5000", "box_limit", -5.0),
        ("endless", "--memory-limit 8K", "memory_limit", -5.0),
    ] {
        mpirun(3, problem, &format!("--json {flags}"), ".".as_ref()).proves(status, optimum);
    }
}

#[test]
fn a_checkpoint_resumes_on_any_number_of_ranks() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, flags) =
        (folder.path(), "--json --disable relaxation,shaving --all-minimizers --checkpoint saved");
    mpirun(3, "ring5", &format!("{flags} --box-limit 4000"), folder).proves("box_limit", 10.0);
    let stage = format!("{flags} --resume saved --box-limit 4000");
    mpirun(2, "ring5", &stage, folder).proves("box_limit", 10.0);
    Ran::of(solver("ring5", &stage, folder)).proves("box_limit", 10.0);
    let result =
        mpirun(4, "ring5", &format!("{flags} --resume saved"), folder).proves("optimal", 10.0);
    assert_every_order(5, &printed_minimizers(&result));
}

#[test]
fn an_error_ends_every_rank_and_is_printed_once() {
    for (flags, code) in [
        ("--resume missing", 2),
        ("--checkpoint no/folder", 1),
        ("--report no/folder", 1),
        ("--threads x", 2),
    ] {
        let ran = mpirun(2, "endless", flags, tempfile::tempdir().unwrap().path());
        ran.fails(code, "error: ");
        assert_eq!(ran.err.matches("error: ").count(), 1, "{ran:?}");
    }
}

#[test]
fn a_script_or_a_tool_before_the_solver_leaves_it_the_rank() {
    let script = ["sh", "-c", r#""$0" "$@"; exit $?"#, SOLVER];
    for program in [&script[..], &["timeout", "300", SOLVER]] {
        let ran = Ran::of(prepare(launcher(2, program), "volume", "--json", ".".as_ref()));
        assert_eq!(ran.proves("optimal", 1.0)["ranks"].as_array().unwrap().len(), 2);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_child_of_a_program_without_mpi_solves_alone() {
    let driver = ["awk", r#"BEGIN { exit system(ENVIRON["SOLVER"] " --json") }"#];
    let mut command = prepare(launcher(2, &driver), "volume", "", ".".as_ref());
    command.env("SOLVER", SOLVER);
    let ran = Ran::of(command);
    assert_eq!((ran.code, ran.out.matches("\"optimal\"").count()), (Some(0), 2), "{ran:?}");
    assert_eq!(ran.err.matches("works alone").count(), 2, "{ran:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_child_of_a_rank_solves_alone() {
    let mut command = prepare(launcher(2, &[SOLVER]), "volume", "--json", ".".as_ref());
    command.env("THEN_AS_CHILD", "1");
    let ran = Ran::of(command);
    let results: Vec<_> = ran.out.lines().map(|line| line.contains("\"ranks\"")).collect();
    assert_eq!((ran.code, results.len()), (Some(0), 3), "{ran:?}");
    assert_eq!(results.iter().filter(|&&joined| joined).count(), 1, "{ran:?}");
}
