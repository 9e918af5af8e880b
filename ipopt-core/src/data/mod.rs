//! Reads `#[param]` arguments and outside constants into [`Data`], for generated constructors.
//!
//! Each step of a constructor is a [`Read`]. A step that fails becomes an [`Error`] only when a cell
//! needs it, so that `if i > 0 { data[i - 1] }` is fine in row 0.

mod lists;
mod plain;

use std::f64::consts::{E, TAU};
use std::ops::{Bound, RangeBounds, RangeInclusive};

use ipopt_interval::program::{Data, Table};

use crate::{Error, Interval};
pub use lists::*;
pub use plain::Plain;

/// The most rows in one loop: size of data against memory, since each row takes kilobytes to solve.
const MAX_ROWS: i128 = 1 << 24;

/// What `problem` accepts wherever a `#[param]` argument has an `f64`.
///
/// An `f64` means that double. With an [`Interval`], the bounds on the optimum hold for every value
/// in it. Other crates cannot implement this trait.
///
/// ```
/// use ipopt_core::{Interval, Settings, objective};
///
/// #[objective(x = 0.0..=1.0)]
/// fn lifted(x: f64, #[param] height: f64) -> f64 {
///     x * x + height
/// }
///
/// let solution = lifted::problem(Interval::new(2.0, 3.0)).solve(&Settings::default())?;
/// assert!(solution.lower() <= 2.0 && 3.0 <= solution.upper());
/// # Ok::<(), ipopt_core::Error>(())
/// ```
pub trait Parameter: Real + Plain<Owned = f64> {}

impl Parameter for f64 {}
impl Parameter for Interval {}

/// A number of any type.
#[diagnostic::on_unimplemented(message = "an objective cannot read `{Self}` as a number")]
pub trait Number {
    /// Its enclosure, or the double that is not finite.
    fn enclosure(&self) -> Result<Interval, f64>;
}

/// A number that is not an integer.
#[diagnostic::on_unimplemented(
    message = "the macro cannot see that this is a `{Self}`, and took it for an `f64`",
    note = "give it a typed name first, as in `let n: usize = N;`, or mark the constant `#[ipopt_core::helper]`"
)]
pub trait Real: Number {}

/// An integer or a `bool`.
#[diagnostic::on_unimplemented(
    message = "the macro cannot see that this is a `{Self}`, and took it for an integer",
    note = "give it a typed name first, as in `let k: f64 = K;`, or mark the constant `#[ipopt_core::helper]`"
)]
pub trait Whole {
    /// Its value.
    fn widen(&self) -> i128;
}

impl Number for f64 {
    fn enclosure(&self) -> Result<Interval, f64> {
        if self.is_finite() { Ok(Interval::point(*self)) } else { Err(*self) }
    }
}

impl Number for f32 {
    fn enclosure(&self) -> Result<Interval, f64> {
        f64::from(*self).enclosure()
    }
}

impl Number for Interval {
    fn enclosure(&self) -> Result<Interval, f64> {
        if self.is_empty() {
            return Err(f64::NAN);
        }
        self.lo().enclosure().and(self.hi().enclosure()).map(|_| *self)
    }
}

impl<T: Number + ?Sized> Number for &T {
    fn enclosure(&self) -> Result<Interval, f64> {
        (**self).enclosure()
    }
}

impl Real for f64 {}
impl Real for f32 {}
impl Real for Interval {}
impl<T: Real + ?Sized> Real for &T {}

impl<T: Whole + ?Sized> Whole for &T {
    fn widen(&self) -> i128 {
        (**self).widen()
    }
}

macro_rules! whole {
    ($($ty:ty)*) => {$(
        impl Whole for $ty {
            fn widen(&self) -> i128 {
                *self as i128
            }
        }

        impl Number for $ty {
            fn enclosure(&self) -> Result<Interval, f64> {
                Ok(enclose(self.widen()))
            }
        }
    )*};
}
whole!(bool i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

fn enclose(value: i128) -> Interval {
    let nearest = value as f64;
    if value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS {
        return Interval::point(nearest);
    }
    Interval::new(nearest.next_down(), nearest.next_up())
}

/// Why a step has no value.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// An index lies outside the named data, which may not tell its length.
    Index(&'static str, i128, Option<usize>),
    /// Integer arithmetic overflows or divides by zero.
    Overflow,
}

impl Fault {
    fn error(self, name: &'static str, row: Count) -> Error {
        match self {
            Self::Index(name, index, length) => {
                let length = length.map_or(String::new(), |it| format!(" for its length, {it}"));
                error(name, known(-1), format!("index {index} is out of bounds{length}"))
            }
            Self::Overflow => {
                error(name, row, "integer arithmetic on it overflows or divides by zero")
            }
        }
    }
}

/// The value of one step.
pub type Read<T> = Result<T, Fault>;
/// A whole number, or a truth value as 0 or 1. As a row, a negative one means none.
pub type Count = Read<i128>;
type Done = Result<(), Error>;

/// The end of a constructor's work.
pub const DONE: Done = Ok(());

fn error(name: &'static str, row: Count, cause: impl Into<String>) -> Error {
    Error::Data { name, row: row.ok().and_then(|row| row.try_into().ok()), cause: cause.into() }
}

/// The parameters that `fill` gives, and as many `tables`.
pub fn bind(
    tables: usize,
    fill: impl FnOnce(&mut Vec<Interval>, &mut [Table]) -> Done,
) -> Result<Data, Error> {
    let mut data = Data { parameters: Vec::new(), tables: vec![Table::default(); tables] };
    fill(&mut data.parameters, &mut data.tables).map(|()| data)
}

/// Adds to table `index` the rows that `fill` gives. A nested one gets a run of them in each row of
/// the table around it.
pub fn table(
    tables: &mut [Table],
    index: usize,
    is_nested: bool,
    rows: Count,
    name: &'static str,
    fill: impl Fn(i128, &mut Vec<Interval>, &mut [Table]) -> Done,
) -> Done {
    let mut table = std::mem::take(&mut tables[index]);
    let rows = rows.map_err(|fault| fault.error(name, known(-1)))?.max(0);
    let total = rows.saturating_add(table.rows as i128);
    if total > MAX_ROWS {
        let more = if is_nested { " or more" } else { "" };
        let cause = format!("a loop over it has {total}{more} rounds, and the limit is {MAX_ROWS}");
        return Err(error(name, known(-1), cause));
    }
    (0..rows).try_for_each(|row| fill(row, &mut table.cells, tables))?;
    table.rows = total as usize;
    table.runs.extend(is_nested.then_some(rows as usize));
    tables[index] = table;
    DONE
}

/// An argument or a constant.
pub fn root<T: ?Sized>(value: &T) -> Read<&T> {
    Ok(value)
}

/// An integer of any type.
pub fn whole<T: Whole>(value: Read<T>) -> Count {
    value.map(|value| value.widen())
}

/// A truth value.
pub fn flag(value: Read<&bool>) -> Count {
    value.map(|&value| value.into())
}

/// A cell of any numeric type.
pub fn number<T: Number>(
    value: Read<T>,
    name: &'static str,
    row: Count,
) -> Result<Interval, Error> {
    let value = value.map_err(|fault| fault.error(name, row))?.enclosure();
    value.map_err(|value| error(name, row, format!("found {value}, but data must be finite")))
}

/// A cell that the macro has taken for a real number.
pub fn real<T: Real>(value: Read<T>, name: &'static str, row: Count) -> Result<Interval, Error> {
    number(value, name, row)
}

/// A cell called `E` or `TAU`. It is the real number of that name if it is its nearest double.
pub fn named<T: Real>(value: Read<T>, name: &'static str, row: Count) -> Result<Interval, Error> {
    let value = number(value, name, row)?;
    // Both doubles lie below their numbers.
    let standard = [E, TAU].into_iter().find(|&double| value == Interval::point(double));
    Ok(standard.map_or(value, |double| Interval::new(double, double.next_up())))
}

/// A cell in a branch. Where that is not taken, the data is not read.
pub fn only_if(
    test: Count,
    name: &'static str,
    cell: impl FnOnce() -> Result<Interval, Error>,
) -> Result<Interval, Error> {
    if test.map_err(|fault| fault.error(name, known(-1)))? == 0 {
        Ok(Interval::ZERO)
    } else {
        cell()
    }
}

/// A cell that an early exit guards. Where that is not reached, the data may be missing.
pub fn needed_if(test: Count, cell: Result<Interval, Error>) -> Result<Interval, Error> {
    cell.or_else(|error| if matches!(test, Ok(0)) { Ok(Interval::ZERO) } else { Err(error) })
}

/// Raises `flag` if `test` is true.
pub fn raise_if(test: Count, flag: &std::cell::Cell<bool>) {
    flag.set(flag.get() || matches!(test, Ok(1)));
}

/// An error if `test` is true, where the function would panic.
pub fn forbid(test: Count, name: &'static str, row: Count, cause: &str) -> Done {
    if test.map_err(|fault| fault.error(name, row))? == 0 {
        DONE
    } else {
        Err(error(name, row, cause))
    }
}

/// Bounds from the attribute that name an outside constant. An excluded end is an integer's.
pub fn bounds<T: Number>(range: impl RangeBounds<T>) -> RangeInclusive<f64> {
    let end = |bound: Bound<&T>, outward: f64| {
        let (Bound::Included(value) | Bound::Excluded(value)) = bound else { return outward };
        let value = value.enclosure().map(|it| if outward < 0.0 { it.lo() } else { it.hi() });
        value.unwrap_or_else(|not_finite| not_finite)
    };
    let upper = end(range.end_bound(), f64::INFINITY);
    let is_open = matches!(range.end_bound(), Bound::Excluded(_));
    end(range.start_bound(), f64::NEG_INFINITY)..=if is_open { upper.next_down() } else { upper }
}

/// A number known at build time.
pub const fn known(value: i128) -> Count {
    Ok(value)
}

macro_rules! operations {
    ($($name:ident($($operand:ident),*) = $value:expr;)*) => {$(
        #[doc = concat!("`", stringify!($value), "`.")]
        pub fn $name($($operand: Count),*) -> Count {
            $(let $operand = $operand?;)*
            $value.ok_or(Fault::Overflow)
        }
    )*};
}

operations! {
    add(a, b) = a.checked_add(b);
    sub(a, b) = a.checked_sub(b);
    mul(a, b) = a.checked_mul(b);
    div(a, b) = a.checked_div(b);
    rem(a, b) = a.checked_rem(b);
    pow(a, b) = u32::try_from(b).ok().and_then(|b| a.checked_pow(b));
    min(a, b) = Some(a.min(b));
    max(a, b) = Some(a.max(b));
    less(a, b) = Some(i128::from(a < b));
    at_most(a, b) = Some(i128::from(a <= b));
    equal(a, b) = Some(i128::from(a == b));
    not(a) = Some(i128::from(a == 0));
    within(a, min, max) = (min..=max).contains(&a).then_some(a);
}

/// `yes` if `test` is true, else `no`. The other may have failed.
pub fn choose(test: Count, yes: Count, no: Count) -> Count {
    if test? == 0 { no } else { yes }
}

/// `value` if `test` is true, else 0.
pub fn and(test: Count, value: Count) -> Count {
    choose(test, value, known(0))
}
