//! Which sums of rows to round: the rows of the tableau, and short chains of the model's own rows (Marchand and
//! Wolsey 2001). Any multipliers give a valid cut.

use super::Inequality;
use super::rounding::Rounding;
use crate::{Side, Simplex};

/// How many rows of the tableau are rounded, and how fractional their column must be.
const MOST_FROM_TABLEAU: usize = 50;
const LEAST_FRACTION: f64 = 0.02;
/// The most rows in a chain, and the most entries of each.
const LONGEST_CHAIN: usize = 5;
const LONGEST_ROW: usize = 300;
/// A row or a column within this share of its scale of a bound is at that bound.
const TIGHT: f64 = 1e-6;

/// Cuts for the vertex of a program in which some lines are `whole`.
pub fn round_rows(lp: &mut Simplex, whole: &[bool], cuts: &mut Vec<Inequality>) {
    let mut rounding = Rounding::new(&lp.rows, whole);
    let fraction = |k: usize| (lp.values[k] - lp.values[k].round()).abs();
    let mut columns = Vec::from_iter((0..lp.rows.lines.columns).filter(|&k| whole[k]));
    columns.retain(|&k| fraction(k) > LEAST_FRACTION);
    columns.sort_by(|&a, &b| fraction(b).total_cmp(&fraction(a)));
    for &column in columns.iter().take(MOST_FROM_TABLEAU) {
        rounding.clear();
        for (Side { row, weight }, multiplier) in lp.tableau_row(column) {
            rounding.add(&lp.rows, row, weight * multiplier);
        }
        cuts.extend(rounding.round(lp));
    }
    if !columns.is_empty() {
        let chains = Chains::new(lp, whole);
        cuts.extend(chains.tight.iter().filter_map(|&line| chains.follow(line, &mut rounding)));
    }
}

struct Chains<'l> {
    lp: &'l Simplex,
    /// The compound lines that are at a bound.
    tight: Vec<u32>,
    /// For each real column: those of them that it is in, the shortest first, with its coefficient there.
    readers: Vec<Vec<(u32, f64)>>,
    /// For each real column: the line, if any, that bounds it by a whole one more nearly than its range does.
    switches: Vec<Option<(u32, f64)>>,
    /// The scaled distance of each column from its nearest bound of either kind.
    room: Vec<f64>,
}

impl<'l> Chains<'l> {
    fn new(lp: &'l Simplex, whole: &[bool]) -> Self {
        let (rows, columns) = (&lp.rows, lp.rows.lines.columns);
        let slack = |k: usize| (lp.values[k] - rows.lo[k]).min(rows.hi[k] - lp.values[k]);
        let mut chains = Self {
            lp,
            tight: Vec::new(),
            readers: vec![Vec::new(); columns],
            switches: vec![None; columns],
            room: (0..columns).map(|k| slack(k) * rows.unit[k]).collect(),
        };
        let mut lines = Vec::from_iter(columns..rows.lines.len());
        lines.retain(|&line| rows.lines.get(line).0.len() <= LONGEST_ROW);
        lines.sort_by_key(|&line| rows.lines.get(line).0.len());
        for line in lines {
            let (entries, is_tight) =
                (rows.lines.get(line).0, slack(line) * rows.unit[line] < TIGHT);
            chains.tight.extend(is_tight.then_some(line as u32));
            let has_whole = entries.iter().any(|entry| whole[entry.column as usize]);
            for entry in entries.iter().filter(|it| !whole[it.column as usize] && it.value != 0.0) {
                let (k, link) = (entry.column as usize, (line as u32, entry.value));
                let room = slack(line) / entry.value.abs() * rows.unit[k];
                if entries.len() == 2 && has_whole && room <= chains.room[k] + TIGHT {
                    (chains.room[k], chains.switches[k]) = (room, Some(link));
                } else if is_tight {
                    chains.readers[k].push(link);
                }
            }
        }
        chains
    }

    /// Starts from one line, and eliminates the real column that is farthest from its bounds until a cut is found.
    fn follow(&self, first: u32, rounding: &mut Rounding) -> Option<Inequality> {
        let (rows, mut chain) = (&self.lp.rows, vec![(first, 1.0)]);
        for _ in 0..LONGEST_CHAIN {
            rounding.clear();
            chain.iter().for_each(|&(line, multiplier)| rounding.add(rows, line, multiplier));
            let real = rounding.sum.terms().filter(|it| !rounding.whole[it.0 as usize]);
            let real = real.filter(|it| !it.1.contains(0.0)).map(|it| (it.0 as usize, it.1.mid()));
            let (real, is_new) = (Vec::from_iter(real), |link: &&(u32, f64)| {
                chain.iter().all(|used| used.0 != link.0)
            });
            for &(k, coefficient) in &real {
                if let Some((line, own)) = self.switches[k].as_ref().filter(is_new) {
                    rounding.add(rows, *line, -coefficient / own);
                }
            }
            if let found @ Some(_) = rounding.round_a_multiple(self.lp) {
                return found;
            }
            let links =
                real.iter().filter(|it| self.room[it.0] > TIGHT).filter_map(|&(k, coefficient)| {
                    let (line, own) = self.readers[k].iter().find(is_new)?;
                    Some((self.room[k], (*line, -coefficient / own)))
                });
            chain.push(links.max_by(|a, b| a.0.total_cmp(&b.0))?.1);
        }
        None
    }
}
