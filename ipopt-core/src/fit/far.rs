//! The columns where one variable runs far out, or to zero.
//!
//! A column may be multiplied by any number that is not 0, and a multiple of another may be added to it, if
//! the linear variables are then taken to be free. So each column is divided by its leading term, which
//! leaves it bounded where its entries overflow or vanish.

use ipopt_interval::Interval;

use super::separable::Separable;
use crate::asymptotic::{Growth, Sweep, Value};
use crate::terms::constant;

/// Up to three ways to write one variable, which together cover the box.
pub fn cases(sides: &[Interval]) -> Vec<(usize, Value)> {
    let farthest = (0..sides.len()).max_by(|&a, &b| sides[a].width().total_cmp(&sides[b].width()));
    match farthest.map(|j| (j, sides[j])) {
        Some((j, side)) if !side.contains(0.0) => {
            vec![(j, Value::beyond(side.mig().copysign(side.lo())))]
        }
        Some((j, side)) if side.is_bounded() => {
            let ends = [side.lo(), side.hi()].into_iter().filter(|&end| end != 0.0);
            ends.map(Value::up_to)
                .chain([Value::constant(Interval::ZERO)])
                .map(|it| (j, it))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The entries row by row. There are none if no point of the case is defined.
pub fn entries(
    fit: &Separable,
    sides: &[Interval],
    given: (usize, Value),
) -> Option<Vec<Interval>> {
    let known = (sides.len()..fit.tape.nodes().len())
        .map(|slot| constant(&fit.tape, slot).unwrap_or(Interval::ENTIRE));
    let (mut sweep, width) = (Sweep::default(), fit.linear.len() + 1);
    sweep.run(&fit.tape, &Vec::from_iter(sides.iter().copied().chain(known)), &[given]);
    (!sweep.is_empty()).then_some(())?;
    let column = |i: usize| fit.entries[i..].iter().step_by(width).copied();
    let level = (0..width - 1).find(|&i| column(i).all(|slot| constant(&fit.tape, slot).is_some()));
    let mut entries = Vec::from_iter(fit.entries.iter().map(|&slot| sweep.ranges[slot]));
    for i in (0..width - 1).filter(|&i| Some(i) != level) {
        // Beside a constant column, only what varies tells this one apart.
        let first = |l: usize| sweep.values[fit.entries[l]].base().mid();
        let removed = level.map(|l| (l, -first(i) / first(l))).filter(|it| it.1.is_finite());
        let leading = |(row, slot): (usize, usize)| {
            let shift =
                removed.map_or(Interval::ZERO, |(l, rate)| entries[row * width + l] * rate.into());
            sweep.values[slot].plus(Value::constant(shift)).leading()
        };
        let terms: Vec<Growth> = column(i).enumerate().map(leading).collect();
        let rows = (0..terms.len()).filter(|&row| !terms[row].is_zero());
        let top = rows
            .reduce(|top, row| if terms[row].order.exceeds(terms[top].order) { row } else { top });
        for (row, term) in terms.iter().enumerate() {
            entries[row * width + i] = match top {
                Some(top) if row == top => term.factor,
                Some(top) => term.factor_in(terms[top].order),
                // No bound could be put on the multiple of a zero column, and any other only fits better.
                None => f64::from(row == i).into(),
            };
        }
    }
    Some(entries)
}
