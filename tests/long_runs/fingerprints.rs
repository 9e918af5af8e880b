//! A checkpoint belongs to one problem, down to digits that no double holds.

use std::f64::consts::PI;
use std::path::Path;

use ipopt_core::{CheckpointFault, Error, Problem, Settings, Solution, Status, objective};

use crate::assert_proves;

/// Defines two objectives that differ in one literal.
macro_rules! twins {
    ($one:ident $other:ident, |$x:ident| $first:expr, $second:expr) => {
        #[objective($x = 0.0..=1.0)]
        #[allow(clippy::excessive_precision)]
        fn $one($x: f64) -> f64 {
            $first
        }

        #[objective($x = 0.0..=1.0)]
        #[allow(clippy::excessive_precision)]
        fn $other($x: f64) -> f64 {
            $second
        }
    };
}

twins!(sum other_sum, |x| x + 300000000000000000002.0 - 3e20, x + 300000000000000000700.0 - 3e20);
twins!(root other_root, |x| x * 0.3f64.sqrt(), x * 0.29999999999999999f64.sqrt());

#[objective(n = 0..=10)]
fn count(n: i32) -> f64 {
    subject_to!(0.1 * n as f64 <= 0.7);
    -n as f64
}

#[objective(n = 0..=10)]
#[allow(clippy::excessive_precision)]
fn other_count(n: i32) -> f64 {
    subject_to!(0.1 * n as f64 <= 0.69999999999999999);
    -n as f64
}

#[objective(n = 0.0..=10.0)]
fn real_count(n: f64) -> f64 {
    subject_to!(0.1 * n <= 0.7);
    -n
}

fn resume(saved: &Problem, resumed: &Problem) -> Result<Solution, Error> {
    let folder = tempfile::tempdir().unwrap();
    let (file, settings) = (folder.path().join("saved"), Settings::default().box_limit(1000));
    saved.solve(&settings.clone().checkpoint(&file)).unwrap();
    resumed.solve(&settings.resume(&file))
}

#[test]
fn constants_between_the_same_doubles_make_different_problems() {
    for (one, other) in [
        (sum::problem(), other_sum::problem()),
        (root::problem(), other_root::problem()),
        (count::problem(), other_count::problem()),
        (count::problem(), real_count::problem()),
    ] {
        resume(&one, &one).unwrap();
        let refusal = resume(&one, &other);
        assert!(
            matches!(
                refusal,
                Err(Error::Checkpoint { fault: CheckpointFault::Mismatch { .. }, .. })
            ),
            "{}: {refusal:?}",
            one.name()
        );
    }
}

/// It has a constant of each kind that is hashed in its own way.
#[objective(x = 0.1..=PI, n = 0..=5)]
fn stored(x: f64, n: u8, #[param] shift: f64) -> f64 {
    subject_to!(0.1 * n as f64 <= 0.3);
    (7.0 * x * 2f64.sqrt()).sin() * (x - shift).cos() + (x * n as f64 - PI).powi(2) / 3.0
}

/// The file holds the first two boxes of a search. It must never be written again.
#[test]
fn a_stored_checkpoint_of_version_2_opens() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/long_runs/stored-v2.checkpoint");
    assert_eq!(std::fs::read(&file).unwrap()[8..16], 2u64.to_le_bytes());
    let problem = stored::problem(0.25);
    let resumed = problem.solve(&Settings::default().resume(file)).unwrap();
    let direct = problem.solve(&Settings::default()).unwrap();
    assert_eq!(resumed.status(), Status::Optimal);
    assert!(resumed.lower() <= direct.upper() && direct.lower() <= resumed.upper());
    assert_proves(&resume(&count::problem(), &count::problem()).unwrap(), Status::Optimal, -7.0);
}
