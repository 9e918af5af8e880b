//! What the user's function does differently while the solver calls it: it prints nothing, and
//! records its constraints.

use std::cell::{Cell, RefCell};

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
    static DIFFERENCES: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// Whether the solver is calling the function.
#[inline]
#[must_use]
pub fn is_quiet() -> bool {
    IS_QUIET.get()
}

/// Runs `work`, which must not unwind, in silence. It also gives the difference between the sides of
/// each constraint that was reached.
pub fn listen<T>(work: impl FnOnce() -> T) -> (T, Vec<f64>) {
    let before = IS_QUIET.replace(true);
    let result = work();
    IS_QUIET.set(before);
    (result, DIFFERENCES.try_with(RefCell::take).unwrap_or_default())
}

/// Stands in the user's function for a macro that prints or asserts.
#[doc(hidden)]
#[macro_export]
macro_rules! __unless_quiet {
    (($($quiet:tt)*) $($loud:tt)*) => {
        if $crate::__private::call::is_quiet() { $($quiet)* } else { $($loud)* }
    };
}

/// Notes a constraint whose two sides are finite numbers. `shift` is added to their difference.
pub fn record([left, right]: [f64; 2], shift: f64) {
    let difference = left - right + shift;
    if difference.is_finite() {
        // A thread that is ending has lost its list, and nothing is compared then.
        let _ = DIFFERENCES.try_with(|all| all.borrow_mut().push(difference));
    }
}
