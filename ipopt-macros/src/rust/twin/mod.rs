//! A function's twin: a copy that rustc compiles and nothing runs, in which each assumption of the
//! interpreter is a type check. A wrong guess is then a compile error at the user's own tokens.
//!
//! Most checks follow from the spelling alone, so a helper has its twin beside it, where its names
//! and traits are in scope. An objective's twin also checks the [`Facts`] of its interpretation.
//! Each body starts with `loop {}`, which leaves types checked and borrows not.

mod checks;
mod identity;

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Item, ItemFn, Macro, Pat, Signature, Stmt, Type};
use typed_arena::Arena;

use super::eval::macro_arguments;
use super::facts::{Fact, Facts};
use super::syntax::{is_capital, mentions, segment, variant};
use checks::at;
pub use identity::{alias, helper_identity, special_identities};

/// A statement that holds the twin of an objective. It is a closure, so that it sees `self` and what
/// `interval_fn!` captures. `vectors` are the variables of a type that the macro does not know.
pub fn of_objective(
    function: &mut ItemFn,
    vectors: &[syn::Ident],
    facts: &Facts,
    arena: &mut Arena<Expr>,
) -> TokenStream {
    let parsed = arena.iter_mut().map(|expr| (std::ptr::from_ref(&*expr), expr)).collect();
    let mut writer = Writer { facts, parsed, is_generic: false };
    writer.visit_block_mut(&mut function.block);
    let inputs = function.sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(syn::PatType { pat, ty, .. }) => Some(quote!(#pat: #ty)),
        FnArg::Receiver(_) => None,
    });
    let vectors = vectors.iter().map(|name| {
        let span = at(name.span());
        let real = checks::path("real", span);
        quote_spanned!(span=> #real(&#name[0]);)
    });
    let ignoring = ignoring_constraints(function.block.to_token_stream());
    let (output, block, lints) = (&function.sig.output, &function.block, lints());
    quote!(#lints if false { loop {} let _ = |#(#inputs),*| #output { #ignoring loop {} #(#vectors)* #block }; })
}

/// An item that holds the twin of a helper function or constant.
pub fn of_helper(text: TokenStream, allowed: &TokenStream) -> TokenStream {
    let ignoring = ignoring_constraints(text.clone());
    let Ok(mut item) = syn::parse2::<Item>(text) else { return TokenStream::new() };
    let facts = Facts::default();
    let mut writer = Writer { facts: &facts, parsed: HashMap::new(), is_generic: false };
    let twin = match &mut item {
        Item::Fn(function) => {
            function.sig.inputs.iter_mut().for_each(|input| {
                if let FnArg::Typed(input) = input {
                    input.attrs.clear();
                }
            });
            writer.function(function)
        }
        Item::Const(constant) => writer.constant(&constant.ty, &constant.expr),
        _ => TokenStream::new(),
    };
    let lints = lints();
    quote!(#lints #allowed const _: () = { #ignoring #twin };)
}

/// Defines `subject_to!` for the nested functions, which a twin also holds unchanged.
fn ignoring_constraints(body: TokenStream) -> Option<TokenStream> {
    let is_needed = mentions(body, &|name| name == "subject_to");
    is_needed.then(|| {
        quote!(
            macro_rules! subject_to {
                ($($ignored:tt)*) => {
                    ()
                };
            }
        )
    })
}

/// The user's function gets its own lints. The caller adds what that function allows.
fn lints() -> TokenStream {
    quote!(#[allow(warnings, unused, clippy::all, clippy::pedantic, clippy::nursery)])
}

struct Writer<'a> {
    facts: &'a Facts,
    /// The arguments of macro calls that the interpreter parsed, which the facts are about.
    parsed: HashMap<*const Expr, &'a mut Expr>,
    /// Whether a type parameter is in scope, so that a number may not be known to be one.
    is_generic: bool,
}

impl Writer<'_> {
    /// The twin of a function, as an item beside it.
    fn function(&mut self, function: &mut ItemFn) -> TokenStream {
        let outer = std::mem::replace(&mut self.is_generic, is_generic(&function.sig));
        self.visit_block_mut(&mut function.block);
        self.is_generic = outer;
        let Signature { generics, inputs, output, unsafety, .. } = &function.sig;
        let (block, clause) = (&function.block, &generics.where_clause);
        quote!(#unsafety fn __twin #generics (#inputs) #output #clause { loop {} #block })
    }

    /// The twin of a constant, as an item beside it.
    fn constant(&mut self, ty: &Type, value: &Expr) -> TokenStream {
        let mut value = value.clone();
        self.visit_expr_mut(&mut value);
        quote!(fn __twin() { loop {} let _: #ty = #value; })
    }

    /// A run of binary operators. A long sum nests to the left, so it is walked without recursion,
    /// and checked once.
    fn chain(&mut self, expr: &mut Expr) -> TokenStream {
        let (mut first, mut links) = (expr, Vec::new());
        let first = loop {
            let fact = self.facts.values.get(&std::ptr::from_ref(&*first)).copied();
            match first {
                Expr::Binary(link) => {
                    links.push((link.op, &mut *link.right, fact));
                    first = &mut link.left;
                }
                other => break other,
            }
        };
        self.visit_expr_mut(first);
        let (mut tokens, mut links) = (first.to_token_stream(), links.into_iter().rev().peekable());
        while let Some((op, right, fact)) = links.next() {
            self.visit_expr_mut(right);
            tokens.extend(quote!(#op #right));
            let goes_on = links.peek().is_some_and(|next| checks::is_arithmetic(&next.0));
            if !self.is_generic && (checks::is_shift(&op) || checks::is_arithmetic(&op) && !goes_on)
            {
                tokens = checks::number(tokens, fact, at(op.span()));
            }
        }
        tokens
    }

    /// The twin of a call of a macro whose arguments the interpreter reads.
    fn macro_call(&mut self, call: &Macro) -> Option<TokenStream> {
        let name = segment(&call.path, 0);
        let read = match name.as_str() {
            "subject_to" | "vec" | "dbg" | "matches" => usize::MAX,
            "assert" => 1,
            "assert_eq" | "assert_ne" => 2,
            _ => return None,
        };
        let mut fresh;
        let mut all: Vec<&mut Expr> = match self.facts.arguments.get(&std::ptr::from_ref(call)) {
            Some(places) => places.iter().filter_map(|place| self.parsed.remove(place)).collect(),
            None => {
                fresh = macro_arguments(call).unwrap_or_default();
                fresh.iter_mut().collect()
            }
        };
        all.truncate(read);
        all.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
        let (path, span) = (&call.path, at(call.path.span()));
        let is_repeat = call.tokens.clone().into_iter().any(|token| token.to_string() == ";");
        let twin = match name.as_str() {
            "subject_to" => return Some(quote!({ #(let _: bool = #all;)* })),
            "vec" if is_repeat => quote!(#path![#(#all);*]),
            "matches" => quote!(#path!((), ()); #(#all)*),
            "vec" | "dbg" => quote!(#path!(#(#all),*)),
            _ => quote!(#path!(#(#all),*);),
        };
        let standard = checks::path("standard_macros", span);
        Some(quote_spanned!(span=> ({ use #standard::*; #twin })))
    }
}

impl VisitMut for Writer<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let fact = self.facts.values.get(&std::ptr::from_ref(&*expr)).copied();
        let fact = fact.filter(|_| !self.is_generic);
        let twin = match expr {
            Expr::Binary(_) => Some(self.chain(expr)),
            Expr::Macro(call) => self.macro_call(&call.mac),
            // These are evaluated at build time, where the checks cannot be called.
            Expr::Const(_) => None,
            Expr::Repeat(list) => return self.visit_expr_mut(&mut list.expr),
            Expr::Closure(closure) => {
                self.visit_expr_mut(&mut closure.body);
                let body = &closure.body;
                *closure.body = Expr::Verbatim(quote!({ loop {} (#body) }));
                None
            }
            Expr::Group(group) => {
                self.visit_expr_mut(&mut group.expr);
                Some(quote!((#group)))
            }
            Expr::MethodCall(call) => {
                self.visit_expr_mut(&mut call.receiver);
                if checks::reads_arguments(&call.method.to_string()) {
                    call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
                }
                Some(checks::method(call, fact, self.is_generic))
            }
            Expr::Call(call) if matches!(&*call.func, Expr::Path(it) if variant(&it.path) == "Err") => {
                None
            }
            Expr::Call(call) => {
                visit_mut::visit_expr_call_mut(self, call);
                checks::call(call, fact)
            }
            Expr::Field(field) if fact == Some(Fact::Coordinate) => {
                self.visit_expr_mut(&mut field.base);
                return checks::in_place("vector", &mut field.base, at(field.member.span()));
            }
            Expr::Match(choice) => {
                visit_mut::visit_expr_match_mut(self, choice);
                let checks = choice.arms.iter().filter_map(|arm| match &arm.pat {
                    Pat::Ident(name) if !is_capital(&name.ident.to_string()) => {
                        Some(checks::fresh(&name.ident))
                    }
                    _ => None,
                });
                let first = syn::parse_quote!(_ if { #(#checks;)* false } => loop {},);
                choice.arms.insert(0, first);
                None
            }
            Expr::Path(_) if fact == Some(Fact::Helper) => None,
            Expr::Path(path) => checks::standard_path(path),
            Expr::Lit(literal) => checks::literal(&literal.lit),
            _ => return visit_mut::visit_expr_mut(self, expr),
        };
        if let Some(twin) = twin {
            *expr = Expr::Verbatim(twin);
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        for statement in &mut block.stmts {
            // An item stays, for its users. It may be needed at build time, so its twin is another.
            let twin = match statement {
                Stmt::Macro(call) => {
                    if let Some(twin) = self.macro_call(&call.mac) {
                        *statement = Stmt::Expr(Expr::Verbatim(twin), call.semi_token);
                    }
                    continue;
                }
                Stmt::Item(Item::Fn(function)) => {
                    let plain = function.to_token_stream();
                    (plain, self.function(function))
                }
                Stmt::Item(item @ (Item::Const(_) | Item::Static(_))) => {
                    let (Item::Const(syn::ItemConst { ty, expr, .. })
                    | Item::Static(syn::ItemStatic { ty, expr, .. })) = &*item
                    else {
                        continue;
                    };
                    (item.to_token_stream(), self.constant(ty, expr))
                }
                Stmt::Item(_) => continue,
                _ => {
                    self.visit_stmt_mut(statement);
                    continue;
                }
            };
            let (plain, twin) = twin;
            *statement = Stmt::Item(Item::Verbatim(quote!(#plain const _: () = { #twin };)));
        }
        // What was in braces may now be in parentheses.
        for statement in block.stmts.iter_mut().rev().skip(1) {
            if let Stmt::Expr(Expr::Verbatim(_), end) = statement {
                end.get_or_insert_default();
            }
        }
    }

    /// `name @ _` does not compile if `name` is a constant, which the interpreter would bind anew.
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(name) if name.subpat.is_none() && !is_capital(&name.ident.to_string()) => {
                name.subpat = Some((<_>::default(), Box::new(Pat::Verbatim(quote!(_)))));
            }
            Pat::Lit(_) | Pat::Range(_) | Pat::Const(_) => {}
            Pat::Struct(record) => record.fields.iter_mut().for_each(|field| {
                field.colon_token.get_or_insert_default();
                self.visit_pat_mut(&mut field.pat);
            }),
            Pat::Reference(reference) => {
                self.visit_pat_mut(&mut reference.pat);
                let inner = &reference.pat;
                *reference.pat = Pat::Verbatim(quote!((#inner)));
            }
            _ => visit_mut::visit_pat_mut(self, pattern),
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_type_mut(&mut self, _: &mut Type) {}

    fn visit_path_mut(&mut self, _: &mut syn::Path) {}

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
}

/// Whether a function has a type parameter, or an `impl Trait` that may be a number.
fn is_generic(signature: &Signature) -> bool {
    let text = signature.inputs.to_token_stream().to_string();
    signature.generics.type_params().next().is_some()
        || text.split("impl ").skip(1).any(|bound| !bound.starts_with("Fn"))
}
