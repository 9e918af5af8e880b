//! Who gives open boxes to whom. Threads and processes follow the same rule.

use super::Tally;

/// The most that one transfer holds, in bytes of bounds. Larger ones lengthen the pauses.
const LARGEST_TRANSFER: usize = 16 << 10;

/// A transfer may hold this many boxes however large they are.
const FEWEST_BOXES: usize = 8;

/// What a thread or a process has to do.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    /// The least lower bound of its open boxes; +∞ if it is idle.
    lower: f64,
    open: u64,
    /// How many boxes it can take.
    room: usize,
}

impl Load {
    pub fn new(tally: &Tally, room: usize) -> Self {
        match tally.busy {
            0 => Self { lower: f64::INFINITY, open: 0, room },
            _ => Self { lower: tally.open_lower, open: tally.open, room },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub from: usize,
    pub to: usize,
    pub most: usize,
}

/// Pairs those with the best boxes with those that have the worst or none. Nobody is in two pairs.
pub fn transfers(loads: &[Load], dimension: usize) -> Vec<Transfer> {
    let largest = (LARGEST_TRANSFER / (16 * dimension.max(1))).clamp(FEWEST_BOXES, 128);
    let mut order: Vec<usize> = (0..loads.len()).collect();
    order.sort_by(|&a, &b| {
        let (a, b) = (&loads[a], &loads[b]);
        (a.open < 2).cmp(&(b.open < 2)).then(a.lower.total_cmp(&b.lower)).then(b.open.cmp(&a.open))
    });
    let pairs = order.iter().zip(order.iter().rev()).take(loads.len() / 2);
    let transfer = |(&from, &to): (&usize, &usize)| {
        let (giver, taker) = (&loads[from], &loads[to]);
        let useful = giver.open >= 2 && (giver.lower < taker.lower || giver.open > 2 * taker.open);
        let most = largest.min(taker.room / 2);
        (useful && most > 0).then_some(Transfer { from, to, most })
    };
    pairs.filter_map(transfer).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_boxes_go_to_the_idle() {
        let load = |lower, open| Load { lower, open, room: 20 };
        let loads =
            [load(2.0, 50), load(f64::INFINITY, 0), load(-1.0, 9), load(3.0, 50), load(2.5, 50)];
        assert_eq!(
            transfers(&loads, 3),
            [Transfer { from: 2, to: 1, most: 10 }, Transfer { from: 0, to: 3, most: 10 }]
        );
        assert_eq!(transfers(&[load(0.0, 1), load(f64::INFINITY, 0)], 3), []);
        assert_eq!(transfers(&[load(0.0, 50), Load { room: 0, ..load(1.0, 50) }], 3), []);
    }
}
