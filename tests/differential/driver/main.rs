//! The differential test of the language: random programs, read by the macro and by rustc.
//!
//! `generate` writes a program from a seed, `batch` compiles and runs many at once, and `totals`
//! sums up what became of them.

mod batch;
mod compiler;
mod generate;
mod marks;
mod shrink;
mod totals;

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use clap::Parser;

use compiler::Compiler;
use generate::{Program, Risk};
use totals::Totals;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The programs in one crate: rustc's start and the linker against memory.
const BATCH: usize = 150;

/// Compares the macro's reading of random Rust programs with rustc's.
#[derive(Parser)]
struct Options {
    /// The first program's seed.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs, with consecutive seeds.
    #[arg(long, default_value_t = 300)]
    count: usize,
    /// Constructs to leave out. A seed gives another program without them.
    #[arg(long, value_delimiter = ',')]
    without: Vec<Risk>,
    /// Cut each failing program down before printing it.
    #[arg(long)]
    shrink: bool,
    /// Print each refused program too.
    #[arg(long)]
    show_refused: bool,
    /// Do not fail for a misread program that `solve` answers with an error.
    #[arg(long)]
    allow_caught: bool,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let compiler = Compiler::new()?;
    let seeds: Vec<_> = (options.seed..).take(options.count).collect();
    let (mut totals, mut failed) = (Totals::default(), Vec::new());
    for seeds in seeds.chunks(BATCH) {
        let programs: Vec<_> = seeds.iter().map(|&it| Program::new(it, &options.without)).collect();
        let fates = batch::run(&compiler, &programs)?;
        for ((seed, mut program), mut fate) in seeds.iter().zip(programs).zip(fates) {
            totals.add(&fate);
            let fails = fate.is_failure() && !(options.allow_caught && fate.is_caught());
            if fails {
                failed.push(seed);
            }
            if fails && options.shrink {
                (program, fate) = shrink::shrink(&compiler, program, fate)?;
            }
            if fails || options.show_refused && fate.is_refused() {
                println!("== Seed {seed}: {fate}\nRisks taken: {:?}", program.risks);
                println!("{}", formatted(&program.source()));
            }
        }
    }
    print!("{totals}");
    if !failed.is_empty() {
        println!("Failing seeds: {failed:?}");
        return Ok(ExitCode::FAILURE);
    }
    if !totals.has_compared() {
        println!("No program was compared, so nothing was tested.");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

/// `source` as rustfmt lays it out, or as it is if that fails.
fn formatted(source: &str) -> String {
    let run = || {
        let mut child = Command::new("rustfmt")
            .args(["--edition=2024", "--config=use_small_heuristics=Max"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        child.stdin.take()?.write_all(source.as_bytes()).ok()?;
        let output = child.wait_with_output().ok().filter(|it| it.status.success())?;
        String::from_utf8(output.stdout).ok()
    };
    run().unwrap_or_else(|| source.to_owned())
}
