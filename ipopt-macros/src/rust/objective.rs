//! What `#[objective]` leaves in the user's crate: the function, and a module beside it.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, GenericArgument, PathArguments, Signature, Type};

use super::attribute::Options;
use super::function::Function;
use super::request::Request;
use super::syntax::type_name;
use super::{compile, helper, signature};
use crate::root;

pub fn objective(attribute: TokenStream, item: TokenStream) -> TokenStream {
    let refuse =
        |error: Error| error.into_compile_error().into_iter().chain(item.clone()).collect();
    let mut function: Function = match syn::parse2(item.clone()) {
        Ok(function) => function,
        Err(error) => return refuse(Error::new(error.span(), "`#[objective]` goes on a function")),
    };
    if let Some(receiver) = function.signature.receiver() {
        let message = "an objective is a free function; move it out of the `impl`, and pass the data as `#[param]`";
        let (error, callable) =
            (Error::new_spanned(receiver, message).into_compile_error(), function.callable());
        return quote!(#error #callable);
    }
    let Function { visibility, signature: syn::Signature { ident: name, .. }, .. } = &function;
    let (visibility, name) = (visibility.clone(), name.clone());
    // The module of a helper has the same name, so one serves for both.
    let (carrier, surroundings) = match function.take_attribute("helper") {
        Some(helper) => {
            let (path, carrier) =
                (helper.path(), helper::carrier(&visibility, &name, &function.text()));
            (
                quote!(#carrier #[allow(unused_imports)] use #path as _;),
                quote!(
                    pub use super::*;
                ),
            )
        }
        None => (
            quote!(),
            quote!(
                use super::*;
            ),
        ),
    };
    let bare = syn::parse2(attribute.clone()).is_ok_and(|it: Options| it.bare);
    let compiled = compile::expand(&Request::new(false, attribute, function.text()));
    function.is_refused = compiled.is_err();
    let compiled = compiled.unwrap_or_else(|error| error);
    let (inside, outside) =
        if bare { bare_model(&compiled) } else { constructor(&function.signature, &compiled) };
    let (callable, summary) =
        (function.callable(), format!("The function `{name}`, compiled for the solver."));
    // The work is done in an `impl` beside the function, where names mean what they do in its body.
    quote! {
        #callable
        #carrier
        #[doc = #summary]
        #[allow(dead_code, non_snake_case, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #name {
            #[allow(unused_imports)]
            #surroundings
            pub(super) enum __Compiled {}
            #inside
        }
        #[allow(unused, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        impl #name::__Compiled {
            #outside
        }
    }
}

/// The item for the module, and the function that it calls.
fn bare_model(compiled: &TokenStream) -> (TokenStream, TokenStream) {
    let interval = root::interval(true);
    let inside = quote! {
        /// The compiled model.
        pub static MODEL: &#interval::program::Model = __Compiled::model();
    };
    (inside, quote!(const fn model() -> &'static #interval::program::Model { #compiled }))
}

/// The item for the module, and the function that it calls.
fn constructor(signature: &Signature, compiled: &TokenStream) -> (TokenStream, TokenStream) {
    let core = root::core();
    let parameters = signature::arguments(signature).filter(|argument| argument.is_parameter);
    let (names, types): (Vec<_>, Vec<_>) = parameters
        .map(|argument| {
            let mut ty = (*argument.input.ty).clone();
            admit_intervals(&mut ty, &core);
            (argument.name, ty)
        })
        .unzip();
    let nested = types.iter().map(|ty| from_child(ty.to_token_stream()));
    let lifetimes = signature.generics.lifetimes();
    let generics = quote!(<#(#lifetimes),*>);
    let inside = quote! {
        /// The problem of optimizing the function, with this data for its parameters.
        pub fn problem #generics (#(#names: #nested),*) -> #core::Problem {
            __Compiled::problem(#(#names),*)
        }
    };
    (inside, quote!(fn problem #generics (#(#names: #types),*) -> #core::Problem { #compiled }))
}

/// Lets each `f64` in a parameter's type be an `Interval` too.
fn admit_intervals(ty: &mut Type, core: &TokenStream) {
    let name = type_name(ty);
    match ty {
        Type::Reference(syn::TypeReference { elem, .. })
        | Type::Slice(syn::TypeSlice { elem, .. })
        | Type::Array(syn::TypeArray { elem, .. })
        | Type::Paren(syn::TypeParen { elem, .. })
        | Type::Group(syn::TypeGroup { elem, .. }) => admit_intervals(elem, core),
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(|ty| admit_intervals(ty, core)),
        Type::Path(_) if name == "f64" => *ty = Type::Verbatim(quote!(impl #core::Parameter)),
        Type::Path(vector) if name == "Vec" => {
            if let Some(PathArguments::AngleBracketed(list)) =
                vector.path.segments.last_mut().map(|it| &mut it.arguments)
                && let Some(GenericArgument::Type(element)) = list.args.first_mut()
            {
                admit_intervals(element, core);
            }
        }
        _ => {}
    }
}

/// `tokens` with their relative paths as a child module must write them.
fn from_child(tokens: TokenStream) -> TokenStream {
    let mut after_super = 0;
    let each = tokens.into_iter().map(|token| {
        let is_first = after_super == 0;
        after_super = if token.to_string() == "super" { 3 } else { after_super.max(1) - 1 };
        match token {
            TokenTree::Ident(name) if name == "self" => quote!(super),
            TokenTree::Ident(name) if name == "super" && is_first => quote!(super::super),
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), from_child(group.stream())).into_token_stream()
            }
            other => other.into(),
        }
    });
    each.collect()
}
