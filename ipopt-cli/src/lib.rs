//! The command `ipsolve`, which solves a model file. All here may change in any release.
//!
//! It is the command line of `ipopt-core` with the file as an argument. `ampl` turns a call by a
//! modelling tool into such a command line, and `sol` writes the answer that the tool reads.

#![forbid(unsafe_code)]

mod ampl;
mod sol;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use ipopt_core::__private::ModelFile;
use ipopt_core::cli::{Program, run_program};
use ipopt_core::{Problem, Solution};

use sol::Answer;

const NAME: &str = "ipsolve";

/// Runs the command on its arguments, with its name first, and gives the exit code.
#[must_use]
pub fn run(arguments: Vec<OsString>) -> u8 {
    let translated = ampl::translate(&arguments);
    let answers = translated.is_some();
    run_program(&mut Ipsolve { arguments: translated.unwrap_or(arguments), answers, answer: None })
}

struct Ipsolve {
    arguments: Vec<OsString>,
    /// Whether a modelling tool has called, and waits for a `.sol` file.
    answers: bool,
    answer: Option<Answer>,
}

impl Program for Ipsolve {
    fn arguments(&self) -> Vec<OsString> {
        self.arguments.clone()
    }

    fn command(&self, flags: Command) -> Command {
        let model = Arg::new("model").value_name("MODEL").value_parser(value_parser!(PathBuf));
        let version = Arg::new("version").short('v').short_alias('V').long("version");
        flags
            .name(NAME)
            .bin_name(NAME)
            .about("Proves bounds on the global optimum of a model.")
            .override_usage("ipsolve MODEL [OPTIONS]\n       ipsolve STUB -AMPL [OPTION=VALUE]...")
            .next_help_heading(None)
            .arg(model.required(true).help("A Minibex file, or an AMPL .nl file in either form"))
            .disable_version_flag(true)
            .arg(version.action(ArgAction::Version).help("Print version"))
    }

    fn problem(&mut self, matches: &ArgMatches) -> Result<(Problem, Vec<String>), String> {
        let path = matches.get_one::<PathBuf>("model").ok_or("no model is named")?;
        let path = if self.answers { ampl::model_of(path) } else { path.clone() };
        let ModelFile { mut problem, warnings, nl } =
            ModelFile::read(&path).map_err(|error| error.to_string())?;
        if self.answers {
            let nl = nl.ok_or("with -AMPL the model must be an .nl file")?;
            problem = ampl::with_guesses(problem, &nl.guesses);
            self.answer = Some(Answer::new(path.with_extension("sol"), &problem, nl)?);
        }
        Ok((problem, warnings))
    }

    fn deliver(&self, solution: &Solution) -> Result<bool, String> {
        self.answer.as_ref().map_or(Ok(false), |answer| answer.write(solution).map(|()| true))
    }
}
