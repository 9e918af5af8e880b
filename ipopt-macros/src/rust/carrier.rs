//! How the text of a helper reaches the objectives that call it: a macro of the helper's name
//! carries it, and a module of that name shows the names around it.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, Visibility};

use super::eval::constants;
use super::screen::{check_constant, screen};
use super::syntax::unraw;
use super::twin;

/// The macro and the module that go with the helper `name`, which the interpreter reads as `text`.
pub fn companions(visibility: &Visibility, name: &Ident, text: &TokenStream) -> TokenStream {
    let carrier = carrier(visibility, name, text);
    quote! {
        #carrier
        #[doc(hidden)]
        #[allow(unused_imports, non_snake_case, unreachable_pub, clippy::all, clippy::pedantic)]
        #visibility mod #name {
            pub use super::*;
        }
    }
}

/// The macro `name`, which appends `text` to a request, and checks of what `text` assumes.
pub fn carrier(visibility: &Visibility, name: &Ident, text: &TokenStream) -> TokenStream {
    let (mut hasher, span) = (DefaultHasher::new(), name.span().unwrap());
    (text.to_string(), span.file(), span.line(), span.column()).hash(&mut hasher);
    let (call, package) = (proc_macro::Span::call_site(), std::env::var("CARGO_PKG_NAME").ok());
    (call.line(), call.column(), package).hash(&mut hasher);
    let id = hasher.finish();
    let own = format_ident!("__ipopt_helper_{id:016x}");
    let export = matches!(visibility, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let error = screen(text.clone()).err().map(Error::into_compile_error);
    let mut assumed = Vec::new();
    reserved_paths(text.clone(), &mut assumed);
    let checks = assumed.iter().map(check_constant).chain(twin::special_identities(text));
    let (text, alias) = (anchored(unraw(text.clone())), twin::alias(id));
    quote! {
        #error
        #(#checks)*
        #export
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        macro_rules! #own {
            ([$($resume:tt)*] $($request:tt)*) => {
                $($resume)*! { [$($resume)*] $($request)* { #id #text } }
            };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub)]
        #visibility use #own as #name;
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub, deprecated)]
        #visibility use #name as #alias;
    }
}

/// `tokens` with `crate` meaning the helper's crate, wherever they are pasted.
fn anchored(tokens: TokenStream) -> TokenStream {
    let each = tokens.into_iter().map(|token| match token {
        TokenTree::Ident(name) if name == "crate" => quote!($crate),
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), anchored(group.stream()));
            inner.set_span(group.span());
            inner.into_token_stream()
        }
        other => other.into(),
    });
    each.collect()
}

/// Gathers the paths that will be taken for standard constants, unless the text declares them.
fn reserved_paths(tokens: TokenStream, found: &mut Vec<syn::Path>) {
    let (mut open, mut declared) = (vec![(tokens, false)], Vec::new());
    while let Some((tokens, mut importing)) = open.pop() {
        let (mut path, mut previous) = (TokenStream::new(), String::new());
        for token in tokens {
            let word = match &token {
                TokenTree::Group(group) => {
                    open.push((group.stream(), importing));
                    String::new()
                }
                other => other.to_string(),
            };
            importing = word == "use" || importing && word != ";";
            match &token {
                TokenTree::Ident(_) if previous != ":" => path = token.into(),
                TokenTree::Ident(_) | TokenTree::Punct(_) if word == ":" || previous == ":" => {
                    path.extend([token])
                }
                _ => path = TokenStream::new(),
            }
            if importing && (word == "*" || word == "self" || word == "consts")
                || (importing || previous == "const") && constants::is_reserved(&word)
            {
                declared.push(word.clone());
            } else if constants::is_reserved(&word) && previous != "." {
                // A single colon, as after a field's name, is no part of the path.
                let alone = || syn::parse_str(&word).ok();
                found.extend(syn::parse2(path.clone()).ok().or_else(alone));
            }
            previous = word;
        }
    }
    found.retain(|path| !declared.iter().any(|name| name == "*" || path.segments[0].ident == name));
}
