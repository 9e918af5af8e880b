//! The macros of `ipopt-core`, which re-exports them with examples. Depend on that crate.
//!
//! `rust` and `include` each lower their input to an `ipopt_model::Model`, which `emit` writes as Rust.

#![forbid(unsafe_code)]

mod emit;
mod include;
mod root;
mod rust;

/// `include_model!(name, "path")` defines the module `name`, whose function `problem()` gives the
/// problem to solve. The path is absolute, or relative to the crate's manifest. Editing the file
/// rebuilds the crate, and a mistake in it is a compile error that names the line and column.
/// Attributes and a visibility may stand before the name.
#[proc_macro]
pub fn include_model(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    include::expand(input.into()).into()
}

/// `#[objective]` on `fn name` defines the module `name`, whose function `problem` takes the arguments
/// marked `#[param]` and gives the problem to solve. Every other argument is a variable: an `f64`,
/// an integer, or an array of them. In the body, `subject_to!(a <= b)` states a constraint with
/// `<=`, `>=` or `==`.
///
/// On a method that takes `&self`, it defines the method `name_problem` instead. The function may
/// return an `f64`, or an `Option` or a `Result` of one. A point where it gives `None`, an error or
/// an infinitely bad value does not count.
///
/// | In the attribute | Meaning |
/// |---|---|
/// | `x = -1.0..=1.0`, `x = 0.0..`, `x = ..` | Bounds of a variable, or of all of an array. The default is none. |
/// | `x = [0.0..=1.0, 2.0..=3.0]` | Bounds of each element. |
/// | `maximize`, `minimize` | The direction. The default is to minimize. |
/// | `ambiguous = allow`, `warn`, `deny` | Whether to report operations on which SIR's label may be ambiguous. |
///
/// The body may use most of safe Rust on numbers, arrays and iterators. `docs/language.md` has the
/// list. Functions that it calls need [`macro@helper`].
#[proc_macro_attribute]
pub fn objective(
    attribute: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    rust::objective(attribute.into(), item.into()).into()
}

/// Every function that an objective calls needs `#[helper]`. A constant needs it to serve as an array's
/// length, or for its literals to mean exact decimals; without it, it means its value as a double.
#[proc_macro_attribute]
pub fn helper(
    attribute: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    rust::helper(attribute.into(), item.into()).into()
}

/// `interval_fn!` reads the closure's body as that of an [`macro@objective`]. An argument without
/// a type is an `f64`.
/// Captured numbers and slices are copied when the macro is evaluated.
#[proc_macro]
pub fn interval_fn(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    rust::interval_fn(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __resume(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    rust::resume(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __sides(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    rust::sides(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __special_functions(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    rust::special_functions().into()
}
