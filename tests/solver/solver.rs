//! A native solver for the problem that the environment variable `PROBLEM` names.
//!
//! With `THEN_AS_CHILD` set, it afterwards starts itself once more, as a program that uses MPI
//! might start a solver.

mod problems;

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let name = std::env::var("PROBLEM").unwrap_or_else(|_| "camel".into());
    let Some(problem) = problems::named(&name) else {
        eprintln!("PROBLEM is `{name}`; see tests/solver/problems.rs for the names");
        return ExitCode::FAILURE;
    };
    let code = ipopt_core::cli::run(problem);
    if std::env::var_os("THEN_AS_CHILD").is_some() {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args(std::env::args_os().skip(1)).env_remove("THEN_AS_CHILD");
        assert!(child.status().unwrap().success());
    }
    code
}
