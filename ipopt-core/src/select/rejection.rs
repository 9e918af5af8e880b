//! Heuristic rejection (Casado, García and Csendes 2001), made safe.
//!
//! When the list is too long, the boxes of least index move to a page of a temporary file. Their
//! hull stays in the list, last in the order, with their least lower bound. So the proved bound
//! counts them, and whoever ignores the file, or fails to read it, still covers them.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use ipopt_interval::Interval;

use super::{Header, Open};
use crate::batch::{Kind, Notes};

/// The numbers in a record before the box: its lower bound, depth and `peeled`.
const HEADING: usize = 3;

/// Pages of equal size in a file that the system removes when it is closed.
#[derive(Debug, Default)]
pub struct Rejects {
    file: Option<File>,
    /// Whether a write failed. Boxes then stay in memory.
    broken: bool,
    pages: u32,
    vacant: Vec<u32>,
    buffer: Vec<u8>,
}

impl Rejects {
    pub fn pages_in_use(&self) -> usize {
        self.pages as usize - self.vacant.len()
    }

    /// Frees a page. It can be read until the next one is written.
    pub fn release(&mut self, page: u32) {
        self.vacant.push(page);
    }

    fn seek(&mut self, page: u32) -> io::Result<(&mut File, &mut [u8])> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        file.seek(SeekFrom::Start(u64::from(page) * self.buffer.len() as u64))?;
        Ok((file, &mut self.buffer))
    }

    fn write(&mut self, numbers: impl Iterator<Item = f64>) -> io::Result<u32> {
        self.buffer.clear();
        self.buffer.extend(numbers.flat_map(f64::to_ne_bytes));
        let page = self.vacant.last().copied().unwrap_or(self.pages);
        let (file, buffer) = self.seek(page)?;
        file.write_all(buffer)?;
        self.pages += u32::from(self.vacant.pop().is_none());
        Ok(page)
    }

    fn read(&mut self, page: u32) -> io::Result<Vec<f64>> {
        let (file, buffer) = self.seek(page)?;
        file.read_exact(buffer)?;
        Ok(buffer.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect())
    }
}

impl Open {
    /// Rejects boxes until the list is short enough, and returns how many.
    pub(super) fn reject(&mut self) -> usize {
        let mut rejected = 0;
        while let Some(order) = &self.order
            && let Some(limit) = order.methods.reject_above
            && self.in_memory() > limit
            && !order.rejects.broken
        {
            let mut worst: Vec<_> = (order.ranks().map(|rank| (rank, order.notes(rank.place()))))
                .filter(|(_, notes)| notes.kind == Kind::Waiting)
                .map(|(rank, notes)| (order.index(rank.lower(), notes), rank.place(), notes.peeled))
                .collect();
            worst.sort_by(|a, b| a.0.total_cmp(&b.0));
            worst.truncate(limit / 2);
            rejected += self.move_to_disk(&worst);
        }
        rejected
    }

    fn move_to_disk(&mut self, boxes: &[(f64, u32, u32)]) -> usize {
        let mut whole = Header::unplanned(f64::INFINITY, 0);
        let (mut hull, mut numbers) = (vec![Interval::EMPTY; self.dimension], Vec::new());
        for &(_, place, peeled) in boxes {
            let (header, bounds) = self.at(place);
            whole.lower = whole.lower.min(header.lower);
            hull.iter_mut().zip(bounds).for_each(|(hull, &x)| *hull = hull.hull(x));
            numbers.extend([header.lower, header.depth.into(), peeled.into()]);
            numbers.extend(bounds.iter().flat_map(|x| [x.lo(), x.hi()]));
        }
        let Some(order) = &mut self.order else { return 0 };
        let Ok(page) = order.rejects.write(numbers.into_iter()) else {
            order.rejects.broken = true;
            return 0;
        };
        for &(_, place, _) in boxes {
            order.remove(place);
            self.vacant.push(place);
        }
        self.push_noted(whole, &Notes { kind: Kind::Rejected(page), ..Notes::NONE }, hull);
        boxes.len()
    }

    /// Puts back the boxes of a page whose hull was just taken, in this stage. They are bounded
    /// anew before they are split. Returns whether the page could be read.
    pub fn restore(&mut self, page: u32, stage: u32) -> bool {
        let Some(Ok(numbers)) = self.order.as_mut().map(|order| order.rejects.read(page)) else {
            return false;
        };
        for record in numbers.chunks_exact(HEADING + 2 * self.dimension) {
            let header = Header::unplanned(record[0], record[1] as u32);
            let notes = Notes { peeled: record[2] as u32, stage, ..Notes::NONE };
            let bounds = record[HEADING..].chunks_exact(2).map(|x| Interval::new(x[0], x[1]));
            self.push_noted(header, &notes, bounds);
        }
        true
    }
}
