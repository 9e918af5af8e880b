//! The signals that stop a search in good order, and the Ctrl-C that ends it at once.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Signals this close together are one request, because programs such as `timeout` send theirs
/// twice. It is shorter than the time between two presses of a key.
const ECHO: Duration = Duration::from_millis(30);

/// A number that is 0 until a signal asks for a stop, and then that signal's. A Ctrl-C after that
/// ends the process, if it may have a thread to tell that from an echo.
pub fn catch(allows_threads: bool) -> Arc<AtomicUsize> {
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
        // Without its handler a signal ends the process, as it does any other.
        let _ = flag::register_usize(signal, Arc::clone(&caught), signal as usize);
    }
    if allows_threads {
        let (first, stopping) = (Arc::clone(&caught), Arc::new(AtomicBool::new(false)));
        let _ = flag::register_conditional_default(SIGINT, Arc::clone(&stopping));
        let _ = thread::Builder::new().name("ipopt-signals".into()).spawn(move || {
            while first.load(Ordering::Relaxed) == 0 {
                thread::sleep(ECHO);
            }
            thread::sleep(ECHO);
            stopping.store(true, Ordering::SeqCst);
        });
    }
    caught
}

/// SIGHUP, unless the process is meant to outlive its terminal, as under `nohup`.
#[cfg(unix)]
fn hangup() -> Option<i32> {
    use std::io::IsTerminal;

    use signal_hook::consts::SIGHUP;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let is_ignored = match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (SIGHUP - 1) & 1 == 1,
        // Where the system does not say, output that goes to a terminal rules `nohup` out.
        None => !std::io::stdout().is_terminal(),
    };
    (!is_ignored).then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hangup() -> Option<i32> {
    None
}
