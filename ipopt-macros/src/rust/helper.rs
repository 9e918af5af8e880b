//! What `#[helper]` leaves in the user's crate: the item, and the macro and the module of the same
//! name that carry it. One `use` imports all three.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Item};

use super::carrier::companions;
use super::function::{Function, allowances};
use super::screen::{check_nesting, screen};
use super::syntax::bracketed;
use super::twin;

pub fn helper(attribute: TokenStream, item: TokenStream) -> TokenStream {
    let refuse =
        |error: Error| error.into_compile_error().into_iter().chain(item.clone()).collect();
    if !attribute.is_empty() {
        return refuse(Error::new_spanned(attribute, "`#[helper]` takes no arguments"));
    }
    let (callable, visibility, name, text) = match syn::parse2::<Function>(item.clone()) {
        Ok(mut function) => {
            if let Some(receiver) = function.signature.receiver() {
                let message = "a helper is a free function; move it out of the `impl`";
                return refuse(Error::new_spanned(receiver, message));
            }
            if let Some(objective) = function.take_attribute("objective") {
                let Function { attributes, visibility, .. } = &function;
                let (path, text) = (crate::root::core(), function.text());
                return quote!(#objective #[#path::helper] #(#attributes)* #visibility #text);
            }
            let (callable, text) = (function.callable(), function.text());
            (callable, function.visibility, function.signature.ident, text)
        }
        Err(_) => match syn::parse2(item.clone()) {
            Ok(Item::Const(syn::ItemConst { vis, ident, ty, expr, .. }))
            | Ok(Item::Static(syn::ItemStatic {
                vis,
                ident,
                ty,
                expr,
                mutability: syn::StaticMutability::None,
                ..
            })) => {
                let text = bracketed(quote!(const #ident: #ty = #expr;));
                (quote!(#[allow(dead_code)] #item), vis, ident, text)
            }
            _ => {
                let message = "`#[helper]` goes on a function or a constant";
                return refuse(Error::new(proc_macro2::Span::call_site(), message));
            }
        },
    };
    let companions = companions(&visibility, &name, &text);
    let is_readable = check_nesting(text.clone()).and_then(|()| screen(text.clone())).is_ok();
    let attributes = |input: ParseStream| {
        let attributes = input.call(syn::Attribute::parse_outer)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    let allowed = allowances(&attributes.parse2(item).unwrap_or_default());
    let twin = (is_readable && crate::root::has_core()).then(|| twin::of_helper(text, &allowed));
    quote! {
        #callable
        #twin
        #companions
    }
}
