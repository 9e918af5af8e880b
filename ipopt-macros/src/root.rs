//! The paths by which generated code reaches the library, also when the dependency is renamed.

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The path of `ipopt_core`. That crate names itself with `extern crate self`.
pub fn core() -> TokenStream {
    let name = core_name();
    quote!(::#name)
}

/// The name by which the user's crate knows `ipopt_core`.
pub fn core_name() -> Ident {
    name_of("ipopt-core").unwrap_or_else(|| Ident::new("ipopt_core", Span::call_site()))
}

/// Whether generated code can name `ipopt_core`. A crate of `bare` models need not depend on it.
pub fn has_core() -> bool {
    crate_name("ipopt-core").is_ok() || crate_name("ipopt-macros").is_err()
}

/// The path of `ipopt_interval`. `bare` code uses the crate itself if it is a dependency.
pub fn interval(bare: bool) -> TokenStream {
    bare.then(|| dependency("ipopt-interval")).flatten().unwrap_or_else(|| {
        let core = core();
        quote!(#core::__private::interval)
    })
}

fn dependency(package: &str) -> Option<TokenStream> {
    name_of(package).map(|name| quote!(::#name))
}

fn name_of(package: &str) -> Option<Ident> {
    let FoundCrate::Name(name) = crate_name(package).ok()? else { return None };
    Some(syn::parse_str(&name).unwrap_or_else(|_| Ident::new_raw(&name, Span::call_site())))
}

/// The path of the macro by which a helper hands back its text. A crate that names `ipopt-macros`
/// may have `ipopt-core` for its tests only.
pub fn resume() -> TokenStream {
    let core = core();
    dependency("ipopt-macros").map_or(quote!(#core::__private::resume), |it| quote!(#it::__resume))
}
