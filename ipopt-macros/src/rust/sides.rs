//! Lets the solver see the constraints of a function that it calls.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{BinOp, Expr, Token};

use crate::root;

/// `__sides!`, which takes the arguments of `subject_to!`. It records for each comparison the
/// difference that the interpreter compares with zero.
pub fn sides(input: TokenStream) -> TokenStream {
    let all = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(input).unwrap_or_default();
    let (mut open, mut statements): (Vec<_>, Vec<_>) = (all.iter().rev().collect(), Vec::new());
    while let Some(expr) = open.pop() {
        match expr {
            Expr::Paren(inner) => open.push(&inner.expr),
            Expr::Group(inner) => open.push(&inner.expr),
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                open.extend([&*both.right, &*both.left]);
            }
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                // Only integers are compared strictly, and `a < b` is read as `a <= b - 1`.
                let shift = match op {
                    BinOp::Lt(_) => quote!(1.0),
                    BinOp::Gt(_) => quote!(-1.0),
                    BinOp::Le(_) | BinOp::Ge(_) | BinOp::Eq(_) => quote!(0.0),
                    _ => continue,
                };
                statements.push(quote!(match (&(#left), &(#right)) {
                    (__left, __right) => {
                        let _ = *__left #op *__right;
                        let __sides = [(&__call::Lent(__left)).side(), (&__call::Lent(__right)).side()];
                        __call::record(__sides, #shift);
                    }
                }));
            }
            _ => {}
        }
    }
    let core = root::core();
    quote! {
        #[allow(warnings, unused, clippy::all, clippy::pedantic, clippy::nursery)]
        let () = {
            use #core::__private::call::{self as __call, NoSide as _, Side as _};
            #(#statements)*
        };
    }
}
