//! The function's arguments: variables, and `#[param]` data.

use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{Error, FnArg, GenericParam, Ident, Pat, PatType, ReturnType, Signature, Type};

use super::eval::{Interpreter, Kind, MAX_SIZE, Outcome, Shape, Stop, Value};
use super::syntax::{bare_type, type_name, vector_element};
use crate::model::Variable;

pub struct Argument<'a> {
    /// Its own name, or a made-up one if it is a pattern.
    pub name: Ident,
    pub input: &'a PatType,
    pub is_parameter: bool,
}

pub fn arguments(signature: &Signature) -> impl Iterator<Item = Argument<'_>> {
    signature.inputs.iter().enumerate().filter_map(|(k, input)| {
        let FnArg::Typed(input) = input else { return None };
        let name = match &*input.pat {
            Pat::Ident(name) => name.ident.clone(),
            _ => format_ident!("argument{k}"),
        };
        let is_parameter = input.attrs.iter().any(|attribute| attribute.path().is_ident("param"));
        Some(Argument { name, input, is_parameter })
    })
}

/// Refuses what no objective can be.
pub fn check(signature: &Signature) -> syn::Result<()> {
    let refuse = |place: &dyn ToTokens, message| Err(Error::new_spanned(place, message));
    let mut generics = signature.generics.params.iter();
    if let Some(generic) = generics.find(|it| !matches!(it, GenericParam::Lifetime(_))) {
        return refuse(
            generic,
            "an objective cannot be generic; call the generic function, marked `#[ipopt_core::helper]`, from one that is not",
        );
    }
    if let Some(keyword) = &signature.asyncness {
        return refuse(keyword, "an objective cannot be `async`");
    }
    if arguments(signature).all(|argument| argument.is_parameter) {
        return refuse(
            &signature.ident,
            "an objective needs a variable: an argument without `#[param]`",
        );
    }
    match &signature.output {
        ReturnType::Type(_, ty)
            if type_name(ty) == "f64" || Kind::named(&type_name(ty)).is_some() =>
        {
            Ok(())
        }
        ReturnType::Type(_, ty) => refuse(ty, "an objective returns `f64`"),
        ReturnType::Default => {
            refuse(&signature.ident, "an objective returns a number; add `-> f64`")
        }
    }
}

impl<'a> Argument<'a> {
    /// The value of a `#[param]` argument.
    pub fn data(&self, interpreter: &mut Interpreter<'a>) -> Outcome<Value<'a>> {
        let ty = &*self.input.ty;
        if matches!(bare_type(ty), Type::ImplTrait(_) | Type::TraitObject(_) | Type::BareFn(_)) {
            let message =
                "a parameter is data: a number, or an array, slice, tuple or struct of them";
            return Err(Stop::error(ty, message));
        }
        let shape: Shape = interpreter.shape(ty)?;
        let name = self.name.unraw().to_string();
        Ok(Value::Outside(
            interpreter.plan.root(name.clone(), name, self.name.to_token_stream()),
            shape,
        ))
    }

    /// The length of each level of a variable argument, none for a slice, and the type inside.
    pub fn layout(
        &self,
        interpreter: &mut Interpreter<'a>,
    ) -> Outcome<(Vec<Option<usize>>, Option<Kind>)> {
        if !matches!(*self.input.pat, Pat::Ident(_) | Pat::Wild(_)) {
            let message = "a variable needs a name; take it apart with `let` in the body";
            return Err(Stop::error(&self.input.pat, message));
        }
        let (mut ty, mut lengths) = (&*self.input.ty, Vec::new());
        loop {
            let (inner, length) = match (bare_type(ty), vector_element(ty)) {
                (Type::Array(array), _) => {
                    (&*array.elem, Some(interpreter.known_size(&array.len)?))
                }
                (Type::Slice(slice), _) => (&*slice.elem, None),
                (_, Some(inner)) => (inner, None),
                _ => break,
            };
            ty = inner;
            lengths.push(length);
        }
        let count = lengths.iter().flatten().fold(1, |count: usize, &n| count.saturating_mul(n));
        if count > MAX_SIZE {
            return Err(Stop::error(&self.input.ty, format!("the limit is {MAX_SIZE} variables")));
        }
        match (type_name(ty).as_str(), Kind::named(&type_name(ty))) {
            ("f64", _) => Ok((lengths, None)),
            (_, Some(kind)) => Ok((lengths, Some(kind))),
            _ => Err(Stop::error(
                ty,
                "a variable is an `f64`, an integer, or an array of them; mark data `#[param]`",
            )),
        }
    }
}

/// A variable that may take every value of its type. 64 bits count as no bound.
pub fn free_variable(name: String, kind: Option<Kind>) -> Variable {
    let mut variable = Variable { integer: kind.is_some(), ..Variable::free(name) };
    if let Some(kind) = kind.filter(|kind| !kind.signed || kind.bits < 64) {
        variable.lower = [kind.min() as f64; 2];
    }
    if let Some(kind) = kind.filter(|kind| kind.bits < 64) {
        variable.upper = [kind.max() as f64; 2];
    }
    variable
}
