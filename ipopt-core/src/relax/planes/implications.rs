//! Implied bounds (Savelsbergh 1994). If a line is at most `u₀` where a binary `b` is 0, and at most `u₁` where it
//! is 1, then it is at most `u₀ + (u₁ − u₀)·b`. For a row with a big M, that is the row with the least M.

use ipopt_interval::Interval;
use ipopt_lp::{Combination, Inequality, Rows, Simplex};

use crate::instance::Instance;
use crate::relax::lift::{Lifted, Meaning};
use crate::relax::probing::probe;

/// An implication is kept if it takes this share of a line's scale off its range, and there are at most so many.
const LEAST_GAIN: f64 = 1e-3;
const MOST: usize = 200_000;

/// `sign·line` is at most `ends[0]` where the binary is 0, and at most `ends[1]` where it is 1.
struct Implication {
    binary: u32,
    line: u32,
    sign: f64,
    ends: [f64; 2],
}

pub struct Implications(Vec<Implication>);

impl Implications {
    /// For the box that the `rows` have, and its points below the `cutoff`.
    pub fn new(instance: &Instance, lifted: &Lifted, rows: &Rows, cutoff: f64) -> Self {
        let bounds = Vec::from_iter((0..instance.dimension() as u32).map(|i| rows.range(i)));
        let mut found = Vec::new();
        probe(instance, &bounds, cutoff, |binary, cases| {
            if let Some(gone) = cases(binary as usize).iter().position(|case| case.is_empty()) {
                let (sign, end) = if gone == 0 { (-1.0, -1.0) } else { (1.0, 0.0) };
                return found.push(Implication { binary, line: binary, sign, ends: [end; 2] });
            }
            for (line, meaning) in (0..).zip(&lifted.meanings).filter(|it| it.0 != binary) {
                let Meaning::Node(slot) = *meaning else { continue };
                let (cases, range) = (cases(slot as usize), rows.range(line));
                for sign in [1.0, -1.0] {
                    let end = |x: Interval| if sign > 0.0 { x.hi() } else { -x.lo() };
                    let ends = cases.map(|case| end(case).min(end(range)));
                    let gain = (end(range) - ends[0].min(ends[1])) * rows.unit[line as usize];
                    if gain > LEAST_GAIN && (ends[0] - ends[1]).is_finite() && found.len() < MOST {
                        found.push(Implication { binary, line, sign, ends });
                    }
                }
            }
        });
        Self(found)
    }

    pub fn separate(&self, lp: &Simplex, sum: &mut Combination, cuts: &mut Vec<Inequality>) {
        for &Implication { binary, line, sign, ends: [low, high] } in &self.0 {
            let excess = sign * lp.value(line) - low - (high - low) * lp.value(binary);
            if excess * lp.rows.unit[line as usize] > LEAST_GAIN {
                sum.constant += low.into();
                sum.add(&lp.rows.lines, binary, Interval::point(high) - low.into());
                sum.add(&lp.rows.lines, line, (-sign).into());
                cuts.extend(sum.take(lp));
            }
        }
    }
}
