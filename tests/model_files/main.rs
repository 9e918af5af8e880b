//! Model files, compiled and solved. The readers' own tests cover each form and each refusal.

mod loaded;

use std::time::Duration;

use ipopt_core::method::Preset;
use ipopt_core::{Problem, Settings, Solution, Status, include_model};

include_model!(features, "tests/model_files/models/features.bch");
include_model!(strict, "tests/model_files/models/strict.bch");
include_model!(branch, "tests/model_files/models/branch.bch");
include_model!(notepad, "tests/model_files/models/notepad.bch");
include_model!(thick, "tests/model_files/models/thick.bch");
include_model!(sinc, "tests/model_files/models/sinc.bch");
// The AMPL Solver Library wrote this from `tank.nl`.
include_model!(binary, "tests/model_files/models/binary.nl");
include_model!(reversed, "tests/model_files/reversed.nl");
include_model!(tank, "examples/pyomo/tank.nl");

mod nested {
    ipopt_core::include_model!(
        /// Attributes and a visibility pass to the module.
        pub(crate) visible,
        "tests/model_files/models/strict.bch",
    );
}

/// Solves `problem`, and checks that it proves `optimum`, give or take `slack`.
fn proves(problem: &Problem, optimum: f64, slack: f64) -> Solution {
    let solution = problem.solve(&Settings::default().time_limit(Duration::from_secs(60))).unwrap();
    assert_eq!(solution.status(), Status::Optimal, "{solution}");
    assert!(
        solution.lower() - slack <= optimum && optimum <= solution.upper() + slack,
        "{solution}"
    );
    solution
}

#[test]
fn vectors_functions_and_loops_solve() {
    let problem = features::problem();
    assert!(problem.variables().eq(["x(1)", "x(2)", "x(3)", "n", "y"]));
    assert_eq!(proves(&problem, 6.0, 0.0).point().unwrap()[3], 3.0);
}

#[test]
fn the_point_satisfies_a_strict_inequality_strictly() {
    assert!(proves(&strict::problem(), 1.0, 0.0).point().unwrap()[0] > 1.0);
}

#[test]
fn a_strict_inequality_is_never_met_on_its_boundary() {
    let problem = strict::problem().with_bound("x", 0.0..=1.0);
    let solution = problem.solve(&Settings::default().box_limit(10_000)).unwrap();
    assert_eq!(solution.point(), None);
}

#[test]
fn a_branch_not_taken_may_be_undefined() {
    proves(&branch::problem(), 4.0, 0.0);
}

#[test]
fn a_file_in_utf16_solves() {
    proves(&notepad::problem(), 1.0, 0.0);
}

#[test]
fn a_pyomo_model_keeps_its_names_and_integers() {
    let problem = tank::problem();
    let solution = proves(&problem, 6059.714335, 1e-6);
    let value =
        |name| solution.point().unwrap()[problem.variables().position(|v| v == name).unwrap()];
    assert_eq!([value("sixteenths[shell]"), value("sixteenths[head]")], [13.0, 7.0]);
}

#[test]
fn a_binary_file_solves() {
    proves(&binary::problem(), 6059.714335, 1e-6);
}

#[test]
fn reversed_bounds_in_an_nl_file_are_infeasible() {
    let solution = reversed::problem().solve(&Settings::default()).unwrap();
    assert_eq!(solution.status(), Status::Infeasible);
    let mended = reversed::problem().with_bound("v0", 1.0..=2.0);
    assert_eq!(mended.solve(&Settings::default()).unwrap().status(), Status::Optimal);
}

#[test]
fn a_thick_equality_solves() {
    proves(&thick::problem(), 8.0_f64.sqrt(), 1e-15);
}

#[test]
fn the_gap_closes_at_the_removable_singularity_of_sinc() {
    proves(&sinc::problem(), 1.0, 0.0);
}

#[test]
fn the_problem_takes_the_name_of_its_module() {
    assert_eq!(nested::visible::problem().name(), "visible");
}

include_model!(doubtful, "tests/model_files/models/doubtful.bch");
include_model!(undecided, "tests/model_files/undecided.bch");

#[test]
fn an_integer_within_rounding_of_its_bound_is_neither_trusted_nor_lost() {
    let all = Settings::default().all_minimizers(true);
    for settings in
        Preset::ALL.iter().map(|&preset| all.clone().preset(preset)).chain([all.clone()])
    {
        let solution = doubtful::problem().solve(&settings).unwrap();
        assert!(solution.lower() <= 3.0 && 3.0 <= solution.upper(), "{solution}");
        assert!(solution.minimizers().iter().any(|it| it.bounds()[0].contains(3.0)), "{solution}");
    }
    let message = undecided::problem().solve(&all).unwrap_err().to_string();
    assert!(message.contains("`n` are too inexact"), "{message}");
}
