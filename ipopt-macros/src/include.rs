//! `include_model!`: its arguments, and the module that it writes.

use std::env;
use std::path::PathBuf;

use ipopt_model::{Loaded, Lowered, Purpose, load};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitStr, Token, Visibility};

use crate::{emit, root};

const USAGE: &str = "write `include_model!(name, \"path/to/model.bch\")`";

/// `name, "path"`, and `bare` for a module that needs only `ipopt-interval`.
struct Arguments {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    path: LitStr,
    bare: bool,
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let expected = |what: &'static str| {
            move |error: Error| Error::new(error.span(), format!("expected {what}; {USAGE}"))
        };
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let name = input.parse().map_err(expected("a name for the model's module"))?;
        input.parse::<Token![,]>().map_err(expected("a comma and the file's path"))?;
        let path = input.parse().map_err(expected("the file's path as a string literal"))?;
        input.parse::<Option<Token![,]>>()?;
        let bare = input.cursor().ident().is_some_and(|(word, _)| word == "bare");
        if bare {
            input.parse::<Ident>()?;
            input.parse::<Option<Token![,]>>()?;
        }
        if !input.is_empty() {
            return Err(input.error(format!("unexpected argument; {USAGE}")));
        }
        Ok(Self { attributes, visibility, name, path, bare })
    }
}

/// The module for a model file. After an error it is a stub, so that no further errors follow.
pub fn expand(input: TokenStream) -> TokenStream {
    let Arguments { attributes, visibility, name, path, bare } = match syn::parse2(input) {
        Ok(arguments) => arguments,
        Err(error) => return error.into_compile_error(),
    };
    let interval = root::interval(bare);
    let folder = env::var_os("CARGO_MANIFEST_DIR").map_or_else(PathBuf::new, PathBuf::from);
    let file = folder.join(path.value());
    let (model, files, warnings) =
        match load(&std::path::absolute(&file).unwrap_or(file), Purpose::Compiling) {
            Ok(Loaded { mut model, files, warnings, .. }) => {
                model.name = name.unraw().to_string();
                (emit::model(&Lowered::new(model), &interval), files, warnings)
            }
            Err(message) => {
                (Error::new(path.span(), message).into_compile_error(), Vec::new(), Vec::new())
            }
        };
    let files = files.iter().map(|file| file.to_string_lossy());
    let warnings = warnings.iter().map(|message| warning(path.span(), message));
    let items = if bare {
        quote! {
            /// The compiled model.
            pub static MODEL: &#interval::program::Model = #model;
        }
    } else {
        let core = root::core();
        quote! {
            static MODEL: &#interval::program::Model = #model;

            /// The problem that the file states.
            #[must_use]
            pub fn problem() -> #core::Problem {
                let data = #interval::program::Data::default();
                #core::Problem::compiled(MODEL, ::core::result::Result::Ok(data))
            }
        }
    };
    quote! {
        #(#attributes)*
        /// A compiled model file.
        #visibility mod #name {
            // Cargo rebuilds a crate when a file that it includes changes.
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #(#warnings)*
            #items
        }
    }
}

/// A stable macro cannot warn, but it can use a deprecated item.
fn warning(span: Span, message: &str) -> TokenStream {
    quote_spanned! {span=>
        const _: () = {
            #[deprecated(note = #message)]
            const MODEL_FILE: () = ();
            MODEL_FILE
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrong_arguments_show_the_usage() {
        for arguments in [quote!("m.bch"), quote!(m), quote!(m, PATH), quote!(m, "m.bch", fast)] {
            assert!(expand(arguments).to_string().contains("write `include_model!(name, "));
        }
    }

    #[test]
    fn a_warning_of_the_reader_is_passed_on() {
        let path = env::temp_dir().join(format!("ipopt-macros-{}.nl", std::process::id()));
        let (columns, file) = (path.with_extension("col"), path.to_str());
        std::fs::copy("../examples/pyomo/tank.nl", &path).unwrap();
        std::fs::write(&columns, "x\n").unwrap();
        let expanded = expand(quote!(m, #file, bare)).to_string();
        [path, columns].into_iter().try_for_each(std::fs::remove_file).unwrap();
        assert!(expanded.contains("these names are ignored"));
    }
}
