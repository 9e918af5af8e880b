//! The list of ambiguous operations, and the explained tree.

use ipopt_core::method::AmbiguityKind;
use ipopt_core::objective;

#[objective(x = -1.0..=2.0, y = 1.0..=1.5, z = -3.0..=3.0)]
fn mixed(x: f64, y: f64, z: f64) -> f64 {
    let cleared = y.powi(2) + x * y + y.sin() + (x + 1.0).abs() + x.powi(3) + y.tan() + 2.0 * z;
    cleared + (x - 0.1).powi(4) + z.abs() + x * z + (4.0 * y).sin() + z.tan()
}

#[test]
fn the_box_clears_what_cannot_be_ambiguous() {
    let found = mixed::problem().ambiguities();
    let found: Vec<_> = found.iter().map(|it| (it.expression.as_str(), it.kind)).collect();
    let expected = [
        ("(x - 0.1)^4", AmbiguityKind::Even),
        ("abs(z)", AmbiguityKind::Even),
        ("x * z", AmbiguityKind::Product),
        ("sin(4 * y)", AmbiguityKind::Trigonometric),
        ("tan(z)", AmbiguityKind::Trigonometric),
    ];
    assert_eq!(found, expected);
}

#[objective(ambiguous = deny, x = 1.0..=2.0)]
fn clear(x: f64) -> f64 {
    if x > 3.0 { (-x).ln() } else { x * x }
}

#[test]
fn an_untaken_branch_may_be_undefined() {
    assert_eq!(clear::problem().ambiguities(), []);
    crate::solves_to(&clear::problem(), 1.0);
}

/// The worked example of Pedamallu, Özdamar and Csendes (2007).
#[objective(maximize, x = [-1.0..=10.0, -10.0..=20.0, 1.0..=5.0, 1.0..=10.0])]
fn worked(x: [f64; 4]) -> f64 {
    (x[0] + x[1]) * (x[2] + x[3]) + (x[0] + x[2]).sin()
}

#[test]
fn the_tree_shows_ranges_labels_and_sources() {
    let expected = "\
maximize worked
  source variables by SIR-bounds: x[1], x[0]
  source variables by SIR-widths: x[1], x[0]
  (x[0] + x[1]) * (x[2] + x[3]) + sin(x[0] + x[2])  [-166, 451]  label upper
  ├ (x[0] + x[1]) * (x[2] + x[3])                   [-165, 450]  label upper
  │ ├ x[0] + x[1]                                   [-11, 30]    label upper
  │ │ ├ x[0]                                        [-1, 10]     label upper
  │ │ └ x[1]                                        [-10, 20]    label upper
  │ └ x[2] + x[3]                                   [2, 15]      label upper
  │   ├ x[2]                                        [1, 5]       label upper
  │   └ x[3]                                        [1, 10]      label upper
  └ sin(x[0] + x[2])                                [-1, 1]      label upper, may be ambiguous
    └ x[0] + x[2]                                   [0, 15]      label upper
      ├ x[0]                                        [-1, 10]     label upper
      └ x[2]                                        [1, 5]       label upper
";
    let text = worked::problem().explain().unwrap();
    assert_eq!(text, expected, "{text}");
}

#[objective(x = -1.0..=1.0)]
fn long(x: f64, #[param] data: &[f64]) -> f64 {
    for d in data {
        subject_to!(x <= *d);
    }
    data.iter().map(|d| (x - d).powi(2)).sum()
}

#[test]
fn a_huge_problem_is_cut_short() {
    let data: Vec<_> = (0..50_000).map(f64::from).collect();
    let problem = long::problem(&data);
    let text = problem.explain().unwrap();
    assert!(text.len() < 20_000 && text.ends_with("and 49990 more constraints\n"), "{text}");
    assert_eq!(problem.ambiguities()[0].expression, "(x - data)^2");
}
