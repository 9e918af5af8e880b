//! Products of powers, relaxed through their logarithms.
//!
//! Where every factor is positive, `Π u^a = exp(Σ a·ln u)`. That has one nonlinear term for each
//! factor, and is exact for a convex or concave product, which nested pairs of factors are not.

use crate::instance::Instance;
use crate::terms::{Product, ranges};

/// Shorter products are not worth the extra columns: McCormick's envelope is the hull for a pair.
const FEWEST_FACTORS: usize = 4;
/// Longer ones are cut into several.
const MOST_NODES: usize = 4000;

/// The largest products among the `columns` that have a logarithm wherever they are not 0: each factor is
/// positive on the whole domain, or is not negative and has a positive exponent.
pub fn products(instance: &Instance, columns: &[u32]) -> Vec<Product> {
    let tape = &instance.tape;
    let ranges =
        std::cell::LazyCell::new(|| ranges(tape, instance.domains.iter().map(|it| it.outer)));
    let (mut inside, mut found) = (vec![false; tape.nodes().len()], Vec::new());
    for &slot in columns.iter().rev() {
        let Some(product) =
            (!inside[slot as usize]).then(|| Product::of(tape, slot, MOST_NODES)).flatten()
        else {
            continue;
        };
        product.inside.iter().for_each(|&node| inside[node as usize] = true);
        let least = |base: u32| ranges[base as usize].lo();
        let mut factors = product.factors.iter();
        if factors.len() >= FEWEST_FACTORS
            && factors.all(|&(u, a)| least(u) > 0.0 || least(u) == 0.0 && a.lo() > 0.0)
        {
            found.push(product);
        }
    }
    found
}
