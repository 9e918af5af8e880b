//! One solve's sole right to replace a checkpoint, and the atomic replacement.
//!
//! The right is a lock on `FILE.ipopt-lock`, which the system releases if the process dies. A new
//! checkpoint grows in `FILE.TOKEN.partial`, where the token is random. The lock file holds that
//! token, so the next solve removes what a killed one left behind, and no other file.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::file::expect_regular;
use crate::output_file::{resolve, with_suffix};

/// The hexadecimal digits of a token.
const TOKEN_LENGTH: usize = 16;

/// A lock file that is replaced this many times in a row is in use by others.
const ATTEMPTS: usize = 8;

pub struct Claim {
    /// The file itself, where the user named a link.
    pub target: PathBuf,
    partial: PathBuf,
    lock: File,
}

impl Claim {
    /// Fails now, and not hours later, if the file cannot be made.
    pub fn new(path: &Path) -> io::Result<Self> {
        expect_regular(path)?;
        let target = resolve(path)?;
        let mut lock = lock(&lock_path(&target))?;
        let mut earlier = Vec::new();
        (&lock).take(TOKEN_LENGTH as u64 + 1).read_to_end(&mut earlier)?;
        if earlier.len() == TOKEN_LENGTH && earlier.iter().all(u8::is_ascii_hexdigit) {
            let _ = fs::remove_file(partial_path(&target, &String::from_utf8_lossy(&earlier)));
        } else if !earlier.is_empty() {
            return Err(in_the_way(&lock_path(&target)));
        }
        let token = format!("{:0TOKEN_LENGTH$x}", RandomState::new().hash_one(std::process::id()));
        // On a full disk the token is lost, and the search can still go on.
        let _ = lock.rewind().and_then(|()| lock.write_all(token.as_bytes()));
        let claim = Self { partial: partial_path(&target, &token), target, lock };
        claim.create_partial()?;
        fs::remove_file(&claim.partial)?;
        Ok(claim)
    }

    /// An empty file for the next checkpoint, with the permissions of the last.
    pub fn create_partial(&self) -> io::Result<File> {
        let file = File::create_new(&self.partial)?;
        if let Ok(metadata) = fs::metadata(&self.target) {
            // Not every file system has permissions.
            let _ = file.set_permissions(metadata.permissions());
        }
        Ok(file)
    }

    /// Puts the partial file in the place of the target.
    pub fn commit(&self) -> io::Result<()> {
        fs::rename(&self.partial, &self.target)?;
        // Not every system can sync a folder. Without it, a power cut may bring the old file back.
        let _ = self.target.parent().map(|folder| File::open(folder)?.sync_all());
        Ok(())
    }

    pub fn discard_partial(&self) {
        let _ = fs::remove_file(&self.partial);
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.discard_partial();
        let path = lock_path(&self.target);
        if is_at(&self.lock, &path) {
            let _ = fs::remove_file(path);
        }
    }
}

fn lock_path(target: &Path) -> PathBuf {
    with_suffix(target, ".ipopt-lock")
}

fn partial_path(target: &Path, token: &str) -> PathBuf {
    with_suffix(target, &format!(".{token}.partial"))
}

fn lock(path: &Path) -> io::Result<File> {
    // A solve that ends removes its lock file, perhaps just after this one opened it.
    for _ in 0..ATTEMPTS {
        if path.symlink_metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(in_the_way(path));
        }
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => break,
            // Without locks, solves still have their own partial files and keep each other's work.
            Err(TryLockError::Error(_)) => return Ok(file),
            Ok(()) if is_at(&file, path) => return Ok(file),
            Ok(()) => {}
        }
    }
    let cause = "another solve is saving to it; give each solve its own file";
    Err(io::Error::new(io::ErrorKind::ResourceBusy, cause))
}

/// Whether `path` still names the open file.
fn is_at(file: &File, path: &Path) -> bool {
    let handles = (file.try_clone().and_then(Handle::from_file), Handle::from_path(path));
    matches!(handles, (Ok(open), Ok(named)) if open == named)
}

fn in_the_way(path: &Path) -> io::Error {
    let cause = format!("its lock needs the name `{}`, which another file has", path.display());
    io::Error::new(io::ErrorKind::AlreadyExists, cause)
}
