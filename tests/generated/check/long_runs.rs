//! What only a search that lasts meets: depth, threads, checkpoints and a lack of memory.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use fastrand::Rng;
use ipopt_core::method::{Device, LocalSearch};
use ipopt_core::{Settings, Status};
use ipopt_interval::lanes::Form;

use crate::report::Report;
use crate::solves::{mixed, pick};
use crate::trial::{ALL_MINIMIZERS, Trial};

/// The boxes of a deep search, and how many make one count as deep.
const DEEP_BOXES: u64 = 30_000;
const DEEP_ENOUGH: u64 = 20_000;

/// The boxes of a solve on threads, and the most between two checkpoints.
const THREADED_BOXES: u64 = 1000;
const LEG_BOXES: u64 = 300;

/// The bytes for each variable under a tight limit: room for a few dozen boxes, or for hundreds.
const TIGHT_BYTES: &[usize] = &[2 << 10, 4 << 10, 16 << 10];

/// Room for any solve here. A checkpoint that may not fit is refused, so a resumed solve gets this.
const AMPLE_BYTES: usize = 1 << 27;

/// Threads start only once a solve is a few milliseconds old, so its first callback waits so long.
const RIPENING: Duration = Duration::from_millis(5);

/// Adds one such run for most seeds. A solve with `settings` reached its box limit with `trace`.
pub fn add(
    trial: &mut Trial,
    settings: &Settings,
    trace: ([f64; 2], u64),
    report: &mut Report,
) -> Result<(), String> {
    let rng = &mut Rng::with_seed(!trial.problem.seed);
    let bytes = pick(rng, TIGHT_BYTES) * trial.problem.variables.len();
    match rng.u32(..16) {
        0..3 => {
            let run =
                trial.solve(&format!("{bytes} bytes"), settings.clone().memory_limit(bytes))?;
            if run.trace() != trace {
                report.count("changed by a memory limit");
            }
            Ok(())
        }
        3..7 => {
            let (name, settings) = varied(rng, settings);
            on_threads(trial, &name, settings.box_limit(THREADED_BOXES), rng, report)
        }
        7..10 => {
            let (name, settings) = varied(rng, settings);
            let bytes = if rng.u32(..3) == 0 { bytes } else { AMPLE_BYTES };
            in_legs(trial, &name, &settings.memory_limit(bytes), rng, report)
        }
        10 | 11 => deep(trial, settings, 16 * bytes, rng, report),
        _ => Ok(()),
    }
}

/// The settings as they are, for all minimizers, or with other methods.
fn varied(rng: &mut Rng, settings: &Settings) -> (String, Settings) {
    match rng.u32(..4) {
        0 => mixed(rng, LEG_BOXES),
        1 => (ALL_MINIMIZERS.to_owned(), settings.clone().all_minimizers(true)),
        _ => ("no local search".to_owned(), settings.clone()),
    }
}

fn on_threads(
    trial: &mut Trial,
    name: &str,
    settings: Settings,
    rng: &mut Rng,
    report: &mut Report,
) -> Result<(), String> {
    let (threads, most_open) = (rng.usize(2..=4), Arc::new(AtomicU64::new(0)));
    let (seen, mut wait) = (Arc::clone(&most_open), RIPENING);
    let settings = settings.threads(threads).progress(Duration::ZERO, move |now| {
        std::thread::sleep(std::mem::take(&mut wait));
        seen.fetch_max(now.open_boxes(), Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    let run = trial.solve(&format!("{threads} threads, {name}"), settings)?;
    // More boxes were open than any one thread ever held.
    if most_open.load(Ordering::Relaxed) > run.solution.counts().longest_list {
        report.count("solves on several threads");
    }
    Ok(())
}

/// Stops at random counts of boxes, and goes on from the checkpoint in another form.
fn in_legs(
    trial: &mut Trial,
    name: &str,
    settings: &Settings,
    rng: &mut Rng,
    report: &mut Report,
) -> Result<(), String> {
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let file = |leg: u32| folder.path().join(leg.to_string());
    for leg in 1..=3 {
        let (boxes, form) = (rng.u64(1..LEG_BOXES), pick(rng, &Form::available()));
        let mut settings = settings.clone().checkpoint(file(leg)).box_limit(boxes).form(form);
        if leg > 1 {
            settings =
                settings.resume(file(leg - 1)).memory_limit(AMPLE_BYTES).threads(rng.usize(1..=2));
            report.count("solves resumed");
        }
        if leg == 3 && rng.u32(..4) == 0 {
            settings = settings.abs_tol(1e-9).rel_tol(0.0);
        }
        if trial.solve(&format!("leg {leg}, {name}"), settings)?.solution.status()
            != Status::BoxLimit
        {
            break;
        }
    }
    Ok(())
}

/// It runs in the fastest form, and mostly without the steps that take one box at a time.
fn deep(
    trial: &mut Trial,
    settings: &Settings,
    bytes: usize,
    rng: &mut Rng,
    report: &mut Report,
) -> Result<(), String> {
    let mut settings = settings.clone().form(Form::best()).box_limit(DEEP_BOXES);
    settings = settings.threads(rng.usize(1..=2));
    if rng.u32(..4) != 0 {
        settings = settings.disable(Device::Shaving).disable(Device::Relaxation);
    }
    if rng.u32(..3) == 0 {
        settings = settings.memory_limit(bytes);
    }
    if rng.bool() {
        settings = settings.local_search(LocalSearch::Auto);
    }
    if trial.solve("deep", settings)?.solution.boxes() >= DEEP_ENOUGH {
        report.count("deep searches");
    }
    Ok(())
}
