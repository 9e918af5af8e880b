//! From a function's tokens to an expression for its problem.

use ipopt_model::{Id, Lowered, Model, Variable};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Expr, ItemFn};
use typed_arena::Arena;

use super::attribute::Options;
use super::bounds::{self, Variables};
use super::eval::{Interpreter, Kind, Outcome, Stop, refuse};
use super::report::report;
use super::request::Request;
use super::screen::{check_constant, check_nesting, screen};
use super::syntax::unraw;
use super::{signature, twin};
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
    check_nesting(request.function.clone())?;
    screen(request.function.clone())?;
    let options: Options = syn::parse2(unraw(request.attribute.clone()))?;
    let mut function: ItemFn = syn::parse2(unraw(request.function.clone()))?;
    signature::check(&function.sig)?;
    let mut arena = Arena::new();
    let mut interpreter = Interpreter::new(&request.answers, &arena, options.bare);
    interpreter.captures = request.closure;
    let mut variables = declare(&mut interpreter, &function, &options)?;
    let objective = read(&mut interpreter, &function, options.maximize)?;
    if request.closure && !interpreter.constraints.is_empty() {
        return refuse("`interval_fn!` has no constraints; use `#[objective]`");
    }
    if matches!(function.sig.output, syn::ReturnType::Default) && interpreter.constraints.is_empty()
    {
        return Err(Stop::error(&function.sig.ident, signature::RETURNS_NOTHING));
    }
    interpreter.note_lines(objective, function.sig.ident.span());
    let model = Model {
        name: function.sig.ident.unraw().to_string(),
        graph: std::mem::take(&mut interpreter.graph),
        variables: std::mem::take(&mut variables.all),
        objective,
        maximize: options.maximize,
        constraints: std::mem::take(&mut interpreter.constraints),
        constraint_names: std::mem::take(&mut interpreter.constraint_names),
    };
    let warnings = report(&model, &interpreter, options.ambiguous)?;
    let checks = interpreter.assumed.iter().chain(&variables.scratch.assumed).map(check_constant);
    let checks: TokenStream = checks.collect();
    let (core, drift) = (root::core(), model.graph.drift());
    let lowered = Lowered::new(model);
    let model = emit::model(&lowered, &root::interval(options.bare));
    let data = interpreter.plan.emit(&core);
    let flag = quote!(let __underflows = ::core::cell::Cell::new(false););
    let result = match (options.bare, request.closure) {
        (true, _) => model,
        (_, true) => quote!(#flag #core::IntervalFn::compiled(#model, #data)),
        _ => {
            let late =
                variables.late.iter().map(|(variable, range)| late_bound(variable, range, &core));
            let integers = interpreter.integers.iter();
            let integers =
                integers.filter_map(|(&id, &kind)| Some((lowered.written.slot(id)?, kind)));
            let reading = reading(drift, integers, &variables.lengths);
            quote! {
                #flag
                let __problem = #core::Problem::compiled(#model, #data);
                let __problem = __problem.read_as(#reading, __underflows.get());
                #(#late)*
                __problem
            }
        }
    };
    let (facts, vectors) = (interpreter.into_facts(), std::mem::take(&mut variables.vectors));
    drop(variables);
    let twin = (!options.bare).then(|| {
        let helpers = request.answers.iter().filter_map(twin::helper_identity);
        let twin = twin::of_objective(&mut function, &vectors, &facts, &mut arena);
        quote!(#[allow(warnings)] if false { #(#helpers)* } #twin)
    });
    Ok(quote!({ #checks #warnings #twin #result }))
}

/// Runs the body, and returns the node of its value.
fn read<'a>(
    interpreter: &mut Interpreter<'a>,
    function: &'a ItemFn,
    maximize: bool,
) -> Outcome<Id> {
    let start = interpreter.clone();
    let mut objective = interpreter.objective(function, maximize);
    if interpreter.has_rows && matches!(objective, Err(Stop::Refusal(_) | Stop::Error(_))) {
        *interpreter = start;
        interpreter.carries = true;
        objective = interpreter.objective(function, maximize);
    }
    objective.map_err(|stop| match (stop, function.block.stmts.last()) {
        (Stop::Left, _) => Stop::error(&function.sig.ident, "this function always panics"),
        (stop, Some(last)) => stop.at(last),
        (stop, None) => stop.at(&function.block),
    })
}

/// An expression of type `&'static Reading`.
fn reading(
    drift: [f64; 2],
    integers: impl Iterator<Item = (u32, Kind)>,
    lengths: &[usize],
) -> TokenStream {
    let (core, drift) = (root::core(), drift.map(emit::double));
    let integers = integers.map(|(slot, kind)| {
        let [least, most] = [kind.min(), kind.max()].map(|end| emit::double(end as f64));
        quote!((#slot, [#least, #most]))
    });
    quote! {{
        static READING: #core::__private::Reading = #core::__private::Reading {
            rounding: #core::__private::interval::program::Rounding {
                drift: [#(#drift),*],
                integers: &[#(#integers),*],
            },
            lengths: &[#(#lengths),*],
        };
        &READING
    }}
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
    if let Some(receiver) = function.sig.receiver() {
        if options.bare {
            return Err(Stop::error(receiver, "a `bare` objective has no parameters"));
        }
        interpreter.bind_receiver(receiver);
    }
    for (argument, value) in arguments.iter().zip(values) {
        interpreter.bind_argument(&argument.input.pat, value)?;
    }
    Ok(variables)
}
