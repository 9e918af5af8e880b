//! Turns a model into Rust.

mod sweeps;
mod tables;

use ipopt_model::Lowered;
use proc_macro2::TokenStream;
use quote::quote;

use sweeps::Purpose;
pub use tables::{double, variant};

/// A constant expression of type `&'static ipopt_interval::program::Model`. `root` is the path of
/// `ipopt_interval`, or of its re-export.
pub fn model(lowered: &Lowered, root: &TokenStream) -> TokenStream {
    let Lowered { name, maximize, constraint_names, .. } = lowered;
    let ambiguities = lowered.ambiguities.iter().map(|(slot, reason)| {
        let reason = tables::variant(reason);
        quote!((#slot, p::AmbiguityKind::#reason))
    });
    let written = tables::template(&lowered.written, Purpose::Splitting);
    let tuned =
        tables::template(lowered.tuned.as_ref().unwrap_or(&lowered.written), Purpose::Bounding);
    let variables = lowered.variables.iter().map(tables::variable);
    let lines = lowered.lines.iter().map(|(slot, line)| quote!((#slot, #line)));
    let digests = &lowered.constant_digests;
    let type_ranges = lowered.type_ranges().map(tables::type_range);
    quote! {{
        #[allow(unused_imports)]
        use #root::{Interval, lanes as l, program as p};
        static WRITTEN: p::Template = #written;
        static TUNED: p::Template = #tuned;
        static MODEL: p::Model = p::Model {
            name: #name,
            maximize: #maximize,
            variables: p::Cow::Borrowed(&[#(#variables),*]),
            written: p::Shared::Static(&WRITTEN),
            tuned: p::Shared::Static(&TUNED),
            ambiguities: p::Cow::Borrowed(&[#(#ambiguities),*]),
            lines: p::Cow::Borrowed(&[#(#lines),*]),
            constant_digests: p::Cow::Borrowed(&[#(#digests),*]),
            constraint_names: p::Cow::Borrowed(&[#(p::Cow::Borrowed(#constraint_names)),*]),
            type_ranges: p::Cow::Borrowed(&[#(#type_ranges),*]),
        };
        &MODEL
    }}
}
