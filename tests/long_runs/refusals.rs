//! A checkpoint that is damaged, or from another problem, is refused with the reason.

use std::fs;
use std::path::{Path, PathBuf};

use ipopt_core::{CheckpointFault, Error, Problem, Settings, objective};
use tempfile::TempDir;

use crate::light;
use crate::problems::named;

#[objective(a = 0.0..=5.0, k = -2.0..=2.0)]
fn misfit(a: f64, k: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(t, y)| (a * (k * t).exp() - y).powi(2)).sum()
}

/// `misfit` under other names, with its operands in another order.
#[objective(size = 0.0..=5.0, rate = -2.0..=2.0)]
fn renamed(size: f64, rate: f64, #[param] rows: &[(f64, f64)]) -> f64 {
    rows.iter().map(|&(t, y)| ((t * rate).exp() * size - y).powi(2)).sum()
}

#[objective(a = 0.0..=5.0, k = -2.0..=2.0)]
fn altered(a: f64, k: f64, #[param] samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|&(t, y)| (a * (k * t).sinh() - y).powi(2)).sum()
}

const SAMPLES: [(f64, f64); 3] = [(0.0, 1.0), (1.0, 2.5), (2.0, 4.0)];

fn save(problem: &Problem, boxes: u64) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    problem.solve(&light().box_limit(boxes).checkpoint(&file)).unwrap();
    (folder, file)
}

#[track_caller]
fn refusal(problem: &Problem, settings: Settings, file: &Path) -> CheckpointFault {
    match problem.solve(&settings.resume(file)) {
        Err(Error::Checkpoint { path, fault, .. }) if path == file => fault,
        other => panic!("{other:?}"),
    }
}

/// Edits the words of a checkpoint, and gives it a checksum to match.
fn forge(file: &Path, edit: impl FnOnce(&mut Vec<u64>)) {
    let bytes = fs::read(file).unwrap();
    let mut words: Vec<_> = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
    words.pop();
    edit(&mut words);
    let mut bytes: Vec<_> = words.into_iter().flat_map(u64::to_le_bytes).collect();
    bytes.extend(twox_hash::XxHash64::oneshot(0, &bytes).to_le_bytes());
    fs::write(file, bytes).unwrap();
}

#[test]
fn every_altered_byte_and_every_cut_is_noticed() {
    let problem = misfit::problem(&SAMPLES);
    let (_folder, file) = save(&problem, 4);
    let intact = fs::read(&file).unwrap();
    for at in 0..intact.len() {
        let mut flipped = intact.clone();
        flipped[at] ^= 1 << (at % 8);
        let expected =
            if at < 8 { CheckpointFault::NotACheckpoint } else { CheckpointFault::Damaged };
        for damaged in [&flipped, &intact[..at]] {
            fs::write(&file, damaged).unwrap();
            assert_eq!(refusal(&problem, light(), &file), expected, "byte {at}");
        }
    }
}

#[test]
fn a_later_format_is_named() {
    let problem = misfit::problem(&SAMPLES);
    let (_folder, file) = save(&problem, 4);
    forge(&file, |words| words[1] = 3);
    assert!(matches!(refusal(&problem, light(), &file), CheckpointFault::Version { found: 3, .. }));
}

#[test]
fn whatever_the_proof_depends_on_must_be_the_same() {
    let (_folder, file) = save(&misfit::problem(&SAMPLES), 4);
    let mut nudged = SAMPLES;
    nudged[1].1 = nudged[1].1.next_up();
    let plain = light;
    for (problem, settings, cause) in [
        (named("ring5").unwrap(), plain(), "number of variables"),
        (altered::problem(&SAMPLES), plain(), "objective"),
        (misfit::problem(&SAMPLES).with_bound("k", -2.0..=3.0), plain(), "bounds"),
        (misfit::problem(&nudged), plain(), "data"),
        (misfit::problem(&SAMPLES[..2]), plain(), "data"),
        (misfit::problem(&SAMPLES), plain().all_minimizers(true), "all minimizers"),
    ] {
        let message = refusal(&problem, settings, &file).to_string();
        assert!(message.contains("another problem") && message.contains(cause), "{message}");
    }
    // Names are not part of a problem, nor is a tolerance for equalities that it does not have.
    renamed::problem(&SAMPLES).solve(&plain().eq_tol(0.5).resume(&file)).unwrap();

    let volume = named("volume").unwrap();
    let (_folder, file) = save(&volume, 4);
    assert!(refusal(&volume, plain().eq_tol(1e-3), &file).to_string().contains("equalities"));
}

#[test]
fn a_tighter_tolerance_does_not_overwrite_the_work() {
    let problem = named("ring5").unwrap();
    let (_folder, file) = save(&problem, 100);
    let (before, tighter) = (fs::read(&file).unwrap(), light().abs_tol(1e-9));
    assert_eq!(
        refusal(&problem, tighter.checkpoint(&file), &file),
        CheckpointFault::WouldStartOver
    );
    assert_eq!(fs::read(&file).unwrap(), before);
}

#[test]
fn boxes_that_do_not_fit_say_what_would() {
    let problem = named("endless").unwrap();
    let (_folder, file) = save(&problem, 5000);
    let within = |bytes| light().memory_limit(bytes).box_limit(5000);
    let CheckpointFault::Memory { needed, .. } = refusal(&problem, within(50_000), &file) else {
        panic!()
    };
    let solution = problem.solve(&within(needed).resume(&file)).unwrap();
    assert_eq!(solution.status(), ipopt_core::Status::BoxLimit);
}

/// Where the first box of `misfit` starts: after the header, the summary and the incumbent.
const FIRST_BOX: usize = 3 + 13 + 4;

#[test]
fn what_no_search_writes_is_named_even_under_a_good_checksum() {
    let problem = misfit::problem(&SAMPLES);
    let (_folder, file) = save(&problem, 4);
    let saved = fs::read(&file).unwrap();
    let [nan, infinity, far] = [f64::NAN, f64::INFINITY, 9.0].map(f64::to_bits);
    for (place, word, cause) in [
        (2, 1 << 40, "its summary is longer than the file"),
        (2, 5, "its summary is too short"),
        (2, 18, "its last box is incomplete"),
        (9, (-1f64).to_bits(), "a tolerance is negative or not finite"),
        (10, infinity, "a tolerance is negative or not finite"),
        (11, nan, "a lower bound is NaN"),
        (12, nan, "a lower bound is NaN"),
        (13, nan, "a lower bound is NaN"),
        (14, u64::MAX, "its count of boxes is more than a search can reach"),
        (16, nan, "the best point has a value that is no real number"),
        (16, f64::NEG_INFINITY.to_bits(), "the best point has a value that is no real number"),
        (19, far, "the best point lies outside"),
        (18, nan, "the best point lies outside"),
        (FIRST_BOX, nan, "box 1 has NaN for its lower bound"),
        (FIRST_BOX + 1, u32::MAX.into(), "box 1 lies deeper"),
        (FIRST_BOX + 1, 1 << 48, "box 1 lies deeper"),
        (FIRST_BOX + 2, far, "box 1 has a side that holds no number"),
        (FIRST_BOX + 5, nan, "box 1 has a side that holds no number"),
        (FIRST_BOX + 6 + 3, far, "box 2 reaches outside"),
    ] {
        fs::write(&file, &saved).unwrap();
        forge(&file, |words| words[place] = word);
        let fault = refusal(&problem, light(), &file);
        assert!(matches!(fault, CheckpointFault::Invalid { .. }), "{fault}");
        assert!(fault.to_string().contains(cause), "{fault}");
    }
}

#[test]
fn a_box_at_the_deepest_level_is_searched() {
    let problem = misfit::problem(&SAMPLES);
    let (_folder, file) = save(&problem, 4);
    forge(&file, |words| words[FIRST_BOX + 1] = u64::from(u16::MAX) << 32);
    let resumed = problem.solve(&light().resume(&file)).unwrap();
    let direct = problem.solve(&light()).unwrap();
    assert_eq!(resumed.status(), ipopt_core::Status::Optimal);
    assert!(resumed.lower() <= direct.upper() && direct.lower() <= resumed.upper());
}
