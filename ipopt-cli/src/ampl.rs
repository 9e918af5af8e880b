//! How AMPL, Pyomo and JuMP call a solver: `ipsolve STUB -AMPL [key=value]...` (Gay 1997).
//!
//! Each key is a flag, with `_` for `-`. Options also come from the variable `ipsolve_options`, and
//! the arguments win over those.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ipopt_core::Problem;

/// A modelling tool has rounded the coefficients, so its model may be infeasible by a rounding error.
const DEFAULTS: [&str; 1] = ["--ineq-tol=1e-8"];

/// The flags that take no value. Pyomo can only pass them with one.
const SWITCHES: [&str; 5] = ["all-minimizers", "all-solutions", "conflict", "json", "range"];

/// Keys that tools send to any solver, and that ask for nothing beyond what is done anyway.
const IGNORED: [&str; 2] = ["solver", "wantsol"];

/// The same request as plain flags, or `None` if the arguments are not of this protocol.
pub fn translate(arguments: &[OsString]) -> Option<Vec<OsString>> {
    let (name, rest) = arguments.split_first()?;
    if rest.iter().any(|word| word == "-=" || word == "-?") {
        return Some(vec![name.clone(), "--help".into()]);
    }
    let marker = rest.iter().position(|word| word.as_encoded_bytes().starts_with(b"-AMPL"))?;
    let mut inherited = env::var_os(format!("{}_options", crate::NAME));
    if inherited.is_none() {
        // Given a path for the solver, Pyomo names the variable after all of it.
        inherited = env::var_os([name.as_os_str(), "_options".as_ref()].join("".as_ref()));
    }
    let inherited = inherited.map(|text| words(&text.to_string_lossy())).unwrap_or_default();
    let given = rest[marker + 1..].iter().map(|word| word.to_string_lossy().into_owned());
    // Pyomo sends each option both ways. A flag that may be repeated must not see it twice.
    let (given, inherited) = (flags(given.collect()), flags(inherited));
    let inherited = inherited.into_iter().filter(|flag| !given.contains(flag));
    let first = DEFAULTS.map(String::from).into_iter().chain(inherited).map(OsString::from);
    let last = rest[..marker].iter().cloned().chain(given.iter().map(OsString::from));
    Some([name.clone()].into_iter().chain(first).chain(last).collect())
}

/// Splits at blanks, but not inside quotes.
fn words(text: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for c in text.chars() {
        match (quote, c) {
            (None, '"' | '\'') => quote = Some(c),
            (Some(open), _) if c == open => quote = None,
            (None, _) if c.is_whitespace() => words.push(String::new()),
            _ => words.last_mut().expect("there is a first word").push(c),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// An option is `key=value`, `key = value`, `key value`, or a switch alone. Flags pass as they are.
fn flags(words: Vec<String>) -> Vec<String> {
    let (mut words, mut flags) = (words.into_iter().peekable(), Vec::new());
    while let Some(word) = words.next() {
        let (key, attached) = word.split_once('=').map_or((&*word, None), |(a, b)| (a, Some(b)));
        let key = key.trim_start_matches('-').to_ascii_lowercase().replace('_', "-");
        let is_switch = SWITCHES.contains(&&*key);
        let attached = attached.map(str::to_owned).or_else(|| {
            words.next_if(|next| next.starts_with('=')).map(|next| next[1..].to_owned())
        });
        let value = attached.filter(|value| !value.is_empty());
        let value = value.or_else(|| words.next_if(|next| !is_switch || truth(next).is_some()));
        match value {
            _ if IGNORED.contains(&&*key) => {}
            Some(value) if is_switch && truth(&value) == Some(false) => {}
            Some(value) if !is_switch || truth(&value).is_none() => {
                flags.push(format!("--{key}={value}"))
            }
            _ => flags.push(format!("--{key}")),
        }
    }
    flags
}

fn truth(word: &str) -> Option<bool> {
    match &*word.to_ascii_lowercase() {
        "1" | "true" | "yes" => Some(true),
        "0" | "false" | "no" => Some(false),
        _ => None,
    }
}

/// The file that a stub stands for: AMPL leaves the extension out, and Pyomo and JuMP do not.
pub fn model_of(stub: &Path) -> PathBuf {
    let mut extended = stub.as_os_str().to_owned();
    extended.push(".nl");
    let is_whole = stub.extension().is_some_and(|end| end.eq_ignore_ascii_case("nl"));
    if is_whole && !Path::new(&extended).exists() { stub.to_owned() } else { extended.into() }
}

/// Starts from the file's initial guesses, if it has any. A variable without one starts at 0.
pub fn with_guesses(problem: Problem, guesses: &[(usize, f64)]) -> Problem {
    let mut start = vec![0.0; problem.variables().len()];
    for &(index, value) in guesses.iter().filter(|guess| guess.1.is_finite()) {
        if let Some(coordinate) = start.get_mut(index) {
            *coordinate = value;
        }
    }
    if guesses.is_empty() { problem } else { problem.with_start(start) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_read_in_every_spelling() {
        let text = "time_limit=5 abs_tol 1e-3 REL_TOL = 0 threads= 2 start -1,2 box_limit =7 wantsol=1 \
            report=\"a b.html\" all_minimizers json=0 all_minimizers True --eq-tol 0 json=maybe oops";
        let expected = "--time-limit=5|--abs-tol=1e-3|--rel-tol=0|--threads=2|--start=-1,2|\
            --box-limit=7|--report=a b.html|--all-minimizers|--all-minimizers|--eq-tol=0|\
            --json=maybe|--oops";
        assert_eq!(flags(words(text)).join("|"), expected);
    }
}
