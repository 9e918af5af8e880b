//! Checks that a name means the helper whose text the interpreter read.
//!
//! The text comes from a macro of the helper's name. A plain item can hide the helper and leave that
//! macro in sight, because macros have a namespace of their own.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Item;
use syn::spanned::Spanned;

use super::checks::{self, at};
use crate::root;
use crate::rust::eval::Kind;
use crate::rust::request::Answer;
use crate::rust::syntax::{mentions, segment, special_operations, type_name};

/// The second name that the helper with this number has, and nothing else can hide.
pub fn alias(id: u64) -> Ident {
    format_ident!("__ipopt_item_{id:016x}")
}

/// A statement that fails to compile if the answer's path means another item than its helper. A
/// generic function has no one type, so only a call of it can tell.
pub fn helper_identity(answer: &Answer) -> Option<TokenStream> {
    let ((id, item), path) = (answer.helper.as_ref()?, &answer.path);
    let (alias, span) = (alias(*id), at(path.span()));
    // The helper's module shows the alias, unless the helper is local and the alias is in sight.
    let helper = quote!({ use #path as __home; { use __home::*; #alias } });
    match item {
        Item::Fn(syn::ItemFn { sig, .. }) => {
            let is_generic = sig.generics.params.len() > sig.generics.lifetimes().count()
                || quote!(#sig).to_string().contains("impl ");
            let both = checks::path("Both", span);
            (!is_generic).then(|| quote_spanned!(span=> #both(#path, #helper).same();))
        }
        Item::Const(constant) => {
            let ty = type_name(&constant.ty);
            let message = format!(
                "`{0}` is read as the helper of that name, but another `{0}` hides it here; rename one",
                segment(path, 0)
            );
            let is_scalar = ty == "f64" || ty == "bool" || Kind::named(&ty).is_some();
            (is_scalar && !matches!(*constant.ty, syn::Type::Reference(_))).then(
                || quote_spanned!(span=> const _: () = ::core::assert!(#path == #helper, #message);),
            )
        }
        _ => None,
    }
}

/// Items that fail to compile if `ipopt_core::special::erf`, or its like, means another function
/// beside a helper. The interpreter takes such a path in the helper's text to start at the crate.
pub fn special_identities(text: &TokenStream) -> Vec<TokenStream> {
    let has = |word: &str| mentions(text.clone(), &|name| name == word);
    if !has("special") {
        return Vec::new();
    }
    let core = root::core_name();
    let named = special_operations().filter(|op| has(op.name()) && has(&core.to_string()));
    let checks = named.map(|op| {
        let (name, both) = (format_ident!("{}", op.name()), checks::path("Both", core.span()));
        quote!(const _: fn() = || { #both(#core::special::#name, ::#core::special::#name).same(); };)
    });
    checks.collect()
}
