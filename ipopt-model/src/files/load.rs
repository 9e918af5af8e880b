//! Reads a model file in whichever format it has.

use std::path::{Path, PathBuf};
use std::{fs, thread};

use super::fault::Fault;
use super::limits::{self, Budget, Purpose};
use super::{encoding, minibex, nl};
use crate::model::Model;

/// A model, and the files that it came from.
pub struct Loaded {
    /// The model. Its name is left to the caller.
    pub model: Model,
    /// The file itself, and those that name its variables and constraints.
    pub files: Vec<PathBuf>,
    /// What the user should know, each with its place.
    pub warnings: Vec<String>,
    /// What else it says, if it is an `.nl` file.
    pub nl: Option<nl::NlFacts>,
}

/// Gives the bytes of the file of names with this extension, if there is one beside the model.
type Beside<'a> = &'a dyn Fn(&str) -> Option<Result<Vec<u8>, String>>;

/// The model at `path`, or a message that names the place and the cause.
pub fn load(path: &Path, purpose: Purpose) -> Result<Loaded, String> {
    let beside = |end: &str| {
        Some(path.with_extension(end))
            .filter(|file| file.exists())
            .map(|file| contents(&file, purpose))
    };
    // The caller's stack is of unknown size, and partly used.
    thread::scope(|scope| {
        let reader = thread::Builder::new().stack_size(limits::STACK_BYTES);
        let reader = reader
            .spawn_scoped(scope, || load_from(path, &contents(path, purpose)?, &beside, purpose));
        let reader = reader.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Like [`load`], for a file that is in memory. It runs on the caller's stack, of which a deeply
/// nested model takes several megabytes.
pub fn load_from(
    path: &Path,
    bytes: &[u8],
    beside: Beside,
    purpose: Purpose,
) -> Result<Loaded, String> {
    let budget = Budget::new(purpose, bytes.len());
    if nl::is_binary(bytes) {
        let report = |fault: Fault| fault.report_in_binary(path);
        return name_variables(path, beside, nl::read_binary(bytes, budget), report);
    }
    let text = encoding::decode(bytes);
    let report = |fault: Fault| fault.report(path, &text);
    if nl::recognizes(&text) || path.extension().is_some_and(|end| end.eq_ignore_ascii_case("nl")) {
        return name_variables(path, beside, nl::read(&text, budget), report);
    }
    let model = minibex::read(&text, budget).map_err(report)?;
    Ok(Loaded { model, files: vec![path.to_owned()], warnings: Vec::new(), nl: None })
}

/// Completes an `.nl` file with the `.col` and `.row` files beside it, if there are any.
fn name_variables(
    path: &Path,
    beside: Beside,
    reading: Result<nl::Reading, Fault>,
    report: impl Fn(Fault) -> String,
) -> Result<Loaded, String> {
    let mut reading = reading.map_err(&report)?;
    let mut warnings = Vec::from_iter(reading.warning.take().map(report));
    let mut files = vec![path.to_owned()];
    let found = ["col", "COL", "Col"].into_iter().find_map(|end| Some((end, beside(end)?)));
    if let Some((end, bytes)) = found {
        let (columns, bytes) = (path.with_extension(end), bytes?);
        let names = encoding::decode(&bytes);
        let report = |fault: Fault| fault.report(&columns, &names);
        let stale = reading.name_variables(&names).map_err(report)?.map(report);
        // The two files are written together, so one is as stale as the other.
        if let (None, Some(rows)) = (&stale, beside("row")) {
            reading.name_constraints(&encoding::decode(&rows?));
            files.push(path.with_extension("row"));
        }
        warnings.extend(stale);
        files.push(columns);
    }
    Ok(Loaded { model: reading.model, files, warnings, nl: Some(reading.facts) })
}

fn contents(path: &Path, purpose: Purpose) -> Result<Vec<u8>, String> {
    let cannot = |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
    let metadata = fs::metadata(path).map_err(|error| cannot(&error))?;
    if !metadata.is_file() {
        return Err(cannot(&"it is not a regular file"));
    }
    let (most, advice) = (purpose.file_bytes(), purpose.advice());
    if metadata.len() > most {
        return Err(cannot(&format!("it is larger than {} MiB{advice}", most >> 20)));
    }
    fs::read(path).map_err(|error| cannot(&error))
}
