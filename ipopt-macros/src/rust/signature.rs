//! The function's arguments: variables, and `#[param]` data.

use ipopt_model::Variable;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, FnArg, GenericArgument, GenericParam, Ident, Pat, PatType, PathArguments};
use syn::{ReturnType, Signature, Type};

use super::eval::{Interpreter, Kind, MAX_SIZE, Outcome, Shape, Stop, Value};
use super::syntax::{bare_type, type_name, vector_element};
use crate::root;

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

/// A parameter's type, in which each `f64` may be an `Interval` too.
pub fn with_intervals(ty: &Type) -> Type {
    let (mut ty, core) = (ty.clone(), root::core());
    for_each_real(&mut ty, &mut |real| *real = Type::Verbatim(quote!(impl #core::Parameter)));
    ty
}

/// Whether [`with_intervals`] changes the type.
pub fn admits_intervals(ty: &Type) -> bool {
    let mut found = false;
    for_each_real(&mut ty.clone(), &mut |_| found = true);
    found
}

/// Visits each `f64` that lies in lists and tuples alone.
fn for_each_real(ty: &mut Type, visit: &mut dyn FnMut(&mut Type)) {
    let name = type_name(ty);
    match ty {
        Type::Reference(syn::TypeReference { elem, .. })
        | Type::Slice(syn::TypeSlice { elem, .. })
        | Type::Array(syn::TypeArray { elem, .. })
        | Type::Paren(syn::TypeParen { elem, .. })
        | Type::Group(syn::TypeGroup { elem, .. }) => for_each_real(elem, visit),
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(|ty| for_each_real(ty, visit)),
        Type::Path(_) if name == "f64" => visit(ty),
        Type::Path(vector) if name == "Vec" => {
            if let Some(PathArguments::AngleBracketed(list)) =
                vector.path.segments.last_mut().map(|it| &mut it.arguments)
                && let Some(GenericArgument::Type(element)) = list.args.first_mut()
            {
                for_each_real(element, visit);
            }
        }
        _ => {}
    }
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
    if let Some(receiver) = signature.receiver()
        && !matches!(&*receiver.ty, Type::Reference(it) if it.mutability.is_none())
    {
        return refuse(receiver, "a method that is an objective takes `&self`");
    }
    if arguments(signature).all(|argument| argument.is_parameter) {
        return refuse(
            &signature.ident,
            "an objective needs a variable: an argument without `#[param]`",
        );
    }
    match &signature.output {
        ReturnType::Type(_, ty)
            if ["f64", "Result", "Option"].contains(&&*type_name(ty))
                || Kind::named(&type_name(ty)).is_some() =>
        {
            Ok(())
        }
        ReturnType::Type(_, ty) => {
            refuse(ty, "an objective returns `f64`, or a `Result` or an `Option` of it")
        }
        ReturnType::Default => Ok(()),
    }
}

/// A function that returns nothing is a problem only if it states constraints.
pub const RETURNS_NOTHING: &str =
    "an objective returns a number; add `-> f64`, or state constraints with `subject_to!`";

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

    /// Whether its type is none that the macro knows, and so may be a vector of reals.
    pub fn may_be_vector(&self) -> bool {
        let (ty, name) = (&self.input.ty, type_name(&self.input.ty));
        let is_scalar =
            ["f64", "f32", "bool", "u128"].contains(&&*name) || Kind::named(&name).is_some();
        matches!(*self.input.pat, Pat::Ident(_))
            && !name.is_empty()
            && !is_scalar
            && vector_element(ty).is_none()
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
                "a variable is an `f64`, an integer, an array of them, or a vector with a list of \
                 bounds; mark data `#[param]`",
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
    variable.type_range = [variable.lower[0], variable.upper[1]];
    variable
}
