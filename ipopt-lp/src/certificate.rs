//! Safe bounds from approximate multipliers (Neumaier and Shcherbina 2004).
//!
//! Let the rows be `A·x >= b`. For any `μ >= 0` and the residual `r = c − Aᵀμ`, a feasible `x` has
//! `c·x >= μ·b + r·x`. The last term is bounded over the ranges of the columns, and every rounding
//! error is subtracted. So poor multipliers give a poor bound, never a wrong one.

use ipopt_interval::Interval;

use crate::exact;
use crate::lines::Entry;
use crate::rows::{Rows, Side};
use crate::simplex::{LOOSE, Simplex};

/// How often multipliers are corrected before their bound is taken as it is.
const CORRECTIONS: usize = 2;

/// If one bound of a column is `NEARER` times nearer than the other, a correction moves its residual
/// `LEAN` rounding errors away from zero, to the sign for which the near bound is used.
const NEARER: f64 = 4.0;
const LEAN: f64 = 8.0;

/// A real number within `error` of `value`, as in running error analysis (Higham 2002, section 3.3).
#[derive(Clone, Copy, Debug, Default)]
struct Tracked {
    value: f64,
    error: f64,
}

impl Tracked {
    #[inline]
    const fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    /// Adds `a·b`, where `b` is within `radius` of its value.
    ///
    /// Each of the two roundings is at most half of `EPSILON` times its result, unless the product
    /// underflows. The last factor covers the roundings of the error itself.
    #[inline(always)]
    fn add_product(&mut self, a: Self, b: f64, radius: f64) {
        let product = a.value * b;
        self.value += product;
        let rounding = 0.5 * f64::EPSILON * (product.abs() + self.value.abs()) + f64::MIN_POSITIVE;
        let carried = a.error * (b.abs() + radius) + a.value.abs() * radius;
        self.error = (self.error + rounding + carried) * (1.0 + 8.0 * f64::EPSILON);
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.value == 0.0 && self.error == 0.0
    }

    /// NaN if nothing is known.
    #[inline]
    fn lo(self) -> f64 {
        (self.value - self.error).next_down()
    }

    /// A lower bound, which is never NaN.
    #[inline]
    fn proved(self) -> f64 {
        if self.lo().is_finite() { self.lo() } else { f64::NEG_INFINITY }
    }

    #[inline]
    fn hi(self) -> f64 {
        (self.value + self.error).next_up()
    }
}

/// The workspace for safe bounds. It keeps the residual of the last one.
#[derive(Debug)]
pub struct Certificate {
    /// The coefficient of each line. For the columns it ends as the residual.
    residual: Vec<Tracked>,
}

impl Certificate {
    /// A workspace for this program.
    pub fn new(rows: &Rows) -> Self {
        Self { residual: vec![Tracked::default(); rows.lines.len()] }
    }

    /// A lower bound on `sign` times a line, from the multipliers of the last solve. They are
    /// improved if the bound falls short of `hoped`.
    #[inline(always)]
    pub fn bound(&mut self, lp: &mut Simplex, line: u32, sign: f64, hoped: f64) -> f64 {
        self.prove(lp, (line, sign), None, hoped)
    }

    /// A bound that leaves out the `free` columns whose range is infinite. It returns `b` and `e` such
    /// that `sign·line >= b − e·M` at any feasible point where those are at most `M` in magnitude.
    pub fn bound_apart(&mut self, lp: &Simplex, line: u32, sign: f64, free: &[bool]) -> (f64, f64) {
        let mut total = self.combine(&lp.rows, (line, sign), lp.multipliers());
        let mut leak = 0f64;
        for (column, &free) in free.iter().enumerate() {
            let (before, residual) = (total, self.residual[column]);
            self.add_column(&mut total, &lp.rows, column);
            let (least, most) = (residual.lo(), residual.hi());
            if free && !total.lo().is_finite() && least.is_finite() && most.is_finite() {
                (total, leak) = (before, (leak + most.max(-least)).next_up());
            }
        }
        (total.proved(), leak)
    }

    /// Farkas' lemma: whether the dual ray of the `violated` row gives the zero function a positive
    /// lower bound, which proves that no point is feasible.
    #[inline(always)]
    pub fn refutes(&mut self, lp: &mut Simplex, violated: Side) -> bool {
        lp.follow_ray();
        let lower = self.prove(lp, (0, 0.0), Some((violated, 1.0)), f64::MIN_POSITIVE);
        lower > 0.0
            || lower == f64::NEG_INFINITY
                && exact::refutes(&lp.rows, lp.multipliers().chain([(violated, 1.0)]))
    }

    /// Rounding errors times wide bounds can spoil a bound. The multipliers are then corrected, so
    /// that each residual leans to the side where its column's bound is near.
    #[inline(always)]
    fn prove(
        &mut self,
        lp: &mut Simplex,
        (line, sign): (u32, f64),
        extra: Option<(Side, f64)>,
        hoped: f64,
    ) -> f64 {
        let (columns, mut corrections) = (lp.rows.lines.columns, 0);
        loop {
            let mut total = self.combine(&lp.rows, (line, sign), lp.multipliers().chain(extra));
            (0..columns).for_each(|column| self.add_column(&mut total, &lp.rows, column));
            let lower = total.proved();
            if lower >= hoped || corrections == CORRECTIONS {
                return lower;
            }
            corrections += 1;
            for (k, residual) in self.residual[..columns].iter().enumerate() {
                let (below, above) = (lp.values[k] - lp.rows.lo[k], lp.rows.hi[k] - lp.values[k]);
                if !residual.is_zero() {
                    let upward = f64::from(above > NEARER * below);
                    let lean = if below > NEARER * above { -1.0 } else { upward };
                    lp.shift_multipliers_if_free(k, residual.value - LEAN * lean * residual.error);
                }
            }
        }
    }

    /// Computes the residual `r` of the objective `sign·line`, and returns `μ·b`.
    #[inline(always)]
    fn combine(
        &mut self,
        rows: &Rows,
        (line, sign): (u32, f64),
        multipliers: impl Iterator<Item = (Side, f64)>,
    ) -> Tracked {
        self.residual.fill(Tracked::default());
        self.residual[line as usize] = Tracked::exact(sign);
        let (columns, lines) = (rows.lines.columns, rows.lines.len());
        let mut total = Tracked::default();
        for (Side { row, weight }, multiplier) in multipliers {
            // The bounds of a column stay in the residual, where they give its reduced cost.
            if row == LOOSE || (row as usize) < columns || multiplier <= 0.0 {
                continue;
            }
            let (row, factor) = (row as usize, Tracked::exact(multiplier * weight));
            if let Some(cut) = rows.cut(row as u32) {
                // A cut has one side only.
                if weight < 0.0 {
                    continue;
                }
                total.add_product(factor, cut.least, 0.0);
                let parts = cut.lines.into_iter().zip(cut.weights);
                for (line, weight) in parts.filter(|part| part.1 != 0.0) {
                    self.residual[line as usize].add_product(factor, -weight, 0.0);
                }
            } else {
                let bound = if weight > 0.0 { rows.lo[row] } else { rows.hi[row] };
                total.add_product(factor, bound, 0.0);
                self.residual[row].add_product(factor, -1.0, 0.0);
            }
        }
        for line in columns..lines {
            let factor = self.residual[line];
            if !factor.is_zero() {
                let (entries, constant) = rows.lines.get(line);
                total.add_product(factor, constant.value, constant.radius);
                for &Entry { column, value, radius } in entries {
                    self.residual[column as usize].add_product(factor, value, radius);
                }
            }
        }
        total
    }

    /// Adds the least value of a column times its residual.
    #[inline(always)]
    fn add_column(&self, total: &mut Tracked, rows: &Rows, column: usize) {
        let (residual, lo, hi) = (self.residual[column], rows.lo[column], rows.hi[column]);
        let (least, most) = (residual.lo(), residual.hi());
        if least > 0.0 || most < 0.0 {
            total.add_product(residual, if least > 0.0 { lo } else { hi }, 0.0);
        } else if !residual.is_zero() {
            // The sign is unknown, or the residual is NaN, which then spoils the total.
            total.add_product(Tracked::exact(most), lo.min(0.0), 0.0);
            total.add_product(Tracked::exact(least), hi.max(0.0), 0.0);
        }
    }

    /// Reduced-cost fixing: the part of a column's range on which the last bound rises by at most
    /// `room`. With the residual `r > 0`, it rises by `r·(x − lo)`.
    #[inline]
    pub fn within(&self, rows: &Rows, column: usize, room: f64) -> Interval {
        let (residual, x) = (self.residual[column], rows.range(column as u32));
        let reach = |rate: f64| (room / rate).next_up();
        if residual.lo() > 0.0 {
            Interval::new(x.lo(), x.hi().min((x.lo() + reach(residual.lo())).next_up()))
        } else if residual.hi() < 0.0 {
            Interval::new(x.lo().max((x.hi() - reach(-residual.hi())).next_down()), x.hi())
        } else {
            x
        }
    }
}
