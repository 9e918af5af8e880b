//! Turns a model into Rust.

mod layout;
mod sweeps;
mod tables;

use ipopt_interval::program::Unary;
use proc_macro2::TokenStream;
use quote::quote;

use crate::analysis::{Ranges, ambiguities};
use crate::model::Model;
use layout::Layout;
use sweeps::Purpose;
pub use tables::double;

/// A constant expression of type `&'static ipopt_interval::program::Model`. `root` is the path of
/// `ipopt_interval`, or of its re-export.
pub fn model(model: &Model, root: &TokenStream) -> TokenStream {
    let Model { name, maximize, .. } = model;
    let mut minimized = model.clone();
    if *maximize {
        minimized.objective = minimized.graph.unary(Unary::Neg, model.objective);
    }
    let layout = Layout::new(&minimized);
    let ambiguities =
        ambiguities(model, &Ranges::new(model)).into_iter().filter_map(|(id, reason)| {
            let (slot, reason) = (layout.slots[id.index()]?, tables::variant(&reason));
            Some(quote!((#slot, p::AmbiguityKind::#reason)))
        });
    let written = tables::template(&layout, Purpose::Splitting);
    let tuned =
        tables::template(&Layout::new(&crate::rewrite::tune(&minimized)), Purpose::Bounding);
    let variables = model.variables.iter().map(tables::variable);
    quote! {{
        #[allow(unused_imports)]
        use #root::{Interval, lanes as l, program as p};
        static WRITTEN: p::Template = #written;
        static TUNED: p::Template = #tuned;
        static MODEL: p::Model = p::Model {
            name: #name,
            maximize: #maximize,
            variables: &[#(#variables),*],
            written: &WRITTEN,
            tuned: &TUNED,
            ambiguities: &[#(#ambiguities),*],
        };
        &MODEL
    }}
}
