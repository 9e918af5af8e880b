//! Cutting several variables into several parts at once (Csallner, Csendes and Markót 2000).
//!
//! There may be far more children than lanes, or than memory, so they are made one at a time.

use ipopt_interval::Interval;

use super::point::halves;
use crate::instance::Domain;

/// Below this magnitude, integers can be cut into parts by arithmetic on doubles.
const WHOLE: f64 = (1u64 << 52) as f64;

/// One digit of the counter that runs through the children.
#[derive(Debug)]
struct Cut {
    variable: usize,
    pieces: std::ops::Range<usize>,
    current: usize,
}

/// The children of one box.
#[derive(Debug, Default)]
pub struct Multisection {
    cuts: Vec<Cut>,
    pieces: Vec<Interval>,
    child: Vec<Interval>,
}

impl Multisection {
    pub fn begin(&mut self, domains: &[Domain], parent: &[Interval], chosen: &[usize], parts: u32) {
        self.cuts.clear();
        self.pieces.clear();
        parent.clone_into(&mut self.child);
        for &variable in chosen {
            let current = self.pieces.len();
            cut(&domains[variable], parent[variable], parts, &mut self.pieces);
            self.child[variable] = self.pieces[current];
            self.cuts.push(Cut { variable, pieces: current..self.pieces.len(), current });
        }
    }

    pub fn child(&self) -> &[Interval] {
        &self.child
    }

    /// How many variables are cut.
    pub fn depth(&self) -> u32 {
        self.cuts.len() as u32
    }

    /// Moves to the next child, and returns whether there is one.
    pub fn advance(&mut self) -> bool {
        for cut in &mut self.cuts {
            let carry = cut.current + 1 == cut.pieces.end;
            cut.current = if carry { cut.pieces.start } else { cut.current + 1 };
            self.child[cut.variable] = self.pieces[cut.current];
            if !carry {
                return true;
            }
        }
        false
    }
}

/// Appends up to `parts` equal pieces that together hold every allowed value of `x`. Where there
/// are none, as in a half-line, it is cut in two.
fn cut(domain: &Domain, x: Interval, parts: u32, pieces: &mut Vec<Interval>) {
    let (lo, hi) = (x.lo().max(domain.inner[0]), x.hi().min(domain.inner[1]));
    let (first, mut start) = (pieces.len(), x.lo());
    if x.is_bounded() && !(domain.integer && x.mag() >= WHOLE) {
        for k in 1..parts {
            let share = f64::from(k) / f64::from(parts);
            let at = (1.0 - share) * lo + share * hi;
            let (end, next) =
                if domain.integer { (at.floor(), at.floor() + 1.0) } else { (at, at) };
            if start.max(lo) < next && end < hi {
                pieces.push(Interval::new(start, end));
                start = next;
            }
        }
    }
    match halves(domain, x, f64::NAN) {
        Some(halves) if pieces.len() == first => pieces.extend(halves),
        _ => pieces.push(Interval::new(start, x.hi())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_and_shrink() {
        let ends = [f64::NEG_INFINITY, -1e308, -3.0, 0.0, 1.0, 2.0, 1e8, 1e308, f64::INFINITY];
        for (integer, parts) in [(false, 2), (false, 7), (true, 2), (true, 7)] {
            for (k, &lo) in ends.iter().enumerate() {
                for &hi in &ends[k + 1..] {
                    let (x, mut pieces) = (Interval::new(lo, hi), Vec::new());
                    cut(
                        &Domain { outer: x, inner: [lo, hi], integer, is_slack: false },
                        x,
                        parts,
                        &mut pieces,
                    );
                    assert!((2..=parts as usize).contains(&pieces.len()), "{x:?}: {pieces:?}");
                    assert_eq!((pieces[0].lo(), pieces[pieces.len() - 1].hi()), (lo, hi));
                    assert!(pieces.iter().all(|piece| !piece.is_empty() && *piece != x));
                    let step = f64::from(u8::from(integer));
                    assert!(pieces.windows(2).all(|pair| pair[1].lo() - pair[0].hi() <= step));
                }
            }
        }
    }
}
