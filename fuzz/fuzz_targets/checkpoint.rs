//! Resumes from edited checkpoints. Most get a fresh checksum, so that the reader goes past it.

#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs, process};

use ipopt_core::method::Preset;
use ipopt_core::{Settings, objective};

#[objective(x = -3.0..=3.0, y = 0.1.., n = -4..=4)]
fn waves(x: f64, y: f64, n: i64) -> f64 {
    subject_to!(x * x + y + n as f64 <= 6.0);
    (3.0 * x * n as f64).sin() + (5.0 * x * y).cos() + (y - x).abs().sqrt()
}

static FILE: LazyLock<PathBuf> =
    LazyLock::new(|| env::temp_dir().join(format!("ipopt-fuzz-{}.ckpt", process::id())));

/// Some ways to search, each with the checkpoint that it wrote.
static SAVED: LazyLock<Vec<(Settings, Vec<u8>)>> = LazyLock::new(|| {
    let plain = || Settings::default().threads(1);
    let presets = Preset::ALL.iter().map(|&preset| plain().preset(preset));
    let own = [plain(), plain().all_minimizers(true), plain().memory_limit(4000)];
    let save = |settings: Settings| {
        waves::problem().solve(&settings.clone().box_limit(6).checkpoint(&*FILE)).unwrap();
        (settings.box_limit(24), fs::read(&*FILE).unwrap())
    };
    presets.chain(own).map(save).collect()
});

/// A new word. Random ones are seldom plausible numbers, so some come from small integers.
fn word(kind: u8, bits: u64) -> u64 {
    match kind % 3 {
        0 => bits,
        1 => (f64::from(bits as i8) / 16.0).to_bits(),
        _ => (bits & 0xffff) << 32 | bits >> 56,
    }
}

libfuzzer_sys::fuzz_target!(|input: (u8, u8, u8, Vec<(u8, u8, u64)>)| {
    let (way, cut, unsigned, edits) = input;
    let (settings, saved) = &SAVED[usize::from(way) % SAVED.len()];
    let mut bytes = saved[..saved.len() - 8].to_vec();
    let words = bytes.as_chunks_mut::<8>().0;
    for (place, kind, bits) in edits {
        words[usize::from(place) % words.len()] = word(kind, bits).to_le_bytes();
    }
    bytes.truncate(bytes.len().saturating_sub(cut.saturating_sub(128).into()));
    if unsigned != 1 {
        bytes.extend(twox_hash::XxHash64::oneshot(0, &bytes).to_le_bytes());
    }
    fs::write(&*FILE, bytes).unwrap();
    // Any error or result will do; a panic, a hang or a huge allocation will not.
    if let Ok(solution) = waves::problem().solve(&settings.clone().resume(&*FILE)) {
        let _ = solution.to_string();
    }
});
