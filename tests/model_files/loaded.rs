//! Model files that are read at run time.

use std::fs;

use ipopt_core::{Error, Problem, Settings, Status};

use super::{binary, branch, features, proves, reversed, strict, tank, thick};

fn read(path: &str) -> Problem {
    Problem::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn a_loaded_model_takes_the_steps_of_a_compiled_one() {
    for (compiled, path) in [
        (features::problem(), "tests/model_files/models/features.bch"),
        (strict::problem(), "tests/model_files/models/strict.bch"),
        (branch::problem(), "tests/model_files/models/branch.bch"),
        (thick::problem(), "tests/model_files/models/thick.bch"),
        (binary::problem(), "tests/model_files/models/binary.nl"),
        (reversed::problem(), "tests/model_files/reversed.nl"),
        (tank::problem(), "examples/pyomo/tank.nl"),
    ] {
        let loaded = read(path);
        assert_eq!(loaded.name(), compiled.name());
        assert!(loaded.variables().eq(compiled.variables()));
        let [a, b] =
            [loaded, compiled].map(|it| it.solve(&Settings::default().threads(1)).unwrap());
        assert_eq!((a.lower(), a.upper(), a.boxes()), (b.lower(), b.upper(), b.boxes()), "{path}");
    }
}

#[test]
fn a_checkpoint_passes_between_a_compiled_and_a_loaded_model() {
    let both = [tank::problem(), read("examples/pyomo/tank.nl")];
    for (first, second) in [(&both[0], &both[1]), (&both[1], &both[0])] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("proof");
        let stopped = first.solve(&Settings::default().box_limit(1).checkpoint(&file)).unwrap();
        assert_eq!(stopped.status(), Status::BoxLimit);
        let resumed = Settings::default().resume(&file);
        assert_eq!(second.solve(&resumed).unwrap().status(), Status::Optimal);
        let refusal = second.solve(&resumed.ineq_tol(1e-8)).unwrap_err();
        assert!(refusal.to_string().contains("inequalities"), "{refusal}");
    }
}

#[test]
fn a_mistake_names_its_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.bch");
    assert!(matches!(Problem::read(&path), Err(Error::File { .. })));
    fs::write(&path, "variables x;\nminimize y").unwrap();
    let message = Problem::read(&path).unwrap_err().to_string();
    assert!(message.ends_with("m.bch:2:10: `y` is not declared"), "{message}");
}

#[test]
fn a_model_too_large_to_compile_is_read_and_a_hopeless_one_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.bch");
    fs::write(&path, "variables x[100001] in [1, 2]; minimize x(1)").unwrap();
    assert_eq!(Problem::read(&path).unwrap().variables().len(), 100_001);
    fs::write(&path, "variables x[9000000]; minimize x(1)").unwrap();
    assert!(Problem::read(&path).unwrap_err().to_string().contains("too large"));
}

#[test]
fn inequalities_are_loosened_as_they_were_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.bch");
    // The rewriter multiplies the first constraint by 10, and its tolerance must follow.
    let text = "variables n in [0, 9]; x in [0, 9]; minimize x - n
                constraints 0.1*n <= 0.3; x >= 2; integer(n); end";
    fs::write(&path, text).unwrap();
    let problem = Problem::read(&path).unwrap();
    assert_eq!(proves(&problem, -1.0, 0.0).ineq_tol(), Some(0.0));
    let loose = problem.solve(&Settings::default().ineq_tol(0.25)).unwrap();
    assert_eq!((loose.status(), loose.ineq_tol()), (Status::Optimal, Some(0.25)));
    assert!(loose.lower() <= 1.75 - 5.0 && 1.75 - 5.0 <= loose.upper(), "{loose}");
    assert!(loose.to_string().contains("inequalities hold to within 2.5e-1"));
}
