//! The envelope of a checkpoint, and its atomic replacement.
//!
//! The file is a list of little-endian 64-bit words: [`MAGIC`], the version, the length of the
//! summary, the summary, the boxes, and the XXH64 hash (seed 0) of all that comes before. Every
//! version keeps the first two words and the last.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use twox_hash::XxHash64;

use crate::CheckpointFault;

const MAGIC: u64 = u64::from_le_bytes(*b"IPOPTCKP");
const VERSION: u64 = 1;

/// The words that are neither summary nor boxes.
const ENVELOPE: u64 = 4;

/// The bytes read at a time to verify the checksum.
const BLOCK: usize = 1 << 18;

/// Where a checkpoint grows until it is whole.
fn partial(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".partial");
    name.into()
}

/// Makes the partial file anew, in place of one that a killed run left behind.
fn create_partial(path: &Path) -> io::Result<File> {
    let _ = fs::remove_file(partial(path));
    File::create_new(partial(path))
}

/// Renaming over a device would destroy it, and opening a pipe may never return.
fn expect_regular(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => {
            Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"))
        }
        _ => Ok(()),
    }
}

/// The file that `path` leads to, if it can be replaced.
pub fn writable(path: &Path) -> io::Result<PathBuf> {
    expect_regular(path)?;
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    create_partial(&target)?;
    fs::remove_file(partial(&target))?;
    Ok(target)
}

/// After a failure it ignores what it is given, so that the other ranks can finish sending.
pub struct Writer<'p> {
    path: &'p Path,
    file: io::Result<File>,
    hasher: XxHash64,
    bytes: Vec<u8>,
    words: u64,
}

impl<'p> Writer<'p> {
    pub fn new(path: &'p Path, summary: &[u64]) -> Self {
        let mut writer = Self {
            path,
            file: create_partial(path),
            hasher: XxHash64::with_seed(0),
            bytes: Vec::new(),
            words: 0,
        };
        writer.write(&[&[MAGIC, VERSION, summary.len() as u64], summary].concat());
        writer
    }

    pub fn write(&mut self, words: &[u64]) {
        let Ok(file) = &mut self.file else { return };
        self.bytes.resize(8 * words.len(), 0);
        self.bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(words)
            .for_each(|(bytes, word)| *bytes = word.to_le_bytes());
        self.hasher.write(&self.bytes);
        self.words += words.len() as u64;
        if let Err(error) = file.write_all(&self.bytes) {
            self.file = Err(error);
        }
    }

    /// Replaces the old checkpoint once the new one is on the disk. Returns its length in words.
    pub fn commit(mut self) -> io::Result<u64> {
        self.write(&[self.hasher.finish()]);
        let synced = self.file.and_then(|file| file.sync_all());
        if let Err(error) = synced.and_then(|()| fs::rename(partial(self.path), self.path)) {
            let _ = fs::remove_file(partial(self.path));
            return Err(error);
        }
        // Not every system can sync a folder. Without it, a power cut may bring the old file back.
        let _ = self.path.parent().map(|folder| File::open(folder)?.sync_all());
        Ok(self.words)
    }
}

/// A file whose checksum is right.
pub struct Reader {
    file: File,
    /// The words of boxes not yet read.
    pub left: u64,
}

impl Reader {
    /// Returns the summary too.
    pub fn open(path: &Path) -> Result<(Self, Vec<u64>), CheckpointFault> {
        let mut file =
            expect_regular(path).and_then(|()| File::open(path)).map_err(CheckpointFault::read)?;
        let bytes = file.metadata().map_err(CheckpointFault::read)?.len();
        if bytes < 8 || read_words(&mut file, 1).map_err(CheckpointFault::read)? != [MAGIC] {
            return Err(CheckpointFault::NotACheckpoint);
        } else if bytes % 8 != 0
            || bytes / 8 < ENVELOPE
            || !sums_up(&mut file, bytes - 8).map_err(CheckpointFault::read)?
        {
            return Err(CheckpointFault::Damaged);
        }
        let head = file
            .seek(SeekFrom::Start(8))
            .and_then(|_| read_words(&mut file, 2))
            .map_err(CheckpointFault::read)?;
        if head[0] != VERSION {
            return Err(CheckpointFault::Version { found: head[0] });
        }
        let left = (bytes / 8 - ENVELOPE)
            .checked_sub(head[1])
            .ok_or_else(|| CheckpointFault::invalid("its summary is longer than the file"))?;
        let summary = read_words(&mut file, head[1] as usize).map_err(CheckpointFault::read)?;
        Ok((Self { file, left }, summary))
    }

    /// Up to `most` further words of boxes.
    pub fn read(&mut self, most: usize) -> io::Result<Vec<u64>> {
        let count = self.left.min(most as u64);
        self.left -= count;
        read_words(&mut self.file, count as usize)
    }
}

/// Whether the word after the first `bytes` is their hash.
fn sums_up(file: &mut File, mut bytes: u64) -> io::Result<bool> {
    let (mut hasher, mut block) = (XxHash64::with_seed(0), vec![0; BLOCK]);
    file.rewind()?;
    while bytes > 0 {
        let block = &mut block[..bytes.min(BLOCK as u64) as usize];
        file.read_exact(block)?;
        hasher.write(block);
        bytes -= block.len() as u64;
    }
    Ok(read_words(file, 1)? == [hasher.finish()])
}

fn read_words(file: &mut File, count: usize) -> io::Result<Vec<u64>> {
    let mut bytes = vec![0; 8 * count];
    file.read_exact(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
}
