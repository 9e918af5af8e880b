//! The envelope of a checkpoint.
//!
//! The file is a list of little-endian 64-bit words: [`MAGIC`], the version, the length of the
//! summary, the summary, the boxes, and the XXH64 hash (seed 0) of all that comes before. Every
//! version keeps the first two words and the last.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use twox_hash::XxHash64;

use crate::CheckpointFault;

const MAGIC: u64 = u64::from_le_bytes(*b"IPOPTCKP");

/// The formats that can be read. They differ only in how the fingerprint hashes a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    EnclosedConstants = 1,
    ExactConstants = 2,
}

impl Version {
    /// The one that is written.
    pub const LATEST: Self = Self::ExactConstants;

    pub fn numbered(found: u64) -> Result<Self, CheckpointFault> {
        let known = [Self::EnclosedConstants, Self::ExactConstants];
        known.into_iter().find(|&it| it as u64 == found).ok_or(CheckpointFault::Version { found })
    }
}

/// The words that are neither summary nor boxes.
const ENVELOPE: u64 = 4;

/// The bytes read at a time to verify the checksum.
const BLOCK: usize = 1 << 18;

/// Tells one checkpoint from another without reading all of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Seal {
    pub bytes: u64,
    checksum: u64,
}

impl Seal {
    pub fn of(path: &Path) -> io::Result<Self> {
        Self::read(&mut File::open(path)?)
    }

    fn read(file: &mut File) -> io::Result<Self> {
        let bytes = file.seek(SeekFrom::End(-8))? + 8;
        Ok(Self { bytes, checksum: read_words(file, 1)?[0] })
    }
}

/// Renaming over a device would destroy it, and opening a pipe may never return.
pub fn expect_regular(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => {
            Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"))
        }
        _ => Ok(()),
    }
}

/// After a failure it ignores what it is given, so that the other ranks can finish sending.
pub struct Writer {
    file: io::Result<File>,
    hasher: XxHash64,
    bytes: Vec<u8>,
    words: u64,
}

impl Writer {
    pub fn new(file: io::Result<File>, summary: &[u64]) -> Self {
        let mut writer = Self { file, hasher: XxHash64::with_seed(0), bytes: Vec::new(), words: 0 };
        writer.write(&[&[MAGIC, Version::LATEST as u64, summary.len() as u64], summary].concat());
        writer
    }

    pub fn write(&mut self, words: &[u64]) {
        let Ok(file) = &mut self.file else { return };
        self.bytes.resize(8 * words.len(), 0);
        for (bytes, word) in self.bytes.as_chunks_mut().0.iter_mut().zip(words) {
            *bytes = word.to_le_bytes();
        }
        self.hasher.write(&self.bytes);
        self.words += words.len() as u64;
        if let Err(error) = file.write_all(&self.bytes) {
            self.file = Err(error);
        }
    }

    /// Adds the checksum, and waits until all is on the disk.
    pub fn finish(mut self) -> io::Result<Seal> {
        let checksum = self.hasher.finish();
        self.write(&[checksum]);
        self.file?.sync_all()?;
        Ok(Seal { bytes: 8 * self.words, checksum })
    }
}

/// A file whose checksum is right.
pub struct Reader {
    file: File,
    pub version: Version,
    pub seal: Seal,
    /// The words of boxes not yet read.
    pub left: u64,
}

impl Reader {
    /// Returns the summary too.
    pub fn open(path: &Path) -> Result<(Self, Vec<u64>), CheckpointFault> {
        let unread = CheckpointFault::read;
        let mut file = expect_regular(path).and_then(|()| File::open(path)).map_err(unread)?;
        let bytes = file.metadata().map_err(unread)?.len();
        if bytes < 8 || read_words(&mut file, 1).map_err(unread)? != [MAGIC] {
            return Err(CheckpointFault::NotACheckpoint);
        }
        let is_whole = bytes % 8 == 0 && bytes / 8 >= ENVELOPE;
        if !is_whole || !sums_up(&mut file, bytes - 8).map_err(unread)? {
            return Err(CheckpointFault::Damaged);
        }
        let seal = Seal::read(&mut file).map_err(unread)?;
        file.seek(SeekFrom::Start(8)).map_err(unread)?;
        let head = read_words(&mut file, 2).map_err(unread)?;
        let version = Version::numbered(head[0])?;
        let left = (bytes / 8 - ENVELOPE)
            .checked_sub(head[1])
            .ok_or_else(|| CheckpointFault::invalid("its summary is longer than the file"))?;
        let summary = read_words(&mut file, head[1] as usize).map_err(unread)?;
        Ok((Self { file, version, seal, left }, summary))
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
