//! Parts boxes wherever a plane across one variable meets none of them.

use ipopt_interval::Interval;

use crate::instance::Instance;
use crate::search::Finished;

/// Once the time is up, at most this many more boxes are sorted, so that the answer comes soon.
const OVERTIME: usize = 1 << 18;

/// Boxes that no such plane parts.
pub struct Group<'c> {
    pub members: Vec<&'c Finished>,
    pub hull: Vec<Interval>,
}

/// The groups, whose hulls are disjoint. Each box is sorted once for each variable and level.
pub fn separate<'c>(instance: &Instance, candidates: &'c [Finished]) -> Vec<Group<'c>> {
    let dimension = instance.dimension();
    let (mut groups, mut sides, mut overtime) = (Vec::new(), Vec::new(), 0);
    // With each set go the next variable to try, and how many in a row are known not to part it.
    let mut pending = vec![(candidates.iter().collect::<Vec<_>>(), 0, 0)];
    while let Some((members, variable, tried)) = pending.pop() {
        overtime += if instance.out_of_time() { members.len() } else { 0 };
        if members.len() == 1 || tried == dimension || overtime > OVERTIME {
            groups.push(Group::new(members, dimension));
            continue;
        }
        sides.clear();
        sides.extend(members.iter().map(|&member| (member.bounds[variable], member)));
        sides.sort_unstable_by(|a, b| a.0.lo().total_cmp(&b.0.lo()));
        let (mut runs, mut reach) = (Vec::<Vec<_>>::new(), f64::NEG_INFINITY);
        for &(x, member) in &sides {
            match runs.last_mut() {
                Some(run) if x.lo() <= reach => run.push(member),
                _ => runs.push(vec![member]),
            }
            reach = reach.max(x.hi());
        }
        let tried = if runs.len() == 1 { tried + 1 } else { 1 };
        pending.extend(runs.into_iter().map(|run| (run, (variable + 1) % dimension, tried)));
    }
    groups
}

impl<'c> Group<'c> {
    fn new(members: Vec<&'c Finished>, dimension: usize) -> Self {
        let mut hull = vec![Interval::EMPTY; dimension];
        members.iter().for_each(|member| widen(&mut hull, &member.bounds));
        Self { members, hull }
    }
}

/// Makes `hull` hold `bounds` too.
pub fn widen(hull: &mut [Interval], bounds: &[Interval]) {
    hull.iter_mut().zip(bounds).for_each(|(hull, &x)| *hull = hull.hull(x));
}
