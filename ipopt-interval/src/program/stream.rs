//! Binds a template without laying its loops out, so that a sweep needs memory for one tile of rows.

use std::borrow::Cow;

use super::tape::Tiling;
use super::{Binary, Constraint, Data, Loop, Node, Op, Stream, Table, Tape, Template};
use crate::Interval;
use crate::sweep::Code;

/// About this many nodes make a tile: a workspace within the second cache level, against overhead.
pub const TILE_NODES: usize = 400;
/// The most shapes of tile. Data changes the shape only where it is an exponent that is whole.
const MOST_SHAPES: usize = 64;

impl Tape {
    /// The template with its data, where each loop is a [`Stream`]. Only an evaluator knows what the
    /// leaves of such a tape depend on, so nothing else may reason from its nodes.
    ///
    /// There is none if the loops have fewer than `least_nodes` in all, if one computes anything but
    /// sums, or if a loop or a constraint reads a loop.
    pub fn streamed(template: &Template, data: &Data, least_nodes: usize) -> Option<Self> {
        let (nodes, loops) = (&template.nodes, &template.loops);
        let table = |repeat: &Loop| data.tables.get(repeat.table as usize).filter(|it| it.rows > 0);
        let sizes = loops.iter().map(|it| Some(table(it)?.rows * (it.end - it.start) as usize));
        if sizes.sum::<Option<usize>>()? < least_nodes.max(1) || !Loop::are_regular(loops, nodes) {
            return None;
        }
        // The loop that each node is in or reads, if any.
        let mut origins = vec![None; nodes.len()];
        for (slot, node) in nodes.iter().enumerate() {
            let own = loops.iter().position(|it| (it.start..it.end).contains(&(slot as u32)));
            let read = || node.operands().iter().filter_map(|&it| origins[it as usize]);
            let is_other_fold = matches!(node.op, Op::Fold(op) if op != Binary::Add);
            if own.is_some() && (is_other_fold || read().any(|it| Some(it) != own)) {
                return None;
            }
            origins[slot] = own.or(read().next());
        }
        if template.constraints.iter().any(|it| origins[it.slot as usize].is_some()) {
            return None;
        }
        let (outer, leaves) = outside(template);
        let tiled = |(repeat, leaves): (&Loop, _)| {
            Some(Stream { tiling: tiling(template, *repeat, data, table(repeat)?)?, leaves })
        };
        let streams = loops.iter().zip(leaves).map(tiled).collect::<Option<_>>()?;
        Some(Self { streams: Some(streams), ..Self::bind(&outer, data) })
    }
}

/// Appends a node. Binding works out again what varies.
fn push(nodes: &mut Vec<Node>, op: Op, args: [u32; 3]) -> u32 {
    nodes.push(Node { op, args, varying: 0 });
    nodes.len() as u32 - 1
}

fn moved(node: &Node, places: &[u32]) -> [u32; 3] {
    std::array::from_fn(|k| node.operands().get(k).map_or(0, |&it| places[it as usize]))
}

fn with_nodes(template: &Template, nodes: Vec<Node>, objective: u32) -> Template {
    Template {
        variables: template.variables,
        nodes: nodes.into(),
        constants: [&template.constants[..], &[Interval::ZERO]].concat().into(),
        tails: Cow::Borrowed(&[]),
        loops: Cow::Borrowed(&[]),
        objective,
        constraints: Cow::Borrowed(&[]),
        code: &Code::NONE,
    }
}

/// The template with a leaf for each total in place of the loops, and each loop's leaves.
fn outside(template: &Template) -> (Template, Vec<Vec<u32>>) {
    let (mut nodes, mut places) = (Vec::new(), Vec::new());
    let mut leaves = vec![Vec::new(); template.loops.len()];
    for (slot, node) in (0..).zip(&*template.nodes) {
        let args = moved(node, &places);
        places.push(
            match template.loops.iter().position(|it| (it.start..it.end).contains(&slot)) {
                None => push(&mut nodes, node.op, args),
                Some(own) if node.op.is_total() => {
                    let leaf = push(&mut nodes, Op::Variable, [0; 3]);
                    leaves[own].push(leaf);
                    push(&mut nodes, Op::Binary(Binary::Add), [leaf, args[1], 0])
                }
                Some(_) => 0,
            },
        );
    }
    let place = |it: &Constraint| Constraint { slot: places[it.slot as usize], ..*it };
    let constraints = template.constraints.iter().map(place).collect();
    (
        Template {
            constraints,
            ..with_nodes(template, nodes, places[template.objective as usize])
        },
        leaves,
    )
}

fn tiling(template: &Template, repeat: Loop, data: &Data, table: &Table) -> Option<Tiling> {
    let (start, end) = (repeat.start as usize, repeat.end as usize);
    let mut is_read =
        Vec::from_iter((0..end).map(|slot| slot < template.variables || slot >= start));
    for slot in (0..end).rev() {
        let is_passed = is_read[slot];
        template.nodes[slot].operands().iter().for_each(|&it| is_read[it as usize] |= is_passed);
    }
    let (mut nodes, mut places, mut zero) = (Vec::new(), Vec::new(), 0);
    for (slot, node) in template.nodes[..end].iter().enumerate() {
        if slot == start {
            zero = push(&mut nodes, Op::Constant(template.constants.len() as u32), [0; 3]);
        }
        let mut args = moved(node, &places);
        args[1] = if node.op.is_total() { zero } else { args[1] };
        places.push(if is_read[slot] { push(&mut nodes, node.op, args) } else { 0 });
    }
    let loops = vec![Loop { start: zero + 1, end: nodes.len() as u32, table: 0 }].into();
    let body = Template { loops, ..with_nodes(template, nodes, 0) };

    let (mut tiling, columns) = (Tiling::default(), table.cells.len() / table.rows);
    let mut part = Data { parameters: data.parameters.clone(), tables: vec![Table::default()] };
    let per_tile = TILE_NODES.div_ceil(end - start);
    for first in (0..table.rows).step_by(per_tile) {
        let rows = per_tile.min(table.rows - first);
        part.tables[0].rows = rows;
        table.cells[first * columns..][..rows * columns].clone_into(&mut part.tables[0].cells);
        let totals = (start..end).filter(|&slot| template.nodes[slot].op.is_total());
        let in_last_row = |slot: usize| places[slot] + ((rows - 1) * (end - start)) as u32;
        let tile = Tape::bind(&body, &part);
        tiling.push(&tile, &Vec::from_iter(totals.map(in_last_row)));
        (tile.defined() && tiling.runs().len() <= MOST_SHAPES).then_some(())?;
    }
    Some(tiling)
}
