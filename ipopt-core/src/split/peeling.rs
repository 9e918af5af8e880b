//! Peeling (Kearfott 1992, Definition 4.3).
//!
//! Variable by variable, the faces of the domain that a box touches become boxes of their own. In
//! what remains of the box, a minimizer lies strictly between that variable's bounds. If no
//! undecided constraint reads the variable, the derivative by it is zero there.

use ipopt_interval::Interval;

use super::Header;
use crate::batch::{Batch, Notes};
use crate::instance::Instance;

/// The lanes that a box and its two faces take.
pub const ROOM: usize = 3;

/// Adds the box and its faces in the next variable that has any, and returns whether there was one.
pub fn peel(
    instance: &Instance,
    header: &Header,
    notes: &mut Notes,
    bounds: &[Interval],
    batch: &mut Batch,
) -> bool {
    // While a constraint is undecided, minimizers need not be stationary, and faces gain nothing.
    // Nor do they in a variable that nothing reads, whose derivative is zero on the faces too.
    let next = (notes.peeled as usize..bounds.len()).find(|&i| {
        let (domain, x) = (&instance.domains[i], bounds[i]);
        instance.is_used(i) && domain.is_movable(x) && !domain.is_interior(x, false)
    });
    let Some(i) = next.filter(|_| notes.infeasibility <= 0.0) else { return false };
    notes.peeled = i as u32 + 1;
    let whole = batch.push(bounds, header.lower, header.depth);
    for face in instance.domains[i].faces(bounds[i]).into_iter().flatten() {
        let lane = batch.duplicate(whole);
        batch.bounds[i].set(lane, face);
    }
    true
}
