//! Odd-cycle inequalities among products (Barahona and Mahjoub 1986; Padberg 1989).
//!
//! Scale each factor to `[0, 1]`, and give a product of `u` and `v` the length `d = u + v − 2·u·v`. At a corner of
//! the cube `d` says whether they differ, and an even number do around a cycle. So the lengths along a cycle add up
//! to at least 1 if an odd number of them are replaced by `1 − d`. That sum is linear in each factor, so it holds
//! on the whole cube. The shortest such cycle is a shortest path between the two copies of a factor, in a graph
//! where a replaced length changes the copy.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ipopt_interval::Interval;
use ipopt_lp::{Combination, Inequality, Simplex};

use super::products::Products;

/// Each step costs this much more, which prefers cycles of few entries. Longer cycles than the second cut little.
const STEP: f64 = 2e-3;
const LONGEST: f64 = 0.98;
/// The most edges that one round looks at.
const MOST_WORK: usize = 3_000_000;

#[derive(Clone, Copy)]
struct Edge {
    to: usize,
    /// The product's column. An edge to the apex, a factor that is always 0, has none.
    product: Option<u32>,
    length: f64,
}

pub fn separate(
    products: &Products,
    lp: &Simplex,
    sum: &mut Combination,
    cuts: &mut Vec<Inequality>,
) {
    let graph = graph(products, lp);
    let (apex, mut work) = (graph.len() - 1, 0);
    let (mut covered, mut reached) = (vec![0; graph.len()], vec![(LONGEST, None); 2 * graph.len()]);
    for start in (0..apex).filter(|&line| graph[line].len() > 2) {
        if covered[start] > 1 || work > MOST_WORK {
            continue;
        }
        reached.fill((LONGEST, None));
        work += reached.len() / 8 + search(&graph, start, &mut reached);
        let mut at = 2 * start + 1;
        if reached[at].1.is_none() {
            continue;
        }
        sum.constant -= Interval::ONE;
        while let Some((from, edge)) = reached[at].1 {
            let is_replaced = (from ^ at) & 1 == 1;
            sum.constant += f64::from(is_replaced).into();
            let sign = if is_replaced { -Interval::ONE } else { Interval::ONE };
            add_length(lp, sum, sign, [from / 2, edge.to].map(|it| it as u32), edge.product);
            covered[edge.to] += 1;
            at = from;
        }
        cuts.extend(sum.take(lp));
    }
}

/// The edges of each line, and last those of the apex.
fn graph(products: &Products, lp: &Simplex) -> Vec<Vec<Edge>> {
    let (rows, apex) = (&lp.rows, products.0.len());
    let is_factor = |k: usize| (rows.hi[k] - rows.lo[k]).is_normal() && !products.0[k].is_empty();
    let scaled = |k: usize| (lp.values[k] - rows.lo[k]) / (rows.hi[k] - rows.lo[k]);
    let mut graph = vec![Vec::new(); apex + 1];
    for a in (0..apex).filter(|&a| is_factor(a)) {
        let length = scaled(a).clamp(0.0, 1.0);
        graph[a].push(Edge { to: apex, product: None, length });
        graph[apex].push(Edge { to: a, product: None, length });
        for &(b, z) in
            products.0[a].iter().filter(|it| it.0 as usize != a && is_factor(it.0 as usize))
        {
            let b = b as usize;
            let error = lp.value(z) - lp.values[a] * lp.values[b];
            let both = scaled(a) * scaled(b)
                + error / (rows.hi[a] - rows.lo[a]) / (rows.hi[b] - rows.lo[b]);
            let length = (scaled(a) + scaled(b) - 2.0 * both).clamp(0.0, 1.0);
            graph[a].push(Edge { to: b, product: Some(z), length });
        }
    }
    graph
}

/// Dijkstra's method, from the first copy of `start` until it reaches the second. It gives each copy its distance
/// and the step to it, and returns the work.
fn search(
    graph: &[Vec<Edge>],
    start: usize,
    reached: &mut [(f64, Option<(usize, Edge)>)],
) -> usize {
    let (mut open, mut work) = (BinaryHeap::from([Reverse((0u64, 2 * start))]), 0);
    reached[2 * start].0 = 0.0;
    while let Some(Reverse((bits, at))) = open.pop().filter(|next| next.0.1 != 2 * start + 1) {
        let distance = f64::from_bits(bits);
        if distance > reached[at].0 {
            continue;
        }
        for &edge in &graph[at / 2] {
            for (change, length) in [(0, edge.length), (1, 1.0 - edge.length)] {
                let (next, total) = (2 * edge.to + (at & 1 ^ change), distance + length + STEP);
                if total < reached[next].0 {
                    reached[next] = (total, Some((at, edge)));
                    open.push(Reverse((total.to_bits(), next)));
                }
            }
        }
        work += graph[at / 2].len();
    }
    work
}

/// Adds `sign` times the length of an edge.
fn add_length(
    lp: &Simplex,
    sum: &mut Combination,
    sign: Interval,
    ends: [u32; 2],
    product: Option<u32>,
) {
    let lines = &lp.rows.lines;
    let low = |line: u32| Interval::point(lp.rows.range(line).lo());
    let width = |line: u32| Interval::point(lp.rows.range(line).hi()) - low(line);
    let [a, b] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
    for line in [a].into_iter().chain(product.map(|_| b)) {
        sum.add(lines, line, sign / width(line));
        sum.constant -= sign * low(line) / width(line);
    }
    if let Some(z) = product {
        let weight = sign * (-2.0).into() / (width(a) * width(b));
        sum.add(lines, z, weight);
        sum.add(lines, a, -weight * low(b));
        sum.add(lines, b, -weight * low(a));
        sum.constant += weight * low(a) * low(b);
    }
}
