//! Interchangeable variables, and blocks of them.
//!
//! If a permutation `σ` maps the problem to itself, it maps each point to one as good. Among the images of
//! a point, take the least in some lexicographic order. If `v` is the first variable that `σ` moves, that
//! image has `x[v] ≤ x[σ(v)]` (Crawford, Ginsberg, Luks and Roy 1996). So a search may keep only such points.
//!
//! Colour refinement proposes the permutations, and an exact comparison of the graphs decides.

mod graph;

use crate::instance::Instance;
use crate::method::Device;
use crate::settings::Question;
use graph::Graph;

/// The most links of the graph that are visited, over all proposals: large groups against the time to start.
const MOST_WORK: usize = 2_000_000;

/// The look comes once the boxes times the nodes reach this, without and with constraints, or at the latest
/// after so many boxes. Easy problems end before then.
const HEAD_STARTS: [u64; 2] = [1 << 17, 1 << 14];
const MOST_BOXES: u64 = 4096;

/// After how many boxes to look for symmetry, if at all. Only the default methods keep every minimizer once
/// there is an order, and the boxes of a checkpoint may have lost some.
pub fn first_turn(instance: &Instance) -> Option<u64> {
    let (settings, methods) = (instance.settings, &instance.settings.methods);
    let applies = methods.has(Device::Symmetry)
        && !(methods.keeps_notes()
            || methods.has(Device::Newton)
            || methods.has(Device::Concavity))
        && (settings.question, settings.all_minimizers, &settings.resume)
            == (Question::Optimum, false, &None)
        && instance.dimension() > 1
        && instance.domains.iter().all(|domain| domain.outer.is_bounded());
    applies.then(|| {
        settings
            .threshold(MOST_BOXES)
            .min(HEAD_STARTS[usize::from(!instance.rows.is_empty())] / instance.tape.size() as u64)
    })
}

/// Pairs of variables, of which the first may be taken to be at most the second.
#[cold]
pub fn orders(instance: &Instance) -> Vec<(usize, usize)> {
    let (graph, n) = (Graph::new(instance), instance.dimension());
    let colours = graph.refined(&[]);
    // The variables of the objective tell blocks apart best.
    let in_objective = crate::terms::read_by(&instance.tape, [instance.tape.objective()]);
    let mut leaders = std::collections::HashMap::new();
    let classes = Vec::from_iter((0..n).map(|i| *leaders.entry(colours[i]).or_insert(i)));
    let mut order = Vec::from_iter(
        (0..n).filter(|&i| instance.is_used(i) && !instance.domains[i].outer.is_point()),
    );
    order.sort_by_key(|&i| (!in_objective[i], classes[i]));
    let (mut found, mut was_moved) = (Vec::new(), vec![false; n]);
    let alike = order.windows(2).filter(|pair| classes[pair[0]] == classes[pair[1]]);
    for pair in alike.take(MOST_WORK / graph.size()).take_while(|_| !instance.out_of_time()) {
        let (a, b) = (pair[0], pair[1]);
        if was_moved[a] && was_moved[b] {
            continue;
        }
        let Some(image) = matching(&graph.refined(&[a, b]), &graph.refined(&[b, a])) else {
            continue;
        };
        if let Some(&first) =
            order.iter().find(|&&i| image[i] != i).filter(|_| graph.is_symmetry(instance, &image))
        {
            found.push((first, image[first]));
            (0..n).for_each(|i| was_moved[i] |= image[i] != i);
        }
    }
    found
}

/// The permutation that takes each variable to one of its colour in the other colouring, and moves few.
fn matching(before: &[u64], after: &[u64]) -> Option<Vec<usize>> {
    let mut image = Vec::from_iter(0..before.len());
    let mut sources = Vec::from_iter((0..before.len()).filter(|&i| before[i] != after[i]));
    let mut targets = sources.clone();
    sources.sort_by_key(|&i| before[i]);
    targets.sort_by_key(|&i| after[i]);
    for (source, target) in sources.into_iter().zip(targets) {
        (before[source] == after[target]).then_some(())?;
        image[source] = target;
    }
    Some(image)
}
