//! Restores squares that were multiplied out, as modelling systems do with a distance.
//!
//! `a·x² + c·x·y + b·y²` is `a·(x + c/2a·y)²` if `c² = 4ab`. Propagation can invert that, and a relaxation needs
//! one column for it in place of three. Other squares are not completed where there is a relaxation.

use hashbrown::HashMap;
use ipopt_interval::program::Binary;

use super::Rewriter;
use super::sum::{Monomial, Sum, combine, whole};
use crate::graph::Number;

impl Rewriter<'_> {
    /// The same collected sum, with each such three terms made one.
    pub(super) fn with_perfect_squares(&mut self, mut sum: Sum) -> Sum {
        let is_square = |term: &Monomial| matches!(&term.0[..], [(_, power)] if *power == whole(2));
        let terms = sum.0.iter().enumerate().filter(|(_, term)| is_square(&term.0));
        let mut squares: HashMap<_, _> = terms.map(|(k, term)| (term.0.0[0].0, k)).collect();
        if squares.len() < 2 {
            return sum;
        }
        for k in 0..sum.0.len() {
            let [(x, ref first), (y, ref second)] = sum.0[k].0.0[..] else { continue };
            let Some((&of_x, &of_y)) = squares.get(&x).zip(squares.get(&y)) else { continue };
            let [Some(a), Some(b), Some(c)] = [of_x, of_y, k].map(|it| sum.0[it].1.exact()) else {
                continue;
            };
            if !(first.is_one() && second.is_one() && c * c == &(a * b) * &whole(4)) {
                continue;
            }
            let (a, c) = (sum.0[of_x].1.clone(), &sum.0[k].1);
            let slope = combine(Binary::Div, &combine(Binary::Mul, c, &Number::half()), &a);
            let base = self.plain_node(Sum::of(x).plus(Sum::term(Monomial::of(y), slope)));
            sum.0[k] = (Monomial::power(base, whole(2)), a);
            for (atom, place) in [(x, of_x), (y, of_y)] {
                squares.remove(&atom);
                sum.0[place].1 = Number::whole(0);
            }
        }
        sum.0.retain(|term| !term.1.is(0.0));
        sum
    }
}
