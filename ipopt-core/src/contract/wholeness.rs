//! Rounds the bounds up where the least value of the objective is whole.

use ipopt_interval::Interval;

use crate::batch::Batch;
use crate::instance::Instance;
use crate::step::{Step, Workspace};
use crate::terms::{Sum, read_by, whole_nodes};

pub struct Wholeness {
    /// How far the least value may be below a whole number.
    slack: f64,
}

impl Wholeness {
    pub fn new(instance: &Instance) -> Option<Self> {
        instance.domains.iter().any(|domain| domain.integer).then_some(())?;
        let whole = whole_nodes(instance);
        let slack = if whole[instance.tape.objective()] { 0.0 } else { held_up(instance, &whole)? };
        Some(Self { slack })
    }
}

/// Many models minimize a free `t` subject to `w − t <= slack`, and to nothing else. If `w` is whole, then each
/// feasible point is no better than the one with `t = w − slack`. Returns that slack.
fn held_up(instance: &Instance, whole: &[bool]) -> Option<f64> {
    let tape = &instance.tape;
    let is_whole = |x: Interval| x.is_point() && x.lo().fract() == 0.0;
    let problem = Sum::of(instance)?;
    let objective = Vec::from_iter(problem.summands());
    let &[(t, sign)] = &objective[..] else { return None };
    let is_free = instance
        .domains
        .get(t)
        .is_some_and(|it| !it.integer && it.is_unknown() && it.outer == Interval::ENTIRE);
    (is_free && sign.abs() == Interval::ONE && is_whole(problem.constant)).then_some(())?;
    let mut sums = instance.rows.iter().map(|row| (row, Sum::under(tape, row.slot)));
    let (row, sum) = sums.find(|(_, sum)| sum.summands().any(|term| term.0 == t))?;
    let (own, rest): (Vec<_>, Vec<_>) = sum.summands().partition(|term| term.0 == t);
    // The row is `w − t` if `own` has the other sign, and `t − w` if it has the same.
    let allowed =
        if own[0].1 == -sign { row.allowed } else { (own[0].1 == sign).then_some(-row.allowed)? };
    let others =
        problem.terms.iter().map(|term| term.slot).filter(|&slot| slot != t && slot != row.slot);
    let is_apart =
        !read_by(tape, others.chain(sum.terms.iter().map(|it| it.slot).filter(|&it| it != t)))[t]
            && instance
                .rows
                .iter()
                .filter(|other| other.slot == row.slot || other.slot == t)
                .count()
                == 1;
    let is_integral = is_whole(sum.constant)
        && rest.iter().all(|&(slot, weight)| whole[slot] && is_whole(weight));
    (is_apart && is_integral && (0.0..0.5).contains(&allowed.hi())).then_some(allowed.hi())
}

impl Step for Wholeness {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        // A bound that stays below the cutoff is left as it is, since it ranks the boxes more finely.
        let cutoff = work.cutoff();
        let rounded = batch.value.lo.map(|lower| {
            let whole = if self.slack == 0.0 {
                lower.ceil()
            } else {
                (lower.ceil() - self.slack).next_down()
            };
            if whole > cutoff { whole.max(lower) } else { lower }
        });
        batch.raise(batch.alive, &rounded, cutoff);
    }
}
