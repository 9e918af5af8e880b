//! The check that each kind of expression gets in a twin.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, ExprCall, ExprMethodCall, ExprPath, Lit};

use crate::root;
use crate::rust::eval::{STANDARD_FUNCTIONS, UNREAD_ARGUMENTS, VECTOR_METHODS};
use crate::rust::facts::Fact;
use crate::rust::syntax::{is_capital, segment};

/// The methods that are read as those of `Iterator`, and that no list or `Option` has.
#[rustfmt::skip]
const OF_ITERATORS: [&str; 19] = [
    "count", "fold", "reduce", "for_each", "any", "all", "min_by", "max_by", "unzip", "collect",
    "enumerate", "rev", "skip", "step_by", "chain", "flat_map", "filter_map", "position", "find",
];

/// The methods that arrays and vectors get from slices or not at all, so that a trait can hide them.
#[rustfmt::skip]
const OF_LISTS: [&str; 25] = [
    "first", "last", "get", "contains", "iter", "iter_mut", "windows", "chunks", "chunks_exact",
    "split_at", "to_vec", "swap", "fill", "reverse", "copy_from_slice", "sort", "sort_by",
    "sort_unstable", "sort_unstable_by", "zip", "filter", "flatten", "take", "copied", "cloned",
];

/// A span that points at the user's tokens, and whose code is the macro's.
pub fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The path of an item of the library's `twin` module.
pub fn path(name: &str, span: Span) -> TokenStream {
    let respan = |mut token: proc_macro2::TokenTree| {
        token.set_span(span);
        token
    };
    let (core, name) = (root::core().into_iter().map(respan), Ident::new(name, span));
    quote_spanned!(span=> #(#core)*::__private::twin::#name)
}

fn checked(check: &str, value: impl ToTokens, span: Span) -> TokenStream {
    let check = path(check, span);
    quote_spanned!(span=> #check(#value))
}

/// Checks the receiver of a method or a field, which stays a place.
pub fn in_place(check: &str, receiver: &mut Expr, span: Span) {
    let check = path(check, span);
    *receiver = Expr::Verbatim(quote_spanned!(span=> (*#check(&#receiver))));
}

pub fn is_arithmetic(op: &BinOp) -> bool {
    matches!(op, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_))
}

pub fn is_shift(op: &BinOp) -> bool {
    matches!(op, BinOp::Shl(_))
}

pub fn reads_arguments(method: &str) -> bool {
    !UNREAD_ARGUMENTS.contains(&method)
}

/// The result of arithmetic.
pub fn number(value: TokenStream, fact: Option<Fact>, span: Span) -> TokenStream {
    match fact {
        Some(Fact::Real | Fact::Integer(_)) => as_read(value, fact, span),
        _ => checked("scalar", value, span),
    }
}

fn as_read(value: TokenStream, fact: Option<Fact>, span: Span) -> TokenStream {
    match fact {
        Some(Fact::Real) => checked("real", value, span),
        Some(Fact::Lazy) => checked("lazy", value, span),
        Some(Fact::Integer(bits)) => {
            let check = path("integer", span);
            quote_spanned!(span=> #check::<_, #bits>(#value))
        }
        Some(Fact::Mixed | Fact::Coordinate | Fact::Helper) | None => value,
    }
}

/// A decimal is read as itself, which an `f32` may be far from.
pub fn literal(literal: &Lit) -> Option<TokenStream> {
    let Lit::Float(decimal) = literal else { return None };
    let value: f64 = decimal.base10_parse().ok()?;
    let may_round = decimal.suffix().is_empty() && f64::from(value as f32) != value;
    may_round.then(|| checked("real", decimal, at(decimal.span())))
}

pub fn method(call: &mut ExprMethodCall, fact: Option<Fact>, is_generic: bool) -> TokenStream {
    let (name, span) = (call.method.to_string(), at(call.method.span()));
    let on_receiver = match name.as_str() {
        "sum" | "product" => Some("totals"),
        "min" | "max" if call.args.is_empty() => Some("iterator"),
        name if OF_ITERATORS.contains(&name) => Some("iterator"),
        name if VECTOR_METHODS.contains(&name) => Some("vector"),
        _ => None,
    };
    if let Some(check) = on_receiver {
        in_place(check, &mut call.receiver, span);
    }
    let value = match name.as_str() {
        "collect" => checked("list", &call, span),
        "unzip" => checked("lists", &call, span),
        "into" if !is_generic => checked("scalar", &call, span),
        _ => as_read(call.to_token_stream(), fact, span),
    };
    let (is_shared, method) = (OF_LISTS.contains(&&*name), Ident::new(&name, span));
    let after = path("after", span);
    if let Some(check) = operator_method(&method, fact) {
        return quote_spanned!(span=> #after({ #check; }, #value));
    }
    let on_arrays = (is_shared || ["len", "is_empty", "push"].contains(&&*name))
        .then(|| quote_spanned!(span=> <[_; _]>::#method([(); 0]);));
    let on_vectors = (is_shared || name == "map").then(
        || quote_spanned!(span=> <::std::vec::Vec<_>>::#method(::std::vec::Vec::<()>::new());),
    );
    if on_arrays.is_none() && on_vectors.is_none() {
        return value;
    }
    let rival = path("Rival", span);
    quote_spanned!(span=> #after({ use #rival as _; #on_arrays #on_vectors }, #value))
}

/// For a method that `f64` has only through a trait: a call that compiles only if the trait is the
/// one that the interpreter means. Without a fact, the receiver may be an integer and no such trait in
/// scope, so that one is imported, which makes any other ambiguous.
fn operator_method(method: &Ident, fact: Option<Fact>) -> Option<TokenStream> {
    let (name, span) = (method.to_string(), method.span());
    let (owner, operands) = match name.as_str() {
        "pow" => (path("Pow", span), quote!(1.0_f64, 1_i32)),
        "neg" => (quote!(::core::ops::Neg), quote!(1.0_f64)),
        "add" | "sub" | "mul" | "div" | "rem" => {
            let owner = Ident::new(&(name[..1].to_uppercase() + &name[1..]), span);
            (quote!(::core::ops::#owner), quote!(1.0_f64, 1.0_f64))
        }
        _ => return None,
    };
    let (written, both) =
        (quote_spanned!(span=> <::core::primitive::f64>::#method), path("Both", span));
    match fact {
        Some(Fact::Real) => {
            Some(quote_spanned!(span=> #both(#written, #owner::#method).same()(#operands)))
        }
        Some(Fact::Integer(_)) => None,
        _ => Some(quote_spanned!(span=> use #owner as _; #written(#operands))),
    }
}

pub fn call(call: &ExprCall, fact: Option<Fact>) -> Option<TokenStream> {
    let span = at(call.paren_token.span.join());
    match &*call.func {
        Expr::Path(it) if segment(&it.path, 1) == "Vec" => Some(checked("list", call, span)),
        _ => fact.map(|_| as_read(call.to_token_stream(), fact, span)),
    }
}

/// A statement that says what to write if a name in a pattern is that of a constant.
pub fn fresh(name: &Ident) -> TokenStream {
    let span = at(name.span());
    let (anything, both) = (path("anything", span), path("Both", span));
    quote_spanned!(span=> match #anything() { #name => #both(#name, ()).fresh(), _ => {} })
}

/// A path that is read as that of a standard function.
pub fn standard_path(written: &ExprPath) -> Option<TokenStream> {
    let (owner, name) = (segment(&written.path, 1), segment(&written.path, 0));
    let span = at(written.path.segments.last()?.ident.span());
    let standard = if STANDARD_FUNCTIONS.contains(&(&*owner, &*name)) {
        let [owner, name] = [owner, name].map(|it| Ident::new(&it, span));
        quote_spanned!(span=> ::core::#owner::#name)
    } else if owner == "f64" && !is_capital(&name) && written.qself.is_none() {
        let name = Ident::new(&name, span);
        quote_spanned!(span=> <::core::primitive::f64>::#name)
    } else {
        return None;
    };
    let both = path("Both", span);
    Some(quote_spanned!(span=> #both(#written, #standard).same()))
}
