//! From a function's tokens to an expression for its problem.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Expr, ItemFn};
use typed_arena::Arena;

use super::attribute::Options;
use super::bounds::{self, Variables};
use super::eval::{Interpreter, Outcome, Stop, refuse};
use super::report::report;
use super::request::Request;
use super::screen::{check_constant, check_nesting, screen};
use super::signature;
use crate::model::{Model, Variable};
use crate::{emit, root};

/// An expression for the compiled function, or a question that leads to one. The error is an
/// expression too, which reports the mistake.
pub fn expand(request: &Request) -> Result<TokenStream, TokenStream> {
    let error = match compile(request) {
        Ok(compiled) => return Ok(compiled),
        Err(Stop::Ask(key, path)) => return Ok(request.ask(&key, &path)),
        Err(Stop::Error(error)) => error,
        Err(Stop::Refusal(message)) => Error::new(Span::call_site(), message),
        Err(Stop::Left) => Error::new_spanned(&request.attribute, "this always panics"),
    };
    let errors = error.into_compile_error();
    Err(quote!({ #errors ::core::unreachable!() }))
}

/// `__resume!`.
pub fn resume(input: TokenStream) -> TokenStream {
    let request = check_nesting(input.clone()).and_then(|()| syn::parse2(input));
    request
        .map_err(Error::into_compile_error)
        .and_then(|request| expand(&request))
        .unwrap_or_else(|error| error)
}

/// An expression of type `Problem`; `&Model` if bare; `IntervalFn` for a closure.
fn compile(request: &Request) -> Outcome<TokenStream> {
    let options: Options = syn::parse2(request.attribute.clone())?;
    check_nesting(request.function.clone())?;
    screen(request.function.clone())?;
    let function: ItemFn = syn::parse2(request.function.clone())?;
    signature::check(&function.sig)?;
    let arena = Arena::new();
    let mut interpreter = Interpreter::new(&request.answers, &arena, options.bare);
    interpreter.captures = request.closure;
    let mut variables = declare(&mut interpreter, &function, &options)?;
    let value = interpreter.body(&function.sig.output, |it| it.block(&function.block));
    let objective = value.and_then(|value| interpreter.number(value)).map_err(|stop| {
        match (stop, function.block.stmts.last()) {
            (Stop::Left, _) => Stop::error(&function.sig.ident, "this function always panics"),
            (stop, Some(last)) => stop.at(last),
            (stop, None) => stop.at(&function.block),
        }
    })?;
    if request.closure && !interpreter.constraints.is_empty() {
        return refuse("`interval_fn!` has no constraints; use `#[objective]`");
    }
    let model = Model {
        name: function.sig.ident.unraw().to_string(),
        graph: std::mem::take(&mut interpreter.graph),
        variables: std::mem::take(&mut variables.all),
        objective,
        maximize: options.maximize,
        constraints: std::mem::take(&mut interpreter.constraints),
    };
    let warnings = report(&model, &interpreter, options.ambiguous)?;
    let checks = interpreter.assumed.iter().chain(&variables.scratch.assumed).map(check_constant);
    let (core, model) = (root::core(), emit::model(&model, &root::interval(options.bare)));
    let data = interpreter.plan.emit(&core);
    let result = match (options.bare, request.closure) {
        (true, _) => model,
        (_, true) => quote!(#core::IntervalFn::compiled(#model, #data)),
        _ => {
            let late =
                variables.late.iter().map(|(variable, range)| late_bound(variable, range, &core));
            quote!(let __problem = #core::Problem::compiled(#model, #data); #(#late)* __problem)
        }
    };
    Ok(quote!({ #(#checks)* #warnings #result }))
}

/// The statement that gives `__problem` a range from the attribute, cut to the variable's type.
fn late_bound(variable: &Variable, range: &Expr, core: &TokenStream) -> TokenStream {
    let (name, [least, most]) =
        (&variable.name, [variable.lower[0], variable.upper[1]].map(emit::double));
    let range = quote_spanned!(range.span()=> #core::__private::data::bounds(#range));
    quote! {
        let (__lower, __upper) = #range.into_inner();
        let __lower = __lower.clamp(#least, f64::INFINITY);
        let __upper = __upper.clamp(f64::NEG_INFINITY, #most);
        let __problem = __problem.with_bound(#name, __lower..=__upper);
    }
}

/// Binds the function's arguments.
fn declare<'a>(
    interpreter: &mut Interpreter<'a>,
    function: &'a ItemFn,
    options: &'a Options,
) -> Outcome<Variables<'a>> {
    let arguments: Vec<_> = signature::arguments(&function.sig).collect();
    bounds::check(&options.bounds, &arguments)?;
    let mut variables = Variables::new(interpreter.clone());
    let mut values = Vec::new();
    for argument in &arguments {
        let bounds: Option<&Expr> =
            options.bounds.iter().find(|(key, _)| *key == argument.name).map(|(_, range)| range);
        values.push(match (argument.is_parameter, options.bare) {
            (true, true) => {
                return Err(Stop::error(&argument.name, "a `bare` objective has no parameters"));
            }
            (true, false) => argument.data(interpreter)?,
            (false, _) => variables.declare(interpreter, argument, bounds)?,
        });
    }
    for (argument, value) in arguments.iter().zip(values) {
        interpreter.bind_argument(&argument.input.pat, value)?;
    }
    Ok(variables)
}
