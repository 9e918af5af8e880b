//! What `#[objective]` leaves in the user's crate: the function, and beside it a module or a
//! second method.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, FnArg, Ident, Signature, Type};

use super::attribute::Options;
use super::function::{Function, allowances};
use super::request::Request;
use super::{carrier, compile, native, signature};
use crate::root;

pub fn objective(attribute: TokenStream, item: TokenStream) -> TokenStream {
    let refuse =
        |error: Error| error.into_compile_error().into_iter().chain(item.clone()).collect();
    let mut function: Function = match syn::parse2(item.clone()) {
        Ok(function) => function,
        Err(error) => return refuse(Error::new(error.span(), "`#[objective]` goes on a function")),
    };
    if function.signature.receiver().is_some() {
        return method(attribute, function);
    }
    let Function { visibility, signature: syn::Signature { ident: name, .. }, .. } = &function;
    let (visibility, name) = (visibility.clone(), name.clone());
    // The module of a helper has the same name, so one serves for both.
    let (carrier, surroundings) = match function.take_attribute("helper") {
        Some(helper) => {
            let (path, carrier) =
                (helper.path(), carrier::carrier(&visibility, &name, &function.text()));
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
    function.is_compared &= !bare || !carrier.is_empty();
    let compiled = compile::expand(&Request::new(false, attribute, function.text()));
    function.is_refused = compiled.is_err();
    let compiled = compiled.unwrap_or_else(|error| error);
    let (inside, outside) =
        if bare { bare_model(&compiled) } else { constructor(&function, &compiled) };
    let (callable, summary) =
        (function.callable(), format!("The function `{name}`, compiled for the solver."));
    let allowed = allowances(&function.attributes);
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
        #allowed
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
fn constructor(function: &Function, compiled: &TokenStream) -> (TokenStream, TokenStream) {
    let (signature, core) = (&function.signature, root::core());
    let (names, types) = parameters(signature);
    let nested = types.iter().map(|ty| from_child(ty.to_token_stream()));
    let lifetimes = signature.generics.lifetimes();
    let generics = quote!(<#(#lifetimes),*>);
    let inside = quote! {
        /// The problem of optimizing the function, with this data for its parameters.
        pub fn problem #generics (#(#names: #nested),*) -> #core::Problem {
            __Compiled::problem(#(#names),*)
        }
    };
    // A parameter may have the function's own name, and hide it.
    let (name, mut forward) = (&signature.ident, None);
    let mut callee = name.to_token_stream();
    if names.contains(name) && function.is_safe() && !function.is_refused {
        let all = signature::arguments(signature).enumerate();
        let (names, types): (Vec<_>, Vec<_>) =
            all.map(|(k, it)| (format_ident!("__{k}"), &it.input.ty)).unzip();
        let output = &signature.output;
        forward =
            Some(quote!(fn call #generics (#(#names: #types),*) #output { #name(#(#names),*) }));
        callee = quote!(Self::call);
    }
    let body = checked(function, compiled, &callee);
    (
        inside,
        quote!(#forward fn problem #generics (#(#names: #types),*) -> #core::Problem { #body }),
    )
}

/// A method, and beside it `NAME_problem`.
fn method(attribute: TokenStream, mut function: Function) -> TokenStream {
    let compiled = compile::expand(&Request::new(false, attribute, function.text()));
    function.is_refused = compiled.is_err();
    let compiled = compiled.unwrap_or_else(|error| error);
    let Function { visibility, signature, .. } = &function;
    let (name, core) = (&signature.ident, root::core());
    let receiver = signature.inputs.iter().filter(|it| matches!(it, FnArg::Receiver(_)));
    let ((names, types), lifetimes) = (parameters(signature), signature.generics.lifetimes());
    let allowed = allowances(&function.attributes);
    let constructor = format_ident!("{}_problem", name.unraw(), span = name.span());
    let summary = format!("The problem of optimizing `{name}`, with this data for its parameters.");
    let (callable, body) =
        (function.callable(), checked(&function, &compiled, &quote!(Self::#name)));
    quote! {
        #callable
        #[doc = #summary]
        #[allow(unused, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        #allowed
        #visibility fn #constructor <#(#lifetimes),*> (#(#receiver,)* #(#names: #types),*) -> #core::Problem {
            #body
        }
    }
}

/// The arguments of `problem`.
fn parameters(signature: &Signature) -> (Vec<Ident>, Vec<Type>) {
    let parameters = signature::arguments(signature).filter(|argument| argument.is_parameter);
    parameters.map(|it| (it.name, signature::with_intervals(&it.input.ty))).unzip()
}

/// The body of `problem`: the compiled problem, with the function to check it against.
fn checked(function: &Function, compiled: &TokenStream, callee: &TokenStream) -> TokenStream {
    let is_callable = function.is_safe() && !function.is_refused;
    match native::attach(&function.signature, callee).filter(|_| is_callable) {
        Some(attach) => {
            let core = root::core();
            quote!(let __problem: #core::Problem = #compiled; #attach)
        }
        None => compiled.clone(),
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
