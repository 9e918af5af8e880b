//! Finds where a checkpoint or a report goes, and clears that place without losing anything.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// A longer chain of links is taken for a loop, as Linux does.
const MOST_LINKS: usize = 40;

/// The absolute path that `path` leads to through any links. The file itself need not exist.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let invalid = |cause| io::Error::new(io::ErrorKind::InvalidInput, cause);
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), names_folder)
        else {
            return Err(invalid("it names a folder"));
        };
        let folder = folder.canonicalize()?;
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Err(invalid("its links form a loop"))
}

/// `path` with more text at the end of its name.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Renames a file to the first of `FILE.old`, `FILE.old2` and so on that is free. Returns a sentence
/// that tells the user.
pub fn set_aside(file: &Path) -> io::Result<String> {
    let (mut new, mut number) = (with_suffix(file, ".old"), 1u64);
    // A rename replaces what is there, so the name is first taken with an empty file.
    while let Err(error) = File::create_new(&new) {
        if new.symlink_metadata().is_err() {
            return Err(error);
        }
        number += 1;
        new = with_suffix(file, &format!(".old{number}"));
    }
    fs::rename(file, &new).inspect_err(|_| drop(fs::remove_file(&new)))?;
    Ok(format!("what was in `{}` is kept as `{}`", file.display(), new.display()))
}
