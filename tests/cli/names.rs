//! Control characters in a name are shown, and never obeyed.

use crate::launch::{Ran, solver};
use crate::{problems, run};

const NAME: &str = "a\u{1b}[2Jb\u{7}c\u{9b}d\u{7f}e\u{202e}f";
const SHOWN: &str = r"a\u{1b}[2Jb\u{7}c\u{9b}d\u{7f}e\u{202e}f";

#[track_caller]
fn assert_plain(text: &str) {
    assert!(!text.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}'), "{text:?}");
}

#[test]
fn results_errors_and_reports_write_them_out() {
    let folder = tempfile::tempdir().unwrap();
    let mut texts = Vec::new();
    for flags in ["--all-minimizers --report page", "--explain", "--report page --report-axes x,y"]
    {
        let ran = Ran::of(solver("control", flags, folder.path()));
        texts.push(ran.out + &ran.err);
    }
    texts.push(std::fs::read_to_string(folder.path().join("page")).unwrap());
    let problem = problems::named("control").unwrap();
    texts.push(problem.with_bounds([2.0..=1.0]).explain().unwrap_err().to_string());
    for text in texts {
        assert_plain(&text);
        assert!(text.contains(SHOWN), "{text}");
    }
}

#[test]
fn json_escapes_them_and_keeps_the_name() {
    let ran = run("control", "--json");
    assert_plain(&ran.out);
    assert_eq!(ran.proves("optimal", 1.0)["variables"][0], NAME);
}

#[test]
fn a_flag_that_is_echoed_is_written_out_too() {
    for flag in ["--bound", "--resume", "--threads"] {
        let ran = run("control", &format!("{flag} z{NAME}=1"));
        assert_eq!(ran.code, Some(2));
        assert_plain(&ran.err);
    }
}
