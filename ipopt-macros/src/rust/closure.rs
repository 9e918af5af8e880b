//! `interval_fn!`, which compiles a closure as it would a function.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Pat, Token, Type};

use super::compile;
use super::request::Request;
use super::syntax::bracketed;

const USAGE: &str = "expected a closure, as in `interval_fn!(|x, y| x * y + x.sin())`";

pub fn interval_fn(input: TokenStream) -> TokenStream {
    let (inputs, body) = match parts.parse2(input) {
        Ok(parts) => parts,
        Err(error) => return syn::Error::new(error.span(), USAGE).into_compile_error(),
    };
    let request = Request::new(true, quote!(), quote!(fn f(#(#inputs),*) -> f64 #body));
    let compiled = compile::expand(&request).unwrap_or_else(|error| error);
    // The interpreter relies on rustc to check the types.
    quote! {{
        #[allow(unused_braces)]
        let _ = |#(#inputs),*| -> f64 #body;
        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
        let __function = #compiled;
        __function
    }}
}

/// The arguments, each with its type, and the body as a block.
fn parts(input: ParseStream) -> syn::Result<(Vec<TokenStream>, TokenStream)> {
    input.parse::<Option<Token![move]>>()?;
    input.parse::<Token![|]>()?;
    let mut inputs = Vec::new();
    while input.parse::<Option<Token![|]>>()?.is_none() {
        let pattern = Pat::parse_single(input)?;
        let ty = match input.parse::<Option<Token![:]>>()? {
            Some(_) => input.parse::<Type>()?.into_token_stream(),
            None => quote!(f64),
        };
        inputs.push(quote!(#pattern: #ty));
        input.parse::<Option<Token![,]>>()?;
    }
    if input.parse::<Option<Token![->]>>()?.is_some() {
        input.parse::<Type>()?;
    }
    let mut body: Vec<_> = bracketed(input.parse()?).into_iter().collect();
    body.pop_if(|last| matches!(last, proc_macro2::TokenTree::Punct(it) if it.as_char() == ','));
    Ok((inputs, quote!({ #(#body)* })))
}
