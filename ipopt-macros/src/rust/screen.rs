//! Guards against text that the interpreter would misread, or that is too deep to parse.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::Path;
use syn::spanned::Spanned;

use super::syntax::segment;

/// An item that fails to compile unless `path` is the standard constant of its name.
pub fn check_constant(path: &Path) -> TokenStream {
    let name = segment(path, 0);
    let standard = syn::Ident::new(&name, proc_macro2::Span::call_site());
    let message = format!(
        "`{name}` is read as `std::f64::consts::{name}`, but has another value here; rename it"
    );
    let span = proc_macro2::Span::call_site().located_at(path.span());
    quote_spanned! {span=>
        const _: () = ::core::assert!(
            f64::to_bits(#path) == ::core::f64::consts::#standard.to_bits(),
            #message
        );
    }
}

const COLLECTIONS: [&str; 5] = ["HashSet", "HashMap", "BTreeSet", "BTreeMap", "BinaryHeap"];

/// Refuses what the interpreter would misread. rustc strips `#[cfg]` from a body only after the
/// macro has seen it, and `collect` is taken to keep every element, in order.
pub fn screen(tokens: TokenStream) -> syn::Result<()> {
    let mut open = vec![tokens];
    while let Some(tokens) = open.pop() {
        let mut after_hash = false;
        for token in tokens {
            if let TokenTree::Group(group) = &token {
                let is_cfg =
                    || group.stream().into_iter().next().is_some_and(|it| it.to_string() == "cfg");
                if after_hash && group.delimiter() == Delimiter::Bracket && is_cfg() {
                    let message =
                        "the macro cannot evaluate `cfg`; put it on a whole helper function";
                    return Err(syn::Error::new(group.span(), message));
                }
                open.push(group.stream());
            }
            if matches!(&token, TokenTree::Ident(name) if COLLECTIONS.iter().any(|it| name == it)) {
                let message = "sets, maps and heaps are not supported; use an array or a `Vec`";
                return Err(syn::Error::new(token.span(), message));
            }
            after_hash = matches!(&token, TokenTree::Punct(it) if it.as_char() == '#');
        }
    }
    Ok(())
}

/// How deep brackets may nest: depth of formulas against the stack that `syn` needs to parse them.
const MAX_BRACKETS: usize = 200;

/// Refuses what would overflow the compiler's stack before the interpreter could.
pub fn check_nesting(tokens: TokenStream) -> syn::Result<()> {
    let mut open = vec![(tokens, 0)];
    while let Some((tokens, depth)) = open.pop() {
        for token in tokens {
            let TokenTree::Group(group) = token else { continue };
            if depth == MAX_BRACKETS {
                let message = format!(
                    "brackets nest more than {MAX_BRACKETS} deep here; name some parts with `let`"
                );
                return Err(syn::Error::new(group.span_open(), message));
            }
            open.push((group.stream(), depth + 1));
        }
    }
    Ok(())
}
