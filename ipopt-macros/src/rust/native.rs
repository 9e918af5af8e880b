//! Writes the call of the user's own function, by which `solve` checks the macro's reading of it.
//!
//! Data made of numbers, lists and tuples is copied, so that the problem can keep the call and make
//! it at the answer too. Other data is only borrowed, so the call is made while the problem is built.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Signature, Type};

use super::eval::Kind;
use super::signature::{self, Argument};
use super::syntax::{bare_type, type_name, vector_element};
use crate::root;

/// The longest tuple that the library can copy.
const LONGEST_TUPLE: usize = 8;

/// How one argument is passed.
#[derive(Default)]
struct Passing {
    /// The statement that copies it, once.
    copy: TokenStream,
    /// The statement that prepares it for each call.
    prepare: TokenStream,
    argument: TokenStream,
    is_borrowed: bool,
}

/// An expression that gives `__problem` its function, which `callee` names. The function's data is
/// in scope under the names of its arguments. There is none if an argument cannot be made.
pub fn attach(signature: &Signature, callee: &TokenStream) -> Option<TokenStream> {
    let all = signature::arguments(signature).enumerate().map(|(k, argument)| {
        let name = format_ident!("__argument{k}");
        if argument.is_parameter { data(&argument, &name) } else { variable(&argument, &name) }
    });
    let all: Vec<_> = all.collect::<Option<_>>()?;
    let receiver = signature.receiver().map(|receiver| receiver.self_token);
    let is_borrowed = receiver.is_some() || all.iter().any(|it| it.is_borrowed);
    let (copy, prepare) = (all.iter().map(|it| &it.copy), all.iter().map(|it| &it.prepare));
    let (arguments, receiver) = (all.iter().map(|it| &it.argument), receiver.into_iter());
    let call = quote! {
        |__cursor| {
            #(#prepare)*
            let __value = #callee(#(#receiver,)* #(#arguments),*);
            ::core::result::Result::Ok(__call::Returned::number(__value))
        }
    };
    let attach =
        if is_borrowed { quote!(compared_with(&#call)) } else { quote!(keeping(move #call)) };
    let core = root::core();
    Some(quote! {{
        use #core::__private::call as __call;
        #(#copy)*
        __problem.#attach
    }})
}

/// The type inside the outermost reference, and that reference as an operator.
fn outer_reference(ty: &Type) -> (&Type, Option<TokenStream>) {
    match ty {
        Type::Group(inner) => outer_reference(&inner.elem),
        Type::Paren(inner) => outer_reference(&inner.elem),
        // A call with data of its own cannot lend it for good.
        Type::Reference(it) if it.lifetime.as_ref().is_some_and(|it| it.ident == "static") => {
            (ty, None)
        }
        Type::Reference(syn::TypeReference { elem, mutability, .. }) => {
            (ungrouped(elem), Some(quote!(&#mutability)))
        }
        _ => (ty, None),
    }
}

fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => ungrouped(&inner.elem),
        Type::Paren(inner) => ungrouped(&inner.elem),
        _ => ty,
    }
}

/// Whether a type is made of numbers, lists and tuples, with no reference.
fn is_plain(ty: &Type) -> bool {
    match ungrouped(ty) {
        Type::Array(syn::TypeArray { elem, .. }) | Type::Slice(syn::TypeSlice { elem, .. }) => {
            is_plain(elem)
        }
        Type::Tuple(tuple) => {
            (1..=LONGEST_TUPLE).contains(&tuple.elems.len()) && tuple.elems.iter().all(is_plain)
        }
        Type::Path(_) => vector_element(ty).map_or_else(
            || {
                let name = type_name(ty);
                ["f64", "f32", "bool"].contains(&&*name) || Kind::named(&name).is_some()
            },
            is_plain,
        ),
        _ => false,
    }
}

fn variable(argument: &Argument, name: &Ident) -> Option<Passing> {
    let (ty, lend) = outer_reference(&argument.input.ty);
    let value = match ty {
        Type::Slice(syn::TypeSlice { elem, .. }) if is_plain(elem) => {
            quote!(<::std::vec::Vec<#elem> as __call::Variable>::take(__cursor))
        }
        _ if is_plain(ty) => quote!(<#ty as __call::Variable>::take(__cursor)),
        Type::Path(_) if vector_element(ty).is_none() && type_name(ty) != "ArrayRef1" => quote! {{
            use __call::{BuildConverted as _, BuildKnown as _, BuildNothing as _};
            (&&&__cursor.vector::<#ty>()).build()?
        }},
        _ => return None,
    };
    let prepare = quote!(let mut #name = #value;);
    Some(Passing { prepare, argument: quote!(#lend #name), ..Passing::default() })
}

fn data(argument: &Argument, name: &Ident) -> Option<Passing> {
    let (given, (ty, lend)) = (&argument.name, outer_reference(&argument.input.ty));
    let is_shared = lend.as_ref().is_some_and(|it| !it.to_string().contains("mut"));
    let place = if lend.is_some() { quote!(*#given) } else { given.to_token_stream() };
    let own = |place| quote!(let #name = __call::Plain::own(&#place););
    let mut passing = Passing::default();
    match ty {
        // A long array is copied to the heap.
        Type::Array(_) if is_plain(ty) && is_shared => {
            passing.copy = own(quote!((#place)[..]));
            passing.argument = quote!(::core::convert::TryInto::try_into(&#name[..]).map_err(|_| __call::Uncalled::Impossible)?);
        }
        _ if is_plain(ty) => {
            passing.copy = own(place);
            passing.argument = if is_shared { quote!(&#name) } else { quote!(#lend #name.clone()) };
        }
        Type::Slice(rows) if is_shared && is_shared_slice(&rows.elem) => {
            passing.copy = own(place);
            passing.prepare = quote! {
                let #name: ::std::vec::Vec<_> = #name.iter().map(|__row| &__row[..]).collect();
            };
            passing.argument = quote!(&#name);
        }
        // `problem` takes intervals in it, and the function does not.
        _ if signature::admits_intervals(ty) => return None,
        _ if is_shared => (passing.argument, passing.is_borrowed) = (quote!(#given), true),
        Type::Slice(_) => return None,
        _ => {
            passing.prepare = quote! {
                let mut #name = {
                    use __call::{CopyNothing as _, CopyOwned as _};
                    (&__call::Lent(&#place)).copy()?
                };
            };
            (passing.argument, passing.is_borrowed) = (quote!(#lend #name), true);
        }
    }
    Some(passing)
}

fn is_shared_slice(ty: &Type) -> bool {
    let (inner, lend) = outer_reference(ty);
    lend.is_some_and(|it| !it.to_string().contains("mut"))
        && matches!(bare_type(inner), Type::Slice(_))
        && is_plain(inner)
}
