//! What a result says beside its bounds.

use ipopt_core::{Problem, Status, objective};

use super::{model, solve};

#[track_caller]
fn says(problem: &Problem, kind: &str, parts: &[&str]) {
    let solution = solve(problem);
    let found = solution
        .notes()
        .iter()
        .find(|note| note.kind == kind && parts.iter().all(|it| note.text.contains(it)));
    assert!(found.is_some_and(|note| solution.to_string().contains(&note.text)), "{solution}");
}

#[test]
fn a_plain_result_has_no_note() {
    let problem =
        model("variables t in [1, 4]; u in [0, 1]; minimize ln(t) + u; constraints t*u = 1; end");
    assert_eq!(solve(&problem).notes(), []);
}

#[test]
fn an_open_gap_names_the_term_its_line_and_the_place() {
    #[objective(x = 4.0..=5.0)]
    fn steep(x: f64) -> f64 {
        let slope = x.tan();
        slope * x.cos() + x
    }
    says(&steep::problem(), "gap", &["`tan(x)`", &format!("(line {})", line!() - 3), "x = 4.712"]);
    says(
        &model("variables t;\nminimize sin(t)*t/(1 + abs(t)) + 1e-3*cos(t/7);"),
        "gap",
        &["bounds on t"],
    );
    says(&model("variables t in [0, +oo];\nminimize 2 - t;"), "unbounded", &["`2 - t` (line 2)"]);
}

#[test]
fn a_part_that_was_left_out_is_named() {
    says(
        &model("variables t in [-3, 1];\nminimize t +\n  sqrt(t + 1);"),
        "undefined",
        &["`sqrt(t + 1)` (line 3)"],
    );
}

#[test]
fn a_tolerance_that_decided_is_named() {
    let tiny = model("variables t in [0, 3]; minimize 1e-12*(t - 1)^2;");
    says(&tiny, "tolerance", &["abs_tol"]);
    assert!((solve(&tiny).point().unwrap()[0] - 1.0).abs() < 1e-2);
    let bounds = "variables t in [0, 1]; u in [0, 1];";
    says(
        &model(&format!("{bounds} minimize t + u; constraints t*u = 1e-12; end")),
        "tolerance",
        &["t*u = 1e-12", "eq_tol"],
    );
    says(
        &model(&format!("{bounds} minimize 1e4*(t - u); constraints t = u; end")),
        "tolerance",
        &["sign", "t = u"],
    );
    let hair = model(&format!("{bounds} minimize t; constraints t + u >= 2.00000000001; end"));
    assert_eq!(solve(&hair).status(), Status::Infeasible);
    says(&hair, "tolerance", &["rounding error", "ineq_tol"]);
    assert_eq!(
        solve(&model(&format!("{bounds} minimize t; constraints t + u >= 3; end"))).notes().len(),
        1
    );
}

#[test]
fn missing_rows_and_a_stray_start_are_named() {
    #[objective(x = 0.0..=1.0)]
    fn misfit(x: f64, #[param] rows: &[f64]) -> f64 {
        rows.iter().map(|y| (x - y).powi(2)).sum()
    }
    says(&misfit::problem(&[0.0; 0]), "no_rows", &["sum(", &format!("(line {})", line!() - 2)]);
    says(&misfit::problem(&[0.5]).with_start([7.0]), "start", &["x = 7.0"]);
}
