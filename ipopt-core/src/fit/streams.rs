//! The columns of loops that are not laid out. They are enclosed a tile at a time, and each block of tiles is
//! [condensed](super::gram) into a few rows, so that only the weights take memory for each row of data.

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Form, LANES, Lanes};
use ipopt_interval::program::{Run, Tape};

use super::columns::Columns;
use super::gram::Gram;
use super::separable::{MOST_VARIABLES, Separable, linear_variables, squares};
use crate::affine::{Forms, Numbers};
use crate::dispatch::in_form;
use crate::instance::Instance;
use crate::linalg::refill;
use crate::terms::{Draft, Role, Sum, Term, read_by};

/// The most blocks for each shape of tile. A row with a large error spoils only its own block, but each
/// block adds rows to every step.
const BLOCKS: usize = 16;
/// A larger value of a linear variable might overflow in the sums.
const LARGEST_GUESS: f64 = 1e40;

pub struct Streams {
    tape: Tape,
    parts: Vec<Part>,
    /// The weights of the tile being read.
    weights: Vec<Numbers>,
}

/// Tiles of one shape, with the data in place of the constants that differ among them.
struct Shape {
    /// Its stream in the tape, and its run in that.
    source: (usize, usize),
    tape: Tape,
    /// For each leaf of that tape, which of a tile's cells it is.
    cells: Vec<usize>,
    residuals: Vec<usize>,
    /// Of every row, tile after tile.
    weights: Vec<f64>,
    /// The sum of the tiles' terms that are constant.
    least: Interval,
}

struct Part {
    shape: Shape,
    forms: Forms,
    tile: Columns,
    gram: Gram,
    tiles_per_block: usize,
}

impl Streams {
    /// The squares outside the loops and those in them, if the tape has streams and is a sum of squares.
    pub fn of(instance: &Instance) -> Option<(Separable, Self)> {
        let tape = &instance.tape;
        (!tape.streams().is_empty() && instance.dimension() <= MOST_VARIABLES).then_some(())?;
        let sum = Sum::under(tape, tape.objective());
        let is_leaf = |slot| tape.streams().iter().any(|it| it.leaves.contains(&(slot as u32)));
        let outer = squares(tape, sum.summands().filter(|term| !is_leaf(term.0)))?;
        let read = read_by(tape, outer.0.iter().copied());
        (0..read.len()).all(|slot| !(read[slot] && is_leaf(slot))).then_some(())?;
        let mut shapes = Vec::new();
        for (number, stream) in tape.streams().iter().enumerate() {
            let weight =
                |&leaf: &u32| sum.summands().find(|it| it.0 == leaf as usize).map(|it| it.1);
            let weights = Vec::from_iter(stream.leaves.iter().map(weight));
            for (own, run) in stream.tiling.runs().iter().enumerate() {
                shapes.push(Shape::new((number, own), run, &weights)?);
            }
        }
        let least = sum.constant + shapes.iter().map(|shape| shape.least).sum();
        shapes.retain(|shape| !shape.residuals.is_empty());
        (least.is_bounded() && !shapes.is_empty()).then_some(())?;
        let all = shapes.iter().map(|shape| (&shape.tape, &shape.residuals[..]));
        let linear = linear_variables(instance, &Vec::from_iter(all.chain([(tape, &outer.0[..])])));
        let parts = shapes.into_iter().map(|shape| Part::new(instance, shape, &linear)).collect();
        let streams = Self { tape: tape.clone(), parts, weights: Vec::new() };
        Some((Separable::new(instance, tape, linear, outer, least), streams))
    }

    /// Appends the rows that [`condense`](Self::condense) sets.
    pub fn add_rows(&self, columns: &mut Columns) {
        for part in &self.parts {
            (0..part.rows()).for_each(|_| columns.push(&part.gram.places));
        }
    }

    /// The rows are condensed most precisely near these values of the linear variables.
    pub fn expect(&mut self, values: impl Iterator<Item = f64> + Clone) {
        let tame = values.map(|b| if b.abs() < LARGEST_GUESS { b } else { 0.0 });
        self.parts.iter_mut().for_each(|part| refill(&mut part.gram.guess, tame.clone()));
    }

    /// Sets the last rows of `columns`, on boxes of the nonlinear variables.
    pub fn condense(&mut self, form: Form, boxes: &[Lanes], columns: &mut Columns) {
        let mut first = columns.rows - self.parts.iter().map(Part::rows).sum::<usize>();
        for Part { shape, forms, tile, gram, tiles_per_block } in &mut self.parts {
            let run = &self.tape.streams()[shape.source.0].tiling.runs()[shape.source.1];
            let count = run.cells().len();
            for ((cells, weights), done) in
                run.cells().zip(shape.weights.chunks(tile.rows)).zip(1..)
            {
                forms.fill(|leaf| cells[shape.cells[leaf]]);
                forms.sweep(form, boxes);
                refill(&mut self.weights, weights.iter().map(|&weight| [weight; LANES]));
                {
                    let (tile, gram, forms) = (&mut *tile, &mut *gram, &*forms);
                    let weights = &self.weights[..];
                    in_form!(form, |tile: &mut Columns,
                                    gram: &mut Gram,
                                    forms: &Forms,
                                    weights: &[Numbers]| {
                        tile.read(forms, weights);
                        gram.add(tile);
                    });
                }
                if done % *tiles_per_block == 0 || done == count {
                    let (size, gram, columns) = (gram.size(), &mut *gram, &mut *columns);
                    in_form!(form, |gram: &mut Gram, columns: &mut Columns, first: usize| {
                        gram.drain(columns, first)
                    });
                    first += size;
                }
            }
        }
    }
}

impl Shape {
    /// `weights` are those of the run's totals in the objective. A constant factor that differs between the
    /// tiles becomes a row's weight, so every tile is taken apart on its own.
    fn new(source: (usize, usize), run: &Run, weights: &[Option<Interval>]) -> Option<Self> {
        let mut seeds = BTreeMap::new();
        for (&total, weight) in run.totals.iter().zip(weights) {
            *seeds.entry(total as usize).or_insert(Interval::ZERO) +=
                weight.unwrap_or(Interval::ZERO);
        }
        seeds.retain(|_, weight| *weight != Interval::ZERO);
        let (mut residuals, mut weights, mut least) = (None, Vec::new(), Interval::ZERO);
        for tile in run.tiles() {
            let sum = Sum::weighted(&tile, seeds.clone());
            let weighted = |term: &Term| match term.role {
                Role::Summand(weight) => Some((term.slot, weight)),
                Role::Row(_) => None,
            };
            let (own, roots) = squares(&tile, sum.terms.iter().filter_map(weighted))?;
            (*residuals.get_or_insert_with(|| own.clone()) == own).then_some(())?;
            weights.extend(roots);
            least += sum.constant;
        }
        let (residuals, first) = (residuals?, run.cells().next()?);
        let is_read = read_by(&run.tape, residuals.iter().copied());
        let is_datum =
            |&k: &usize| is_read[run.slots[k] as usize] && run.cells().any(|it| it[k] != first[k]);
        let (cells, mut draft) =
            (Vec::from_iter((0..first.len()).filter(is_datum)), Draft::of(&run.tape));
        cells.iter().for_each(|&k| draft.vacate(run.slots[k] as usize));
        Some(Self { source, tape: draft.finish(0, Vec::new()), cells, residuals, weights, least })
    }
}

impl Part {
    fn new(instance: &Instance, shape: Shape, linear: &[usize]) -> Self {
        let squares = (shape.residuals.clone(), Vec::new());
        let fit = Separable::new(instance, &shape.tape, linear.to_vec(), squares, shape.least);
        let forms = Forms::new(&fit.tape, &fit.entries, true);
        let tile = Columns::new(&forms.outputs, linear.len() + 1, fit.nonlinear.len());
        let tiles_per_block = (shape.weights.len() / tile.rows).div_ceil(BLOCKS);
        Self { gram: Gram::new(&tile), shape, forms, tile, tiles_per_block }
    }

    /// How many rows stand for its own.
    fn rows(&self) -> usize {
        (self.shape.weights.len() / self.tile.rows).div_ceil(self.tiles_per_block)
            * self.gram.size()
    }
}
