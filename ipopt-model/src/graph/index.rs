//! Finds the node that has a given entry, so that each expression is stored once.
//!
//! In a large model each visit to a hash table misses the cache. But most nodes read one that was
//! just made and that nothing else reads. Such a node is found through that operand, and only the
//! others go into the table.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Entry, Id};

#[derive(Clone, Debug, Default)]
pub struct Index {
    /// For each node, the first one of which it is the newest operand.
    readers: Vec<Option<NonZeroU32>>,
    variables: Vec<Option<u32>>,
    /// The positions of the rest, each with 32 bits of its hash. So the table grows without a look
    /// at the entries.
    table: HashTable<[u32; 2]>,
    hasher: DefaultHashBuilder,
}

impl Index {
    pub fn find(&self, entries: &[Entry], entry: &Entry) -> Option<Id> {
        if let Some(index) = entry.variable() {
            return self.variables.get(index).copied()?.map(Id::new);
        }
        if let Some(newest) = entry.operands().iter().max() {
            let reader = self.readers.get(newest.index()).copied()??.get();
            if entries[reader as usize] == *entry {
                return Some(Id::new(reader));
            }
        }
        let tag = self.hasher.hash_one(entry) as u32;
        let is_it = |it: &[u32; 2]| it[1] == tag && entries[it[0] as usize] == *entry;
        self.table.find(spread(tag), is_it).map(|it| Id::new(it[0]))
    }

    /// Adds a node that `find` does not know.
    pub fn insert(&mut self, entry: &Entry, id: Id) {
        let position = id.index() as u32;
        if let Some(index) = entry.variable() {
            return *grown(&mut self.variables, index) = Some(position);
        }
        match entry.operands().iter().max().map(|it| grown(&mut self.readers, it.index())) {
            Some(reader @ None) => *reader = NonZeroU32::new(position),
            _ => {
                let tag = self.hasher.hash_one(entry) as u32;
                self.table.insert_unique(spread(tag), [position, tag], |it| spread(it[1]));
            }
        }
    }
}

fn grown<T>(list: &mut Vec<Option<T>>, index: usize) -> &mut Option<T> {
    list.resize_with(list.len().max(index + 1), || None);
    &mut list[index]
}

/// A hash table takes a bucket from the low bits of a hash, and a check from the high ones.
fn spread(tag: u32) -> u64 {
    u64::from(tag) << 32 | u64::from(tag)
}
