//! The open boxes, and which to take next.
//!
//! [`Open`] is the one list. Best-first selection needs only a heap of [`Rank`]s to index it. A
//! method that ranks by something else, or keeps [`Notes`] on each box, indexes it by an [`Order`].

mod best_first;
mod order;
mod reject_index;
mod rejection;
mod stage_tree;

use std::collections::BinaryHeap;

use ipopt_interval::Interval;

pub use crate::batch::{Kind, Notes};
use crate::method::{Counts, Methods};
pub use crate::split::Header;
use best_first::Rank;
use order::Order;
pub use stage_tree::Stages;

/// The open boxes. Their storage is reused, so a steady default search allocates nothing.
#[derive(Debug)]
pub struct Open {
    dimension: usize,
    /// Empty if there is an `order`.
    queue: BinaryHeap<Rank>,
    order: Option<Box<Order>>,
    headers: Vec<Header>,
    bounds: Vec<Interval>,
    vacant: Vec<u32>,
}

impl Open {
    /// An empty list that is taken best-first.
    pub fn new(dimension: usize) -> Self {
        Self {
            dimension,
            queue: BinaryHeap::new(),
            order: None,
            headers: Vec::new(),
            bounds: Vec::new(),
            vacant: Vec::new(),
        }
    }

    /// An empty list that is taken as the methods say.
    pub fn ordered(dimension: usize, methods: &Methods) -> Self {
        let order = methods.keeps_notes().then(|| Box::new(Order::new(*methods)));
        Self { order, ..Self::new(dimension) }
    }

    /// How many boxes [`iter`](Self::iter) gives.
    pub fn len(&self) -> usize {
        self.headers.len() - self.vacant.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length of the list, without the hulls that stand for rejected boxes.
    pub fn in_memory(&self) -> usize {
        self.len() - self.order.as_ref().map_or(0, |order| order.rejects.pages_in_use())
    }

    /// The least lower bound of an open box, whatever the order, and rejected boxes included.
    #[inline]
    pub fn lower(&self) -> f64 {
        let least = self.queue.peek().or_else(|| self.order.as_ref()?.ranks().next_back());
        least.map_or(f64::INFINITY, Rank::lower)
    }

    pub fn push(&mut self, header: Header, bounds: impl IntoIterator<Item = Interval>) {
        self.push_noted(header, &Notes::NONE, bounds);
    }

    #[inline]
    pub fn push_noted(
        &mut self,
        header: Header,
        notes: &Notes,
        bounds: impl IntoIterator<Item = Interval>,
    ) {
        let place = match self.vacant.pop() {
            Some(place) => {
                self.headers[place as usize] = header;
                let stored = &mut self.bounds[place as usize * self.dimension..][..self.dimension];
                stored.iter_mut().zip(bounds).for_each(|(stored, x)| *stored = x);
                place
            }
            None => {
                self.headers.push(header);
                self.bounds.extend(bounds);
                self.headers.len() as u32 - 1
            }
        };
        match &mut self.order {
            None => self.queue.push(Rank::new(&header, place)),
            Some(order) => order.insert(&header, *notes, place),
        }
    }

    /// Removes every box, and keeps the storage.
    pub fn clear(&mut self) {
        self.queue.clear();
        self.headers.clear();
        self.bounds.clear();
        self.vacant.clear();
        if let Some(order) = &mut self.order {
            **order = Order::new(order.methods);
        }
    }

    /// Takes the next box. There must be one.
    #[inline]
    pub fn pop_noted(&mut self) -> (Header, Notes, &[Interval]) {
        let (place, notes) = match &mut self.order {
            None => self.queue.pop().map(|rank| (rank.place(), Notes::NONE)),
            Some(order) => order.next().map(|place| (place, order.remove(place))),
        }
        .expect("a box is open");
        self.vacant.push(place);
        let (header, bounds) = self.at(place);
        (header, notes, bounds)
    }

    /// Boxes that together cover all that is open, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (Header, &[Interval])> {
        let ranks = self.queue.iter().chain(self.order.iter().flat_map(|order| order.ranks()));
        ranks.map(|rank| self.at(rank.place()))
    }

    /// Keeps up a list that has an order: drops the boxes above `cutoff`, reorders the rest for
    /// the incumbent's value `upper`, and rejects those that are too many.
    pub fn review(&mut self, cutoff: f64, upper: f64, counts: &mut Counts) {
        let lower = self.lower();
        let Some(order) = &mut self.order else { return };
        loop {
            let worst = order.ranks().next().filter(|rank| rank.lower() > cutoff);
            let Some(place) = worst.map(Rank::place) else { break };
            order.remove(place);
            self.vacant.push(place);
        }
        order.update(lower, upper);
        counts.rejected += self.reject() as u64;
    }

    /// The index pup of a box.
    pub fn index(&self, lower: f64, notes: &Notes) -> f64 {
        self.order.as_ref().map_or(0.0, |order| order.index(lower, notes))
    }

    /// The best box that has had no local search, which now counts as searched.
    pub fn next_unsearched(&mut self) -> Option<(Header, &[Interval])> {
        let place = self.order.as_mut()?.next_unsearched()?;
        Some(self.at(place))
    }

    fn at(&self, place: u32) -> (Header, &[Interval]) {
        let bounds = &self.bounds[place as usize * self.dimension..][..self.dimension];
        (self.headers[place as usize], bounds)
    }
}
