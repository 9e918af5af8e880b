//! How a macro learns about items outside its input.
//!
//! `#[helper]` gives an item a macro of the same name, which appends the item's tokens to a
//! [`Request`] and hands it back to `__resume!`. To ask about a name, we import it in a block inside
//! another that imports `__resume!` under the same alias, and call the alias. If the item has no
//! macro the outer import answers, and the request comes back with nothing appended.

use proc_macro2::{Group, Ident, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Item, LitInt, LitStr, Path, token};

use super::syntax::bracketed;
use crate::root;

/// Everything needed to compile one function.
pub struct Request {
    /// Whether it comes from `interval_fn!`.
    pub closure: bool,
    pub attribute: TokenStream,
    pub function: TokenStream,
    pub answers: Vec<Answer>,
    /// The answers as tokens.
    answered: TokenStream,
}

/// What is known of an outside item.
pub struct Answer {
    pub path: Path,
    /// What tells it from other items.
    pub key: String,
    /// If it is a helper: a number that no other has, and the item.
    pub helper: Option<(u64, Item)>,
}

impl Request {
    pub fn new(closure: bool, attribute: TokenStream, function: TokenStream) -> Self {
        let attribute = bracketed(attribute);
        Self { closure, attribute, function, answers: Vec::new(), answered: TokenStream::new() }
    }

    /// An expression that comes back to `__resume!` with an answer about `path`.
    pub fn ask(&self, key: &str, path: &Path) -> TokenStream {
        let Self { closure, attribute, function, answered, .. } = self;
        let (resume, alias) = (root::resume(), format_ident!("__helper{}", self.answers.len()));
        let kind = if *closure { quote!(closure) } else { quote!(item) };
        // In statement position the call could define the very name that it waits for.
        quote! {{
            #[allow(unused_imports)]
            use #resume as #alias;
            let __compiled = {
                #[allow(unused_imports)]
                use #path as #alias;
                let __compiled = #alias!([#resume] #kind (#attribute) (#function) #answered #key (#path));
                __compiled
            };
            __compiled
        }}
    }
}

impl Parse for Request {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.parse::<Group>()?;
        let closure = input.parse::<Ident>()? == "closure";
        let mut request =
            Self::new(closure, input.parse::<Group>()?.stream(), input.parse::<Group>()?.stream());
        request.answered = input.fork().parse()?;
        while !input.is_empty() {
            let key = input.parse::<LitStr>()?.value();
            let path = syn::parse2(input.parse::<Group>()?.stream())?;
            let mut helper = None;
            if input.peek(token::Brace) {
                let content;
                syn::braced!(content in input);
                helper = Some((content.parse::<LitInt>()?.base10_parse()?, content.parse()?));
            }
            request.answers.push(Answer { key, path, helper });
        }
        Ok(request)
    }
}
