//! The flags and the fields of the JSON result.

use std::process::Command;

use serde_json::{Value, json};

fn run(flags: &str, folder: &std::path::Path) -> String {
    let mut solver = Command::new(env!("CARGO_BIN_EXE_sample-solver"));
    let solver = solver.env("PROBLEM", "volume").current_dir(folder);
    let output = solver.args(flags.split_whitespace()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_flag_is_taken_and_every_field_is_there() {
    let folder = tempfile::tempdir().unwrap();
    let problem = "--bound x=0.5..1.5 --start 1,1,1 --eq-tol 1e-9 --all-minimizers";
    let methods = "--preset reject-index --split rule-c --directions 2 --parts 2 \
        --thresholds 0.2,0.4 --select best-first --ranking bound --known-optimum 1 --delta 0.5 \
        --reject-above 1000 --local-search auto --preconditioner width-optimal --box-width 1e-9 \
        --enable propagation,shaving --disable newton";
    let limits = "--abs-tol 1e-3 --rel-tol 0 --time-limit 1e6 --memory-limit 64M --threads 1";
    let files = "--checkpoint saved --checkpoint-interval 9 --report page.html \
        --report-axes x[0],x[2]";
    assert!(run(&format!("{problem} --explain"), folder.path()).contains("x[0]"));
    run(&format!("{problem} {methods} {limits} {files} --box-limit 10"), folder.path());
    let line = run(&format!("{problem} {limits} --resume saved --json"), folder.path());

    let result: Value = serde_json::from_str(&line).unwrap();
    for (field, value) in [
        ("status", json!("optimal")),
        ("problem", json!("volume")),
        ("maximize", json!(true)),
        ("variables", json!(["x[0]", "x[1]", "x[2]"])),
        ("eq_tol", json!(1e-9)),
    ] {
        assert_eq!(result[field], value);
    }
    let has = |path: &str, kind: fn(&Value) -> bool| {
        assert!(result.pointer(path).is_some_and(kind), "{path} in {line}");
    };
    for path in ["/lower", "/upper", "/point/2", "/seconds", "/minimizers/0/bounds/2/1"] {
        has(path, Value::is_number);
    }
    has("/minimizers/0/one_stationary_point", Value::is_boolean);
    has("/boxes", Value::is_u64);
    let counts = "functions gradients hessians splits longest_list stages local_searches rejected";
    counts.split(' ').for_each(|count| has(&format!("/counts/{count}"), Value::is_u64));
}
