//! What paths and types say, read from their spelling alone.

use syn::{GenericArgument, Path, PathArguments, Type};

/// A path as text, without generic arguments.
pub fn spelled(path: &Path) -> String {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>().join("::")
}

/// The name of a segment, counted from the last; empty if there is none.
pub fn segment(path: &Path, from_end: usize) -> String {
    path.segments.iter().nth_back(from_end).map(|it| it.ident.to_string()).unwrap_or_default()
}

/// Whether a name is spelled as that of a constant or a type.
pub fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// `ty` without references and parentheses.
pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Reference(inner) => bare_type(&inner.elem),
        Type::Paren(inner) => bare_type(&inner.elem),
        Type::Group(inner) => bare_type(&inner.elem),
        _ => ty,
    }
}

/// The last name in a type's path; empty for other types.
pub fn type_name(ty: &Type) -> String {
    match bare_type(ty) {
        Type::Path(ty) => segment(&ty.path, 0),
        _ => String::new(),
    }
}

/// The `T` of `Vec<T>`.
pub fn vector_element(ty: &Type) -> Option<&Type> {
    let Type::Path(ty) = bare_type(ty) else { return None };
    let last = ty.path.segments.last().filter(|last| last.ident == "Vec")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else {
        return None;
    };
    match list.args.first()? {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    }
}
