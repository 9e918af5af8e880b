//! The messages of min-sum dynamic programming. For each region of the variables that two bags share,
//! a message is a lower bound on the sum of all terms on the sender's side of the tree.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Pack;

use super::minorant::Minorant;
use super::partition::{Partition, Region};
use super::table::Tuple;

/// A lower bound on a sum of terms over one box, and a guess at its least value.
#[derive(Clone, Copy, Debug)]
pub struct Message<const W: usize> {
    pub bound: Minorant<W>,
    /// The least sum of samples, and the sender's tuple in it.
    pub sample: f64,
    pub tuple: u32,
    /// A bit for the variable, if any, in which some of the sender's tuples are finer than the box.
    pub finer: u8,
}

/// One bag's side of a link.
#[derive(Debug)]
pub struct End<const W: usize> {
    /// The positions of the shared variables in the bag.
    pub positions: Vec<usize>,
    /// The region of each of the bag's tuples.
    pub keys: Vec<u32>,
    /// For each region, all terms beyond the other end. Variables are in this bag's order.
    pub received: Vec<Message<W>>,
}

/// The edge between a bag and its parent.
#[derive(Debug)]
pub struct Link<const W: usize> {
    pub partition: Partition<W>,
    pub child: End<W>,
    pub parent: End<W>,
}

impl<const W: usize> Message<W> {
    pub const VOID: Self =
        Self { bound: Minorant::VOID, sample: f64::INFINITY, tuple: 0, finer: 0 };

    /// A message that holds wherever one of two does. It takes the slope of the lower.
    fn meet(&self, cells: &[Interval; W], other: &Self, theirs: &[Interval; W]) -> Self {
        if other.bound.is_void() {
            return *self;
        } else if self.bound.is_void() {
            return *other;
        }
        let (mut low, mut high) = ((self.bound, cells), (other.bound, theirs));
        if high.0.height(high.1) < low.0.height(low.1) {
            (low, high) = (high, low);
        }
        let level = Pack::min(low.0.level, high.0.level_under(&low.0.slope, high.1));
        let bound =
            Minorant { flat: Pack::min(low.0.flat, high.0.flat), level, slope: low.0.slope };
        Self { bound, ..*if other.sample < self.sample { other } else { self } }
    }
}

impl<const W: usize> End<W> {
    /// The end of a bag that has one tuple.
    pub fn new(positions: Vec<usize>) -> Self {
        Self { positions, keys: vec![0], received: Vec::new() }
    }

    /// Follows a new table, whose tuples are parts of the old ones at `origins`.
    pub fn follow(&mut self, partition: &mut Partition<W>, table: &[Tuple<W>], origins: &[u32]) {
        let keys = table.iter().zip(origins).map(|(tuple, &origin)| {
            partition.locate(self.keys[origin as usize], &self.shared(&tuple.cells, Interval::ZERO))
        });
        self.keys = keys.collect();
    }

    /// From the bag's order to that of the shared variables.
    fn shared<T: Copy>(&self, own: &[T; W], rest: T) -> [T; W] {
        std::array::from_fn(|k| self.positions.get(k).map_or(rest, |&position| own[position]))
    }

    /// From the order of the shared variables to the bag's.
    fn own(&self, shared: &[f64; W]) -> [f64; W] {
        let mut own = [0.0; W];
        self.positions.iter().zip(shared).for_each(|(&position, &x)| own[position] = x);
        own
    }

    /// Tells `to`, for each region, what holds on all tuples of `table` that overlap it. `sums` has
    /// an entry for each tuple, and `spare` is scratch space.
    pub fn send(
        &self,
        table: &[Tuple<W>],
        sums: &[Message<W>],
        regions: &[Region<W>],
        to: &mut Self,
        spare: &mut Vec<Message<W>>,
    ) {
        self.deposit(table, sums, regions.len(), spare);
        let messages = &mut to.received;
        messages.clone_from(spare);
        for (k, region) in regions.iter().enumerate().rev() {
            let [low, high] = region.halves.map(|half| match half {
                0 => (&Message::VOID, &region.cells),
                half => (&messages[half as usize], &regions[half as usize].cells),
            });
            let below = low.0.meet(low.1, high.0, high.1);
            // Until a tuple follows a cut in one variable, its cuts in the others have no region.
            if !below.bound.is_void() || self.positions.len() > 1 && region.halves != [0; 2] {
                let finer = 1 << to.positions[usize::from(region.axis)];
                messages[k] =
                    Message { finer, ..below.meet(&region.cells, &messages[k], &region.cells) };
            }
        }
        // Each entry of `spare` grows to cover the tuples at its region and above it.
        for (k, region) in regions.iter().enumerate() {
            let above = spare[k];
            for half in region.halves.map(|half| half as usize) {
                if half != 0 && !above.bound.is_void() {
                    let (cells, message) = (&regions[half].cells, &mut messages[half]);
                    *message =
                        Message { finer: message.finer, ..message.meet(cells, &above, cells) };
                    spare[half] = spare[half].meet(cells, &above, cells);
                }
            }
        }
        let mut messages = std::mem::take(messages);
        for (message, region) in messages.iter_mut().zip(regions) {
            message.bound = message.bound.simplified(&region.cells);
            message.bound.slope = to.own(&message.bound.slope);
        }
        to.received = messages;
    }

    /// Gives each region a message for the tuples that are right at it.
    ///
    /// It takes its slope from the lowest plane. Near a minimum the other planes are higher by more
    /// than their slopes differ, so little is lost.
    fn deposit(
        &self,
        table: &[Tuple<W>],
        sums: &[Message<W>],
        count: usize,
        messages: &mut Vec<Message<W>>,
    ) {
        messages.clear();
        messages.resize(count, Message::VOID);
        let kept = self.own(&[1.0; W]);
        let live =
            || table.iter().zip(sums).zip(&self.keys).filter(|((_, sum), _)| !sum.bound.is_void());
        // Until the slopes are chosen, `level` is the height of the lowest plane.
        for ((Tuple { cells, .. }, sum), &key) in live() {
            let message = &mut messages[key as usize];
            let drop = (0..W).map(|k| {
                (1.0 - kept[k]) * sum.bound.slope[k].abs() * (cells[k].hi() - cells[k].lo())
            });
            let height =
                Pack::max(sum.bound.height(cells) - 0.5 * drop.sum::<f64>(), f64::NEG_INFINITY);
            let least = sum.bound.least(cells);
            if Pack::max(height, least) < message.bound.level {
                message.bound.level = Pack::max(height, least);
                message.bound.slope = std::array::from_fn(|k| {
                    if height > least { kept[k] * sum.bound.slope[k] } else { 0.0 }
                });
            }
            message.bound.flat = Pack::min(least, message.bound.flat);
            if sum.sample < message.sample {
                (message.sample, message.tuple) = (sum.sample, sum.tuple);
            }
        }
        messages.iter_mut().for_each(|message| message.bound.level = f64::INFINITY);
        for ((Tuple { cells, .. }, sum), &key) in live() {
            let bound = &mut messages[key as usize].bound;
            bound.level = Pack::min(sum.bound.level_under(&bound.slope, cells), bound.level);
        }
        messages.iter_mut().for_each(|it| it.bound.slope = self.shared(&it.bound.slope, 0.0));
    }

    /// Adds to each tuple's sum the message for its region.
    pub fn add(&self, table: &[Tuple<W>], sums: &mut [Message<W>]) {
        for ((sum, tuple), &key) in sums.iter_mut().zip(table).zip(&self.keys) {
            let message = &self.received[key as usize];
            sum.bound = match sum.bound.is_void() | message.bound.is_void() {
                true => Minorant::VOID,
                false => sum.bound.plus(&message.bound, &tuple.cells),
            };
            sum.sample += message.sample;
            sum.finer |= message.finer;
        }
    }
}
