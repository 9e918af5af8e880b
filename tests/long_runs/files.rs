//! A checkpoint destroys no file that it did not write, and no unfinished proof.

use std::fs;
use std::io::ErrorKind;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use ipopt_core::{CheckpointFault, Error, Settings, Status};

use crate::problems::named;
use crate::{light, solve};

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn other_files_are_set_aside_under_free_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    for name in ["model", "model.old", "model.partial", "model.0123456789abcdef.partial"] {
        fs::write(path(name), name).unwrap();
    }
    solve("camel", &light().checkpoint(path("model")));
    assert_eq!(fs::read_to_string(path("model.old2")).unwrap(), "model");
    for name in ["model.old", "model.partial", "model.0123456789abcdef.partial"] {
        assert_eq!(fs::read_to_string(path(name)).unwrap(), name);
    }
    assert_eq!(names(folder.path()).len(), 5);
    solve("camel", &light().resume(path("model")));
}

#[test]
fn a_proof_is_replaced_only_if_it_is_finished_or_goes_on() {
    let (whole, part) = (light, || light().box_limit(50));
    let (all, looser) = (|it: Settings| it.all_minimizers(true), || part().abs_tol(0.5));
    for (case, (first, second, resumes, is_kept)) in [
        (("ring5", part()), ("ring5", part()), false, true),
        (("ring5", all(part())), ("ring5", all(part())), false, true),
        (("ring5", part()), ("camel", whole()), false, true),
        (("camel", whole()), ("ring5", part()), false, true),
        (("ring5", part()), ("ring5", looser()), true, true),
        (("ring5", part()), ("ring5", part()), true, false),
        (("camel", whole()), ("camel", whole()), false, false),
        (("camel", all(whole())), ("camel", all(whole())), false, false),
    ]
    .into_iter()
    .enumerate()
    {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("saved");
        solve(first.0, &first.1.checkpoint(&file));
        let before = fs::read(&file).unwrap();
        let settings = second.1.checkpoint(&file);
        solve(second.0, &if resumes { settings.resume(&file) } else { settings });
        let kept = fs::read(folder.path().join("saved.old")).ok();
        assert!(kept == is_kept.then_some(before), "case {case}");
        assert_eq!(names(folder.path()).len(), 1 + usize::from(is_kept), "case {case}");
    }
}

#[test]
fn a_second_writer_is_refused_and_a_file_that_appears_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let ((sender, second), inner) = (mpsc::channel(), file.clone());
    let settings = light().checkpoint(&file).progress(Duration::ZERO, move |_| {
        sender.send(named("camel").unwrap().solve(&light().checkpoint(&inner))).unwrap();
        fs::write(&inner, "notes").unwrap();
        ControlFlow::Break(())
    });
    assert_eq!(solve("endless", &settings).status(), Status::Interrupted);
    assert!(matches!(
        second.recv().unwrap(),
        Err(Error::Checkpoint {
            fault: CheckpointFault::Write { kind: ErrorKind::ResourceBusy, .. },
            ..
        })
    ));
    assert_eq!(names(folder.path()), ["saved", "saved.old"]);
    assert_eq!(fs::read(folder.path().join("saved.old")).unwrap(), b"notes");
}

#[test]
fn what_a_killed_solve_left_is_removed_and_a_strange_lock_file_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("saved.ipopt-lock"), "00000000000000ff").unwrap();
    fs::write(path("saved.00000000000000ff.partial"), "IPOPTCKP").unwrap();
    let settings = light().checkpoint(path("saved"));
    solve("camel", &settings);
    assert_eq!(names(folder.path()), ["saved"]);

    fs::write(path("saved.ipopt-lock"), "notes").unwrap();
    let refusal = named("camel").unwrap().solve(&settings).unwrap_err();
    assert!(refusal.to_string().contains("saved.ipopt-lock"), "{refusal}");
    assert_eq!(fs::read(path("saved.ipopt-lock")).unwrap(), b"notes");
}

#[test]
#[cfg(unix)]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("disk")).unwrap();
    for (target, link) in [("second", "first"), ("disk/saved", "second"), ("loop", "loop")] {
        symlink(target, path(link)).unwrap();
    }
    solve("camel", &light().checkpoint(path("first")));
    fs::set_permissions(path("disk/saved"), fs::Permissions::from_mode(0o640)).unwrap();
    solve("camel", &light().checkpoint(path("first")).resume(path("disk/saved")));
    assert_eq!(fs::metadata(path("disk/saved")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(names(&path("disk")), ["saved"]);
    assert!(named("camel").unwrap().solve(&light().checkpoint(path("loop"))).is_err());
    assert!(["first", "second", "loop"].iter().all(|link| path(link).is_symlink()));
}
