//! A search goes on from where it stopped.

use std::path::Path;

use ipopt_core::{Settings, Solution, Status};

use crate::{assert_every_order, assert_proves, light, minimizers, solve};

/// Solves `ring5` a few thousand boxes at a time, on another number of threads each time.
fn in_stages(settings: &Settings, boxes: u64) -> Solution {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let settings = settings.clone().disable(ipopt_core::method::Device::Symmetry);
    let settings = settings.checkpoint(&file).box_limit(boxes);
    let mut before = solve("ring5", &settings);
    for stage in 0..200 {
        assert_proves(&before, Status::BoxLimit, 10.0);
        let now = solve("ring5", &settings.clone().resume(&file).threads(1 + stage % 3));
        assert!(
            now.boxes() > before.boxes()
                && now.lower() >= before.lower()
                && now.upper() <= before.upper()
        );
        if now.status() != Status::BoxLimit {
            assert!(stage >= 2, "the problem has become too easy for this test");
            assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
            return now;
        }
        before = now;
    }
    panic!("the stages make no headway: {before}");
}

#[test]
fn stages_add_up_to_the_proof() {
    assert_proves(&in_stages(&light(), 3000), Status::Optimal, 10.0);
}

#[test]
fn stages_add_up_in_little_memory() {
    let settings = light().memory_limit(200 << 10);
    assert_proves(&in_stages(&settings, 3000), Status::Optimal, 10.0);
}

#[test]
fn stages_lose_no_minimizer() {
    let solution = in_stages(&light().all_minimizers(true), 5000);
    assert_proves(&solution, Status::Optimal, 10.0);
    assert_every_order(5, &minimizers(&solution));
}

#[test]
fn a_finished_proof_needs_no_more_work() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let first = solve("ring5", &light().checkpoint(&file));
    let again = solve("ring5", &light().resume(&file));
    assert_proves(&again, Status::Optimal, 10.0);
    assert!(again.boxes() <= first.boxes() + 8);
}

#[test]
fn other_tolerances_are_met() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let within = |gap| light().abs_tol(gap).rel_tol(0.0);
    for (before, boxes, after) in [(0.5, u64::MAX, 1e-9), (0.5, 200, 1e-9), (1e-9, 200, 0.5)] {
        solve("ring5", &within(before).box_limit(boxes).checkpoint(&file));
        let solution = solve("ring5", &within(after).resume(&file));
        assert_proves(&solution, Status::Optimal, 10.0);
        assert!(solution.upper() - solution.lower() <= after);
    }
}

/// The fixture is never regenerated: every later release must open it.
#[test]
fn a_checkpoint_of_the_first_release_still_opens() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/long_runs/ring5-v1.checkpoint");
    let solution = solve("ring5", &light().all_minimizers(true).resume(file));
    assert_proves(&solution, Status::Optimal, 10.0);
    assert_every_order(5, &minimizers(&solution));
}
