//! From the boxes that may hold a solution to the answer: roots that are proved unique, clusters
//! that are not, and the inner and boundary boxes of a region.

mod isolate;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes};

use crate::derivatives::Jacobian;
use crate::instance::Instance;
use crate::minimizers::{separate, widen};
use crate::search::Finished;
use isolate::{Isolator, Verdict};

/// A box this narrow, on its variables' scales, is tried as a root. Clusters this close are one.
const NEAR: f64 = 1e-4;

/// The most clusters that are compared in pairs.
const MOST_JOINED: usize = 4_000;

/// A box that holds one solution, or may hold some. See [`Problem::solutions`](crate::Problem::solutions).
#[derive(Clone, Debug, PartialEq)]
pub struct Enclosure {
    bounds: Vec<Interval>,
    is_unique: bool,
}

impl Enclosure {
    /// The box, in the order of a point's coordinates.
    #[must_use]
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// Whether it is proved to hold exactly one solution, which no other such box holds. If not, it
    /// may hold any number of them, or none.
    #[must_use]
    pub fn is_unique(&self) -> bool {
        self.is_unique
    }
}

#[derive(Clone, Debug, Default)]
pub struct SolutionSet {
    /// In lexicographic order.
    pub enclosures: Vec<Enclosure>,
    pub inner: Vec<Vec<Interval>>,
    pub boundary: Vec<Vec<Interval>>,
}

impl SolutionSet {
    #[cold]
    pub fn new(instance: &Instance, candidates: Vec<Finished>) -> Self {
        let mut set = Self::default();
        let is_narrow = |candidate: &Finished| {
            let mut sides = instance.domains.iter().zip(&candidate.bounds);
            sides.all(|(domain, &x)| x.width() <= NEAR * domain.scale(x))
        };
        let hulls = |boxes: &[Finished]| match boxes.is_empty() {
            true => Vec::new(),
            false => separate(instance, boxes).into_iter().map(|group| group.hull).collect(),
        };
        if instance.is_square() {
            let (narrow, wide): (Vec<_>, Vec<_>) = candidates.into_iter().partition(is_narrow);
            set.add_roots(instance, hulls(&narrow));
            set.enclosures.extend(hulls(&wide).into_iter().map(unproved));
        } else {
            set.add_roots(instance, hulls(&candidates));
            set.pave(instance, candidates);
        }
        set.enclosures.sort_by(|a, b| {
            let orders = a.bounds.iter().zip(&b.bounds).map(|(a, b)| a.lo().total_cmp(&b.lo()));
            orders.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
        });
        set
    }

    /// Adds the solutions in each of these disjoint boxes.
    fn add_roots(&mut self, instance: &Instance, hulls: Vec<Vec<Interval>>) {
        let (mut isolator, mut roots, mut clusters) =
            (Isolator::new(instance), Vec::new(), Vec::new());
        for hull in hulls {
            match isolator.isolate(&hull) {
                Verdict::Empty => {}
                Verdict::Unknown => clusters.push(hull),
                Verdict::One { tight, alone_in } => roots.push((tight, alone_in)),
            }
        }
        // A root between two boxes is found from both. Its enclosures then meet.
        let tight = roots
            .iter()
            .enumerate()
            .map(|(k, root)| Finished { lower: k as f64, bounds: root.0.clone() });
        let tight: Vec<_> = tight.collect();
        for group in if tight.is_empty() { Vec::new() } else { separate(instance, &tight) } {
            let mut alone_in = group.members.iter().map(|member| &roots[member.lower as usize].1);
            if alone_in.any(|region| is_within(&group.hull, region)) {
                self.enclosures.push(Enclosure { bounds: group.hull, is_unique: true });
            } else {
                self.enclosures.push(unproved(group.hull));
            }
        }
        if clusters.len() <= MOST_JOINED {
            clusters.retain(|cluster| !roots.iter().any(|root| is_within(cluster, &root.1)));
            clusters = joined(instance, clusters);
        }
        self.enclosures.extend(clusters.into_iter().map(unproved));
    }

    fn pave(&mut self, instance: &Instance, candidates: Vec<Finished>) {
        let (mut jacobian, mut evaluator) = (Jacobian::new(instance), instance.evaluator());
        let mut boxes = vec![Lanes::ZERO; instance.dimension()];
        for chunk in candidates.chunks(LANES) {
            for (lane, candidate) in chunk.iter().enumerate() {
                boxes.iter_mut().zip(&candidate.bounds).for_each(|(to, &x)| to.set(lane, x));
            }
            jacobian.enclose(&mut evaluator, &boxes, chunk.len());
            for (lane, candidate) in chunk.iter().enumerate() {
                let list =
                    if jacobian.admits(lane, true) { &mut self.inner } else { &mut self.boundary };
                list.push(candidate.bounds.clone());
            }
        }
    }
}

fn unproved(bounds: Vec<Interval>) -> Enclosure {
    Enclosure { bounds, is_unique: false }
}

fn is_within(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.iter().zip(outer).all(|(x, &side)| x.is_subset(side))
}

/// Contraction leaves gaps between the boxes around one singular solution. This closes them.
fn joined(instance: &Instance, clusters: Vec<Vec<Interval>>) -> Vec<Vec<Interval>> {
    let mut all: Vec<Vec<Interval>> = Vec::new();
    for mut cluster in clusters {
        let is_near = |a: &[Interval], b: &[Interval]| {
            let mut sides = instance.domains.iter().zip(a.iter().zip(b));
            sides.all(|(it, (&a, &b))| {
                (a - b).mig() <= if it.integer { 0.0 } else { NEAR * it.scale(a) }
            })
        };
        while let Some(k) = all.iter().position(|other| is_near(other, &cluster)) {
            widen(&mut cluster, &all.swap_remove(k));
        }
        all.push(cluster);
    }
    all
}
