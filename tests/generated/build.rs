//! Writes the random problems as Rust functions under `#[objective]`.

#[allow(dead_code, reason = "the checks use the rest")]
mod problem;

use std::path::Path;
use std::{env, fs};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| {
        text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, not {text:?}"))
    })
}

fn main() {
    let first = setting("GENERATED_SEED", 0);
    let count = setting("GENERATED_COUNT", 400);
    let count = if env::var_os("CARGO_FEATURE_MPFR").is_some() { count } else { 0 };
    let [mut bare, mut models, mut with_data, mut problems] = [const { String::new() }; 4];
    for seed in first..first + count {
        let problem = problem::generate(seed);
        if problem.data.is_none() {
            bare += &problem.to_string();
            models += &format!("({seed}, p{seed}::MODEL), ");
        } else {
            with_data += &problem.to_string();
            problems += &format!("({seed}, |parameter, rows| p{seed}::problem(parameter, rows)), ");
        }
    }
    bare += "/// Each seed and its model.\n";
    bare += &format!("pub static MODELS: &[(u64, &Model)] = &[{models}];\n");
    with_data += &format!("pub static PROBLEMS: &[(u64, Constructor)] = &[{problems}];\n");
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    for (name, text) in [("bare.rs", bare), ("with_data.rs", with_data)] {
        fs::write(Path::new(&folder).join(name), text).expect("OUT_DIR is writable");
    }
}
