//! Boxes and incumbents as 64-bit words, for checkpoints and for messages between processes.
//!
//! A box is its lower bound, then its depth and level in one word, then two words for each variable.

use ipopt_interval::Interval;

use super::Worker;
use super::team::Team;
use crate::improve::Incumbent;
use crate::instance::{Domain, Instance};
use crate::search::Finished;
use crate::select::Header;

/// The level that marks a finished box.
const FINISHED: u64 = u32::MAX as u64;

/// Deeper levels are stored as this one.
const DEEPEST: u64 = u16::MAX as u64;

/// A greater depth is stored as this one, which leaves room to count on.
const MOST_SPLITS: u32 = u32::MAX / 2;

/// Boxes travel in parcels of about this many words. Larger ones save calls, and take memory.
const PARCEL_WORDS: usize = 8 << 10;

/// The words of one box.
pub fn length(dimension: usize) -> usize {
    2 + 2 * dimension
}

/// The words of a full parcel.
pub fn parcel_length(dimension: usize) -> usize {
    PARCEL_WORDS.next_multiple_of(length(dimension))
}

fn write(words: &mut Vec<u64>, lower: f64, depth: u32, level: u64, bounds: &[Interval]) {
    // A box without a point says nothing, and would be refused.
    if bounds.iter().any(|x| x.is_empty()) {
        return;
    }
    words.extend([lower.to_bits(), level << 32 | u64::from(depth.min(MOST_SPLITS))]);
    words.extend(bounds.iter().flat_map(|x| [x.lo().to_bits(), x.hi().to_bits()]));
}

pub fn write_open(words: &mut Vec<u64>, level: usize, header: &Header, bounds: &[Interval]) {
    write(words, header.lower, header.depth, DEEPEST.min(level as u64), bounds);
}

/// Hands over, in parcels that are not empty, every box of a team whose bound is at most `cutoff`.
pub fn pack(team: &Team, cutoff: f64, mut deliver: impl FnMut(&[u64])) {
    let mut words = Vec::new();
    let mut deliver_from = |words: &mut Vec<u64>, length| {
        if words.len() >= length {
            deliver(words);
            words.clear();
        }
    };
    for worker in &team.workers {
        for (level, header, bounds) in worker.open_boxes().filter(|it| it.1.lower <= cutoff) {
            write_open(&mut words, level, &header, bounds);
            deliver_from(&mut words, PARCEL_WORDS);
        }
        for finished in worker.search.finished.iter().filter(|finished| finished.lower <= cutoff) {
            write(&mut words, finished.lower, 0, FINISHED, &finished.bounds);
            deliver_from(&mut words, PARCEL_WORDS);
        }
    }
    deliver_from(&mut words, 1);
}

fn bounds(record: &[u64]) -> impl Iterator<Item = Interval> {
    let ends = record[2..].as_chunks().0.iter();
    ends.map(|&[lo, hi]| Interval::new(f64::from_bits(lo), f64::from_bits(hi)))
}

/// A box, whether open or finished, as a candidate for the result.
pub fn candidate(record: &[u64]) -> Finished {
    Finished { lower: lower(record), bounds: bounds(record).collect() }
}

pub fn is_finished(record: &[u64]) -> bool {
    record[1] >> 32 == FINISHED
}

fn lower(record: &[u64]) -> f64 {
    f64::from_bits(record[0])
}

/// Why no search of this domain writes this box, if none does.
pub fn box_fault(record: &[u64], domains: &[Domain]) -> Option<&'static str> {
    let (level, depth) = (record[1] >> 32, record[1] as u32);
    if lower(record).is_nan() {
        Some("has NaN for its lower bound")
    } else if level > DEEPEST && level != FINISHED || depth > MOST_SPLITS {
        Some("lies deeper than a search goes")
    } else if bounds(record).any(Interval::is_empty) {
        Some("has a side that holds no number")
    } else if bounds(record).zip(domains).any(|(x, domain)| !x.is_subset(domain.outer)) {
        Some("reaches outside the bounds of the variables")
    } else {
        None
    }
}

/// Deals the boxes of a parcel among workers. Each is contracted again before it is split.
pub fn unpack(parcel: &[u64], workers: &mut [Worker]) {
    let domains = &workers[0].search.instance.domains;
    let mut sides = Vec::new();
    for (k, record) in parcel.chunks_exact(length(domains.len())).enumerate() {
        let worker = &mut workers[k % workers.len()];
        let header =
            Header { lower: lower(record), depth: record[1] as u32, plan: Default::default() };
        // Splitting relies on fitted sides, such as whole ends for an integer.
        sides.clear();
        sides.extend(bounds(record).zip(domains).map(|(x, domain)| domain.narrowed(x, x)));
        match record[1] >> 32 {
            FINISHED => worker.search.finished.push(candidate(record)),
            _ if sides.iter().any(|x| x.is_empty()) => {}
            level => worker.insert(level as usize, header, sides.iter().copied()),
        }
    }
    workers.iter_mut().for_each(Worker::recount);
}

/// The value, the least unproved value, the point (zeros if there is none), and the multipliers.
pub fn write_incumbent(words: &mut Vec<u64>, incumbent: &Incumbent, dimension: usize) {
    let point = (0..dimension).map(|i| incumbent.point.get(i).copied().unwrap_or(0.0));
    let numbers = [incumbent.value, incumbent.unproved].into_iter().chain(point);
    words.extend(numbers.chain(incumbent.multipliers.iter().copied()).map(f64::to_bits));
}

/// Why no search of this domain writes this incumbent, if none does.
pub fn incumbent_fault(words: &[u64], domains: &[Domain]) -> Option<&'static str> {
    let numbers: Vec<_> = words.iter().copied().map(f64::from_bits).collect();
    let Some(&[value, _, ref point @ ..]) = numbers.get(..2 + domains.len()) else {
        return Some("has too few coordinates");
    };
    if value.is_nan() || value == f64::NEG_INFINITY {
        Some("has a value that is no real number")
    } else if value.is_finite() && point.iter().zip(domains).any(|(&x, d)| !d.outer.contains(x)) {
        Some("lies outside the bounds of the variables")
    } else {
        None
    }
}

/// There must be at least two words more than variables.
pub fn incumbent(words: &[u64], instance: &Instance) -> Incumbent {
    let mut numbers = words.iter().copied().map(f64::from_bits);
    let [value, unproved] = std::array::from_fn(|_| numbers.next().unwrap_or(f64::INFINITY));
    // Guesses that are not finite are left out.
    let unproved = if unproved.is_finite() { unproved } else { f64::INFINITY };
    let mut incumbent = Incumbent { unproved, ..Incumbent::default() };
    let point: Vec<_> = numbers.by_ref().take(instance.dimension()).collect();
    incumbent.offer(value, point);
    // Multipliers are guesses. Another release may have another number of rows, and no use for them.
    if numbers.len() == instance.rows.len() {
        incumbent.multipliers = numbers.map(|x| if x.is_finite() { x } else { 0.0 }).collect();
    }
    incumbent
}
