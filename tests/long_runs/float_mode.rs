//! No bound is given under a floating-point mode that would make it false.

use std::ops::ControlFlow;
use std::time::Duration;

use ipopt_core::{Error, Settings, Solution, Status};

use crate::problems::named;
use crate::{assert_proves, light, solve};

const DEFAULT: u32 = 0x1f80;
const FLUSH_TO_ZERO: u32 = 0x8000;

/// Sets bits of this thread's MXCSR register, as foreign code might.
fn set_mode(bits: u32) {
    let mode = DEFAULT | bits;
    // SAFETY: the instruction reads four valid bytes, and every exception stays masked.
    unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &raw const mode) };
}

#[track_caller]
fn assert_refused(result: Result<Solution, Error>, cause: &str) {
    set_mode(0);
    let message = result.unwrap_err().to_string();
    assert!(message.contains("floating-point mode") && message.contains(cause), "{message}");
}

#[test]
fn each_mode_is_refused_by_name() {
    for (bits, cause) in [
        (FLUSH_TO_ZERO, "flush-to-zero"),
        (0x0040, "denormals-are-zero"),
        (0x2000, "downward"),
        (0x4000, "upward"),
        (0x6000, "toward zero"),
    ] {
        set_mode(bits);
        assert_refused(named("ramp").unwrap().solve(&Settings::default()), cause);
    }
    assert_proves(&solve("ramp", &Settings::default()), Status::Optimal, 0.0);
}

#[test]
fn a_mode_that_the_callback_sets_is_refused_and_nothing_more_is_saved() {
    for threads in [1, 3] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("saved");
        let settings =
            light().threads(threads).checkpoint(&file).checkpoint_interval(Duration::MAX);
        let settings = settings.progress(Duration::ZERO, |now| {
            if now.boxes() > 2000 {
                set_mode(FLUSH_TO_ZERO);
            }
            ControlFlow::Continue(())
        });
        assert_refused(named("endless").unwrap().solve(&settings), "flush-to-zero");
        assert!(solve("endless", &light().resume(&file).box_limit(0)).boxes() < 2000);
    }
}
