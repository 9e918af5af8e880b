//! The questions beside the optimum.

mod claims;
mod conflicts;
mod constraints;
mod planted;
mod solutions;

use ipopt_core::{Settings, Status, objective};

#[objective(maximize, x = 0.0..=3.0, y = -1.0..=1.0)]
fn hump(x: f64, y: f64) -> f64 {
    x * (2.0 - x) + y * (5.0 * x).sin() / 8.0 * y.abs().min(0.0)
}

#[test]
fn a_range_has_both_ends_whichever_was_written() {
    let [minimum, maximum] = hump::problem().range(&Settings::default()).unwrap();
    for (end, value) in [(minimum, -3.0), (maximum, 1.0)] {
        assert_eq!(end.status(), Status::Optimal);
        assert!(end.lower() <= value && value <= end.upper(), "{end}");
    }
}

#[test]
fn a_range_has_a_checkpoint_for_each_end() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("proof");
    hump::problem().range(&Settings::default().box_limit(1).checkpoint(&file)).unwrap();
    assert!(folder.path().join("proof.max").exists());
    let resumed = Settings::default().resume(&file);
    assert!(
        hump::problem().range(&resumed).unwrap().iter().all(|it| it.status() == Status::Optimal)
    );
    // The first file is about the minimum, and the problem asks for the maximum.
    assert!(hump::problem().solve(&resumed).unwrap_err().to_string().contains("question"));
}
