//! What the analyses find, reported at the tokens that it came from.

use std::collections::HashSet;

use ipopt_model::{Id, Model, Ranges, ambiguities};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::{Error, Expr};

use super::attribute::Level;
use super::eval::Interpreter;

/// Statements that raise the warnings, or the errors.
pub fn report(model: &Model, interpreter: &Interpreter, level: Level) -> syn::Result<TokenStream> {
    let origin = |id: Id| interpreter.origins.get(id.index()).copied().flatten();
    let error = |id, message| match origin(id) {
        Some(expr) => Error::new_spanned(expr, message),
        None => Error::new(Span::call_site(), message),
    };
    let ranges = Ranges::new(model);
    let operands = |id| {
        let entry = model.graph.entry(id);
        let shown: Vec<_> =
            entry.operands().iter().map(|&it| format!("{:.4}", ranges.of(it))).collect();
        match &shown[..] {
            [] => String::new(),
            [one] => format!(" (its operand lies in {one})"),
            all => format!(" (its operands lie in {})", all.join(" and ")),
        }
    };
    if let Some(id) = ranges.undefined {
        return Err(error(
            id,
            match model.graph.value(id) {
                _ if interpreter.implicit.contains(&id) => {
                    "this panics or overflows at every point within the bounds".to_owned()
                }
                Some(_) => "this constant is undefined, so no point would count".to_owned(),
                None => format!(
                    "this is undefined at every point within the bounds{}; widen them, or put it under an `if`",
                    operands(id)
                ),
            },
        ));
    }
    if level == Level::Allow {
        return Ok(TokenStream::new());
    }
    // An unrolled loop makes many nodes of one expression.
    let mut seen = HashSet::new();
    let found = ambiguities(model, &ranges).into_iter();
    let found = found.filter(|&(id, _)| seen.insert(origin(id).map(std::ptr::from_ref)));
    let found = found.map(|(id, reason)| {
        (id, format!("SIR's label may be ambiguous here: {reason}{}", operands(id)))
    });
    if level == Level::Warn {
        return Ok(found.map(|(id, message)| warning(origin(id), &message)).collect());
    }
    let errors = found.map(|(id, message)| error(id, message)).reduce(|mut all, next| {
        all.combine(next);
        all
    });
    errors.map_or(Ok(TokenStream::new()), Err)
}

/// A stable macro cannot warn, but it can use a deprecated item at the operation's own token.
fn warning(origin: Option<&Expr>, message: &str) -> TokenStream {
    let span = match origin {
        Some(Expr::MethodCall(call)) => call.method.span(),
        Some(Expr::Binary(binary)) => binary.op.span(),
        Some(other) => other.span(),
        None => Span::call_site(),
    };
    let usage = quote_spanned!(span=> AMBIGUOUS);
    quote_spanned! {span=> {
        #[deprecated(note = #message)]
        const #usage: () = ();
        let () = #usage;
    }}
}
