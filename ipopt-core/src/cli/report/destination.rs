//! Where the report goes. It replaces an earlier report, and no other file.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::output_file::{resolve, set_aside};

/// Every report, of any release, starts with the first and has the second after its title.
pub const HEAD: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
                        <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>";
pub const AFTER_TITLE: &str = "</title>\n<style>body{font:15px/1.45 system-ui,sans-serif;";

/// Both lie within this many bytes.
const BYTES_TO_RECOGNIZE: u64 = 4096;

/// Fails now, and not after the search, if the file cannot be written or is one of `checkpoints`.
/// What is there stays.
pub fn try_out(path: &Path, checkpoints: &[&Path]) -> io::Result<()> {
    let existed = path.exists();
    if existed && !path.is_file() {
        return File::options().append(true).open(path).map(drop);
    }
    let target = resolve(path)?;
    if checkpoints.iter().any(|other| resolve(other).is_ok_and(|other| other == target)) {
        return Err(io::Error::other("the checkpoint is in that file; give each its own"));
    } else if let Some(folder) = target.parent().filter(|_| is_foreign(&target)) {
        return tempfile::tempfile_in(folder).map(drop);
    }
    File::options().append(true).create_new(!existed).open(&target)?;
    if existed { Ok(()) } else { fs::remove_file(target) }
}

/// Writes the page. If a file had to make room, it returns a sentence that says where that is.
pub fn write(path: &Path, page: &str) -> io::Result<Option<String>> {
    let moved = is_foreign(path).then(|| set_aside(&resolve(path)?)).transpose()?;
    fs::write(path, page).map(|()| moved)
}

/// Whether `path` leads to a file that holds something other than a report.
fn is_foreign(path: &Path) -> bool {
    if !fs::metadata(path).is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0) {
        return false;
    }
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(BYTES_TO_RECOGNIZE).read_to_end(&mut start));
    let start = String::from_utf8_lossy(&start);
    !(start.starts_with(HEAD) && start.contains(AFTER_TITLE))
}
