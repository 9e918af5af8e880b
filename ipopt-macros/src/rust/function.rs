//! The function under an attribute, as rustc is to see it.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, FnArg, Signature, Visibility};

use super::quiet;
use super::syntax::{bracketed, mentions, segment};
use crate::root;

/// A function whose body is left as tokens.
pub struct Function {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub signature: Signature,
    body: Group,
    /// Whether the macro has reported a mistake, which rustc need not report again.
    pub is_refused: bool,
    /// Whether `solve` may call it. If not, its crate may have `ipopt-core` for tests only.
    pub is_compared: bool,
}

impl Parse for Function {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        Ok(Self {
            attributes,
            visibility: input.parse()?,
            signature: input.parse()?,
            body: braces(input.parse()?).ok_or_else(|| input.error("expected a body"))?,
            is_refused: false,
            is_compared: root::has_core(),
        })
    }
}

/// The group in braces, which a `macro_rules!` fragment wraps in invisible ones.
fn braces(tree: TokenTree) -> Option<Group> {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            braces(group.stream().into_iter().next()?)
        }
        TokenTree::Group(group) => Some(group),
        _ => None,
    }
}

/// The lints that an item allows or expects, as attributes that allow them in its twin.
pub fn allowances(attributes: &[Attribute]) -> TokenStream {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let lists = lists.filter(|list| list.path.is_ident("allow") || list.path.is_ident("expect"));
    let lints = lists.map(|list| &list.tokens);
    quote!(#(#[allow(#lints)])*)
}

impl Function {
    /// The signature and the body.
    pub fn text(&self) -> TokenStream {
        let Self { signature, body, .. } = self;
        bracketed(quote!(#signature #body))
    }

    /// The function as rustc is to see it. A direct call ignores constraints, and the solver's
    /// calls record them and print nothing.
    pub fn callable(&self) -> TokenStream {
        let Self { attributes, visibility, .. } = self;
        let mut body = self.body.clone();
        if self.signature.constness.is_none() && quiet::is_loud(body.stream()) && self.is_compared {
            body = Group::new(body.delimiter(), quiet::silenced(bracketed(body.stream())));
            body.set_span(self.body.span());
        }
        let mut signature = self.signature.clone();
        for input in &mut signature.inputs {
            if let FnArg::Typed(input) = input {
                input.attrs.retain(|attribute| !attribute.path().is_ident("param"));
            }
        }
        if !mentions(body.stream(), &|name| name == "subject_to") {
            return quote!(#(#attributes)* #[allow(dead_code)] #visibility #signature #body);
        }
        let mut statements: Vec<_> = bracketed(body.stream()).into_iter().collect();
        // Inner attributes, three tokens each, must stay first.
        let inner = statements.chunks(3).take_while(|it| {
            it.get(1).is_some_and(|second| it[0].to_string() == "#" && second.to_string() == "!")
        });
        let start = (3 * inner.count()).min(statements.len());
        // A `const fn` cannot ask who is calling.
        let is_const = self.signature.constness.is_some() || body.to_string().contains("const fn");
        let recorded = (!is_const && self.is_compared).then(|| {
            let core = root::core();
            quote!(if #core::__private::call::is_quiet() { #core::__private::sides!($($holds),+); } else)
        });
        let (rule, unused) = match self.is_refused {
            true => (quote!(), quote!(unused)),
            false => (
                quote!(($($holds:expr),+ $(,)?) => { #recorded if false { $(let _: bool = $holds;)+ } };),
                quote!(dead_code),
            ),
        };
        let definition = quote! {
            #[allow(unused_macros)]
            macro_rules! subject_to {
                #rule
                ($($mistake:tt)*) => { () };
            }
        };
        statements.splice(start..start, definition);
        let mut with_macro = Group::new(body.delimiter(), statements.into_iter().collect());
        with_macro.set_span(body.span());
        quote!(#(#attributes)* #[allow(#unused, clippy::float_cmp)] #visibility #signature #with_macro)
    }

    /// Whether safe code may call it.
    pub fn is_safe(&self) -> bool {
        let needs_features = |it: &Attribute| it.path().is_ident("target_feature");
        self.signature.unsafety.is_none() && !self.attributes.iter().any(needs_features)
    }

    /// Takes off the attribute of that name, if there is one.
    pub fn take_attribute(&mut self, name: &str) -> Option<Attribute> {
        let position = self.attributes.iter().position(|it| segment(it.path(), 0) == name)?;
        Some(self.attributes.remove(position))
    }
}
