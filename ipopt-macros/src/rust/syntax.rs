//! What paths and types say, read from their spelling alone.

use ipopt_interval::program::{InRust, Unary};
use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Expr, GenericArgument, Path, PathArguments, Type};

/// A path as text, without generic arguments.
pub fn spelled(path: &Path) -> String {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>().join("::")
}

/// The name of a segment, counted from the last; empty if there is none.
pub fn segment(path: &Path, from_end: usize) -> String {
    path.segments.iter().nth_back(from_end).map(|it| it.ident.to_string()).unwrap_or_default()
}

/// `tokens` with `r#x` spelled `x`, which is the same name, unless that is a keyword.
pub fn unraw(tokens: TokenStream) -> TokenStream {
    let is_raw = |name: &str| name.starts_with("r#");
    if !mentions(tokens.clone(), &is_raw) {
        return tokens;
    }
    let each = tokens.into_iter().map(|token| match token {
        TokenTree::Ident(name) => {
            let plain = name.unraw();
            let is_free = plain != "gen" && syn::parse2::<Ident>(quote!(#plain)).is_ok();
            TokenTree::Ident(if is_free { plain } else { name })
        }
        TokenTree::Group(group) => {
            let mut plain = Group::new(group.delimiter(), unraw(group.stream()));
            plain.set_span(group.span());
            plain.into()
        }
        other => other,
    });
    each.collect()
}

/// `tokens` with each operation that a `macro_rules!` fragment holds put in parentheses. rustc
/// ignores the invisible brackets around a fragment once a macro has taken its tokens apart.
pub fn bracketed(tokens: TokenStream) -> TokenStream {
    if !has_fragment(tokens.clone()) {
        return tokens;
    }
    let mut tokens = tokens.into_iter().peekable();
    let each = std::iter::from_fn(|| {
        let group = match tokens.next()? {
            TokenTree::Group(group) => group,
            other => return Some(other),
        };
        let is_receiver = matches!(tokens.peek(), Some(TokenTree::Punct(dot))
            if dot.as_char() == '.' && dot.spacing() == Spacing::Alone);
        let fragment = (group.delimiter() == Delimiter::None).then(|| syn::parse2(group.stream()));
        let is_operation = match fragment.and_then(Result::ok) {
            // A negative literal may be the end of a range in a pattern, which takes no brackets.
            Some(Expr::Unary(unary)) => is_receiver || !matches!(*unary.expr, Expr::Lit(_)),
            Some(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Closure(_)) => true,
            _ => false,
        };
        if is_operation {
            return Some(Group::new(Delimiter::Parenthesis, bracketed(group.stream())).into());
        }
        let mut rebuilt = Group::new(group.delimiter(), bracketed(group.stream()));
        rebuilt.set_span(group.span());
        Some(rebuilt.into())
    });
    each.collect()
}

fn has_fragment(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| {
        matches!(token, TokenTree::Group(group)
            if group.delimiter() == Delimiter::None || has_fragment(group.stream()))
    })
}

/// Whether any name among `tokens` is `wanted`.
pub fn mentions(tokens: TokenStream, wanted: &dyn Fn(&str) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => wanted(&name.to_string()),
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}

/// The name of the variant of `Option` or `Result` that a path may be; empty if it has another owner.
pub fn variant(path: &Path) -> String {
    let is_standard = ["", "Option", "Result"].contains(&&*segment(path, 1));
    if is_standard { segment(path, 0) } else { String::new() }
}

/// Whether a name is spelled as that of a constant or a type.
pub fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// `ty` without references and parentheses.
pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Reference(inner) => bare_type(&inner.elem),
        Type::Paren(inner) => bare_type(&inner.elem),
        Type::Group(inner) => bare_type(&inner.elem),
        _ => ty,
    }
}

/// The last name in a type's path; empty for other types.
pub fn type_name(ty: &Type) -> String {
    match bare_type(ty) {
        Type::Path(ty) => segment(&ty.path, 0),
        _ => String::new(),
    }
}

/// The `T` of `Vec<T>`.
pub fn vector_element(ty: &Type) -> Option<&Type> {
    let Type::Path(ty) = bare_type(ty) else { return None };
    let last = ty.path.segments.last().filter(|last| last.ident == "Vec")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else {
        return None;
    };
    match list.args.first()? {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    }
}

/// The attribute on the text of a function of `ipopt_core::special`. No other helper's text has one.
pub const SPECIAL_MARK: &str = "__ipopt_operation";

/// The operations that are functions of `ipopt_core::special`.
pub fn special_operations() -> impl Iterator<Item = Unary> {
    Unary::ALL.iter().copied().filter(|op| op.in_rust() == InRust::Special)
}

/// Whether a path is spelled `ipopt_core::special::..`, with the name that the dependency has.
pub fn is_special_path(path: &syn::Path) -> bool {
    path.segments.len() == 3
        && segment(path, 1) == "special"
        && special_operations().any(|op| op.name() == segment(path, 0))
        && path.segments[0].ident == crate::root::core_name()
}
