//! Solves benchmark problems, and prints one line of JSON for each.

mod export;
mod options;
mod run;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use options::Options;

fn main() -> ExitCode {
    let options = Options::parse();
    if let Some(path) = &options.export {
        return export::print(path);
    }
    let files = ipopt_bench_models::all();
    let all = if options.papers || files.is_empty() { ipopt_bench_papers::all() } else { files };
    let chosen: Vec<_> = all.iter().filter(|(name, _)| options.selects(name)).collect();
    if chosen.is_empty() {
        eprintln!("error: none of the {} compiled problems matches; see --help", all.len());
        return ExitCode::FAILURE;
    }
    if cfg!(debug_assertions) && !options.list {
        eprintln!("note: built without --release, so the times mean little");
    }
    for &(name, model) in chosen {
        let line = if options.list { name.to_owned() } else { run::line(name, model, &options) };
        if writeln!(io::stdout(), "{line}").is_err() {
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
