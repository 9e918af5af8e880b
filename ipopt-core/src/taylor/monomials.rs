//! The monomials of a few variables up to an order, numbered by their degree.

use std::collections::HashMap;
use std::ops::Range;

pub const HIGHEST_ORDER: usize = 6;
/// Below this order, affine forms and the second-order bound do as well.
const LOWEST_ORDER: usize = 3;
/// The most monomials: fewer boxes against the cost of each.
pub const MOST: usize = 90;

/// The order for so many variables, if they are few enough.
pub fn order_for(variables: usize) -> Option<usize> {
    let count = |order: usize| {
        (1..=order).try_fold(1, |count: usize, k| Some(count.checked_mul(variables + k)? / k))
    };
    (LOWEST_ORDER..=HIGHEST_ORDER).rev().find(|&order| count(order).is_some_and(|it| it <= MOST))
}

/// The constant is number 0, and variable `i` number `i + 1`.
pub struct Monomials {
    pub order: usize,
    /// The exponents of each.
    pub exponents: Vec<Vec<u8>>,
    /// Where each degree starts, and where the last ends.
    starts: Vec<usize>,
    /// For each, the numbers of its products with those from 0 on, as far as they are within the order.
    pub products: Vec<Vec<u16>>,
}

impl Monomials {
    pub fn new(variables: usize, order: usize) -> Self {
        let (mut exponents, mut starts) = (vec![vec![0u8; variables]], vec![0, 1]);
        for degree in 0..order {
            for lower in starts[degree]..starts[degree + 1] {
                for i in exponents[lower].iter().rposition(|&it| it > 0).unwrap_or(0)..variables {
                    let mut raised = exponents[lower].clone();
                    raised[i] += 1;
                    exponents.push(raised);
                }
            }
            starts.push(exponents.len());
        }
        let numbers: HashMap<_, _> = exponents.iter().zip(0..).collect();
        let product = |a: &[u8], b: &[u8]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a + b));
        let row = |a: &Vec<u8>| {
            exponents.iter().map_while(|b| numbers.get(&product(a, b)).copied()).collect()
        };
        let products = exponents.iter().map(row).collect();
        Self { order, exponents, starts, products }
    }

    /// The numbers of those with this degree.
    #[inline(always)]
    pub fn of_degree(&self, degree: usize) -> Range<usize> {
        self.starts[degree]..self.starts[degree + 1]
    }
}
