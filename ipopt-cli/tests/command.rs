//! The command, as a person and as a modelling tool call it.

use std::fs;
use std::process::{Command, Output};

use tempfile::TempDir;

/// Maximize `v0 + 2·v1` on `[0, 3]²`, with `v0 + v1 <= LIMIT`.
const MODEL: &str = "g3 1 1 0\n 2 1 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 2 2\n 0 0\n\
    0 0 0 0 0\nC0\nn0\nO0 1\nn0\nx1\n1 2.5\nr\n1 LIMIT\nb\n0 0 3\n0 0 3\nk1\n1\n\
    J0 2\n0 1\n1 1\nG0 2\n0 1\n1 2\n";

fn folder_with(limit: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.pyomo.nl"), MODEL.replace("LIMIT", limit)).unwrap();
    folder
}

fn run(folder: &TempDir, arguments: &str, options: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ipsolve"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command.env("ipsolve_options", options).output().unwrap()
}

/// The lines of the answer.
fn answer(folder: &TempDir, arguments: &str, options: &str) -> Vec<String> {
    let output = run(folder, arguments, options);
    assert!(output.status.success(), "{output:?}");
    fs::read_to_string(folder.path().join("m.pyomo.sol")).unwrap().lines().map(Into::into).collect()
}

#[test]
fn it_has_the_flags_and_the_json_of_a_compiled_solver() {
    let folder = folder_with("4");
    let output = run(&folder, "--json m.pyomo.nl --bound v1=0..2 --ineq-tol 0.5", "");
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((&result["status"], &result["problem"]), (&"optimal".into(), &"m.pyomo".into()));
    assert_eq!((&result["ineq_tol"], &result["maximize"]), (&0.5.into(), &true.into()));
    assert!(result["lower"].as_f64() <= Some(6.5) && result["upper"].as_f64() >= Some(6.5));
    assert!(!folder.path().join("m.pyomo.sol").exists());
}

#[test]
fn bad_input_is_named_and_exits_with_2() {
    let folder = folder_with("four");
    for (arguments, words) in [
        ("", "<MODEL>"),
        ("none.bch", "cannot read none.bch"),
        ("m.pyomo.nl", "m.pyomo.nl:18:3: expected a finite number"),
        ("m.pyomo -AMPL time_limt=5", "--time-limit"),
        ("m.pyomo -AMPL time_limit=soon", "soon"),
    ] {
        let output = run(&folder, arguments, "");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(words), "{message}");
    }
}

#[test]
fn the_version_and_the_options_are_told() {
    let folder = folder_with("4");
    let version = format!("ipsolve {}\n", env!("CARGO_PKG_VERSION"));
    for flag in ["-v", "-V", "--version"] {
        assert_eq!(run(&folder, flag, "").stdout, version.as_bytes());
    }
    assert!(String::from_utf8_lossy(&run(&folder, "-=", "").stdout).contains("--time-limit"));
}

#[test]
fn the_answer_has_the_counts_the_point_and_the_bound() {
    let folder = folder_with("4");
    for stub in ["m.pyomo", "m.pyomo.nl"] {
        let lines = answer(&folder, &format!("{stub} -AMPL"), "");
        assert!(lines[0].contains("optimal; the maximum is proved to be in ["), "{lines:?}");
        let head = "inequalities hold to within 1e-8||Options|3|1|1|0|1|1|2|2";
        assert_eq!(lines[1..12].join("|"), head);
        let [dual, x, y] = [12, 13, 14].map(|k| lines[k].parse::<f64>().unwrap());
        assert!((dual - 1.0).abs() < 1e-6);
        assert!((x - 1.0).abs() < 1e-4 && (y - 3.0).abs() < 1e-4);
        assert_eq!(lines[15..18].join("|"), "objno 0 0|suffix 6 1 10 0 0|bestbound");
        assert!(lines[18][2..].parse::<f64>().unwrap() >= 7.0);
    }
}

#[test]
fn arguments_win_over_the_environment_and_that_over_the_default() {
    let folder = folder_with("-1e-12");
    let code = |arguments, options| {
        answer(&folder, arguments, options).into_iter().find(|line| line.starts_with("objno"))
    };
    assert_eq!(code("m.pyomo -AMPL", "").unwrap(), "objno 0 0");
    assert_eq!(code("m.pyomo -AMPL", "ineq_tol=0").unwrap(), "objno 0 200");
    assert_eq!(code("m.pyomo -AMPL ineq_tol=1e-6", "ineq_tol 0").unwrap(), "objno 0 0");
}

#[test]
fn a_limit_returns_the_initial_guess_or_better() {
    let lines = answer(&folder_with("4"), "m.pyomo -AMPL box_limit=0 local_search=off", "");
    assert!(lines.contains(&"objno 0 402".to_owned()), "{lines:?}");
    let [x, y] = [13, 14].map(|k| lines[k].parse::<f64>().unwrap());
    assert!(x + 2.0 * y >= 5.0);
}
