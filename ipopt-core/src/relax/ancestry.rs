//! The bases of earlier boxes, from which their children start.
//!
//! A basis brings its cuts, which hold on the box that it was found for. So a key only proposes a parent, and
//! the child must lie in that parent's box.

use std::collections::HashMap;
use std::sync::Arc;

use ipopt_interval::Interval;
use ipopt_lp::Basis;

/// All but the root's are forgotten once they take this much memory.
const MOST_BYTES: usize = 24 << 20;
/// How many parents with one key are looked at.
const MOST_ALIKE: usize = 64;

/// A box's bound, as bits, and its depth.
pub type Key = (u64, u32);

pub struct Ancestor {
    pub basis: Basis,
    /// The sides that differ from the domain's.
    pub sides: Vec<(u32, Interval)>,
    /// The LP's value, and the integer that was to be split with its value.
    pub value: f64,
    pub branch: Option<(usize, f64)>,
}

impl Ancestor {
    pub fn holds(&self, bounds: &[Interval]) -> bool {
        self.sides.iter().all(|&(i, side)| bounds[i as usize].is_subset(side))
    }

    fn bytes(&self) -> usize {
        self.basis.bytes() + size_of_val(&self.sides[..])
    }
}

#[derive(Default)]
pub struct Ancestry {
    root: Option<Arc<Ancestor>>,
    /// Each with whether one of its two children has come.
    parents: HashMap<Key, Vec<(Arc<Ancestor>, bool)>>,
    bytes: usize,
}

impl Ancestry {
    /// `key` is the one that the children of the box will inherit.
    pub fn keep(&mut self, key: Key, ancestor: Ancestor) {
        let ancestor = Arc::new(ancestor);
        if self.bytes > MOST_BYTES {
            (self.parents, self.bytes) = Default::default();
        }
        if key.1 == 1 {
            self.root = Some(ancestor.clone());
        }
        self.bytes += ancestor.bytes();
        self.parents.entry(key).or_default().push((ancestor, false));
    }

    pub fn root(&self) -> Option<Arc<Ancestor>> {
        self.root.clone()
    }

    pub fn set_root(&mut self, root: Ancestor) {
        self.root = Some(Arc::new(root));
    }

    /// The box's parent, or else the root.
    pub fn find(&mut self, key: Key, bounds: &[Interval]) -> Option<Arc<Ancestor>> {
        let parent = self.parents.get_mut(&key).and_then(|alike| {
            let place = (0..alike.len())
                .rev()
                .take(MOST_ALIKE)
                .find(|&place| alike[place].0.holds(bounds))?;
            if !std::mem::replace(&mut alike[place].1, true) {
                return Some(alike[place].0.clone());
            }
            self.bytes -= alike[place].0.bytes();
            Some(alike.remove(place).0)
        });
        if self.parents.get(&key).is_some_and(Vec::is_empty) {
            self.parents.remove(&key);
        }
        parent.or_else(|| self.root.clone().filter(|root| root.holds(bounds)))
    }
}
