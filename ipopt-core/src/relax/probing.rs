//! Probing (Savelsbergh 1994): what propagation finds with a binary variable at 0, and at 1.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::batch::Batch;
use crate::instance::Instance;
use crate::propagate;

/// The most nodes that are swept, over all batches, and the rounds of propagation for each.
const MOST_WORK: usize = 5_000_000;
const ROUNDS: usize = 3;

/// A node's range in each of the two cases. It is empty if no point of that case matters.
pub type Cases<'a> = &'a dyn Fn(usize) -> [Interval; 2];

/// Shows `visit` each variable that is binary within `bounds`, with what its values leave below the `cutoff`.
pub fn probe(
    instance: &Instance,
    bounds: &[Interval],
    cutoff: f64,
    mut visit: impl FnMut(u32, Cases),
) {
    let is_binary =
        |&i: &usize| instance.domains[i].integer && bounds[i] == Interval::new(0.0, 1.0);
    let binaries = Vec::from_iter((0..bounds.len()).filter(is_binary));
    let (mut evaluator, mut batch) = (instance.evaluator(), Batch::new(bounds.len()));
    let chunks = binaries.chunks(LANES / 2).take(MOST_WORK / instance.tape.nodes().len());
    for chunk in chunks.take_while(|_| !instance.out_of_time()) {
        batch.clear();
        for (i, value) in chunk.iter().flat_map(|&i| [(i, 0.0), (i, 1.0)]) {
            let lane = batch.push(bounds, f64::NEG_INFINITY, 0);
            batch.bounds[i].set(lane, value.into());
        }
        propagate::settle(instance, &mut evaluator, &mut batch, cutoff, ROUNDS);
        for (k, &i) in chunk.iter().enumerate() {
            visit(i as u32, &|slot| {
                // A narrowed variable is in the batch, and the evaluator has swept the box before that.
                let ranges = batch.bounds.get(slot).unwrap_or(&evaluator.values()[slot]);
                let is_alive = |lane: usize| batch.alive >> lane & 1 == 1;
                [2 * k, 2 * k + 1]
                    .map(|lane| if is_alive(lane) { ranges.get(lane) } else { Interval::EMPTY })
            });
        }
    }
}
