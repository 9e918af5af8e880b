//! Reliability branching (Achterberg, Koch and Martin 2005). An integer is rated by what a unit of its
//! rounding has gained, and by a few pivots on both of its children until that is known.

use ipopt_interval::Interval;

use super::Relaxation;

/// A value this far from whole is fractional.
pub const FRACTIONAL: f64 = 1e-6;
/// A gain is trusted after so many measurements.
const RELIABLE: f64 = 3.0;
/// The pivots for one child, the most integers that are tried on one box, and how many of those may fail to
/// beat the best: a better split against the cost of choosing it.
const PIVOTS: usize = 40;
const MOST_TRIED: usize = 40;
const LOOKAHEAD: usize = 6;
/// Those tries may take so many pivots, and one in so many of all.
const FREE_PIVOTS: u64 = 4000;
const PIVOT_SHARE: u64 = 4;

/// For each variable, downward and upward: the total gain for a unit, and how often it was measured.
pub struct Gains {
    own: Vec<[[f64; 2]; 2]>,
    all: [f64; 2],
    /// The pivots that measuring them has taken.
    pivots: u64,
}

impl Gains {
    pub fn new(dimension: usize) -> Self {
        Self { own: vec![[[0.0; 2]; 2]; dimension], all: [0.0; 2], pivots: 0 }
    }

    fn distance(x: f64, up: bool) -> f64 {
        if up { x.ceil() - x } else { x - x.floor() }
    }

    pub fn learn(&mut self, (i, x): (usize, f64), up: bool, gain: f64) {
        let unit = gain.max(0.0) / Self::distance(x, up).max(1e-3);
        for [total, count] in [&mut self.own[i][usize::from(up)], &mut self.all]
            .into_iter()
            .filter(|_| unit.is_finite())
        {
            (*total, *count) = (*total + unit, *count + 1.0);
        }
    }

    pub fn expected(&self, (i, x): (usize, f64), up: bool) -> f64 {
        let [total, count] =
            Some(self.own[i][usize::from(up)]).filter(|it| it[1] > 0.0).unwrap_or(self.all);
        Self::distance(x, up) * if count > 0.0 { total / count } else { 1.0 }
    }

    fn score(&self, gains: [f64; 2]) -> f64 {
        let least = 1e-6 * self.all[0] / self.all[1].max(1.0) + 1e-12;
        gains[0].max(least) * gains[1].max(least)
    }
}

impl Relaxation<'_> {
    /// The integers that are fractional at the LP's vertex, with their values.
    pub(super) fn fractional(&self) -> impl Iterator<Item = (usize, f64)> {
        let values = self.integers.iter().map(|&i| (i, self.lp.values[i]));
        values.filter(|&(i, x)| {
            (x - x.round()).abs() > FRACTIONAL && self.lp.rows.lo[i] < x && x < self.lp.rows.hi[i]
        })
    }

    /// Confines an integer to one side of a fractional value, in the LP alone.
    pub(super) fn round(&mut self, (i, x): (usize, f64), up: bool) {
        if up { self.lp.rows.lo[i] = x.ceil() } else { self.lp.rows.hi[i] = x.floor() }
    }

    /// Chooses the integer to split, from an optimal vertex. It returns false if no point is left.
    pub(super) fn choose_integer(&mut self, cutoff: f64, enough: f64) -> bool {
        let rated =
            |at| (self.gains.score([false, true].map(|up| self.gains.expected(at, up))), at);
        let mut candidates = Vec::from_iter(self.fractional().map(rated));
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut tried, mut behind, mut mark) = (None::<(f64, (usize, f64))>, 0, 0, None);
        for (mut score, at) in candidates {
            let is_known = self.gains.own[at.0].iter().all(|it| it[1] >= RELIABLE);
            let is_affordable = !self.awaits_planes()
                && self.gains.pivots <= FREE_PIVOTS + self.lp.pivots / PIVOT_SHARE;
            if !is_known
                && is_affordable
                && tried < MOST_TRIED
                && behind < LOOKAHEAD
                && !self.instance.out_of_time()
            {
                let mark = mark.get_or_insert_with(|| {
                    self.lp.aim_at(self.lifted.objective, true);
                    self.lp.mark()
                });
                let gains = [false, true].map(|up| {
                    let gain = self.try_child(at, up, cutoff, enough);
                    self.lp.back_to(mark, true);
                    gain
                });
                (score, tried, behind) = (self.gains.score(gains), tried + 1, behind + 1);
                if self.bounds[at.0].is_empty() {
                    return false;
                } else if !self.bounds[at.0].contains(at.1) {
                    continue;
                }
            }
            if best.is_none_or(|best| score > best.0) {
                (best, behind) = (Some((score, at)), 0);
            }
        }
        mark.inspect(|mark| self.lp.back_to(mark, false));
        self.branch = best.map(|best| best.1);
        true
    }

    /// What one child gains within a few pivots. If it is proved not to matter, the box loses it.
    fn try_child(&mut self, at: (usize, f64), up: bool, cutoff: f64, enough: f64) -> f64 {
        let (objective, (i, x)) = (self.lifted.objective, at);
        let (before, side) = (self.lp.value(objective), self.lp.rows.range(i as u32));
        self.round(at, up);
        self.lp.pivot_limit = PIVOTS;
        let (pivots, violated) = (self.lp.pivots, self.lp.restore(objective, enough).err());
        self.gains.pivots += self.lp.pivots - pivots;
        self.lp.pivot_limit = usize::MAX;
        let gain = self.lp.value(objective) - before;
        let is_gone = match violated {
            Some(violated) => self.certificate.refutes(&mut self.lp, violated),
            None => {
                before + gain > enough
                    && self.certificate.bound(&mut self.lp, objective, 1.0, f64::NEG_INFINITY)
                        > cutoff
            }
        };
        (self.lp.rows.lo[i], self.lp.rows.hi[i]) = (side.lo(), side.hi());
        self.gains.learn(at, up, gain);
        if is_gone {
            let other = if up {
                Interval::new(f64::NEG_INFINITY, x.floor())
            } else {
                Interval::new(x.ceil(), f64::INFINITY)
            };
            self.bounds[i] = self.bounds[i].intersect(other);
        }
        gain
    }
}
