//! The constraints at a solution's point.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

use ipopt_core::{Problem, Settings, objective};

#[objective(maximize, x = 0.0..=9.0, y = 0.0..=9.0, z = 0.0..=9.0)]
fn profit(x: f64, y: f64, z: f64) -> f64 {
    subject_to!(x <= 4.0, 12.0 >= 2.0 * y);
    subject_to!(3.0 * x + 2.0 * y <= 18.0);
    subject_to!(z == 2.0);
    3.0 * x + 5.0 * y - z * z
}

#[test]
fn each_has_a_name_a_slack_and_a_multiplier() {
    let found = profit::problem().solve(&Settings::default()).unwrap().constraints();
    let expected = [
        ("x <= 4.0, 12.0 >= 2.0 * y (line 11) #1", -2.0, false, 0.0),
        ("x <= 4.0, 12.0 >= 2.0 * y (line 11) #2", 0.0, true, -1.5),
        ("3.0 * x + 2.0 * y <= 18.0 (line 12)", 0.0, true, 1.0),
        ("z == 2.0 (line 13)", 0.0, true, -4.0),
    ];
    assert_eq!(found.len(), expected.len());
    for (it, (name, value, is_active, multiplier)) in found.iter().zip(expected) {
        assert_eq!((&*it.name, it.is_active), (name, is_active));
        let errors = [it.value - value, it.slack + value, it.multiplier.unwrap() - multiplier];
        assert!(errors.iter().all(|error| error.abs() < 1e-5), "{it:?}");
    }
}

#[test]
fn names_come_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let names = |file: &str| {
        let solution = Problem::read(folder.path().join(file)).unwrap().solve(&Settings::default());
        Vec::from_iter(solution.unwrap().constraints().into_iter().map(|it| it.name))
    };
    let write = |file: &str, text: &str| std::fs::write(folder.path().join(file), text).unwrap();
    write(
        "m.bch",
        "variables x[2] in [0, 9]; minimize x(1) constraints\nfor k=1:2;\nx(k)\n >= k; end\nx(1) <= 5",
    );
    assert_eq!(
        names("m.bch"),
        ["x(k) >= k (line 3) #1", "x(k) >= k (line 3) #2", "x(1) <= 5 (line 5)"]
    );
    let nl = "g3 1 1 0\n1 1 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n1 0\n5 1\n0 0 0 0 0\n\
        C0\nn0\nO0 0\nn0\nr\n1 4\nb\n0 0 3\nJ0 1\n0 1\n";
    write("m.nl", nl);
    assert_eq!(names("m.nl"), ["c0"]);
    write("m.col", "x\n");
    write("m.row", "limit\ncost\n");
    assert_eq!(names("m.nl"), ["limit"]);
}

#[objective(x = -9.0..=9.0)]
fn endless(x: [f64; 10]) -> f64 {
    (0..100).map(|k| (x[k / 10] * (x[k % 10] + k as f64)).sin()).sum()
}

#[test]
fn the_callback_sees_the_best_point() {
    let (sender, receiver) = mpsc::channel();
    let settings = Settings::default().progress(Duration::ZERO, move |now| match now.point() {
        Some(point) => {
            sender.send((point.to_vec(), now.upper())).unwrap();
            ControlFlow::Break(())
        }
        None => ControlFlow::Continue(()),
    });
    endless::problem().solve(&settings).unwrap();
    let (point, upper) = receiver.recv().unwrap();
    assert!((endless(point.try_into().unwrap()) - upper).abs() < 1e-9);
}
