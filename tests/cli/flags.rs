//! Each flag does what it says, and a bad value is named.

use serde_json::json;

use crate::{CAMEL, run};

#[test]
fn help_and_the_manual_list_the_same_flags() {
    let help = run("camel", "--help");
    assert!(
        help.code == Some(0) && help.out.contains("`camel`") && help.out.contains("Exit codes")
    );
    let manual = include_str!("../../docs/settings.md");
    let documented = manual.split('`').filter(|code| code.starts_with("--"));
    let flags: Vec<_> = documented.filter_map(|code| code.split([' ', '=']).next()).collect();
    assert!(flags.len() >= 16);
    for flag in flags {
        assert!(help.out.contains(flag), "{flag} is not in the help");
    }
}

#[test]
fn tolerances_set_the_gap() {
    let gap = |flags| {
        let result = run("camel", flags).proves("optimal", CAMEL);
        result["upper"].as_f64().unwrap() - result["lower"].as_f64().unwrap()
    };
    assert!(gap("--json --abs-tol 1e-9 --rel-tol 0") <= 1e-9);
    assert!(gap("--json --abs-tol 0 --rel-tol 1e-10") <= 1.1e-10);
    assert_eq!(run("volume", "--json --eq-tol 1e-4").proves("optimal", 1.0)["eq_tol"], 1e-4);
}

#[test]
fn a_limit_is_a_result_and_no_failure() {
    for (flags, status) in [
        ("--json --time-limit 0.05", "time_limit"),
        ("--json --time-limit 0", "time_limit"),
        ("--json --box-limit 1e3 --time-limit inf", "box_limit"),
        ("--json --memory-limit 1K", "memory_limit"),
    ] {
        let ran = run("endless", flags);
        ran.proves(status, -5.0);
        assert_eq!(ran.code, Some(0));
    }
}

#[test]
fn bounds_are_replaced_by_name() {
    let result = run("camel", "--json --bound x=-3..0").proves("optimal", CAMEL);
    assert!(result["point"][0].as_f64().unwrap() < 0.0);
    run("ramp", "--json --bound x=1.5..oo").proves("optimal", 1.5);
    run("volume", "--json --bound x=0..0.5").proves("optimal", 0.125);
    run("volume", "--json --bound x=0..0.5 --bound x[0]=0").proves("optimal", 0.0);
}

#[test]
fn a_bound_is_the_exact_decimal() {
    // The double 0.1 lies above one tenth, and the double 0.3 below three tenths.
    let tenth = run("ramp", "--json --abs-tol 1e-16 --bound x=0.1..1").proves("optimal", 0.1);
    assert!(tenth["lower"].as_f64().unwrap() < 0.1);
    let three = run("ramp", "--json --abs-tol 1e-16 --bound x=0.3..1").proves("optimal", 0.3);
    assert!(three["point"][0].as_f64().unwrap() > 0.3);
}

#[test]
fn a_start_becomes_the_incumbent() {
    let start = json!([0, 0, 0, 0, 0, 1, 1, 1, 1, 1].map(|k| f64::from(k) * std::f64::consts::PI));
    let result =
        run("endless", &format!("--json --box-limit 1 --start {start}")).proves("box_limit", -5.0);
    assert!(result["upper"].as_f64().unwrap() < -5.0 + 1e-9);
    run("camel", "--json --start -0.09,0.71").proves("optimal", CAMEL);
}

#[test]
fn explain_does_not_solve() {
    let ran = run("endless", "--explain");
    assert!(
        ran.code == Some(0) && ran.out.contains("angle") && !ran.out.contains("status"),
        "{ran:?}"
    );
}

#[test]
fn bad_input_names_its_cause() {
    for (flags, cause) in [
        ("--abs-toll 1", "--abs-tol"),
        ("--abs-tol -1e-3", "not negative"),
        ("--rel-tol nan", "not a number"),
        ("--eq-tol 0,001", "decimal comma"),
        ("--time-limit -1", "negative"),
        ("--threads 1.5", "whole number"),
        ("--memory-limit lots", "such as 256M"),
        ("--bound z=0..1", "the variables are x, y"),
        ("--bound x=2..1", "reversed"),
        ("--bound x=0...3", "ambiguous"),
        ("--bound x[k=1]=0..1", "`x[k=1]`"),
        ("--bound x=inf..inf", "no real number"),
        ("--bound x", "NAME=LOW..HIGH"),
        ("--start 1", "2 variables"),
        ("--start 1,inf", "`y`"),
        ("--resume missing", "`missing` cannot be read"),
        ("--checkpoint-interval 1", "--checkpoint"),
        ("--report r.html --report-axes x,z", "`z`"),
    ] {
        let ran = run("camel", flags);
        ran.fails(2, cause);
        assert_eq!(ran.out, "");
    }
}

#[test]
fn a_file_that_cannot_be_made_fails_before_the_search() {
    for flags in ["--checkpoint no/folder", "--checkpoint .", "--report no/folder.html"] {
        run("endless", flags).fails(1, "cannot be written");
    }
}
