//! Many rows of the columns condensed into a few, through the sums of their products.
//!
//! A row's centres and slopes are one row of a matrix `C`, and its errors one of `E`. If `VᵀV ⪯ I`, then
//! `|r| ≥ |Vᵀr|`. So the rows of `VᵀC` may stand for those of `C`, each with the lengths of `E`'s columns as its
//! errors. With `V = C·T` for a `T` that about inverts the Cholesky factor of `G = CᵀC`, nothing else is lost,
//! and both `VᵀC = TᵀG` and `VᵀV = TᵀG·T` follow from `G`.
//!
//! Rounding is bounded by the lengths `sₐ` of `C`'s columns: `Gₐᵦ` is off by at most `γ·sₐ·sᵦ`. With
//! `κₗ = Σ |Tₐₗ|·sₐ`, an entry of `TᵀG` is off by at most `γ·κₗ·sₐ`, and one of `TᵀG·T` by `2γ·κₗ·κₘ`. A symmetric
//! matrix is at most the diagonal of its rows' sums of magnitudes, so each column of `V` is divided by the
//! root of that sum.
//!
//! Where the noise is small, the last centres nearly depend on the others, and `κ` would be large. So `C` holds
//! the residuals at a guess of the linear variables in their place, which is undone in the condensed rows.

use std::array::from_fn;

use ipopt_interval::lanes::LANES;

use super::columns::{Columns, Place};
use crate::affine::{Numbers, ZERO};
use crate::linalg::least_squares::{add_multiple, add_product, dot};
use crate::linalg::reset;

/// A column of `T` is dropped if rounding may take this share off its row's square. The last row takes over
/// what the others drop, so it is given up much later.
const LOSSES: [f64; 2] = [1e-7, 1e-2];
/// Added to every sum of squares. It covers underflow in all the products.
const TINY: f64 = 1e-270;

pub struct Gram {
    /// The columns of `C` are the `width` centres, and then the slopes at these places.
    pub places: Vec<Place>,
    width: usize,
    /// That guess. It must not change while there are sums.
    pub guess: Vec<f64>,
    /// Which of those each place is, column by column.
    numbers: Vec<usize>,
    /// `G`, of which only the lower triangle is summed, and the squared lengths of `E`'s columns.
    products: Vec<Numbers>,
    errors: Vec<Numbers>,
    /// For each place, the part of that square which its variable is blamed for.
    blamed: Vec<Numbers>,
    /// The most rows of one tile, and the tiles.
    longest: usize,
    tiles: usize,
    /// The tile of `C` being added, column by column.
    tile: Vec<Numbers>,
}

impl Gram {
    /// For rows that are shaped like those of `tile`.
    pub fn new(tile: &Columns) -> Self {
        let (width, mut places) = (tile.width, tile.places().to_vec());
        places.sort_unstable();
        places.dedup();
        let (n, mut numbers) = (width + places.len(), vec![0; width * tile.nonlinear]);
        for (&(column, j), number) in places.iter().zip(0..) {
            numbers[usize::from(column) * tile.nonlinear + usize::from(j)] = number;
        }
        let [products, errors, blamed] = [n * n, width, places.len()].map(|it| vec![ZERO; it]);
        let (tile, guess) = (Vec::new(), vec![0.0; width - 1]);
        Self { places, width, guess, numbers, products, errors, blamed, longest: 0, tiles: 0, tile }
    }

    /// The columns of `C`, and so the rows that stand for it.
    pub fn size(&self) -> usize {
        self.width + self.places.len()
    }

    #[inline(always)]
    pub fn add(&mut self, tile: &Columns) {
        let (rows, n) = (tile.rows, self.size());
        (self.longest, self.tiles) = (self.longest.max(rows), self.tiles + 1);
        reset(&mut self.tile, (n + self.width) * rows, ZERO);
        for row in 0..rows {
            let entries = tile.row(row);
            for (column, entry) in entries.iter().enumerate() {
                self.tile[column * rows + row] = entry.centre;
                self.tile[(n + column) * rows + row] = entry.error;
            }
            for ((column, j, slope), share) in tile.slopes(row).zip(tile.shares(row)) {
                let (number, error) =
                    (self.numbers[column * tile.nonlinear + j], &entries[column].error);
                self.tile[(self.width + number) * rows + row] = *slope;
                add_product(&mut self.blamed[number], &from_fn(|k| error[k] * error[k]), share);
            }
        }
        let (linear, rest) = self.tile.split_at_mut(self.guess.len() * rows);
        for (column, &b) in linear.chunks_exact(rows).zip(&self.guess) {
            add_multiple(rest, [b; LANES], column);
        }
        let column = |a: usize| &self.tile[a * rows..][..rows];
        for a in 0..n {
            for b in 0..=a {
                add_product(
                    &mut self.products[a * n + b],
                    &dot(column(a), column(b)),
                    &[1.0; LANES],
                );
            }
        }
        for (sum, a) in self.errors.iter_mut().zip(n..) {
            add_product(sum, &dot(column(a), column(a)), &[1.0; LANES]);
        }
    }

    /// Sets [`size`](Self::size) rows of `to` from the `first` on, and starts the sums anew.
    #[inline(always)]
    pub fn drain(&mut self, to: &mut Columns, first: usize) {
        // Twice what a sum over a tile, over the tiles and over the columns of `C` may be off by.
        let (n, width) = (self.size(), self.width);
        let gamma = (self.longest + self.tiles + 2 * n + 16) as f64 * f64::EPSILON;
        let length = |square: &Numbers| square.map(|it| (it + TINY).sqrt() * (1.0 + gamma));
        for a in 0..n {
            (0..a).for_each(|b| self.products[b * n + a] = self.products[a * n + b]);
        }
        let lengths = Vec::from_iter(self.products.iter().step_by(n + 1).map(length));
        let Basis { factors, images, sizes } = self.basis(&lengths, gamma);
        for (blamed, place) in self.blamed.iter_mut().zip(&self.places) {
            *blamed = from_fn(|k| blamed[k] / (self.errors[usize::from(place.0)][k] + TINY));
        }
        // The last column also takes the roundings of adding the guess and of taking it off.
        let (mut reaches, last) = (lengths[..width].to_vec(), width - 1);
        for (length, b) in lengths.iter().zip(self.guess.iter().chain([&1.0])) {
            add_product(&mut reaches[last], length, &[4.0 * b.abs(); LANES]);
        }
        for (length, place) in lengths[width..].iter().zip(&self.places) {
            add_product(&mut reaches[usize::from(place.0)], length, &[1.0; LANES]);
        }
        let (mut values, mut errors) = (Vec::new(), vec![ZERO; width]);
        for (l, (image, size)) in images.chunks_exact(n).zip(&sizes).enumerate() {
            let mut sum = ZERO;
            for (factor, other) in factors.chunks_exact(n).zip(&sizes) {
                let entry = dot(image, factor);
                sum = from_fn(|k| sum[k] + entry[k].abs() + 2.0 * gamma * size[k] * other[k]);
            }
            let scale = sum.map(|it| if it > 0.5 { (1.0 - gamma) / it.sqrt() } else { 0.0 });
            reset(&mut values, n, ZERO);
            add_multiple(&mut values, scale, image);
            let (linear, rest) = values.split_at_mut(last);
            for (value, &b) in linear.iter().zip(&self.guess) {
                add_product(&mut rest[0], value, &[-b; LANES]);
            }
            for ((error, square), reach) in errors.iter_mut().zip(&self.errors).zip(&reaches) {
                let own = length(square);
                *error = from_fn(|k| {
                    if scale[k] > 0.0 {
                        own[k] + scale[k] * gamma * size[k] * reach[k]
                    } else {
                        0.0
                    }
                });
            }
            to.set(first + l, &values, &errors, &self.blamed);
        }
        for sums in [&mut self.products, &mut self.errors, &mut self.blamed] {
            sums.fill(ZERO);
        }
        (self.longest, self.tiles) = (0, 0);
    }

    /// The Gram–Schmidt method in the inner product `G`. The column that no linear variable multiplies comes
    /// last, so that one row holds all that no choice of the variables explains.
    #[inline(always)]
    fn basis(&self, lengths: &[Numbers], gamma: f64) -> Basis {
        let (n, last, mut basis) = (self.size(), self.width - 1, Basis::default());
        let (mut factor, mut image) = (Vec::new(), Vec::new());
        for a in (0..n).filter(|&a| a != last).chain([last]) {
            reset(&mut factor, n, ZERO);
            factor[a] = lengths[a].map(f64::recip);
            for (other, image) in basis.factors.chunks_exact(n).zip(basis.images.chunks_exact(n)) {
                let overlap = dot(&factor, image);
                add_multiple(&mut factor, overlap.map(|it| -it), other);
            }
            let size = self.apply(&factor, lengths, &mut image);
            let square = dot(&factor, &image);
            let scale: Numbers = from_fn(|k| {
                if LOSSES[usize::from(a == last)] * square[k] > gamma * size[k] * size[k] {
                    square[k].sqrt().recip()
                } else {
                    0.0
                }
            });
            factor.iter_mut().for_each(|entry| *entry = from_fn(|k| entry[k] * scale[k]));
            basis.sizes.push(self.apply(&factor, lengths, &mut image));
            basis.factors.extend_from_slice(&factor);
            basis.images.extend_from_slice(&image);
        }
        basis
    }

    /// Sets `image` to `G` times a column of `T`, and returns that column's `κ`.
    #[inline(always)]
    fn apply(&self, factor: &[Numbers], lengths: &[Numbers], image: &mut Vec<Numbers>) -> Numbers {
        let (n, mut size) = (self.size(), ZERO);
        reset(image, n, ZERO);
        for ((&entry, row), length) in factor.iter().zip(self.products.chunks_exact(n)).zip(lengths)
        {
            add_multiple(image, entry, row);
            add_product(&mut size, &entry.map(f64::abs), length);
        }
        size
    }
}

/// The columns of `T`, those of `G·T`, and the `κ` of each.
#[derive(Default)]
struct Basis {
    factors: Vec<Numbers>,
    images: Vec<Numbers>,
    sizes: Vec<Numbers>,
}
