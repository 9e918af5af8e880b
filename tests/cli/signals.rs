//! Ctrl-C, SIGTERM and SIGHUP.

use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;

use crate::launch::{Ran, SOLVER, await_file, prepare, solver};

fn send(signal: &str, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
}

#[test]
fn a_signal_prints_the_bounds_and_saves_the_search() {
    // The solver inherits an ignored SIGHUP, as when these tests run under `nohup`.
    let probe = Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap();
    let hangup = (cfg!(target_os = "linux") && !probe.success()).then_some(("HUP", 129));
    for (signal, code) in [("INT", 130), ("TERM", 143)].into_iter().chain(hangup) {
        let folder = tempfile::tempdir().unwrap();
        let mut child =
            solver("endless", "--json --checkpoint saved", folder.path()).spawn().unwrap();
        await_file(&mut child, &folder.path().join("saved"));
        send(signal, &child);
        let ran = Ran::after(child);
        let stopped = ran.proves("interrupted", -5.0);
        assert_eq!(ran.code, Some(code));

        let resumed =
            Ran::of(solver("endless", "--json --resume saved --box-limit 0", folder.path()));
        let resumed = resumed.proves("box_limit", -5.0);
        assert!(resumed["boxes"].as_u64() >= stopped["boxes"].as_u64());
        assert!(resumed["lower"].as_f64() >= stopped["lower"].as_f64());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_hangup_stays_ignored_under_nohup() {
    let folder = tempfile::tempdir().unwrap();
    let mut nohup = Command::new("nohup");
    nohup.arg(SOLVER);
    let mut child =
        prepare(nohup, "endless", "--json --checkpoint saved", folder.path()).spawn().unwrap();
    await_file(&mut child, &folder.path().join("saved"));
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    send("HUP", &child);
    send("TERM", &child);
    assert_eq!(Ran::after(child).code, Some(143));
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    assert_eq!(u64::from_str_radix(ignored.trim(), 16).unwrap() & 1, 1);
}

#[test]
fn a_second_ctrl_c_ends_a_stop_that_is_stuck() {
    let folder = tempfile::tempdir().unwrap();
    // Nothing reads this socket and it is full, so the result can never be printed.
    let (_reader, mut writer) = UnixStream::pair().unwrap();
    writer.set_nonblocking(true).unwrap();
    while writer.write(&[0; 64]).is_ok() {}
    writer.set_nonblocking(false).unwrap();
    let mut command = solver("endless", "--checkpoint saved", folder.path());
    let mut child = command.stdout(OwnedFd::from(writer)).spawn().unwrap();
    await_file(&mut child, &folder.path().join("saved"));
    for _ in 0..1000 {
        if child.try_wait().unwrap().is_none() {
            send("INT", &child);
            std::thread::sleep(Duration::from_millis(20));
        }
    }
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}
