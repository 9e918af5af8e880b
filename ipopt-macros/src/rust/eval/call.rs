//! Calls of functions, closures and methods.

use std::rc::Rc;

use ipopt_model::Id;
use quote::ToTokens;
use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, FnArg, GenericArgument, Ident, ItemFn};
use syn::{Pat, PathArguments, ReturnType, Type};

use super::context::Target;
use super::kind::Whole;
use super::mutation::MUTATING;
use super::names::STANDARD_FUNCTIONS;
use super::number_methods::advice;
use super::value::{Function, Sequence};
use super::{Interpreter, Kind, Outcome, Shape, Value, refuse};
use crate::rust::facts::Fact;
use crate::rust::syntax::{
    SPECIAL_MARK, bare_type, segment, special_operations, type_name, variant,
};

/// The methods whose arguments only make or describe an error, and are not read.
pub const UNREAD_ARGUMENTS: [&str; 6] =
    ["expect", "ok_or", "ok_or_else", "map_err", "context", "with_context"];

/// The methods that are read as those of a vector of `ndarray` or `nalgebra`.
pub const VECTOR_METHODS: [&str; 4] = ["dot", "norm", "norm_squared", "mapv"];

impl<'a> Interpreter<'a> {
    pub(super) fn closure(&mut self, closure: &'a ExprClosure) -> Value<'a> {
        let scope = if closure.capture.is_some() { self.moved_scope() } else { self.scope };
        Value::Function(Function::Closure(closure, scope))
    }

    pub(super) fn call_expr(&mut self, call: &'a ExprCall) -> Outcome<Value<'a>> {
        let Expr::Path(name @ syn::ExprPath { qself: None, path, .. }) = &*call.func else {
            let (function, args) = (self.read(&call.func)?, self.eval_all(&call.args)?);
            return self.call(&function, args);
        };
        if variant(path) == "Err" {
            return call
                .args
                .iter()
                .try_for_each(|it| self.ignore(it))
                .map(|()| Value::Maybe(None));
        }
        let args = self.eval_all(&call.args)?;
        // The twin checks a standard path that is written out, but not one that is imported.
        let is_standard = |it: &syn::Path| {
            ["std", "core", "alloc"].iter().any(|name| it.segments[0].ident == name)
        };
        let full = self.imported(path).filter(is_standard).unwrap_or_else(|| path.clone());
        match (segment(&full, 1).as_str(), segment(&full, 0).as_str(), &args[..]) {
            (owner, name, _)
                if STANDARD_FUNCTIONS.contains(&(owner, name))
                    && !is_standard(&full)
                    && self.is_helper(&full)? =>
            {
                self.facts.note(&call.func, Fact::Helper);
            }
            ("" | "Option" | "Result", "Some" | "Ok", [item]) => {
                return Ok(Value::maybe(Some(item.clone())));
            }
            (ty, name, args) if self.is_type_parameter(ty) => {
                if let Some(number) = self.generic_number(name, args)? {
                    return Ok(number);
                }
            }
            ("Vec", "new" | "with_capacity", _) => return Ok(Value::unit()),
            ("array", "from_fn", [f]) => {
                let first = |this: &mut Self| this.call(f, vec![Value::size(0)]);
                self.is_waiting = self.would_change(self.site, first);
                return Ok(Value::Unsized(Rc::new((f.clone(), self.snapshot()))));
            }
            ("iter", "once", [item]) => {
                return Ok(Sequence::All(Value::list(vec![item.clone()])).into());
            }
            ("iter", "zip", [a, b]) => {
                return self.method("zip", a.clone(), std::slice::from_ref(b), false);
            }
            ("cmp", name @ ("min" | "max"), [a, b]) => {
                return self.method(name, a.clone(), std::slice::from_ref(b), false);
            }
            ("mem", "swap", [Value::Mutable(a), Value::Mutable(b)]) => {
                return self.exchange(a, b).map(|()| Value::unit());
            }
            (ty, "try_from", [value]) => {
                if let Some(kind) = Kind::named(ty) {
                    let value = Some(self.known(value.clone())?).filter(|&it| kind.wrap(it) == it);
                    let whole = |value| Value::Whole(Whole::new(value, Some(kind)));
                    return Ok(Value::maybe(value.map(whole)));
                }
            }
            _ => {}
        }
        let function = self.resolve(path, true).map_err(|stop| stop.at(name))?;
        match (function, path.segments.last().map(|last| &last.arguments)) {
            (
                Value::Function(Function::Item(item, scope)),
                Some(PathArguments::AngleBracketed(list)),
            ) => {
                let given =
                    list.args.iter().filter(|it| !matches!(it, GenericArgument::Lifetime(_)));
                let generics = item.sig.generics.params.iter();
                let generics = generics.filter(|it| !matches!(it, syn::GenericParam::Lifetime(_)));
                let mut constants = Vec::new();
                for (generic, given) in generics.zip(given) {
                    let syn::GenericParam::Const(generic) = generic else { continue };
                    constants.push((
                        &generic.ident,
                        match given {
                            GenericArgument::Const(expr) => self.read(expr)?,
                            GenericArgument::Type(Type::Path(ty)) => {
                                self.resolve(&ty.path, false)?
                            }
                            _ => continue,
                        },
                    ));
                }
                self.within(self.item_scope(scope), |this| this.call_item(item, args, constants))
            }
            (function, _) => self.call(&function, args),
        }
    }

    /// A function by which generic code makes a number of its type: those of `From`, `Default` and
    /// `num-traits`. Where that gives an `Option`, `unwrap` finds the number itself.
    fn generic_number(&mut self, name: &str, args: &[Value<'a>]) -> Outcome<Option<Value<'a>>> {
        let source =
            name.strip_prefix("from_").filter(|it| *it == "f64" || Kind::named(it).is_some());
        let value = match (name, args) {
            ("zero" | "default", []) => Value::whole(0),
            ("one", []) => Value::whole(1),
            (_, [value]) if name == "from" || source.is_some() => self.scalar(value.clone())?,
            _ => return Ok(None),
        };
        let is_whole = value.is_whole() || matches!(value, Value::Neutral(_));
        let id = self.real(value)?;
        Ok(Some(if is_whole { Value::Neutral(id) } else { Value::Real(id) }))
    }

    pub(super) fn call(
        &mut self,
        function: &Value<'a>,
        args: Vec<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        match self.load(function.clone())? {
            Value::Function(Function::Closure(closure, scope)) => self.within(scope, |this| {
                for (pattern, arg) in closure.inputs.iter().zip(args) {
                    this.bind(pattern, arg).map_err(|stop| stop.at(pattern))?;
                }
                this.body(&closure.output, |this| this.eval(&closure.body))
            }),
            Value::Function(Function::Item(item, scope)) => {
                self.within(self.item_scope(scope), |this| this.call_item(item, args, Vec::new()))
            }
            Value::Function(Function::From(kind)) if args.len() == 1 => {
                self.narrow(args[0].clone(), kind)
            }
            Value::Function(Function::Method(name)) => match (&*name.to_string(), &args[..]) {
                ("from", [value]) => self.widen(value.clone()),
                (name, [receiver, rest @ ..]) => self.method(name, receiver.clone(), rest, false),
                (name, []) => refuse(format!("`{name}` is not supported; write its value")),
            },
            _ => refuse(
                "the macro cannot see this function's body; define it inside the objective, or as \
                 a function marked `#[ipopt_core::helper]`",
            ),
        }
    }

    fn call_item(
        &mut self,
        item: &'a ItemFn,
        args: Vec<Value<'a>>,
        mut constants: Vec<(&'a Ident, Value<'a>)>,
    ) -> Outcome<Value<'a>> {
        if item.attrs.iter().any(|attribute| attribute.path().is_ident(SPECIAL_MARK))
            && let Some(op) = special_operations().find(|op| item.sig.ident == op.name())
            && let [x] = &args[..]
        {
            let x = self.real(x.clone())?;
            return Ok(Value::Real(self.graph.unary(op, x)));
        }
        let inputs = item.sig.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(input) => Some(input),
            FnArg::Receiver(_) => None,
        });
        let inputs: Vec<_> = inputs.zip(args).collect();
        for generic in item.sig.generics.const_params() {
            if constants.iter().all(|(name, _)| **name != generic.ident) {
                let mut lengths =
                    inputs.iter().map(|(it, arg)| self.infer(&generic.ident, &it.ty, arg));
                let unknown =
                    || Value::Unusable("give this length at the call, as in `f::<3>()`".into());
                let length = lengths.find_map(Result::transpose).transpose()?;
                constants.push((&generic.ident, length.unwrap_or_else(unknown)));
            }
        }
        item.sig.generics.type_params().for_each(|it| self.declare_type(&it.ident, true));
        for (name, value) in constants {
            self.declare(Some(name), value, false);
        }
        for (input, arg) in inputs {
            let arg = self.ascribe(arg, &input.ty)?;
            self.bind_argument(&input.pat, arg)?;
        }
        self.body(&item.sig.output, |this| this.block(&item.block))
    }

    pub fn bind_argument(&mut self, pattern: &'a Pat, value: Value<'a>) -> Outcome<()> {
        self.bind(pattern, value).map(drop).map_err(|stop| stop.at(pattern))
    }

    /// The length of the array in `value` whose type has the generic `name` as its length.
    fn infer(&mut self, name: &Ident, ty: &Type, value: &Value<'a>) -> Outcome<Option<Value<'a>>> {
        let Type::Array(array) = bare_type(ty) else { return Ok(None) };
        match (&array.len, self.finite_length(value)?) {
            (Expr::Path(length), found) if length.path.is_ident(name) => Ok(Some(found)),
            (_, Value::Whole(length)) if length.value == 0 => Ok(None),
            _ => self
                .element(value, Value::size(0))
                .and_then(|it| self.infer(name, &array.elem, &it)),
        }
    }

    /// Runs the objective, whose arguments are bound, and returns the node of its value.
    pub fn objective(&mut self, function: &'a ItemFn, maximize: bool) -> Outcome<Id> {
        self.maximize = Some(maximize);
        let value = self.body(&function.sig.output, |this| {
            this.block(&function.block).and_then(|value| this.counted(value, maximize))
        })?;
        if matches!(function.sig.output, ReturnType::Default) {
            return Ok(self.graph.whole(0));
        }
        self.number(value).inspect(|&id| self.graph.note_drift(id))
    }

    /// Binds `self`, which is run-time data.
    pub fn bind_receiver(&mut self, receiver: &syn::Receiver) {
        let token = receiver.self_token;
        let Expr::Path(name) = self.arena.alloc(syn::parse_quote!(#token)) else { return };
        let step = self.plan.root("self".into(), "self".into(), token.to_token_stream());
        self.declare(name.path.get_ident(), Value::Outside(step, Shape::Unknown), false);
    }

    /// Runs the body of a function or a closure.
    fn body(
        &mut self,
        output: &'a ReturnType,
        work: impl FnOnce(&mut Self) -> Outcome<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        let value = self.frame(Target::Function, None, work)?;
        match output {
            ReturnType::Type(_, ty) => self.ascribe(value, ty),
            ReturnType::Default => Ok(value),
        }
    }

    pub(super) fn method_call(&mut self, call: &'a ExprMethodCall) -> Outcome<Value<'a>> {
        let name = call.method.to_string();
        if MUTATING.contains(&&*name) {
            let (place, args) = (self.target(&call.receiver)?, self.eval_all(&call.args)?);
            return self.mutate(&name, place, &args);
        }
        let (receiver, mut args) = (self.eval(&call.receiver)?, Vec::new());
        if UNREAD_ARGUMENTS.contains(&&*name) {
            call.args.iter().try_for_each(|argument| self.ignore(argument))?;
        } else {
            args = self.eval_all(&call.args)?;
        }
        if ["any", "all", "find", "position"].contains(&&*name) {
            self.use_up(&call.receiver)?;
        }
        let whole = call.turbofish.iter().flat_map(|list| &list.args).any(
            |arg| matches!(arg, GenericArgument::Type(ty) if Kind::named(&type_name(ty)).is_some()),
        );
        // `map` on an array gives an array at once, and on an iterator it is lazy.
        let eager = name == "map"
            && match self.load(receiver.clone())? {
                Value::Sequence(sequence) => matches!(*sequence, Sequence::Collected(..)),
                other => matches!(other, Value::List(_) | Value::Outside(..)),
            };
        let value =
            self.method(&name, receiver, &args, whole).map_err(|stop| stop.at(&call.method))?;
        match value {
            Value::Sequence(_) if eager => self.stored(value),
            Value::Neutral(id) if call.turbofish.to_token_stream().to_string().contains("f64") => {
                Ok(Value::Real(id))
            }
            _ => Ok(value),
        }
    }

    fn method(
        &mut self,
        name: &str,
        receiver: Value<'a>,
        args: &[Value<'a>],
        whole: bool,
    ) -> Outcome<Value<'a>> {
        let value = self.load(receiver.clone())?;
        let mut found = match (name, args, &value) {
            ("clone" | "to_owned", [], _) => return Ok(value),
            ("into" | "unwrap" | "expect", [], Value::Real(_))
            | ("unwrap" | "expect", [], Value::Neutral(_)) => return Ok(value),
            ("into", [], Value::Outside(_, Shape::Real)) => return self.scalar(value),
            ("into", [], _) => {
                return refuse(
                    "the macro cannot see the type this gives; write `f64::from(..)` or `as`",
                );
            }
            ("then" | "then_some", [argument], _) => {
                return self.condition_method(name, value, argument);
            }
            ("iter" | "into_iter", [], Value::Maybe(_) | Value::Partly(_)) => {
                return Ok(self.adapter(name, &receiver, args)?.unwrap_or(value));
            }
            ("is_finite" | "is_infinite", [], Value::Partly(partly)) => {
                let holds = partly.holds.clone();
                return if name == "is_finite" { Ok(holds) } else { self.not(holds) };
            }
            (.., Value::Partly(partly)) => {
                return self.in_each_case(partly, &|this, it| this.method(name, it, args, whole));
            }
            (.., Value::Maybe(item)) => self.option_method(name, item.as_deref().cloned(), args)?,
            _ => None,
        };
        let is_list = matches!(
            value,
            Value::List(_)
                | Value::Range(_)
                | Value::Sequence(_)
                | Value::Outside(_, Shape::List(..) | Shape::Unknown)
        );
        if is_list {
            found = self.vector_method(name, &value, args)?;
        }
        if found.is_none() && is_list {
            found = self.adapter(name, &receiver, args)?;
        }
        if found.is_none() && is_list {
            found = self.consumer(name, &value, args, whole)?;
        }
        if found.is_none() && (!is_list || value.is_untyped()) {
            found = self.number_method(name, &value, args)?;
        }
        found.map_or_else(
            || {
                refuse(format!(
                    "`{name}` is not supported on {}; {}",
                    value.noun(),
                    advice(name, is_list && !value.is_untyped())
                ))
            },
            Ok,
        )
    }
}
