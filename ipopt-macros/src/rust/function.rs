//! The function under an attribute, as rustc is to see it.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, FnArg, Signature, Visibility};

use super::syntax::segment;

/// A function whose body is left as tokens.
pub struct Function {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub signature: Signature,
    body: Group,
    /// Whether the macro has reported a mistake, which rustc need not report again.
    pub is_refused: bool,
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

impl Function {
    /// The signature and the body.
    pub fn text(&self) -> TokenStream {
        let Self { signature, body, .. } = self;
        quote!(#signature #body)
    }

    /// The function as rustc is to see it. A direct call ignores constraints.
    pub fn callable(&self) -> TokenStream {
        let Self { attributes, visibility, body, .. } = self;
        let mut signature = self.signature.clone();
        for input in &mut signature.inputs {
            if let FnArg::Typed(input) = input {
                input.attrs.retain(|attribute| !attribute.path().is_ident("param"));
            }
        }
        if !mentions(body.stream(), "subject_to") {
            return quote!(#(#attributes)* #[allow(dead_code)] #visibility #signature #body);
        }
        let mut statements: Vec<_> = body.stream().into_iter().collect();
        // Inner attributes, three tokens each, must stay first.
        let inner = statements.chunks(3).take_while(|it| {
            it.get(1).is_some_and(|second| it[0].to_string() == "#" && second.to_string() == "!")
        });
        let start = (3 * inner.count()).min(statements.len());
        let (rule, unused) = match self.is_refused {
            true => (quote!(), quote!(unused)),
            false => (
                quote!(($($holds:expr),+ $(,)?) => { if false { $(let _: bool = $holds;)+ } };),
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

    /// Takes off the attribute of that name, if there is one.
    pub fn take_attribute(&mut self, name: &str) -> Option<Attribute> {
        let position = self.attributes.iter().position(|it| segment(it.path(), 0) == name)?;
        Some(self.attributes.remove(position))
    }
}

fn mentions(tokens: TokenStream, name: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
