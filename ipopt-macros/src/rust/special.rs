//! The functions of `ipopt_core::special`, which are operations that `f64` has no method for.
//!
//! Each is a [helper](super::helper) whose text is a mark in place of a body. So the interpreter
//! finds it under any name that `use` gives it, and the twin proves that the name means it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::carrier::companions;
use super::syntax::{SPECIAL_MARK, special_operations};
use crate::{emit, root};

/// `__special_functions!`, which defines all of them.
pub fn special_functions() -> TokenStream {
    let (interval, mark) = (root::interval(true), format_ident!("{SPECIAL_MARK}"));
    let each = special_operations().map(|op| {
        let (name, variant) = (format_ident!("{}", op.name()), emit::variant(&op));
        let (description, text) = (op.description(), quote!(#[#mark] fn #name(x: f64) -> f64 {}));
        let companions = companions(&syn::parse_quote!(pub), &name, &text);
        quote! {
            #(#[doc = #description])*
            #[must_use]
            pub fn #name(x: f64) -> f64 {
                #interval::program::Unary::#variant.in_f64(x).expect("its entry has a value")
            }
            #companions
        }
    });
    each.collect()
}
