//! The HTML report.

use crate::launch::{Ran, solver};

fn page(problem: &str, flags: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let ran = Ran::of(solver(problem, &format!("--report page.html {flags}"), folder.path()));
    assert_eq!(ran.code, Some(0), "{ran:?}");
    std::fs::read_to_string(folder.path().join("page.html")).unwrap()
}

#[test]
fn it_holds_the_result_and_three_plots_and_needs_nothing_else() {
    let page = page(
        "ring5",
        "--all-minimizers --disable relaxation,shaving --report-axes angle[1],angle[3]",
    );
    assert!(page.contains("ring5: optimal") && page.contains("upper bound"));
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(page.matches("<circle").count() >= 24, "a minimizer is not drawn");
    let boxes = page.split("<section>").find(|section| section.contains("<circle")).unwrap();
    assert!(
        boxes.contains("angle[1]") && boxes.contains("angle[3]") && !boxes.contains("angle[0]")
    );
    assert!(["src=", "href=", "<script", "url("].iter().all(|outside| !page.contains(outside)));
}

#[test]
fn any_result_can_be_drawn() {
    for (problem, flags, status) in [
        ("ramp", "", "optimal"),
        ("ramp", "--bound x=6..7", "infeasible"),
        ("ramp", "--bound x=-inf..inf", "unbounded"),
        ("ramp", "--bound x=-1e308..1e308", "optimal"),
        ("ramp", "--bound x=1e-320..2e-320", "optimal"),
        ("camel", "--bound x=1 --bound y=1..1.0000000000000002", "optimal"),
        ("endless", "--time-limit 0", "time_limit"),
        ("endless", "--box-limit 2e4 --all-minimizers", "box_limit"),
    ] {
        let page = page(problem, flags);
        assert!(
            page.contains(&format!("{problem}: {status}")) && page.ends_with("</html>\n"),
            "{flags}"
        );
        assert!(!page.contains("NaN") && page.len() < 1 << 20, "{flags}");
    }
}

#[test]
fn names_stay_text() {
    let page = page("markup", "");
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));
    let result = crate::run("markup", "--json").proves("optimal", 1.0);
    assert_eq!(result["variables"][0], "x[\"<b>&\\\"]");
}

#[test]
fn it_replaces_a_report_and_sets_any_other_file_aside() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| std::fs::read_to_string(folder.path().join(name)).ok();
    let own_page = "<!DOCTYPE html>\n<title>Notes</title>";
    std::fs::write(folder.path().join("page"), own_page).unwrap();
    let first = Ran::of(solver("ramp", "--report page", folder.path()));
    assert!(first.code == Some(0) && first.err.contains("page.old"), "{first:?}");
    Ran::of(solver("camel", "--report page", folder.path()));
    assert!(read("page").unwrap().contains("camel: optimal"));
    assert_eq!((read("page.old").as_deref(), read("page.old2")), (Some(own_page), None));
}

#[test]
#[cfg(unix)]
fn it_never_takes_the_place_of_the_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("saved"));
    std::os::unix::fs::symlink("saved", folder.join("link")).unwrap();
    let refuse = |flags| Ran::of(solver("endless", flags, folder)).fails(1, "give each its own");
    refuse("--checkpoint saved --report link");
    assert!(!file.exists());
    Ran::of(solver("endless", "--checkpoint saved --box-limit 9", folder));
    let before = std::fs::read(&file).unwrap();
    refuse("--resume saved --report ./saved");
    assert_eq!(std::fs::read(&file).unwrap(), before);
}

#[test]
#[cfg(target_os = "linux")]
fn it_can_go_to_a_pipe() {
    assert!(crate::run("camel", "--report /dev/stdout").out.ends_with("</html>\n"));
}
