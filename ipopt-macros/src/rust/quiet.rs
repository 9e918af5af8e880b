//! Makes a function silent while the solver calls it.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::eval::IGNORED_MACROS;
use super::syntax::mentions;
use crate::root;

/// `tokens`, with each macro that only prints or asserts put under a test of who is calling.
pub fn silenced(tokens: TokenStream) -> TokenStream {
    let mut done: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            done.push(token);
            continue;
        };
        // What runs at build time cannot ask who is calling.
        let is_end = |it: &&TokenTree| match it {
            TokenTree::Group(it) => it.delimiter() == Delimiter::Brace,
            other => other.to_string() == ";",
        };
        let mut statement = done.iter().rev().take_while(|it| !is_end(it));
        let is_loud = is_loud(group.stream())
            && !statement.any(|it| matches!(it, TokenTree::Ident(word) if word == "const"));
        let group = if is_loud { rebuilt(&group, silenced(group.stream())) } else { group };
        let name = match &done[..] {
            [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if bang.as_char() == '!' => name,
            _ => {
                done.push(group.into());
                continue;
            }
        };
        let quiet = match name.to_string().as_str() {
            "dbg" => {
                let mut value: Vec<_> = group.stream().into_iter().collect();
                value.pop_if(|last| last.to_string() == ",");
                quote!(((#(#value)*)))
            }
            name if IGNORED_MACROS.contains(&name) => quote!(()),
            _ => {
                done.push(group.into());
                continue;
            }
        };
        let span = proc_macro2::Span::call_site().located_at(name.span());
        let (call, core) = (done.split_off(path_start(&done[..done.len() - 1])), root::core());
        done.extend(quote_spanned!(span=> #core::__private::unless_quiet!));
        done.push(rebuilt(&group, quote!(#quiet #(#call)* #group)).into());
    }
    done.into_iter().collect()
}

/// Whether `tokens` may print, or assert what the macro ignores.
pub fn is_loud(tokens: TokenStream) -> bool {
    mentions(tokens, &|name| name == "dbg" || IGNORED_MACROS.contains(&name))
}

fn rebuilt(group: &Group, tokens: TokenStream) -> Group {
    let mut rebuilt = Group::new(group.delimiter(), tokens);
    rebuilt.set_span(group.span());
    rebuilt
}

/// Where the path starts that `tokens` end with.
fn path_start(mut tokens: &[TokenTree]) -> usize {
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ':');
    let is_keyword = |name: &str| ["return", "break", "else", "in", "if", "match"].contains(&name);
    loop {
        tokens = match tokens {
            [before @ .., a, b, _] if is_colon(a) && is_colon(b) => match before.last() {
                Some(TokenTree::Ident(name)) if !is_keyword(&name.to_string()) => before,
                _ => return before.len(),
            },
            _ => return tokens.len() - 1,
        };
    }
}
