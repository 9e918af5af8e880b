//! Calls of functions, closures and methods.

use std::rc::Rc;

use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, FnArg, GenericArgument, Ident, ItemFn};
use syn::{Pat, PathArguments, ReturnType, Type};

use super::branch::Target;
use super::list_methods::MUTATING;
use super::number_methods::advice;
use super::sequence::Sequence;
use super::value::Function;
use super::whole::Whole;
use super::{Interpreter, Kind, Outcome, Shape, Value, refuse};
use crate::rust::syntax::{bare_type, segment, type_name};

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
        let args = self.eval_all(&call.args)?;
        let full = self.imported(path).unwrap_or_else(|| path.clone());
        match (segment(&full, 1).as_str(), segment(&full, 0).as_str(), &args[..]) {
            ("", "Some", [item]) => return Ok(Value::maybe(Some(item.clone()))),
            ("Vec", "new" | "with_capacity", _) => return Ok(Value::unit()),
            ("array", "from_fn", [f]) => return Ok(Value::Unsized(Rc::new(f.clone()))),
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
                let (first, second) = (self.fetch(a)?, self.fetch(b)?);
                self.store(a, second)?;
                return self.store(b, first).map(|()| Value::unit());
            }
            (ty, "try_from", [value]) => {
                if let Some(kind) = Kind::named(ty) {
                    let value = Some(self.known(value.clone())?).filter(|&it| kind.wrap(it) == it);
                    let whole = |value| Value::Whole(Whole { value, kind: Some(kind) });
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

    /// Runs the body of a function or a closure.
    pub fn body(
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
        let (receiver, args) = (self.eval(&call.receiver)?, self.eval_all(&call.args)?);
        if ["any", "all"].contains(&&*name) {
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
        if matches!(name, "clone" | "to_owned" | "into") && args.is_empty() {
            return match name {
                "into" => refuse(
                    "the macro cannot see the type this gives; write `f64::from(..)` or `as`",
                ),
                _ => Ok(value),
            };
        }
        let mut found = match &value {
            Value::Maybe(item) => self.option_method(name, item.as_deref().cloned(), args)?,
            _ => None,
        };
        let is_list = matches!(
            value,
            Value::List(_)
                | Value::Range(_)
                | Value::Sequence(_)
                | Value::Maybe(_)
                | Value::Outside(_, Shape::List(..) | Shape::Unknown)
        );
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
