//! Holds every generated problem against the oracle.
//! `docs/contributing/testing.md` describes the method.

mod descent;
mod jet;
mod loaded;
mod long_runs;
mod oracle;
#[path = "../problem/mod.rs"]
mod problem;
mod real;
mod region;
mod report;
mod solves;
mod sweeps;
mod traced;
mod trial;
mod with_data;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use ipopt_generated::MODELS;

use problem::Problem;
use report::Report;
use solves::Compiled;

/// Most problems take a fraction of a second, and a badly scaled one far more. One that takes this
/// long hangs, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(600);

/// With fewer problems than this, some kinds of check may rightly never come up.
const REPRESENTATIVE: usize = 200;

type Check<T> = fn(&Problem, T, &mut Rng, &mut Report) -> Result<(), String>;

/// Runs a check on every problem. Each count in `expected` must reach its share of the problems.
fn hold<T: Send + 'static>(compiled: Vec<(u64, T)>, check: Check<T>, expected: &[(&str, f64)]) {
    let seeds: Vec<_> = compiled.iter().map(|&(seed, _)| seed).collect();
    let (sender, verdicts) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        let mut report = Report::default();
        for (seed, model) in compiled {
            let (problem, mut rng) = (problem::generate(seed), Rng::with_seed(seed));
            let run = AssertUnwindSafe(|| check(&problem, model, &mut rng, &mut report));
            let verdict = catch_unwind(run).unwrap_or_else(|_| Err("it panics".to_owned()));
            sender.send(verdict).expect("the test is waiting");
        }
        report
    });
    let mut faults = 0;
    for &seed in &seeds {
        let problem = || problem::generate(seed);
        let verdict = verdicts.recv_timeout(PATIENCE);
        if let Err(fault) = verdict.unwrap_or_else(|_| panic!("seed {seed} hangs\n{}", problem())) {
            println!("seed {seed}: {fault}\n{}", problem());
            faults += 1;
        }
    }
    let Report(counts) = worker.join().expect("panics are caught");
    println!("{} problems, {faults} faults, {counts:?}", seeds.len());
    assert_eq!(faults, 0, "rerun one with GENERATED_SEED set to its seed and GENERATED_COUNT=1");
    for (name, share) in expected.iter().filter(|_| seeds.len() >= REPRESENTATIVE) {
        let count = counts.get(name).copied().unwrap_or(0);
        assert!(count as f64 >= share * seeds.len() as f64, "only {count} of \"{name}\"");
    }
}

#[test]
fn sweeps_enclose_the_exact_values() {
    let kinds = [
        "samples undefined",
        "ranges",
        "first derivatives",
        "difference quotients",
        "second derivatives",
        "contractions",
    ];
    hold(MODELS.to_vec(), sweeps::check, &kinds.map(|name| (name, 1.0)));
}

#[test]
fn no_feasible_point_beats_a_lower_bound() {
    let mut expected = solves::WATCHED.map(|(_, name)| (name, 0.01)).to_vec();
    expected.extend(solves::LATE.map(|(_, name)| (name, 0.002)));
    expected.extend([
        ("regions with a feasible sample", 1.0),
        ("points confirmed", 1.0),
        ("changed by affine forms", 0.1),
        ("models loaded", 0.1),
        ("models traced", 0.1),
        ("false claims", 0.3),
        ("solutions listed", 0.2),
        ("minimizers listed", 0.1),
        ("interval parameters", 0.02),
        ("sums long enough for tiles", 0.01),
        ("changed by condensed rows", 0.004),
        ("wide problems closed", 0.01),
        ("changed by a memory limit", 0.01),
        ("solves on several threads", 0.005),
        ("solves resumed", 0.01),
        ("deep searches", 0.001),
    ]);
    let bare = MODELS.iter().map(|&(seed, model)| (seed, Compiled::Bare(model)));
    let with_data =
        with_data::PROBLEMS.iter().map(|&(seed, make)| (seed, Compiled::WithData(make)));
    hold(bare.chain(with_data).collect(), solves::check, &expected);
}
