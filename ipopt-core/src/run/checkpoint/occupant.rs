//! Whether the file that a checkpoint is about to replace holds anything of value.

use std::path::Path;
use std::{fs, io};

use super::file::{Reader, Seal, expect_regular};
use super::{Fingerprint, Summary};
use crate::run::encoding;
use crate::{Problem, Settings};

/// It holds nothing of value if it is empty, if it is the checkpoint with the seal `superseded`, or
/// if it is a finished proof of the same problem.
pub fn is_expendable(
    file: &Path,
    superseded: Option<Seal>,
    problem: &Problem,
    settings: &Settings,
) -> io::Result<bool> {
    expect_regular(file)?;
    match fs::metadata(file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(true),
        Err(error) => Err(error),
        Ok(metadata) => Ok(metadata.len() == 0
            || superseded.is_some_and(|seal| Seal::of(file).is_ok_and(|found| found == seal))
            || is_finished_proof(file, problem, settings)),
    }
}

fn is_finished_proof(file: &Path, problem: &Problem, settings: &Settings) -> bool {
    let Ok((mut reader, words)) = Reader::open(file) else { return false };
    let fingerprint = Fingerprint::new(problem, settings, reader.version);
    let Some(summary) = Summary::from_words(&words) else { return false };
    if fingerprint.difference(&summary.fingerprint).is_some() {
        return false;
    } else if settings.claim().is_none() && !settings.all_minimizers && summary.is_closed() {
        return true;
    }
    let dimension = problem.variables.len();
    while reader.left > 0 {
        let Ok(parcel) = reader.read(encoding::parcel_length(dimension)) else { return false };
        if !parcel.chunks_exact(encoding::length(dimension)).all(encoding::is_finished) {
            return false;
        }
    }
    true
}
